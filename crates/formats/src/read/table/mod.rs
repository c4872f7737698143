//! Tables with a header: finding it, whatever the separator and wherever it stands.

mod assignment;
mod body;
mod headings;
mod split;

pub(super) use body::read as read_at;
pub(super) use headings::{Meaning, meaning};

use super::grid::{Grid, Row};
use super::numbers::is_number;
use super::options::{Choice, Columns, Role};
use super::{Draft, Reader};
use crate::error::{Result, quoted};

/// A header is looked for in this many rows.
const HEADER_ROWS: usize = 100;
/// Units or a rule may stand between a header and its first numbers.
const ROWS_TO_FIRST_JOB: usize = 3;

pub(super) fn role_of_heading(heading: &str) -> Option<Role> {
    if let Meaning::Read(role, _) = meaning(heading) { Some(role) } else { None }
}

pub(super) fn foreign_message(heading: &str, what: &str) -> String {
    format!(
        "{} gives {what}, which make this another problem than total weighted tardiness; remove them to solve it as that",
        quoted(heading)
    )
}

/// How surely a row is the header. Fields compare in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Likelihood {
    /// How many of the processing time and the due date it names, each above a number.
    essentials: usize,
    /// The first row with numbers has a value for each heading.
    fits: bool,
    /// A title can hold the right words too, but a header is closer to the numbers.
    closeness: usize,
    known_headings: usize,
}

fn likelihood(rows: &[Row<'_>], reader: &Reader<'_>) -> Option<Likelihood> {
    let (header, below) = rows.split_first()?;
    let named = |heading: &str| match &reader.options.columns {
        Some(Columns(Choice::ByHeading(pairs))) => pairs
            .iter()
            .find(|pair| pair.1.to_lowercase() == heading.to_lowercase())
            .map(|pair| Meaning::Read(pair.0, 2)),
        _ => None,
    };
    if header.is_ragged
        || header.filled().count() < 2
        || header.filled().take(50).filter(|cell| is_number(cell)).count() * 2
            >= header.filled().take(50).count()
    {
        return None;
    }
    let meanings: Vec<Meaning> = header
        .cells
        .iter()
        .take(1000)
        .map(|cell| named(&cell.text).unwrap_or_else(|| meaning(&cell.text)))
        .collect();
    let near = || {
        below
            .iter()
            .filter(|row| {
                let is_remark =
                    row.is_comment && row.filled().filter(|cell| is_number(cell)).count() < 2;
                !body::is_rule(row) && !is_remark
            })
            .take(ROWS_TO_FIRST_JOB)
    };
    let names = |role: Role| {
        meanings.iter().any(|meaning| matches!(meaning, Meaning::Read(read, _) if *read == role))
    };
    let is_above_number = |row: &Row<'_>| {
        meanings.iter().zip(&row.cells).any(|(meaning, cell)| {
            !matches!(meaning, Meaning::Read(Role::Name, _)) && is_number(cell)
        })
    };
    let (distance, first) = near().enumerate().find(|(_, row)| is_above_number(row))?;
    let fits = !first.is_ragged && first.cells.len() == header.cells.len();
    let known_headings = meanings
        .iter()
        .filter(|meaning| matches!(meaning, Meaning::Read(..) | Meaning::Foreign(_)))
        .count();
    let essentials = usize::from(names(Role::Time)) + usize::from(names(Role::Due));
    Some(Likelihood { essentials, fits, closeness: ROWS_TO_FIRST_JOB - distance, known_headings })
}

/// The likeliest header of a grid.
fn best_header(grid: &Grid<'_>, reader: &Reader<'_>) -> Option<(Likelihood, usize)> {
    let candidates = (0..grid.rows.len().min(HEADER_ROWS))
        .filter_map(|row| Some((likelihood(&grid.rows[row..], reader)?, row)));
    candidates.rev().max_by_key(|candidate| candidate.0)
}

impl Likelihood {
    /// Whether the file should be read as this table, even if only to say what it lacks.
    /// Otherwise the row is taken for a title above bare numbers.
    fn is_header(self, is_separated: bool) -> bool {
        self.essentials == 2
            || (self.fits
                && self.closeness == ROWS_TO_FIRST_JOB
                && (is_separated || self.known_headings >= 2))
    }
}

/// A table in a grid, with one job per row or per column.
pub(super) struct Found<'a> {
    transposed: Option<Grid<'a>>,
    header: usize,
    likelihood: Likelihood,
}

impl<'a> Found<'a> {
    pub(super) fn in_grid(grid: &Grid<'a>, reader: &Reader<'_>) -> Option<Self> {
        let upright = best_header(grid, reader).map(|(likelihood, header)| Self {
            transposed: None,
            header,
            likelihood,
        });
        if upright.as_ref().is_some_and(Self::is_complete) || grid.rows.len() > HEADER_ROWS {
            return upright.filter(|found| found.likelihood.is_header(true));
        }
        let sideways = grid.transposed().and_then(|grid| {
            best_header(&grid, reader).map(|(likelihood, header)| Self {
                transposed: Some(grid),
                header,
                likelihood,
            })
        });
        // In "Due dates: 40, 15" the first value is part of what looks like a heading.
        let has_clean_headings = |found: &Self| {
            let mut headings =
                found.transposed.iter().flat_map(|grid| grid.rows[found.header].filled());
            headings.all(|cell| {
                !cell.text.ends_with(|last: char| last.is_ascii_digit())
                    || role_of_heading(&cell.text).is_none_or(|role| role == Role::Name)
            })
        };
        sideways
            .filter(|found| found.is_complete() && has_clean_headings(found))
            .or(upright.filter(|found| found.likelihood.is_header(true)))
    }

    /// It names both the processing time and the due date.
    pub(super) fn is_complete(&self) -> bool {
        self.likelihood.essentials == 2
    }

    pub(super) fn read(&self, grid: &Grid<'_>, reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
        body::read(self.transposed.as_ref().unwrap_or(grid), self.header, reader)
    }
}

/// A text split into cells, and its table; `None` if it has no header.
pub(super) fn find_in_text<'a>(
    text: &'a str,
    reader: &Reader<'_>,
) -> Option<(Grid<'a>, Found<'a>)> {
    let sample = HEADER_ROWS + 2 * ROWS_TO_FIRST_JOB;
    let separators =
        b"|,;\t".iter().copied().filter(|separator| text.as_bytes().contains(separator));
    let separated = separators.filter_map(|separator| {
        Some((Found::in_grid(&split::at_separator(text, separator, sample), reader)?, separator))
    });
    let separated = separated.max_by_key(|(found, _)| found.likelihood);
    let aligned = split::aligned_headers(text, HEADER_ROWS).filter_map(|header| {
        let likelihood =
            likelihood(&header.grid(2 * ROWS_TO_FIRST_JOB).rows[header.titles()..], reader)?;
        likelihood.is_header(false).then_some((likelihood, header))
    });
    let aligned = aligned.reduce(|best, next| if next.0 > best.0 { next } else { best });
    // Tabs that line columns up, several at a time, leave a first row that does not fit.
    let strength =
        |likelihood: &Likelihood| (likelihood.essentials, likelihood.fits, likelihood.closeness);
    let is_aligned = |likelihood: &Likelihood| {
        separated.as_ref().is_none_or(|(found, separator)| {
            strength(likelihood) > strength(&found.likelihood)
                && (!found.is_complete()
                    || *separator == b'\t'
                    || likelihood.closeness > found.likelihood.closeness)
        })
    };
    match (aligned.filter(|aligned| is_aligned(&aligned.0)), separated) {
        (Some((likelihood, header)), _) => Some((
            header.grid(usize::MAX),
            Found { transposed: None, header: header.titles(), likelihood },
        )),
        (None, Some((found, separator))) => {
            Some((split::at_separator(text, separator, usize::MAX), found))
        }
        (None, None) => None,
    }
}
