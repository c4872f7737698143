//! Finding a header, whatever the separator and wherever it stands.

use super::aligned::aligned_headers;
use super::generated::{head_row_names, is_placeholder_header};
use super::rows::is_rule;
use super::split;
use crate::cells::{Cell, Grid, Row, is_number};

/// A header is looked for in this many rows.
const HEADER_ROWS: usize = 100;
/// Units or a rule may stand between a header and its first numbers.
const ROWS_TO_FIRST_JOB: usize = 3;

/// What a heading is to the kind of table that is looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Heading {
    /// One of the two columns that make such a table, by its index.
    Essential(usize),
    /// An essential column that names the rows, and so need hold no number.
    EssentialName(usize),
    /// Any other column that names the rows.
    Name,
    Known,
    Unknown,
}

pub(crate) type Vocabulary<'a> = &'a dyn Fn(&str) -> Heading;

/// How surely a row is the header. Fields compare in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Likelihood {
    /// How many of the two essential columns it names.
    essentials: usize,
    /// The first row with numbers has a value for each heading.
    fits: bool,
    /// A title can hold the right words too, but a header is closer to the numbers.
    closeness: usize,
    known_headings: usize,
}

fn is_value(cell: &Cell<'_>) -> bool {
    is_number(cell) || cell.is_uncalculated()
}

fn likelihood(rows: &[Row<'_>], vocabulary: Vocabulary<'_>) -> Option<Likelihood> {
    let (header, below) = rows.split_first()?;
    if header.is_ragged || header.filled().count() < 2 {
        return None;
    }
    let is_unknown = |cell: &Cell<'_>| vocabulary(&cell.text) == Heading::Unknown;
    if is_placeholder_header(header) && header.filled().all(is_unknown) {
        return None;
    }
    let sample = || header.filled().take(50);
    let values = sample().filter(|cell| is_value(cell)).count();
    if 2 * values >= sample().count() {
        return None;
    }
    let headings: Vec<Heading> =
        header.cells.iter().take(1000).map(|cell| vocabulary(&cell.text)).collect();
    let near = || {
        below
            .iter()
            .filter(|row| {
                let is_remark =
                    row.is_comment && row.filled().filter(|cell| is_number(cell)).count() < 2;
                !is_rule(row) && !is_remark
            })
            .take(ROWS_TO_FIRST_JOB)
    };
    let is_above_number = |row: &Row<'_>| {
        headings.iter().zip(&row.cells).any(|(heading, cell)| {
            match heading {
                Heading::Name | Heading::EssentialName(_) => false,
                // A table of runs may have nothing but names and sequences.
                Heading::Essential(_) if headings.contains(&Heading::EssentialName(0)) => {
                    is_number(cell) || cell.is_list_of_numbers()
                }
                _ => is_value(cell),
            }
        })
    };
    let (distance, first) = near().enumerate().find(|(_, row)| is_above_number(row))?;
    let fits = !first.is_ragged && first.cells.len() == header.cells.len();
    let known_headings = headings.iter().filter(|&&heading| heading != Heading::Unknown).count();
    let is_named = |&index: &usize| {
        headings.contains(&Heading::Essential(index))
            || headings.contains(&Heading::EssentialName(index))
    };
    let essentials = (0..2).filter(is_named).count();
    Some(Likelihood { essentials, fits, closeness: ROWS_TO_FIRST_JOB - distance, known_headings })
}

/// The likeliest header of a grid.
fn best_header(grid: &Grid<'_>, vocabulary: Vocabulary<'_>) -> Option<(Likelihood, usize)> {
    let candidates = (0..grid.rows.len().min(HEADER_ROWS))
        .filter_map(|row| Some((likelihood(&grid.rows[row..], vocabulary)?, row)));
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

/// A table in a grid, with one record per row or per column.
pub(crate) struct Found<'a> {
    transposed: Option<Grid<'a>>,
    header: usize,
    likelihood: Likelihood,
}

impl<'a> Found<'a> {
    pub(crate) fn in_grid(grid: &Grid<'a>, vocabulary: Vocabulary<'_>) -> Option<Self> {
        let upright = best_header(grid, vocabulary).map(|(likelihood, header)| Self {
            transposed: None,
            header,
            likelihood,
        });
        if upright.as_ref().is_some_and(Self::is_complete) || grid.rows.len() > HEADER_ROWS {
            return upright.filter(|found| found.likelihood.is_header(true));
        }
        let sideways = grid.transposed().and_then(|grid| {
            best_header(&grid, vocabulary).map(|(likelihood, header)| Self {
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
                    || !matches!(vocabulary(&cell.text), Heading::Essential(_) | Heading::Known)
            })
        };
        // Even with a column missing, so that the error names it and no row label becomes a job.
        let known = |found: &Self| found.likelihood.known_headings;
        let is_likelier = |found: &Self| {
            found.likelihood.essentials > 0
                && found.likelihood.fits
                && known(found) > upright.as_ref().map_or(0, known).max(1)
        };
        sideways
            .filter(|found| {
                (found.is_complete() || is_likelier(found)) && has_clean_headings(found)
            })
            .or(upright.filter(|found| found.likelihood.is_header(true)))
    }

    /// It names both essential columns.
    pub(crate) fn is_complete(&self) -> bool {
        self.likelihood.essentials == 2
    }

    /// The first record has a value for each heading.
    pub(crate) fn fits(&self) -> bool {
        self.likelihood.fits
    }

    /// The grid with one record a row, and the index of its header. `grid` is the one searched.
    pub(crate) fn within<'b>(&'b self, grid: &'b Grid<'a>) -> (&'b Grid<'a>, usize) {
        (self.transposed.as_ref().unwrap_or(grid), self.header)
    }
}

/// A text split into cells, and its table; `None` if it has no header.
pub(crate) fn find_in_text<'a>(
    text: &'a str,
    vocabulary: Vocabulary<'_>,
) -> Option<(Grid<'a>, Found<'a>)> {
    let sample = HEADER_ROWS + 2 * ROWS_TO_FIRST_JOB;
    let separators =
        b"|,;\t".iter().copied().filter(|separator| text.as_bytes().contains(separator));
    let separated = separators.filter_map(|separator| {
        let grid = split::at_separator(text, separator, sample);
        Some((Found::in_grid(&grid, vocabulary)?, separator))
    });
    let separated = separated.max_by_key(|(found, _)| found.likelihood);
    let aligned = aligned_headers(text, HEADER_ROWS).filter_map(|header| {
        let likelihood =
            likelihood(&header.grid(2 * ROWS_TO_FIRST_JOB).rows[header.titles()..], vocabulary)?;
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
    let (mut grid, found) = match (aligned.filter(|aligned| is_aligned(&aligned.0)), separated) {
        (Some((likelihood, header)), _) => {
            let found = Found { transposed: None, header: header.titles(), likelihood };
            (header.grid(usize::MAX), found)
        }
        (None, Some((found, separator))) => {
            (split::at_separator(text, separator, usize::MAX), found)
        }
        (None, None) => return None,
    };
    if found.transposed.is_none() {
        let first = vocabulary(&grid.rows[found.header].cell(0).text);
        head_row_names(
            &mut grid.rows[found.header..],
            matches!(first, Heading::Name | Heading::EssentialName(_)),
        );
    }
    Some((grid, found))
}
