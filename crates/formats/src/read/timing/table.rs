//! Setups in a table of their own: a matrix, with or without labels, or a list of changeovers.

use std::collections::HashSet;

use super::labelled::{Changeover, Labels, loosely};
use super::{Matrix, check_side};
use crate::Decimal;
use crate::cells::{Cell, Grid, Notation, Row, is_number};
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;
use crate::table::{at_separator, at_spaces, is_footnote, is_rule};
use crate::words::{Direction, directions, is_idle_machine, stated_unit};
use crate::write::unguarded;

/// The header is looked for in this many rows.
const HEADER_ROWS: usize = 30;
/// The labels of this many rows show whether a row is the header.
const SAMPLE_ROWS: usize = 30;

/// Where the parts of a table of setups stand.
#[derive(Clone, Copy)]
enum Shape {
    /// `first_label` is the header's cell that belongs to the column after `labels`.
    Labelled {
        header: usize,
        labels: usize,
        first_label: usize,
    },
    List {
        header: usize,
        from: usize,
        to: usize,
        time: usize,
    },
    Bare {
        first_row: usize,
    },
}

/// How surely a grid has a shape. Of two separators, the one with the higher score is right.
type Score = usize;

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
        Shape::Labelled { header, .. } | Shape::List { header, .. } => header + 1,
        Shape::Bare { first_row } => first_row,
    };
    let body = body(&grid.rows[start..]);
    let notation = Notation::of(body.iter().flat_map(|row| &row.cells), grid, reader);
    let table = Table { grid, body, notation };
    let mut matrix = match shape {
        Shape::Labelled { header, labels, first_label } => {
            table.labelled(&grid.rows[header], labels, first_label)?
        }
        Shape::List { from, to, time, .. } => table.list(from, to, time)?,
        Shape::Bare { .. } => table.bare()?,
    };
    let last_row = table.body.last().map_or(0, |row| row.number);
    let footnotes = grid.rows.iter().filter(|row| row.number > last_row);
    let words = grid.rows[..start].iter().chain(footnotes).flat_map(|row| row.filled().take(3));
    matrix.unit = words.filter_map(|cell| stated_unit(&cell.text)).next();
    Ok(matrix)
}

/// Whether the grid is a matrix with labels or a list, whatever its values.
pub(in crate::read) fn has_labels(grid: &Grid<'_>) -> bool {
    matches!(shape(grid), Some((_, Shape::Labelled { .. } | Shape::List { .. })))
}

fn shape(grid: &Grid<'_>) -> Option<(Score, Shape)> {
    let headers = || 0..grid.rows.len().min(HEADER_ROWS);
    if let Some(list) = headers().find_map(|header| list_shape(grid, header)) {
        return Some((Score::MAX, list));
    }
    let labelled = headers().rev().flat_map(|header| labelled_shapes(grid, header));
    labelled.max_by_key(|found| found.0).or_else(|| bare_shape(grid))
}

fn list_shape(grid: &Grid<'_>, header: usize) -> Option<Shape> {
    let row = &grid.rows[header];
    let column =
        |direction| row.cells.iter().position(|cell| directions(&cell.text) == [direction]);
    if row.filled().count() != 3 {
        return None;
    }
    let from = column(Direction::From)?;
    let to = column(Direction::To)?;
    let is_time = |&column: &usize| {
        let mut below = grid.rows[header + 1..].iter().take(SAMPLE_ROWS);
        ![from, to].contains(&column)
            && row.cell(column).text.contains(char::is_alphabetic)
            && below.any(|row| is_number(row.cell(column)))
    };
    Some(Shape::List { header, from, to, time: (0..row.cells.len()).find(is_time)? })
}

/// A header names the rows below it. It may lack a corner, and a word such as "From" may stand
/// before the rows' labels. Of equal scores, the last is the likeliest.
fn labelled_shapes(grid: &Grid<'_>, header: usize) -> Vec<(Score, Shape)> {
    let heading = &grid.rows[header];
    let below: Vec<&Row<'_>> =
        grid.rows[header + 1..].iter().filter(|row| !is_rule(row)).take(SAMPLE_ROWS).collect();
    let Some(first) = below.first() else { return Vec::new() };
    let indent = first.cells.iter().take_while(|cell| cell.is_blank()).count();
    let candidates = [(indent + 1, indent + 2), (indent, indent), (indent, indent + 1)];
    let scored = |(labels, first_label): (usize, usize)| {
        let names = heading.cells.get(first_label..)?;
        // The first row of a symmetric matrix without labels is its first column, too.
        let corner = heading.cell(labels);
        let is_all_values = heading.filled().all(|cell| is_number(cell) || is_no_setup(cell));
        let has_room = match first_label == labels {
            true => below.iter().any(|row| row.cells.len() == heading.cells.len() + 1),
            false => corner.is_blank() || !is_all_values,
        };
        let known: HashSet<String> = names.iter().map(|name| loosely(&name.text)).collect();
        let row_names = below.iter().map(|row| row.cell(labels)).filter(|cell| !cell.is_blank());
        let row_names: HashSet<String> = row_names.map(|cell| loosely(&cell.text)).collect();
        let score = known.intersection(&row_names).count();
        let is_below_values = header > 0 && grid.rows[header - 1].filled().all(is_number);
        let is_header = has_room && !(is_all_values && is_below_values);
        (is_header && score > 0 && 2 * score >= names.len().min(below.len()))
            .then_some((SAMPLE_ROWS * score, Shape::Labelled { header, labels, first_label }))
    };
    candidates.into_iter().filter_map(scored).collect()
}

fn bare_shape(grid: &Grid<'_>) -> Option<(Score, Shape)> {
    let is_values = |row: &Row<'_>| {
        row.cells.len() > 1 && row.cells.iter().all(|cell| is_number(cell) || is_no_setup(cell))
    };
    let first_row = grid.rows.iter().take(HEADER_ROWS).position(is_values)?;
    // Words above each column are labels, which must not be passed over.
    let is_title = |row: &Row<'_>| row.is_comment || row.filled().count() == 1;
    grid.rows[..first_row].iter().all(is_title).then_some((1, Shape::Bare { first_row }))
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

/// What people write where a family follows itself.
fn is_no_setup(cell: &Cell<'_>) -> bool {
    cell.says_none() || cell.text.eq_ignore_ascii_case("x")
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

    fn labelled(&self, header: &Row<'_>, labels_at: usize, first_label: usize) -> Result<Matrix> {
        let names = &header.cells[first_label..];
        check_side(names.len())?;
        let mut labels = Labels::default();
        for (column, name) in names.iter().enumerate() {
            let place = || self.grid.place(header.number, first_label + column);
            if name.is_blank() {
                refuse!("{}: a column of setups has no label", place());
            } else if labels.add(unguarded(&name.text)) != column {
                refuse!("{}: two columns are labelled {}", place(), quoted(&name.text));
            }
        }
        let rows = self.rows_in_order_of(&labels, header, labels_at)?;
        let top = rows.len() - names.len();
        let corner: Vec<&str> =
            header.cells[..first_label].iter().map(|cell| &*cell.text).collect();
        let columns_are_from = directions(&corner.join(" ")) == [Direction::To, Direction::From];
        if columns_are_from && top > 0 {
            refuse!(
                "{}: its rows are \"to\", so none can hold the initial setups",
                self.grid.place(rows[0].number, labels_at)
            );
        }
        let position = |from: usize, to: usize| match columns_are_from {
            true => (rows[to], labels_at + 1 + from),
            false => (rows[from], labels_at + 1 + to),
        };
        let value = |from: usize, to: usize| {
            let (row, column) = position(from, to);
            self.time(row.cell(column), from == top + to)
        };
        let place = |from: usize, to: usize| {
            let (row, column) = position(from, to);
            self.grid.place(row.number, column)
        };
        let mut matrix = Matrix::new(&vec![names.len(); rows.len()], value, place)?;
        matrix.labels = Some(labels);
        matrix.columns_are_from = columns_are_from;
        Ok(matrix)
    }

    /// A row for each label, after that of the initial setups if there is one.
    fn rows_in_order_of(
        &self,
        labels: &Labels,
        header: &Row<'_>,
        labels_at: usize,
    ) -> Result<Vec<&Row<'_>>> {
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
            let values = row.cells.len().saturating_sub(labels_at + 1);
            if values > side {
                refuse!("{}: it has {values} setups, for {side} columns", place());
            }
        }
        if let Some(missing) = rows.iter().position(Option::is_none) {
            refuse!(
                "{}: the column {} has no row; the matrix of setups must be square",
                self.grid.place(header.number, labels_at + 1 + missing),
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

    fn bare(&self) -> Result<Matrix> {
        let lengths: Vec<usize> = self.body.iter().map(|row| row.cells.len()).collect();
        let top = lengths.len().saturating_sub(lengths.first().copied().unwrap_or(0));
        Matrix::new(
            &lengths,
            |row, column| self.time(self.body[row].cell(column), row == top + column),
            |row, column| self.grid.place(self.body[row].number, column),
        )
    }
}
