//! The keys `algorithm` and `where`, which pick rows of a table.

use smtwt_formats::RecordedRun;

use super::{quoted, some_of, value_of};
use crate::console::{self, counted};
use crate::error::{Result, fail};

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
        keep_value(&mut rows, heading.trim(), wanted.trim())?;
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
        keep_value(&mut rows, &heading, &wanted)?;
        return Ok(rows);
    }
    if names().all(|name| name != wanted) {
        fail!("it has no runs of the algorithm `{wanted}` (it has: {})", quoted(names()));
    }
    let nameless = rows.iter().filter(|row| row.algorithm.is_none());
    let places: Vec<String> = nameless.map(|row| row.place.clone()).collect();
    if !places.is_empty() {
        console::warn(format_args!(
            "{file}: left out {} without an algorithm: {}",
            counted(places.len(), "row"),
            some_of(&places)
        ));
    }
    rows.retain(|row| row.algorithm.as_ref() == Some(&wanted));
    Ok(rows)
}

fn keep_value(rows: &mut Vec<RecordedRun>, heading: &str, wanted: &str) -> Result {
    let values = || rows.iter().filter_map(|row| value_of(row, heading));
    if values().next().is_none() {
        let headings = rows.iter().flat_map(|row| &row.others).map(|cell| &*cell.0);
        fail!("`where` cannot choose by `{heading}` (it can by: {})", quoted(headings));
    }
    if values().all(|value| value != wanted) {
        fail!("no row has `{wanted}` under `{heading}` (there are: {})", quoted(values()));
    }
    rows.retain(|row| value_of(row, heading) == Some(wanted));
    Ok(())
}
