//! The rows under a header: jobs, and the comments, totals and footnotes among them.

use std::collections::HashMap;

use super::assignment::{Assignment, assign};
use crate::cells::{Cell, Grid, Notation, Row, comment, is_number, rough_value};
use crate::error::{Result, refuse};
use crate::read::beside;
use crate::read::draft::Draft;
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
    titles.iter().try_for_each(|title| beside::check_row(grid, title, reader))?;
    let assignment = assign(grid, header, body, reader)?;
    check_units(header, body, &assignment, reader)
        .map_err(|error| error.within(grid.place(header.number, 0)))?;
    let column = |role: Role| assignment.columns[role as usize];
    let jobs = job_rows(grid, header, body, &assignment, reader)?;
    let cells = jobs.iter().flat_map(|row| {
        Role::NUMERIC.into_iter().filter_map(column).map(|column| row.cell(column))
    });
    let notation = Notation::of(cells, grid, reader);

    let (mut drafts, mut instances) = (Vec::<Draft>::new(), HashMap::new());
    let mut current = 0;
    for row in &jobs {
        // A blank instance cell, as under a merged one, continues the instance above.
        let instance = assignment.instance.map_or("", |column| &row.cell(column).text);
        if drafts.is_empty() || !instance.is_empty() {
            current = *instances.entry(instance).or_insert(drafts.len());
            drafts.resize_with(instances.len(), Draft::default);
        }
        let draft = &mut drafts[current];
        draft.is_rounded |= assignment.rounded.is_some_and(|column| says_yes(row.cell(column)));
        let value = |role: Role| {
            column(role).map(|column| notation.parse(row.cell(column), role.noun())).transpose()
        };
        draft.push(value, |role| grid.place(row.number, column(role).unwrap_or(0)))?;
        if let Some(name) = column(Role::Name).map(|column| &*row.cell(column).text) {
            let name = unguarded(name);
            draft.names.push(if name.is_empty() {
                draft.job_count().to_string()
            } else {
                name.into()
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
    Ok(drafts)
}

/// A spreadsheet writes `true` again in its own language, so anything but a no counts.
fn says_yes(cell: &Cell<'_>) -> bool {
    let text = cell.text.to_lowercase();
    !(text.is_empty() || text == "0" || text.starts_with(['f', 'n']))
}

/// A unit stands in a heading, or in a row of its own under the header.
fn check_units(
    header: &Row<'_>,
    body: &[Row<'_>],
    assignment: &Assignment,
    reader: &mut Reader<'_>,
) -> Result<()> {
    let below =
        body.iter().find(|row| !is_rule(row)).filter(|row| !row.cells.iter().any(is_number));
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
    time.map_or(Ok(()), |unit| beside::set_unit(Role::Time, unit, reader))?;
    due.map_or(Ok(()), |unit| beside::set_unit(Role::Due, unit, reader))?;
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
    let mut plain_names = body
        .iter()
        .filter(|row| !row.is_comment && is_complete(row))
        .map(|row| row.cell(0))
        .peekable();
    let jobs_are_numbered = plain_names.peek().is_some() && plain_names.all(is_number);
    let last_complete = body.iter().rposition(is_complete);
    let last_column = numeric.iter().copied().max().unwrap_or(0);

    let (mut jobs, mut sums) = (Vec::new(), vec![0.0; numeric.len()]);
    for (index, row) in body.iter().enumerate() {
        let place = || {
            grid.place(row.number, row.cells.iter().position(|cell| !cell.is_blank()).unwrap_or(0))
        };
        if !is_complete(row) && index > 0 && (row.is_comment || last_complete < Some(index)) {
            beside::check_row(grid, row, reader)?;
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
        let values: Vec<Option<f64>> =
            numeric.iter().map(|&column| rough_value(row.cell(column))).collect();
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
        if is_summary(row, &values, &sums, jobs.len(), name_column, is_past_jobs) {
            reader.note(format!("{} holds totals, and was skipped", place()));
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
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value.unwrap_or(0.0));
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

/// `values` and `sums` start with the processing time's. A job may be called "Total" too, so a
/// complete row must also have the right sum.
fn is_summary(
    row: &Row<'_>,
    values: &[Option<f64>],
    sums: &[f64],
    jobs: usize,
    name_column: Option<usize>,
    is_past_jobs: bool,
) -> bool {
    const LABELS: &[&str] = &[
        "total",
        "totals",
        "grand",
        "subtotal",
        "sum",
        "sums",
        "σ",
        "∑",
        "summe",
        "gesamt",
        "suma",
        "soma",
        "somme",
        "totale",
        "razem",
        "toplam",
        "合计",
        "总计",
        "average",
        "avg",
        "mean",
        "makespan",
        "objective",
        "optimum",
        "count",
    ];
    let first_word =
        |text: &str| text.split([' ', ':', '=', '(']).next().unwrap_or_default().to_lowercase();
    let is_labelled = row.filled().take(2).any(|cell| {
        cell.text.len() < 60
            && !cell.text.starts_with(|first: char| first.is_ascii_digit())
            && LABELS.contains(&&*first_word(&cell.text))
    });
    let is_near = |value: Option<f64>, expected: f64| {
        value.is_some_and(|value| (value - expected).abs() <= 0.005 * expected.abs())
    };
    let is_incomplete = row.is_ragged || values.contains(&None);
    if jobs == 0 {
        false
    } else if is_labelled {
        let is_mean = values.iter().zip(sums).all(|(&value, sum)| {
            value.is_some_and(|value| (value - sum / jobs as f64).abs() <= 0.51)
        });
        (is_incomplete
            && (is_past_jobs
                || row.filled().any(|cell| LABELS.contains(&&*cell.text.to_lowercase()))))
            || is_near(values[0], sums[0])
            || (is_mean && is_past_jobs)
    } else {
        let adds_up = values[0].is_some()
            && values
                .iter()
                .zip(sums)
                .all(|(value, sum)| value.is_none_or(|value| (value - sum).abs() < 1e-6));
        is_past_jobs
            && jobs >= 2
            && adds_up
            && name_column.is_none_or(|column| row.cell(column).is_blank())
            && (is_incomplete || name_column.is_some() || jobs >= 3)
    }
}
