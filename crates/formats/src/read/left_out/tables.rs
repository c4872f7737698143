//! A second table: a matrix between the jobs, or numbers under a telling heading.

use super::{Finding, Jobs, SAMPLE};
use crate::cells::{Cell, Grid, Row, is_number};
use crate::read::timing::{Hint, holds_times, table};
use crate::reader::Reader;
use crate::words::SETUP_TIMES;

/// It is sure if it has the jobs' labels and nothing is wrong with it.
pub(super) fn matrix(grid: &Grid<'_>, jobs: &Jobs, reader: &Reader<'_>) -> Option<Finding> {
    let is_labelled = table::has_labels(grid);
    let is_its_row = |row: &&Row<'_>| {
        if is_labelled {
            jobs.has_name_of(row)
        } else {
            row.filled().count() == jobs.count && row.filled().all(is_number)
        }
    };
    let rows: Vec<&Row<'_>> = grid.rows.iter().filter(is_its_row).collect();
    let is_square = [jobs.count, jobs.count + 1].contains(&rows.len());
    let is_header = |row: &&&Row<'_>| is_labelled && row.filled().all(|cell| jobs.has_name(cell));
    let label_cells = if is_labelled { 1 } else { 0 };
    let mut values =
        rows.iter().filter(|row| !is_header(row)).flat_map(|row| row.filled().skip(label_cells));
    if rows.len() < 2 || !(is_labelled || is_square) || !values.any(holds_times) {
        return None;
    }
    let is_sure = is_labelled && table::read_grid(grid, reader).is_ok();
    let hint = Hint { what: SETUP_TIMES, is_sure };
    Some(Finding { place: grid.place(rows[0].number, 0), label: None, hint })
}

pub(super) fn headings(grid: &Grid<'_>, jobs: &Jobs) -> Vec<Finding> {
    let has_number = |row: &Row<'_>| row.cells.iter().any(is_number);
    let mut findings = Vec::new();
    for (index, header) in grid.rows.iter().enumerate().take(SAMPLE) {
        let rest = &grid.rows[index + 1..];
        // Units or further labels may come first.
        let first = if rest.first().is_some_and(|row| !has_number(row)) { 1 } else { 0 };
        let length = rest[first..].iter().take(SAMPLE).take_while(|row| has_number(row)).count();
        let below = &rest[first..first + length];
        if below.is_empty() || has_number(header) {
            continue;
        }
        let is_title = header.filled().count() == 1;
        for (column, cell) in header.cells.iter().enumerate().take(SAMPLE) {
            let hint = Hint::of(&cell.text).and_then(|hint| {
                if is_title {
                    of_title(&cell.text, hint, below, jobs)
                } else {
                    of_column(column, hint, below, jobs)
                }
            });
            if let Some(hint) = hint {
                let place = grid.place(header.number, column);
                findings.push(Finding { place, label: Some(cell.text.to_string()), hint });
            }
        }
    }
    findings
}

/// The arrivals of materials or of staff are not those of the jobs.
fn of_column(column: usize, hint: Hint, below: &[Row<'_>], jobs: &Jobs) -> Option<Hint> {
    let is_sure = hint.is_sure && below.iter().any(|row| jobs.has_name_of(row));
    below.iter().any(|row| holds_times(row.cell(column))).then_some(Hint { is_sure, ..hint })
}

fn of_title(title: &str, hint: Hint, below: &[Row<'_>], jobs: &Jobs) -> Option<Hint> {
    let mut values: Vec<&Cell<'_>> = Vec::new();
    for row in below {
        let is_pair = row.filled().count() == 2 && below.len() > 1 && jobs.has_name_of(row);
        let name_cells = if is_pair { 1 } else { 0 };
        values.extend(row.filled().skip(name_cells).filter(|cell| is_number(cell)));
    }
    if values.len() < 2 || !values.into_iter().any(holds_times) {
        return None;
    }
    if below.iter().all(|row| jobs.has_name_of(row) || row.filled().all(is_number)) {
        return Some(hint);
    }
    // Settings stand under the title "Setup".
    (hint.is_sure && !title.eq_ignore_ascii_case("setup")).then_some(Hint::weak(hint.what))
}
