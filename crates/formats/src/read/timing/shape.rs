//! Whether a table of setups is a labelled matrix, a bare one or a list, and where its parts stand.

use std::collections::HashSet;

use super::captions::{Caption, direction_of_side};
use super::labelled::normalized;
use crate::cells::{Cell, Grid, Row, is_number};
use crate::table::is_rule;
use crate::words::{Direction, directions};

/// The header is looked for in this many rows.
pub(super) const HEADER_ROWS: usize = 30;
/// The labels of this many rows show whether a row is the header.
pub(super) const SAMPLE_ROWS: usize = 30;

/// Where the parts of a table of setups stand.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Labelled(Frame),
    List { header: usize, from: usize, to: usize, time: usize },
    Bare { first_row: usize },
}

/// The labels around a matrix.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The row of the columns' labels.
    pub(super) header: usize,
    /// The column of the rows' labels.
    pub(super) labels: usize,
    /// Without one, each heading stands one column before its values.
    has_corner: bool,
}

impl Frame {
    /// Each heading with the column of its values.
    pub(super) fn headings<'a>(
        self,
        grid: &'a Grid<'a>,
    ) -> impl Iterator<Item = (usize, &'a Cell<'a>)> {
        let first = if self.has_corner { 0 } else { 1 };
        let headings = (first..).zip(&grid.rows[self.header].cells);
        headings.filter(move |(column, cell)| *column != self.labels && !cell.is_blank())
    }

    pub(super) fn corner(self, grid: &Grid<'_>) -> Caption {
        let header = &grid.rows[self.header];
        let width = if self.has_corner { self.labels + 1 } else { 0 };
        let cells: Vec<&str> = header.cells.iter().take(width).map(|cell| &*cell.text).collect();
        Caption { text: cells.join(" ").trim().into(), place: grid.place(header.number, 0) }
    }

    /// What the rows are, by the corner, a word above the columns, and a word before the rows.
    pub(super) fn directions_of_rows(self, grid: &Grid<'_>) -> Vec<Direction> {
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
pub(super) type Score = usize;

pub(super) fn shape(grid: &Grid<'_>) -> Option<(Score, Shape)> {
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
        let has_room = if has_corner {
            !is_all_values || heading.cells.get(labels).is_some_and(Cell::is_blank)
        } else {
            below.iter().any(|row| row.cells.len() == heading.cells.len() + 1)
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

/// What people write where a family follows itself.
pub(super) fn is_no_setup(cell: &Cell<'_>) -> bool {
    cell.says_none() || cell.text.eq_ignore_ascii_case("x")
}
