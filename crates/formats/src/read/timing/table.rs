//! Setups in a table of their own: a matrix, with or without labels, or a list of changeovers.

use super::captions::{Caption, direction_of_side};
use super::labelled::{Changeover, Labels};
use super::shape::{Frame, HEADER_ROWS, SAMPLE_ROWS, Shape, is_no_setup, shape};
use super::{Matrix, check_side};
use crate::Decimal;
use crate::cells::{Cell, Grid, Notation, Row, is_number};
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;
use crate::table::{at_separator, at_spaces, is_footnote, is_rule};
use crate::words::{Direction, is_idle_machine, stated_unit};
use crate::write::unguarded;

pub(in crate::read) fn read_text(text: &str, reader: &Reader<'_>) -> Result<Matrix> {
    let split = |separator: u8, rows: usize| match separator {
        b' ' => at_spaces(text, rows),
        _ => at_separator(text, separator, rows),
    };
    let separators = b" ,|\t;".iter().filter(|separator| text.as_bytes().contains(separator));
    let scored = separators.filter_map(|&separator| {
        Some((shape(&split(separator, HEADER_ROWS + SAMPLE_ROWS))?.0, separator))
    });
    let separator = scored.max_by_key(|found| found.0).map_or(b',', |found| found.1);
    read_grid(&split(separator, usize::MAX), reader)
}

pub(in crate::read) fn read_grid(grid: &Grid<'_>, reader: &Reader<'_>) -> Result<Matrix> {
    let Some((_, shape)) = shape(grid) else {
        refuse!(
            "it holds no setups; give a matrix with the same names above its columns and before its rows, or the columns from, to and time"
        );
    };
    let start = match shape {
        Shape::Labelled(Frame { header, .. }) | Shape::List { header, .. } => header + 1,
        Shape::Bare { first_row } => first_row,
    };
    let body = body(&grid.rows[start..]);
    let notation = Notation::of(body.iter().flat_map(|row| &row.cells), grid, reader);
    let last_row = body.last().map_or(0, |row| row.number);
    let footnotes = || grid.rows.iter().filter(|row| row.number > last_row);
    let mut captions = captions_above(grid, shape);
    captions.iter().try_for_each(Caption::refuse_costs)?;
    captions.extend(footnotes().take(SAMPLE_ROWS).map(|row| Caption::of_row(grid, row)));

    let table = Table { grid, body, notation };
    let mut rows_are: Vec<Direction> =
        captions.iter().filter_map(Caption::direction_of_rows).collect();
    let mut matrix = match shape {
        Shape::Labelled(frame) => {
            rows_are.extend(frame.directions_of_rows(grid));
            let mut matrix = table.labelled(frame, table.are_columns_from(&rows_are)?)?;
            let corner = direction_of_side(&frame.corner(grid).text);
            matrix.is_direction_in_doubt = rows_are.is_empty() && corner == Some(Direction::To);
            matrix
        }
        Shape::List { from, to, time, .. } => table.list(from, to, time)?,
        Shape::Bare { .. } => table.bare(table.are_columns_from(&rows_are)?)?,
    };
    let words = grid.rows[..start].iter().chain(footnotes()).flat_map(|row| row.filled().take(3));
    let stated = words.filter_map(|cell| stated_unit(&cell.text));
    matrix.unit = stated.chain(captions.iter().filter_map(Caption::unit)).next();
    Ok(matrix)
}

/// The titles, and the part of the header that labels no job.
fn captions_above(grid: &Grid<'_>, shape: Shape) -> Vec<Caption> {
    let (titles, in_header) = match shape {
        Shape::Labelled(frame) => (frame.header, Some(frame.corner(grid))),
        Shape::List { header, time, .. } => {
            let row = &grid.rows[header];
            let text = row.cell(time).text.to_string();
            (header, Some(Caption { text, place: grid.place(row.number, time) }))
        }
        Shape::Bare { first_row } => (first_row, None),
    };
    grid.rows[..titles].iter().map(|row| Caption::of_row(grid, row)).chain(in_header).collect()
}

/// Whether the grid is a matrix with labels or a list, whatever its values.
pub(in crate::read) fn has_labels(grid: &Grid<'_>) -> bool {
    matches!(shape(grid), Some((_, Shape::Labelled(_) | Shape::List { .. })))
}

/// The rows without rules, comments and the footnotes at their end.
fn body<'a>(rows: &'a [Row<'a>]) -> Vec<&'a Row<'a>> {
    let is_remark = |row: &Row<'_>| row.is_comment && !row.cells.iter().any(is_number);
    let mut body: Vec<&Row<'_>> =
        rows.iter().filter(|row| !is_rule(row) && !is_remark(row)).collect();
    while body.pop_if(|row| is_footnote(row, false) || is_lone_text(row)).is_some() {}
    body
}

fn is_lone_text(row: &Row<'_>) -> bool {
    row.filled().count() == 1 && row.filled().all(|cell| cell.text.contains(' '))
}

struct Table<'a> {
    grid: &'a Grid<'a>,
    body: Vec<&'a Row<'a>>,
    notation: Notation,
}

impl Table<'_> {
    fn time(&self, cell: &Cell<'_>, is_diagonal: bool) -> Result<Decimal> {
        if is_diagonal && is_no_setup(cell) {
            return Ok(Decimal::ZERO);
        }
        self.notation.parse(cell, "setup")
    }

    /// `rows_are` holds what each of its labels says that the rows are.
    fn are_columns_from(&self, rows_are: &[Direction]) -> Result<bool> {
        if rows_are.contains(&Direction::From) && rows_are.contains(&Direction::To) {
            refuse!(
                "{}: its labels say both that the rows are \"from\" and that they are \"to\"; keep only the right one",
                self.grid.place(self.grid.rows[0].number, 0)
            );
        }
        Ok(rows_are.contains(&Direction::To))
    }

    fn labelled(&self, frame: Frame, columns_are_from: bool) -> Result<Matrix> {
        let labels_at = frame.labels;
        let (labels, columns) = self.labelled_columns(frame)?;
        let rows = self.rows_in_order_of(&labels, frame, &columns)?;
        let top = rows.len() - columns.len();
        if columns_are_from && top > 0 {
            refuse!(
                "{}: its rows are \"to\", so none can hold the initial setups",
                self.grid.place(rows[0].number, labels_at)
            );
        }
        let position = |from: usize, to: usize| {
            if columns_are_from { (rows[to], columns[from]) } else { (rows[from], columns[to]) }
        };
        let value = |from: usize, to: usize| {
            let (row, column) = position(from, to);
            self.time(row.cell(column), from == top + to)
        };
        let place = |from: usize, to: usize| {
            let (row, column) = position(from, to);
            self.grid.place(row.number, column)
        };
        let mut matrix = Matrix::new(&vec![columns.len(); rows.len()], value, place)?;
        matrix.labels = Some(labels);
        matrix.columns_are_from = columns_are_from;
        Ok(matrix)
    }

    /// The columns of setups and their labels. Those of remarks have neither a row nor a number.
    fn labelled_columns(&self, frame: Frame) -> Result<(Labels, Vec<usize>)> {
        let holds_setups = |(column, name): &(usize, &Cell<'_>)| {
            let is_its_row = |row: &Row<'_>| row.cell(frame.labels).text == name.text;
            self.body.iter().any(|row| is_number(row.cell(*column)) || is_its_row(row))
        };
        let mut labels = Labels::default();
        let mut columns = Vec::new();
        check_side(frame.headings(self.grid).count())?;
        for (column, name) in frame.headings(self.grid).filter(holds_setups) {
            if labels.add(unguarded(&name.text)) != columns.len() {
                let place = self.grid.place(self.grid.rows[frame.header].number, column);
                refuse!("{place}: two columns are labelled {}", quoted(&name.text));
            }
            columns.push(column);
        }
        Ok((labels, columns))
    }

    /// A row for each label, after that of the initial setups if there is one.
    fn rows_in_order_of(
        &self,
        labels: &Labels,
        frame: Frame,
        columns: &[usize],
    ) -> Result<Vec<&Row<'_>>> {
        let header = &self.grid.rows[frame.header];
        let labels_at = frame.labels;
        let side = labels.names().len();
        let mut initial = None;
        let mut rows = vec![None; side];
        for &row in &self.body {
            let place = || self.grid.place(row.number, labels_at);
            let name = unguarded(&row.cell(labels_at).text);
            let slot = match labels.find(name) {
                Some(index) => &mut rows[index],
                None if is_idle_machine(name) => &mut initial,
                None => refuse!(
                    "{}: the row {} has no column; the matrix of setups must be square, but for a row `start` of initial setups",
                    place(),
                    quoted(name)
                ),
            };
            if slot.replace(row).is_some() {
                refuse!("{}: two rows are labelled {}", place(), quoted(name));
            }
            let is_value = |&column: &usize| {
                column != labels_at
                    && (columns.binary_search(&column).is_ok() || is_number(row.cell(column)))
            };
            let values = (0..row.cells.len()).filter(is_value).count();
            if values > side {
                refuse!("{}: it has {values} setups, for {side} columns", place());
            }
        }
        if let Some(missing) = rows.iter().position(Option::is_none) {
            refuse!(
                "{}: the column {} has no row; the matrix of setups must be square",
                self.grid.place(header.number, columns[missing]),
                quoted(&labels.names()[missing])
            );
        }
        Ok(initial.into_iter().chain(rows.into_iter().flatten()).collect())
    }

    fn list(&self, from: usize, to: usize, time: usize) -> Result<Matrix> {
        let width = 1 + from.max(to).max(time);
        if let Some(row) = self.body.iter().find(|row| row.cells.len() > width) {
            refuse!("{}: it has more values than the header", self.grid.place(row.number, width));
        }
        let list: Vec<Changeover<'_>> = (self.body.iter())
            .map(|row| Changeover {
                from: unguarded(&row.cell(from).text),
                to: unguarded(&row.cell(to).text),
                time: row.cell(time),
            })
            .collect();
        let place = |index: usize| self.grid.place(self.body[index].number, time);
        Matrix::of_changeovers(&list, |cell| self.time(cell, false), place)
    }

    fn bare(&self, columns_are_from: bool) -> Result<Matrix> {
        let lengths: Vec<usize> = self.body.iter().map(|row| row.cells.len()).collect();
        let top = lengths.len().saturating_sub(lengths.first().copied().unwrap_or(0));
        if columns_are_from && lengths.iter().any(|&length| length != lengths.len()) {
            refuse!(
                "{}: its rows are \"to\", so it must be square, without initial setups",
                self.grid.place(self.body[0].number, 0)
            );
        }
        let position = |from: usize, to: usize| {
            if columns_are_from { (self.body[to], from) } else { (self.body[from], to) }
        };
        let value = |from: usize, to: usize| {
            let (row, column) = position(from, to);
            self.time(row.cell(column), from == top + to)
        };
        let place = |from: usize, to: usize| {
            let (row, column) = position(from, to);
            self.grid.place(row.number, column)
        };
        let mut matrix = Matrix::new(&lengths, value, place)?;
        matrix.columns_are_from = columns_are_from;
        Ok(matrix)
    }
}
