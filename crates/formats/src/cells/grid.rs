//! Cells in rows, from any source, with the places that messages name.

use std::borrow::Cow;

use super::limits::MAX_CELLS;

#[derive(Clone, Debug, Default)]
pub(crate) struct Cell<'a> {
    /// Trimmed.
    pub(crate) text: Cow<'a, str>,
    /// A workbook's or JSON's own number, whose point is sure to be a decimal point.
    pub(crate) is_typed: bool,
    /// Set for a workbook's formula whose value was never worked out.
    pub(crate) uncalculated: Option<Formula>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Formula {
    /// A sum or an average of cells in its own column.
    Summary,
    Other,
}

static BLANK: Cell<'static> = Cell { text: Cow::Borrowed(""), is_typed: false, uncalculated: None };

impl<'a> Cell<'a> {
    pub(crate) fn borrowed(text: &'a str) -> Self {
        Self { text: text.trim().into(), is_typed: false, uncalculated: None }
    }

    pub(crate) fn owned(text: &str) -> Self {
        Self { text: text.trim().to_string().into(), is_typed: false, uncalculated: None }
    }

    pub(crate) fn number(text: String) -> Self {
        Self { text: text.into(), is_typed: true, uncalculated: None }
    }

    /// Its text `=?` makes readers refuse the cell, where they would skip a blank or read a number.
    pub(crate) fn uncalculated(formula: Formula) -> Self {
        Self { text: "=?".into(), is_typed: false, uncalculated: Some(formula) }
    }

    pub(crate) fn is_uncalculated(&self) -> bool {
        self.uncalculated.is_some()
    }

    /// As `3 1 2`, `[3, 1, 2]` or `3-1-2`.
    pub(crate) fn is_list_of_numbers(&self) -> bool {
        self.text.trim_start_matches('[').starts_with(|first: char| first.is_ascii_digit())
            && self.text.bytes().all(|byte| b"0123456789 ,;-[]".contains(&byte))
    }

    /// It is blank, or says that there is nothing.
    pub(crate) fn says_none(&self) -> bool {
        ["", "-", "–", "—", "none"].contains(&&*self.text)
    }

    /// It holds something other than nothing or 0.
    pub(crate) fn is_set(&self) -> bool {
        !self.says_none() && super::rough_value(self) != Some(0.0)
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.text.is_empty()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row<'a> {
    /// The line, or the sheet's row, from 1.
    pub(crate) number: usize,
    pub(crate) cells: Vec<Cell<'a>>,
    /// It starts with a comment sign, outside quotes.
    pub(crate) is_comment: bool,
    /// Its first value stood in quotes.
    pub(crate) starts_quoted: bool,
    /// Its values could not be matched to the header's columns.
    pub(crate) is_ragged: bool,
}

impl<'a> Row<'a> {
    pub(crate) fn new(number: usize, mut cells: Vec<Cell<'a>>) -> Self {
        while cells.pop_if(|cell| cell.is_blank()).is_some() {}
        Self { number, cells, ..Self::default() }
    }

    pub(crate) fn cell(&self, column: usize) -> &Cell<'a> {
        self.cells.get(column).unwrap_or(&BLANK)
    }

    /// The number of jobs that the row states.
    pub(crate) fn stated_count(&self) -> Option<u128> {
        crate::words::stated_count(self.filled().map(|cell| &*cell.text))
    }

    pub(crate) fn filled(&self) -> impl Iterator<Item = &Cell<'a>> + Clone {
        self.cells.iter().filter(|cell| !cell.is_blank())
    }
}

/// How a grid's places are named.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Lines,
    Sheet,
    /// JSON, whose rows are its jobs.
    Records,
}

/// Rows without the blank ones.
#[derive(Clone, Debug)]
pub(crate) struct Grid<'a> {
    pub(crate) rows: Vec<Row<'a>>,
    /// What the text was split at, unless that was spaces.
    pub(crate) separator: Option<char>,
    origin: Origin,
    /// For a transposed grid, the number of the row that each column was.
    former_rows: Option<Vec<usize>>,
}

impl<'a> Grid<'a> {
    pub(crate) fn new(origin: Origin, mut rows: Vec<Row<'a>>) -> Self {
        rows.retain(|row| !row.cells.is_empty());
        Self { rows, separator: None, origin, former_rows: None }
    }

    /// For tables with one job per column. `None` if it would pass the limit on cells.
    pub(crate) fn transposed(&self) -> Option<Self> {
        let rows: Vec<&Row<'a>> = self.rows.iter().filter(|row| !row.is_comment).collect();
        let width = rows
            .iter()
            .map(|row| row.cells.len())
            .max()
            .filter(|width| width * rows.len() <= MAX_CELLS)?;
        let column = |column: usize| {
            Row::new(column + 1, rows.iter().map(|row| row.cell(column).clone()).collect())
        };
        let former_rows = Some(rows.iter().map(|row| row.number).collect());
        Some(Self {
            former_rows,
            separator: self.separator,
            ..Self::new(self.origin.clone(), (0..width).map(column).collect())
        })
    }

    /// The first `rows` rows.
    pub(crate) fn top(&self, rows: usize) -> Self {
        Self {
            rows: self.rows[..rows].to_vec(),
            separator: self.separator,
            origin: self.origin.clone(),
            former_rows: self.former_rows.clone(),
        }
    }

    /// Whether a cell can hold several words.
    pub(crate) fn is_separated(&self) -> bool {
        self.separator.is_some() || !matches!(self.origin, Origin::Lines)
    }

    /// Whether one separator too many moves the cells after it.
    pub(crate) fn cells_can_shift(&self) -> bool {
        matches!(self.origin, Origin::Lines) && self.former_rows.is_none()
    }

    /// Where the cell in the row with this `number` and in `column`, from 0, stands in the file.
    pub(crate) fn place(&self, number: usize, column: usize) -> String {
        let (row, column) = match &self.former_rows {
            Some(former) => {
                (former.get(column).or(former.last()).copied().unwrap_or(1), number - 1)
            }
            None => (number, column),
        };
        match self.origin {
            Origin::Lines if self.former_rows.is_some() => {
                format!("line {row}, column {}", column + 1)
            }
            Origin::Lines => format!("line {row}"),
            Origin::Sheet => format!("cell {}{row}", column_letters(column)),
            Origin::Records => format!("job {row}"),
        }
    }
}

pub(super) fn column_letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", column_letters(column / 26 - 1)) }
}

/// The rest of a line that starts with a comment sign.
pub(crate) fn comment(line: &str) -> Option<&str> {
    ["#", "//", "%"].into_iter().find_map(|sign| line.trim_start().strip_prefix(sign))
}

/// `line` without a comment at its end.
pub(crate) fn before_comment(line: &str) -> &str {
    [" # ", "\t#", " //", "\t//"]
        .into_iter()
        .filter_map(|sign| line.find(sign))
        .min()
        .map_or(line, |at| &line[..at])
}
