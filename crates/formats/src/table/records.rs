//! The records of any file of results: each table with its headings, without titles and notes.

use super::header::{Found, Heading, Vocabulary, find_in_text};
use super::rows::{is_footnote, is_rule};
use super::split;
use crate::cells::{Cell, Grid, Row, Source, is_number};
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;

/// One table of a file.
pub(crate) struct Records<'a> {
    /// Its name, if the file has several sheets.
    pub(crate) sheet: Option<&'a str>,
    /// Empty where there is no header.
    pub(crate) headings: Vec<String>,
    /// The records alone.
    pub(crate) grid: Grid<'a>,
}

impl<'a> Records<'a> {
    /// A table for a text, and one for each sheet. Beside a sheet with a header, one without is
    /// left out. `is_value` tells the cells that a record has and a note has not.
    pub(crate) fn all_in(
        source: &'a Source,
        vocabulary: Vocabulary<'_>,
        is_value: &dyn Fn(&Cell<'_>) -> bool,
        reader: &mut Reader<'_>,
    ) -> Result<Vec<Self>> {
        let mut tables: Vec<(Option<&str>, Grid<'a>, Option<Found<'a>>)> = match source {
            Source::Text(text) => vec![match find_in_text(text, vocabulary) {
                Some((grid, found)) => (None, grid, Some(found)),
                None => (None, split::without_header(text), None),
            }],
            Source::Sheets(sheets) => (sheets.iter())
                .map(|sheet| {
                    (
                        (sheets.len() > 1).then_some(&*sheet.name),
                        sheet.grid.clone(),
                        Found::in_grid(&sheet.grid, vocabulary),
                    )
                })
                .collect(),
        };
        let quality = |found: &Option<Found<'_>>| found.as_ref().map(Found::is_complete);
        let best = tables.iter().map(|table| quality(&table.2)).max().flatten();
        for (sheet, ..) in tables.extract_if(.., |table| quality(&table.2) < best) {
            reader.note(format!("ignored the sheet {}", quoted(sheet.unwrap_or_default())));
        }
        let records = |(sheet, grid, found): (_, Grid<'a>, Option<Found<'a>>)| {
            let (grid, header) = match &found {
                Some(found) => {
                    let (upright, header) = found.within(&grid);
                    (upright.clone(), Some(header))
                }
                None => (grid, None),
            };
            Self::new(sheet, grid, header, vocabulary, is_value, reader)
        };
        tables.into_iter().map(records).collect()
    }

    fn new(
        sheet: Option<&'a str>,
        mut grid: Grid<'a>,
        header: Option<usize>,
        vocabulary: Vocabulary<'_>,
        is_value: &dyn Fn(&Cell<'_>) -> bool,
        reader: &mut Reader<'_>,
    ) -> Result<Self> {
        let rows = std::mem::take(&mut grid.rows);
        let mut table = Self {
            sheet,
            headings: header
                .iter()
                .flat_map(|&at| &rows[at].cells)
                .map(|cell| cell.text.to_string())
                .collect(),
            grid,
        };
        let is_record = |row: &Row<'_>| {
            !row.is_comment
                && !row.is_ragged
                && row.filled().last().is_some()
                && row.cells.iter().any(is_value)
        };
        // Without a header, a title may hold a number too, but the records end in theirs.
        let ends_in_value =
            |row: &Row<'_>| is_record(row) && row.cells.last().is_some_and(is_value);
        let first = header
            .map(|at| at + 1)
            .or_else(|| rows.iter().position(ends_in_value))
            .unwrap_or(rows.len());
        let last = rows
            .iter()
            .rposition(|row| if header.is_some() { is_record(row) } else { ends_in_value(row) });
        let mut previous = 0;
        for (index, row) in rows.into_iter().enumerate().skip(first) {
            let follows_gap = index > first && previous + 1 < row.number;
            previous = row.number;
            let repeats_header = !is_record(&row)
                && row.filled().filter(|cell| vocabulary(&cell.text) != Heading::Unknown).count()
                    > 1;
            let words = row
                .filled()
                .flat_map(|cell| cell.text.split_whitespace())
                .filter(|word| !is_number(&Cell::borrowed(word)))
                .count();
            let is_prose = if Some(index) > last {
                is_footnote(&row, follows_gap) || words >= 3
            } else {
                !is_record(&row) && row.filled().count() == 1 && (follows_gap || words >= 2)
            };
            if row.is_comment || is_rule(&row) || repeats_header {
                continue;
            } else if is_prose {
                reader.note(format!("{} is a remark, and was skipped", table.place(&row, 0)));
            } else if row.is_ragged
                || (header.is_some()
                    && table.grid.cells_can_shift()
                    && row.cells.get(table.headings.len()).is_some_and(is_value))
            {
                refuse!(
                    "{}: its {} values do not match the header's {} columns",
                    table.place(&row, 0),
                    row.cells.len(),
                    table.headings.len()
                );
            } else {
                table.grid.rows.push(row);
            }
        }
        Ok(table)
    }

    pub(crate) fn place(&self, row: &Row<'_>, column: usize) -> String {
        let sheet = self.sheet.map(|name| format!("sheet {}, ", quoted(name)));
        sheet.unwrap_or_default() + &self.grid.place(row.number, column)
    }

    pub(crate) fn width(&self) -> usize {
        self.grid.rows.iter().map(|row| row.cells.len()).fold(self.headings.len(), usize::max)
    }

    pub(crate) fn heading(&self, column: usize) -> &str {
        self.headings.get(column).map_or("", String::as_str)
    }

    /// What messages call a column.
    pub(crate) fn column_name(&self, column: usize) -> String {
        match self.heading(column) {
            "" => format!("column {}", column + 1),
            heading => quoted(heading),
        }
    }

    /// The filled cells of a column.
    pub(crate) fn column(&self, column: usize) -> impl Iterator<Item = &Cell<'a>> + Clone {
        self.grid.rows.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_blank())
    }
}
