//! Which lines of a headerless file hold an instance's numbers.

use crate::ReadError;
use crate::cells::{Cell, Grid, Origin, Row, before_comment, comment, is_number, rough_value};
use crate::error::{Result, quoted, refuse};
use crate::read::metadata;
use crate::reader::Reader;
use crate::table::is_placeholder_header;
use crate::words::{Meaning, meaning};

/// Splits at whichever separator the numeric lines use.
pub(super) fn split(text: &str) -> Grid<'_> {
    let lines = || {
        text.lines().zip(1..).filter(|(line, _)| comment(line).is_none()).map(|(line, number)| {
            (before_comment(line).split('#').next().unwrap_or_default(), number)
        })
    };
    let numeric = || {
        lines().map(|line| line.0.trim()).filter(|line| {
            line.ends_with(|last: char| last.is_ascii_digit() || ",;\"".contains(last))
                && !line.contains(['=', ':'])
        })
    };
    let starts_with_digit = |line: &&str| line.starts_with(|first: char| first.is_ascii_digit());
    // In "1,5 2 30" spaces separate the values, so the comma is decimal; in "1, 5, 30" it is not.
    let has_spaces = |line: &str| {
        line.split_whitespace()
            .filter(|word| !word.starts_with(',') && !word.ends_with(','))
            .count()
            > 1
            && !line.contains(" ,")
    };
    let has_decimal_comma = |line: &str| has_spaces(line) && line.contains(',');
    let separator = if numeric().any(|line| line.contains(';')) {
        Some(';')
    } else if numeric().any(|line| line.contains(','))
        && !numeric().filter(starts_with_digit).any(has_decimal_comma)
    {
        Some(',')
    } else {
        None
    };
    let rows = lines().map(|(line, number)| {
        let words: Vec<&str> = match separator {
            Some(separator) if line.contains(separator) => line.split(separator).collect(),
            _ => line.split_whitespace().collect(),
        };
        Row::new(
            number,
            words.into_iter().map(|word| Cell::borrowed(word.trim().trim_matches('"'))).collect(),
        )
    });
    let mut grid = Grid::new(Origin::Lines, rows.filter(|row| !row.cells.is_empty()).collect());
    grid.separator = separator;
    grid
}

/// The lines of one instance, or of several that follow each other with no label between.
#[derive(Default)]
pub(super) struct Section<'a> {
    /// A count given in words, and its row.
    pub(super) count: Option<(u128, usize)>,
    pub(super) rows: Vec<&'a Row<'a>>,
}

/// Text may name what follows it (`data.10:`), or start an answer (`opt:`) that is no data.
pub(super) fn sections<'a>(
    grid: &'a Grid<'a>,
    reader: &mut Reader<'_>,
) -> Result<Vec<Section<'a>>> {
    let mut sections = vec![Section::default()];
    let mut is_answer = false;
    // An uncalculated formula alone in its row is taken for a title, such as a date. Beside other
    // cells it is a job's missing value.
    let numbers = |row: &Row<'_>| {
        let has_several = row.filled().nth(1).is_some();
        let is_value =
            |cell: &&Cell<'_>| is_number(cell) || (has_several && cell.is_uncalculated());
        row.cells.iter().filter(is_value).count()
    };
    // "0 1 2 3" is a job where the next row is job 1.
    let has_placeholders = matches!(&grid.rows[..], [first, next, ..] if is_placeholder_header(first)
        && (first.filled().count() != 4 || next.cell(0).text != "1"));
    let header_rows = if has_placeholders { 1 } else { 0 };
    for (index, row) in grid.rows.iter().enumerate().skip(header_rows) {
        let section = sections.last_mut().expect("there is always one");
        let first = row.filled().next().expect("rows are not blank");
        let text = || row.filled().map(|cell| &*cell.text).collect::<Vec<_>>().join(" ");
        // A row with a typing error, or with a job's name in front, is still a row of numbers.
        let is_like_next =
            grid.rows.get(index + 1).is_some_and(|next| next.cells.len() == row.cells.len());
        let is_data = numbers(row) == row.filled().count()
            || (numbers(row) >= 2
                && (is_like_next
                    || !section.rows.is_empty()
                    || 2 * numbers(row) > row.filled().count()));
        if is_data && (is_number(first) || !is_answer) {
            if !is_answer {
                section.rows.push(row);
            }
            continue;
        }
        let lower = text().to_lowercase();
        let place = grid.place(row.number, 0);
        if let Meaning::OtherProblem(what) = meaning(&lower)
            && (lower.ends_with(':') || !section.rows.is_empty())
            && grid.rows[index + 1..]
                .iter()
                .flat_map(|row| &row.cells)
                .any(|cell| rough_value(cell).is_some_and(|value| value != 0.0))
        {
            return Err(ReadError::another_problem(&text(), what).within(place));
        }
        metadata::check_row(grid, row, reader)?;
        let is_label = lower.ends_with(':')
            || ["data", "instance", "problem"].iter().any(|word| lower.starts_with(word));
        if ["opt", "best", "solution", "eof", "end"].iter().any(|word| lower.starts_with(word))
            && !section.rows.is_empty()
        {
            is_answer = true;
        } else if section.rows.is_empty()
            && let Some(count) = row.stated_count()
        {
            section.count = Some((count, row.number));
        } else if is_label && !section.rows.is_empty() {
            is_answer = false;
            sections.push(Section::default());
        } else if !section.rows.is_empty() && !is_answer {
            let non_number = row.filled().find(|cell| !is_number(cell)).unwrap_or(first);
            refuse!("{place}: {} is not a number", quoted(&non_number.text));
        }
    }
    sections.retain(|section| !section.rows.is_empty());
    Ok(sections)
}
