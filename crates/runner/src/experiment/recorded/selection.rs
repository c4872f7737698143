//! The keys `algorithm` and `where`, which pick rows of a table.

use std::collections::{HashMap, HashSet};

use smtwt_formats::RecordedRun;

use super::{quoted, some_of, value_of};
use crate::error::{Result, fail};
use crate::library::event;
use crate::text::counted;

/// `conditions` are as in `variant=fast, population=50`.
pub(super) fn select(
    mut rows: Vec<RecordedRun>,
    algorithm: Option<String>,
    conditions: Option<String>,
    file: &str,
) -> Result<Vec<RecordedRun>> {
    for condition in conditions.iter().flat_map(|conditions| conditions.split(',')) {
        let Some((heading, wanted)) = condition.split_once('=') else {
            fail!("`where` takes HEADING=VALUE, with commas between several, not `{condition}`")
        };
        keep_value(&mut rows, heading.trim(), wanted.trim(), file)?;
    }
    let names = || rows.iter().filter_map(|row| row.algorithm.as_deref());
    let Some(wanted) = algorithm else {
        if names().any(|name| Some(name) != names().next()) {
            fail!("it has runs of {}; choose with the key `algorithm`", quoted(names()));
        }
        return Ok(rows);
    };
    if names().next().is_none() {
        // The column may have any heading.
        let mut cells = rows.iter().flat_map(|row| &row.others);
        let Some((heading, _)) = cells.find(|cell| cell.1 == wanted).cloned() else {
            fail!("it has no runs of the algorithm `{wanted}`: no column names it")
        };
        keep_value(&mut rows, &heading, &wanted, file)?;
        return Ok(rows);
    }
    if names().all(|name| name != wanted) {
        fail!("it has no runs of the algorithm `{wanted}` (it has: {})", quoted(names()));
    }
    keep(&mut rows, |row| row.algorithm.as_deref(), &wanted, file);
    Ok(rows)
}

fn keep_value(rows: &mut Vec<RecordedRun>, heading: &str, wanted: &str, file: &str) -> Result {
    let values = || rows.iter().filter_map(|row| value_of(row, heading));
    if values().next().is_none() {
        let headings = rows.iter().flat_map(|row| &row.others).map(|cell| &*cell.0);
        fail!("`where` cannot choose by `{heading}` (it can by: {})", quoted(headings));
    }
    if values().all(|value| value != wanted) {
        fail!("no row has `{wanted}` under `{heading}` (there are: {})", quoted(values()));
    }
    keep(rows, |row| value_of(row, heading), wanted, file);
    Ok(())
}

/// Keeps the rows whose `value` is `wanted`, and warns of those that may have been meant too.
fn keep(
    rows: &mut Vec<RecordedRun>,
    value: impl Fn(&RecordedRun) -> Option<&str>,
    wanted: &str,
    file: &str,
) {
    let mut counts = HashMap::<&str, usize>::new();
    rows.iter().filter_map(&value).for_each(|text| *counts.entry(text).or_default() += 1);
    let letters =
        |text: &str| text.to_lowercase().replace(|sign: char| !sign.is_alphanumeric(), "");
    let is_doubtful = |(text, count): (&str, usize)| {
        let is_lone = count == 1 && counts[wanted] > 2;
        text != wanted && (is_lone || letters(text) == letters(wanted))
    };
    let all = counts.iter().map(|(&text, &count)| (text, count));
    let doubtful: HashSet<&str> =
        all.filter(|&other| is_doubtful(other)).map(|other| other.0).collect();
    let place = |row: &RecordedRun| match value(row).unwrap_or_default() {
        "" => Some(format!("{} (blank)", row.place)),
        text => doubtful.contains(text).then(|| format!("{} (`{text}`)", row.place)),
    };
    let places: Vec<String> = rows.iter().filter_map(place).collect();
    if !wanted.is_empty() && !places.is_empty() {
        event::warn(format_args!(
            "{file}: left out {} that may be meant as `{wanted}` too: {}",
            counted(places.len(), "row"),
            some_of(&places)
        ));
    }
    rows.retain(|row| value(row) == Some(wanted));
}
