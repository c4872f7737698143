//! What stands beside the jobs, in titles, notes and other keys. It may change the problem.

use crate::ReadError;
use crate::cells::{Cell, Grid, Row, comment, rough_value};
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;
use crate::words::{Meaning, Role, describes_rank, meaning, other_problem, unit};

/// Looks at a row that holds no job.
pub(super) fn check_row(grid: &Grid<'_>, row: &Row<'_>, reader: &mut Reader<'_>) -> Result<()> {
    let cells: Vec<&str> = row.filled().take(30).map(|cell| &*cell.text).collect();
    let text = match cells[..] {
        [label, value] if grid.is_separated() && !label.contains([':', '=']) => {
            format!("{label}: {value}")
        }
        _ => cells.join(if grid.is_separated() { ", " } else { " " }),
    };
    check_text(&text, reader).map_err(|error| error.within(grid.place(row.number, 0)))
}

/// Looks at each line of `text` that is a comment.
pub(super) fn check_comments(text: &str, reader: &mut Reader<'_>) -> Result<()> {
    for (line, number) in text.lines().zip(1..).filter(|line| comment(line.0).is_some()) {
        check_text(line, reader).map_err(|error| error.within(format_args!("line {number}")))?;
    }
    Ok(())
}

/// Looks at text such as `machines = 3` or `Times in hours, due dates in days`.
pub(super) fn check_text(text: &str, reader: &mut Reader<'_>) -> Result<()> {
    if describes_rank(text) {
        let finding =
            "says that small numbers are urgent, but a weight is larger the more urgent its job";
        reader.warn(None, format!("{} {finding}", quoted(text.trim())));
    }
    let text = comment(text).unwrap_or(text).replace(" and ", ",");
    for clause in text.split([',', ';']).take(30) {
        match clause.split_once([':', '=']) {
            Some((label, value)) => check_value(label.trim(), &Cell::borrowed(value), reader)?,
            // "Orders due this week" states no unit.
            None if clause.contains(" in ") || clause.contains(['(', '[']) => {
                note_unit(clause, reader)?
            }
            None => {}
        }
    }
    Ok(())
}

pub(super) fn check_value(label: &str, value: &Cell<'_>, reader: &mut Reader<'_>) -> Result<()> {
    match rough_value(value).map(|value| other_problem(label, value)) {
        Some(Some(what)) => Err(ReadError::another_problem(label, what)),
        Some(None) => Ok(()),
        None => note_unit(&format!("{label} {}", value.text), reader),
    }
}

fn note_unit(clause: &str, reader: &mut Reader<'_>) -> Result<()> {
    // "Due week 12" gives a date, not a unit.
    if clause.contains(|sign: char| sign.is_ascii_digit()) {
        return Ok(());
    }
    let Some(unit) = unit(clause) else { return Ok(()) };
    let subject = clause.to_lowercase().replace("units", "").replace("unit", "");
    let subject = subject.split(" in ").next().unwrap_or_default().trim_end_matches(" are");
    match meaning(subject) {
        // "Time unit: hours" may well speak of the due dates too, until they have their own.
        Meaning::Read(role @ (Role::Time | Role::Due), _) => set_unit(role, unit, reader),
        _ => Ok(()),
    }
}

/// Records the unit of the processing times or of the due dates, which must agree.
pub(super) fn set_unit(role: Role, unit: &'static str, reader: &mut Reader<'_>) -> Result<()> {
    reader.units[role as usize] = Some(unit);
    match reader.units {
        [Some(time), _, Some(due)] if time != due => {
            refuse!(
                "processing times are in {time} but due dates in {due}; convert them to one unit"
            )
        }
        _ => Ok(()),
    }
}
