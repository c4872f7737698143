//! A schedule for a known problem: a list of its jobs, or anything that `smtwt solve` writes.

use std::collections::HashMap;

use smtwt_core::{Instance, JobId};
use unicode_normalization::UnicodeNormalization;

use crate::cells::{Source, comment, is_number};
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;
use crate::table::{Heading, Records};
use crate::words::{Meaning, Role, meaning};
use crate::write::unguarded;
use crate::{Problem, ReadOptions};

/// What a schedule calls the jobs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JobsBy {
    /// Their place in the instance's file, from 1.
    Number,
    /// The file's job column.
    Name,
}

/// A job as a schedule lists it, with its start, completion, due date and cost if those are given.
struct Entry {
    job: String,
    values: Vec<f64>,
}

/// The schedule of one instance, and the instance's name if it is given.
type Listing = (String, Vec<Entry>);

/// Reads a sequence of all of `problem`'s jobs. Of several schedules, the problem's name picks
/// one. `by` is needed only for a bare list that could be either names or numbers.
pub fn read_schedule(bytes: &[u8], problem: &Problem, by: Option<JobsBy>) -> Result<Vec<JobId>> {
    let options = ReadOptions::default();
    let reader = &mut Reader::new(&options);
    let source = Source::open(bytes, reader)?;
    let text = if let Source::Text(text) = &source { &**text } else { "" };
    let without_values =
        |jobs: Vec<String>| jobs.into_iter().map(|job| Entry { job, values: Vec::new() }).collect();
    let (listings, by) = if let Some(lines) = json_lines(text)? {
        (lines, Some(JobsBy::Number))
    } else if let Some(listings) = printed_tables(text) {
        (listings, Some(JobsBy::Name))
    } else if let Some(listings) = saved_tables(&source, reader) {
        // Another program's table may number jobs that have names.
        let names: std::collections::HashSet<String> = (0..problem.instance.job_count() as JobId)
            .map(|job| normalized(&problem.job_name(job)))
            .collect();
        let has_names = listings
            .iter()
            .flat_map(|listing| &listing.1)
            .any(|entry| names.contains(&normalized(&entry.job)));
        (listings, by.or(has_names.then_some(JobsBy::Name)))
    } else {
        (vec![(String::new(), without_values(split(text)))], by)
    };
    let count = listings.len();
    let mut own = listings
        .into_iter()
        .filter(|listing| count == 1 || normalized(&listing.0) == normalized(&problem.name));
    let (Some((_, entries)), None) = (own.next(), own.next()) else {
        refuse!("it has {count} schedules, and not exactly one is for {}", quoted(&problem.name));
    };
    let by_number = look_up(&entries, problem, JobsBy::Number);
    let by_name = look_up(&entries, problem, JobsBy::Name);
    match (by_number, by_name, by) {
        (by_number, _, Some(JobsBy::Number)) => by_number,
        (_, by_name, Some(JobsBy::Name)) => by_name,
        (Ok(by_number), Ok(by_name), None) if by_number != by_name => {
            refuse!(
                "these could be job numbers or job names; say which with --by number or --by name"
            )
        }
        (Ok(sequence), ..) | (_, Ok(sequence), _) => Ok(sequence),
        (by_number, ..) if entries.iter().all(|entry| entry.job.parse::<u64>().is_ok()) => {
            by_number
        }
        (_, by_name, _) => by_name,
    }
}

/// Printing turns a name's control characters into spaces, and macOS takes accents apart.
fn normalized(name: &str) -> String {
    let words = name.split(|letter: char| letter.is_whitespace() || letter.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").nfc().collect()
}

fn look_up(entries: &[Entry], problem: &Problem, by: JobsBy) -> Result<Vec<JobId>> {
    let jobs = problem.instance.jobs();
    let units = problem.units;
    let name =
        |job: JobId| if by == JobsBy::Name { problem.job_name(job) } else { (job + 1).to_string() };
    let mut unlisted = HashMap::<String, Vec<JobId>>::new();
    for job in 0..jobs.len() as JobId {
        unlisted.entry(normalized(&name(job))).or_default().push(job);
    }
    // Jobs that share a name are told apart by the values beside it. Only a late one shows its weight.
    let mut order: Vec<usize> = (0..entries.len()).collect();
    order.sort_by_key(|&at| !matches!(entries[at].values[..], [_, end, due, _] if end > due));
    let mut sequence = vec![0; entries.len()];
    for (at, entry) in order.into_iter().map(|at| (at, &entries[at])) {
        let Some(same_name) = unlisted.get_mut(&normalized(&entry.job)) else {
            refuse!(
                "there is no job {}; jobs go by their names, or count from 1 to {}",
                quoted(&entry.job),
                jobs.len()
            );
        };
        let fits = |&id: &JobId| {
            let job = jobs[id as usize];
            let [start, end, due, cost] = entry.values[..].try_into().unwrap_or([f64::NAN; 4]);
            let processing_time = units.time(job.processing_time).approximate();
            let weight = units.weight(job.weight).approximate();
            let due_date = units.time(job.due_date).approximate();
            let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-9 * b.abs();
            is_near(start + processing_time, end)
                && is_near(due_date, due)
                && is_near(weight * (end - due).max(0.0), cost)
        };
        let place = match &same_name[..] {
            [] => refuse!("job {} occurs twice", entry.job),
            [_] => 0,
            several => match several.iter().position(fits) {
                Some(place)
                    if several.iter().filter(|job| fits(job)).all(|&job| {
                        have_the_same_timing(&problem.instance, job, several[place])
                    }) =>
                {
                    place
                }
                _ => {
                    refuse!("two jobs share the name {}; list them by number", quoted(&entry.job))
                }
            },
        };
        sequence[at] = same_name.swap_remove(place);
    }
    match unlisted.into_values().flatten().min() {
        Some(job) => refuse!("job {} is missing", name(job)),
        None => Ok(sequence),
    }
}

/// Otherwise it matters which of two jobs that look alike in a schedule goes where.
fn have_the_same_timing(instance: &Instance, first: JobId, second: JobId) -> bool {
    instance.release_date(first) == instance.release_date(second)
        && instance.setups().is_none_or(|setups| setups.are_alike(first, second))
}

fn json_lines(text: &str) -> Result<Option<Vec<Listing>>> {
    #[derive(serde::Deserialize)]
    struct Line {
        instance: Option<String>,
        sequence: Vec<serde_json::Value>,
    }
    let text: Vec<&str> =
        text.lines().map(|line| if comment(line).is_some() { "" } else { line }).collect();
    let text = text.join("\n");
    if !text.trim_start().starts_with('{') {
        return Ok(None);
    }
    let entry = |job: &serde_json::Value| {
        let job = job.to_string();
        Entry { job: job.trim_matches('"').trim_end_matches(".0").into(), values: Vec::new() }
    };
    let listing = |line: serde_json::Result<Line>| match line {
        Ok(line) => {
            Ok((line.instance.unwrap_or_default(), line.sequence.iter().map(entry).collect()))
        }
        Err(fault) => refuse!("it is not JSON with a `sequence`: {fault}"),
    };
    let lines = serde_json::Deserializer::from_str(&text).into_iter();
    lines.map(listing).collect::<Result<_>>().map(Some)
}

/// The text of `solve`: a title, a header, and for each job its name and at least four numbers.
fn printed_tables(text: &str) -> Option<Vec<Listing>> {
    let mut listings = Vec::<Listing>::new();
    let mut title = "";
    // Inside a table, the numbers in each row.
    let mut columns = None;
    for line in text.lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        let entry = columns.and_then(|columns| printed_entry(&words, columns));
        if let (Some(entry), Some(listing)) = (entry, listings.last_mut()) {
            listing.1.push(entry);
            continue;
        }
        columns = printed_columns(&words.join(" "));
        if columns.is_some() {
            listings.push((title.rsplit_once(": ").unwrap_or_default().0.into(), Vec::new()));
        }
        title = line;
    }
    (!listings.is_empty()).then_some(listings)
}

/// If `line` is the header of a printed table, how many columns of numbers it has.
fn printed_columns(line: &str) -> Option<usize> {
    match line.strip_prefix("job start completion due date weighted tardiness")? {
        "" => Some(4),
        " setup" => Some(5),
        " release date idle" => Some(6),
        " setup release date idle" => Some(7),
        _ => None,
    }
}

fn printed_entry(words: &[&str], columns: usize) -> Option<Entry> {
    let (name, values) = words.split_at(words.len().checked_sub(columns)?);
    let mut values: Vec<f64> =
        values.iter().map(|value| value.parse().ok()).collect::<Option<_>>()?;
    values.truncate(4);
    (!name.is_empty()).then(|| Entry { job: name.join(" "), values })
}

/// A table with a job a row in running order, such as the CSV of `solve`, however it was saved.
fn saved_tables(source: &Source, reader: &mut Reader<'_>) -> Option<Vec<Listing>> {
    let vocabulary = |heading: &str| match meaning(heading) {
        Meaning::Read(Role::Name, _) => Heading::EssentialName(0),
        Meaning::Extra => Heading::Essential(1),
        _ => Heading::Unknown,
    };
    let tables = Records::all_in(source, &vocabulary, &is_number, reader).ok()?;
    let [table] = &tables[..] else { return None };
    let find =
        |is_it: &dyn Fn(&str) -> bool| table.headings.iter().position(|heading| is_it(heading));
    let jobs = find(&|heading| vocabulary(heading) == Heading::EssentialName(0))?;
    let instances = find(&|heading| meaning(heading) == Meaning::Instance);
    let columns = ["start", "completion", "due_date", "weighted_tardiness"]
        .map(|name| find(&|heading| heading == name));
    let mut listings = Vec::<Listing>::new();
    for row in &table.grid.rows {
        let instance = instances.map_or("", |column| unguarded(&row.cell(column).text));
        if listings.last().is_none_or(|last| last.0 != instance) {
            listings.push((instance.into(), Vec::new()));
        }
        let values = columns
            .iter()
            .filter_map(|&column| crate::cells::rough_value(row.cell(column?)))
            .collect();
        listings.last_mut()?.1.push(Entry { job: unguarded(&row.cell(jobs).text).into(), values });
    }
    // A table sorted by anything else still says when each job starts.
    if columns[0].is_some() {
        let start = |entry: &Entry| entry.values.first().copied().unwrap_or(0.0);
        for (_, entries) in &mut listings {
            entries.sort_by(|a, b| start(a).total_cmp(&start(b)));
        }
    }
    Some(listings)
}

/// Accepts `3,1,2`, `3 1 2`, `[3, 1, 2]`, one job a line, and the paper's `3-1-2`.
fn split(text: &str) -> Vec<String> {
    let text = text.trim();
    let text = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let is_numeric = !text.contains(char::is_alphabetic);
    let has_list_signs = text.contains([',', ';', '\n']);
    let is_separator = |sign: char| {
        ",;\n".contains(sign)
            || (sign.is_whitespace() && (is_numeric || !has_list_signs))
            || (sign == '-' && is_numeric && !has_list_signs)
    };
    text.split(is_separator)
        .map(|word| word.trim().trim_matches('"'))
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}
