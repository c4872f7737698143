//! The forms in which a file lists a schedule's jobs, before they are matched to a problem's.

use crate::cells::{Source, comment, is_number};
use crate::error::{Result, refuse};
use crate::reader::Reader;
use crate::table::{Heading, Records};
use crate::words::{Meaning, Role, meaning};
use crate::write::unguarded;

/// A job as a schedule lists it, with its start, completion, due date and cost if those are given.
pub(super) struct Entry {
    pub(super) job: String,
    pub(super) values: Vec<f64>,
}

/// The schedule of one instance, and the instance's name if it is given.
pub(super) type Listing = (String, Vec<Entry>);

pub(super) fn json_lines(text: &str) -> Result<Option<Vec<Listing>>> {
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
pub(super) fn printed_tables(text: &str) -> Option<Vec<Listing>> {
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
pub(super) fn saved_tables(source: &Source, reader: &mut Reader<'_>) -> Option<Vec<Listing>> {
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
pub(super) fn split(text: &str) -> Vec<String> {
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
