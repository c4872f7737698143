//! A schedule for a known problem: a list of its jobs, or anything that `smtwt solve` writes.

use std::collections::HashMap;

use smtwt_core::{Instance, JobId};
use unicode_normalization::UnicodeNormalization;

use super::listings::{Entry, json_lines, printed_tables, saved_tables, split};
use crate::cells::Source;
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;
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
