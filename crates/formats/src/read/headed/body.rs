//! The rows under a header: jobs, and the comments, totals and footnotes among them.

use std::collections::HashMap;

use super::assignment::{Assignment, assign};
use super::timing::JobRows;
use super::totals::{Totals, Verdict};
use crate::cells::{Cell, Grid, Notation, RECALCULATION_ADVICE, Row, comment, is_number};
use crate::error::{Result, refuse};
use crate::read::draft::Draft;
use crate::read::{left_out, metadata};
use crate::reader::Reader;
use crate::table::{is_footnote, is_rule};
use crate::words::{Role, is_unit, unit};
use crate::write::unguarded;

/// Reads the table whose header is `grid.rows[header]`.
pub(in crate::read) fn read(
    grid: &Grid<'_>,
    header: usize,
    reader: &mut Reader<'_>,
) -> Result<Vec<Draft>> {
    let (titles, [header, body @ ..]) = grid.rows.split_at(header) else {
        unreachable!("the header is a row")
    };
    titles.iter().try_for_each(|title| metadata::check_row(grid, title, reader))?;
    let assignment = assign(grid, header, body, reader)?;
    check_units(header, body, &assignment, reader)
        .map_err(|error| error.within(grid.place(header.number, 0)))?;
    let column = |role: Role| assignment.columns[role as usize];
    let jobs = job_rows(grid, header, body, &assignment, reader)?;
    let numeric: Vec<usize> =
        Role::NUMERIC.into_iter().filter_map(column).chain(assignment.timing.numeric()).collect();
    let cells = jobs.iter().flat_map(|row| numeric.iter().map(|&column| row.cell(column)));
    let notation = Notation::of(cells, grid, reader);

    let mut drafts = Vec::<Draft>::new();
    let mut instances = HashMap::new();
    let mut rows_of_drafts: Vec<Vec<&Row<'_>>> = Vec::new();
    let mut current = 0;
    for &row in &jobs {
        if let Some(column) = assignment.instance
            && row.cell(column).is_uncalculated()
        {
            refuse!(
                "{}: the instance is a formula that was never calculated; {RECALCULATION_ADVICE}",
                grid.place(row.number, column)
            );
        }
        // A blank instance cell, as under a merged one, continues the instance above.
        let instance = assignment.instance.map_or("", |column| &row.cell(column).text);
        if drafts.is_empty() || !instance.is_empty() {
            current = *instances.entry(instance).or_insert(drafts.len());
            drafts.resize_with(instances.len(), Draft::default);
            rows_of_drafts.resize_with(instances.len(), Vec::new);
        }
        rows_of_drafts[current].push(row);
        let draft = &mut drafts[current];
        draft.is_rounded |= assignment.rounded.is_some_and(|column| says_yes(row.cell(column)));
        let value = |role: Role| {
            column(role).map(|column| notation.parse(row.cell(column), role.noun())).transpose()
        };
        draft.push(value, |role| grid.place(row.number, column(role).unwrap_or(0)))?;
        if let Some(name) = column(Role::Name).map(|column| row.cell(column)) {
            draft.names.push(if name.is_blank() || name.is_uncalculated() {
                draft.job_count().to_string()
            } else {
                unguarded(&name.text).into()
            });
        }
    }
    if let Some((row, count)) = titles.last().and_then(|row| Some((row, row.stated_count()?)))
        && drafts.len() <= 1
        && count != jobs.len() as u128
    {
        refuse!(
            "{}: it says {count} jobs, but the table has {}",
            grid.place(row.number, 0),
            jobs.len()
        );
    }
    for (draft, rows) in drafts.iter_mut().zip(&rows_of_drafts) {
        draft.state_unit("processing times", reader.units[Role::Time as usize]);
        draft.state_unit("due dates", reader.units[Role::Due as usize]);
        let rows = JobRows { grid, header, units: row_of_units(body), rows, notation };
        rows.read_timing(&assignment.timing, draft, reader)?;
    }
    let last_job = jobs.last().map_or(0, |row| row.number);
    let footnotes = &body[body.partition_point(|row| row.number <= last_job)..];
    left_out::check_around_table(grid, titles.len(), footnotes, &drafts, reader)?;
    Ok(drafts)
}

/// A spreadsheet writes `true` again in its own language, so anything but a no counts.
fn says_yes(cell: &Cell<'_>) -> bool {
    let text = cell.text.to_lowercase();
    !(text.is_empty() || text == "0" || text.starts_with(['f', 'n']))
}

fn row_of_units<'a>(body: &'a [Row<'a>]) -> Option<&'a Row<'a>> {
    body.iter().find(|row| !is_rule(row)).filter(|row| !row.cells.iter().any(is_number))
}

/// A unit stands in a heading, or in a row of its own under the header.
fn check_units(
    header: &Row<'_>,
    body: &[Row<'_>],
    assignment: &Assignment,
    reader: &mut Reader<'_>,
) -> Result<()> {
    let below = row_of_units(body);
    let stated = |role: Role| {
        let column = assignment.columns[role as usize]?;
        let below =
            below.map_or("", |row| row.cell(column).text.trim_matches(['(', ')', '[', ']']));
        unit(&header.cell(column).text).or_else(|| unit(&format!("unit ({below})")))
    };
    let [time, weight, due] = Role::NUMERIC.map(stated);
    // Each sheet's table has its own units.
    if time.is_some() && due.is_some() {
        reader.units = [None; 3];
    }
    if let Some(unit) = time {
        metadata::set_unit(Role::Time, unit, reader)?;
    }
    if let Some(unit) = due {
        metadata::set_unit(Role::Due, unit, reader)?;
    }
    if let Some((weight, time)) = weight.zip(due.or(time)).filter(|(weight, time)| weight != time) {
        reader.warn(None, format!("the weights go by {weight} but the times are in {time}, so every cost is off by that factor"));
    }
    Ok(())
}

fn job_rows<'a>(
    grid: &Grid<'_>,
    header: &Row<'_>,
    body: &'a [Row<'a>],
    assignment: &Assignment,
    reader: &mut Reader<'_>,
) -> Result<Vec<&'a Row<'a>>> {
    let numeric: Vec<usize> = assignment.columns[..3].iter().flatten().copied().collect();
    let name_column = assignment.columns[Role::Name as usize];
    let is_complete =
        |row: &Row<'_>| !row.is_ragged && numeric.iter().all(|&column| is_number(row.cell(column)));
    let mut first_cells = body
        .iter()
        .filter(|row| !row.is_comment && is_complete(row))
        .map(|row| row.cell(0))
        .peekable();
    let jobs_are_numbered = first_cells.peek().is_some() && first_cells.all(is_number);
    let last_complete = body.iter().rposition(is_complete);
    let last_column = numeric.iter().copied().max().unwrap_or(0);

    let numbers = body.iter().flat_map(|row| numeric.iter().map(|&column| row.cell(column)));
    let mut totals = Totals::new(&numeric, name_column, Notation::of(numbers, grid, reader));
    let mut jobs = Vec::new();
    for (index, row) in body.iter().enumerate() {
        let place = || {
            grid.place(row.number, row.cells.iter().position(|cell| !cell.is_blank()).unwrap_or(0))
        };
        if !is_complete(row) && index > 0 && (row.is_comment || last_complete < Some(index)) {
            metadata::check_row(grid, row, reader)?;
        }
        if row.is_comment {
            // "#12,3,4,5" is a job called #12, unless it is job 12 of a numbered list, switched off.
            let rest = comment(&row.cell(0).text).unwrap_or_default();
            let is_switched_off = jobs_are_numbered && rest.parse::<u64>().is_ok();
            let is_job = name_column == Some(0)
                && !rest.is_empty()
                && !rest.starts_with(' ')
                && !is_switched_off;
            if is_complete(row) {
                reader.note(format!(
                    "{} starts like a comment, and was {}",
                    if is_job { "a job's name".into() } else { place() },
                    if is_job { "read as a job" } else { "skipped" }
                ));
            }
            if !is_job || !is_complete(row) {
                continue;
            }
        }
        let is_beside_table =
            numeric.iter().chain(&name_column).all(|&column| row.cell(column).is_blank());
        let is_past_jobs = last_complete.is_some_and(|last| index >= last);
        let follows_gap = index > 0 && body[index - 1].number + 1 < row.number;
        if is_rule(row)
            || (index == 0 && is_units(row, &numeric))
            || (is_beside_table
                && !row.is_ragged
                && (is_past_jobs || !row.cells.iter().any(is_number)))
        {
            continue;
        }
        let verdict = totals.judge(row, is_past_jobs);
        if verdict == Verdict::Totals {
            reader.note(format!("{} holds totals, and was skipped", place()));
        } else if verdict == Verdict::PerhapsTotals {
            let doubt = "looks like totals, and was skipped; if it is a job, give it a name of its own and all its values";
            reader.warn(None, format!("{} {doubt}", place()));
        } else if is_past_jobs && is_footnote(row, follows_gap) {
            reader.note(format!("{} is a remark, and was skipped", place()));
        } else if row.is_ragged || is_overlong(grid, header, row, last_column) {
            refuse!(
                "{}: its {} values do not match the header's {} columns",
                place(),
                row.cells.len(),
                header.cells.len()
            );
        } else {
            if verdict == Verdict::PerhapsJob {
                let doubt = "is labelled as totals but does not add up, so it was read as a job";
                reader.warn(None, format!("{} {doubt}", place()));
            }
            totals.add_job(row);
            jobs.push(row);
        }
    }
    Ok(jobs)
}

/// A number past the header's end means that cells have shifted, as after an unquoted "2,5".
fn is_overlong(grid: &Grid<'_>, header: &Row<'_>, row: &Row<'_>, last_column: usize) -> bool {
    grid.cells_can_shift()
        && row.cells.get(header.cells.len().max(last_column + 1)).is_some_and(is_number)
}

fn is_units(row: &Row<'_>, numeric: &[usize]) -> bool {
    let is_unit = |text: &str| text.starts_with(['(', '[']) || text == "d" || is_unit(text);
    !row.cells.iter().any(is_number)
        && numeric.iter().any(|&column| is_unit(&row.cell(column).text))
}
