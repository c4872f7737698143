//! The shapes in which JSON holds a table, each as a grid whose first row is its header.

use std::collections::HashMap;

use serde_json::value::RawValue;

use super::nested::members_of_job;
use super::value::{cell, children, is_nested};
use crate::cells::{Cell, Grid, MAX_CELLS, Origin, Row};
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;

/// Jobs as objects, which may stand under their names.
pub(super) fn records(
    jobs: &[(String, &RawValue)],
    reader: &mut Reader<'_>,
) -> Result<Grid<'static>> {
    let mut header = vec![Cell::owned(if jobs[0].0.is_empty() { "" } else { "job" })];
    let mut columns = HashMap::new();
    let mut rows = vec![Row::default()];
    for ((name, job), number) in jobs.iter().zip(1..) {
        let mut cells = vec![Cell::owned(name)];
        for (key, value) in members_of_job(job, reader) {
            let column = *columns.entry(key.clone()).or_insert(header.len());
            if column == header.len() {
                header.push(Cell::owned(&key));
            }
            if header.len() * jobs.len() > MAX_CELLS {
                refuse!(TooLarge, "it is past the limit of {MAX_CELLS} values; split it");
            }
            cells.resize(cells.len().max(column + 1), Cell::default());
            cells[column] = cell(value);
        }
        if cells.iter().skip(1).all(Cell::is_blank) {
            refuse!("job {number}: it has no values");
        }
        rows.push(Row::new(number, cells));
    }
    rows[0] = Row::new(1, header);
    Ok(Grid::new(Origin::Records, rows))
}

/// One list, or object, for each quantity. Objects are matched by their keys.
pub(super) fn vectors(members: &[(String, &RawValue)]) -> Result<Grid<'static>> {
    let vectors: Vec<_> = members
        .iter()
        .map(|(key, value)| (key, children(value)))
        .filter(|(_, values)| !values.is_empty() && !is_nested(values[0].1))
        .collect();
    let mut numbers = HashMap::new();
    let mut rows = vec![Row::new(1, vectors.iter().map(|vector| Cell::owned(vector.0)).collect())];
    for (column, (_, values)) in vectors.iter().enumerate() {
        for (index, (key, value)) in values.iter().enumerate() {
            let number =
                if key.is_empty() { index + 1 } else { *numbers.entry(key).or_insert(rows.len()) };
            if number * vectors.len() > MAX_CELLS {
                refuse!(TooLarge, "it is past the limit of {MAX_CELLS} values; split it");
            }
            if number == rows.len() {
                let cells = vec![Cell::default(); vectors.len()];
                rows.push(Row { number, cells, ..Row::default() });
            }
            rows[number].cells[column] = cell(value);
        }
    }
    Ok(Grid::new(Origin::Records, rows))
}

pub(super) fn lists<'a>(
    lists: impl Iterator<Item = &'a RawValue>,
    first_number: usize,
) -> Grid<'static> {
    let row = |(list, number)| {
        Row::new(number, children(list).into_iter().map(|item| cell(item.1)).collect())
    };
    Grid::new(Origin::Records, lists.zip(first_number..).map(row).collect())
}

/// Adds a column from outside the list of jobs: a value for all, a list in their order, or an
/// object under their names.
pub(super) fn add_column(grid: &mut Grid<'static>, key: &str, value: &RawValue) -> Result<()> {
    let column = grid.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let [header, jobs @ ..] = &mut grid.rows[..] else { return Ok(()) };
    let values = children(value);
    if is_nested(value) && values.len() != jobs.len() {
        refuse!("{} has {} values, for {} jobs", quoted(key), values.len(), jobs.len());
    }
    let by_name: HashMap<&str, &RawValue> =
        values.iter().map(|(name, value)| (&**name, *value)).collect();
    let has_all_names = |&column: &usize| {
        let names: std::collections::HashSet<&str> =
            jobs.iter().map(|job| &*job.cell(column).text).collect();
        names.len() == jobs.len() && names.iter().all(|name| by_name.contains_key(name))
    };
    let names = if value.get().starts_with('{') { (0..column).find(has_all_names) } else { None };
    if value.get().starts_with('{') && names.is_none() {
        refuse!("the keys of {} are not the jobs' names", quoted(key));
    }
    for (index, job) in jobs.iter_mut().enumerate() {
        let own = names.map(|names| by_name[&*job.cell(names).text]);
        job.cells.resize(column, Cell::default());
        job.cells.push(cell(own.or(values.get(index).map(|item| item.1)).unwrap_or(value)));
    }
    header.cells.resize(column, Cell::default());
    header.cells.push(Cell::owned(key));
    Ok(())
}
