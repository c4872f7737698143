//! Setups in a table of their own: a matrix, with or without labels, or a list of changeovers.

use std::collections::HashSet;

use super::captions::{Caption, direction_of_side};
use super::labelled::{Changeover, Labels, normalized};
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
    Labelled(Frame),
    List { header: usize, from: usize, to: usize, time: usize },
    Bare { first_row: usize },
}

/// The labels around a matrix.
#[derive(Clone, Copy)]
struct Frame {
    /// The row of the columns' labels.
    header: usize,
    /// The column of the rows' labels.
    labels: usize,
    /// Without one, each heading stands one column before its values.
    has_corner: bool,
}

impl Frame {
    /// Each heading with the column of its values.
    fn headings<'a>(self, grid: &'a Grid<'a>) -> impl Iterator<Item = (usize, &'a Cell<'a>)> {
        let first = if self.has_corner { 0 } else { 1 };
        let headings = (first..).zip(&grid.rows[self.header].cells);
        headings.filter(move |(column, cell)| *column != self.labels && !cell.is_blank())
    }

    fn corner(self, grid: &Grid<'_>) -> Caption {
        let header = &grid.rows[self.header];
        let width = if self.has_corner { self.labels + 1 } else { 0 };
        let cells: Vec<&str> = header.cells.iter().take(width).map(|cell| &*cell.text).collect();
        Caption { text: cells.join(" ").trim().into(), place: grid.place(header.number, 0) }
    }

    /// What the rows are, by the corner, a word above the columns, and a word before the rows.
    fn directions_of_rows(self, grid: &Grid<'_>) -> Vec<Direction> {
        let corner = directions(&self.corner(grid).text);
        let mut found = Vec::new();
        if let [rows, columns] = corner[..]
            && rows != columns
        {
            found.push(rows);
        }
        // Split at spaces, a title has a cell for each word.
        let is_in_cells = |row: &&Row<'_>| grid.is_separated() || row.filled().count() == 1;
        if let Some(above) = grid.rows[..self.header].last().filter(is_in_cells) {
            for (column, cell) in above.cells.iter().enumerate().take(SAMPLE_ROWS) {
                if let Some(columns) = direction_of_side(&cell.text)
                    && (column > self.labels || corner == [columns.opposite()])
                {
                    found.push(columns.opposite());
                }
            }
        }
        let below = grid.rows[self.header + 1..].iter().take(SAMPLE_ROWS);
        let before_labels = below.flat_map(|row| row.cells.iter().take(self.labels));
        found.extend(before_labels.filter_map(|cell| direction_of_side(&cell.text)));
        found
    }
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
    let text_columns =
        (0..first.cells.len()).rev().filter(|&column| !is_number(first.cell(column)));
    let others = text_columns.take(SAMPLE_ROWS).map(|column| (column, true));
    let candidates = others.chain([(indent + 1, true), (indent, false), (indent, true)]);
    let is_all_values = heading.filled().all(|cell| is_number(cell) || is_no_setup(cell));
    // The first row of a symmetric matrix without labels is its first column, too.
    let is_below_values = header > 0 && grid.rows[header - 1].filled().all(is_number);
    let scored = |(labels, has_corner): (usize, bool)| {
        let frame = Frame { header, labels, has_corner };
        let has_room = match has_corner {
            true => !is_all_values || heading.cells.get(labels).is_some_and(Cell::is_blank),
            false => below.iter().any(|row| row.cells.len() == heading.cells.len() + 1),
        };
        if !has_room || (is_all_values && is_below_values) {
            return None;
        }
        let names: HashSet<String> =
            frame.headings(grid).map(|name| normalized(&name.1.text)).collect();
        let row_names: HashSet<String> =
            below.iter().map(|row| normalized(&row.cell(labels).text)).collect();
        let score = names.intersection(&row_names).count();
        (score > 0 && 2 * score >= names.len().min(below.len()))
            .then_some((SAMPLE_ROWS * score, Shape::Labelled(frame)))
    };
    candidates.filter_map(scored).collect()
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
        let position = |from: usize, to: usize| match columns_are_from {
            true => (rows[to], columns[from]),
            false => (rows[from], columns[to]),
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
        let position = |from: usize, to: usize| match columns_are_from {
            true => (self.body[to], from),
            false => (self.body[from], to),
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
