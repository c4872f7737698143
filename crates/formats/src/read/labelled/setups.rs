//! The setups after a label: a matrix, or lines of `from to time` as in Cicirello's files.

use crate::cells::{Cell, Grid, Notation, Origin, Row};
use crate::error::Result;
use crate::read::timing::{Changeover, Matrix};
use crate::reader::Reader;
use crate::words::unit;

/// The values after a label of setups.
pub(super) struct SetupValues<'a> {
    /// The file, of which each cell is a part.
    pub(super) text: &'a str,
    pub(super) vector: &'a Row<'a>,
    pub(super) jobs: usize,
    pub(super) has_families: bool,
}

impl<'a> SetupValues<'a> {
    /// Whether they are one setup for each job, and no matrix.
    pub(super) fn are_by_job(&self) -> bool {
        let rows = self.rows();
        let is_square = rows.len() > 1 && rows.len().abs_diff(rows[0].len()) <= 1;
        self.values().len() == self.jobs && !(self.has_families && is_square)
    }

    /// `initial` are the initial setups, if they go by family.
    pub(super) fn matrix(
        &self,
        initial: Option<&'a Row<'a>>,
        reader: &Reader<'_>,
    ) -> Result<Matrix> {
        let grid = Grid::new(Origin::Lines, Vec::new());
        let notation = Notation::of(self.values().iter(), &grid, reader);
        let parse = |cell: &Cell<'_>| notation.parse(cell, "setup");
        let mut rows = self.rows();
        let could_be_square = self.has_families || (self.jobs == 3 && rows.len() <= 4);
        let mut matrix = if rows.iter().all(|row| row.len() == 3) && !could_be_square {
            let changeover = |row: &&'a [Cell<'a>]| Changeover {
                from: &row[0].text,
                to: &row[1].text,
                time: &row[2],
            };
            let list: Vec<Changeover<'_>> = rows.iter().map(changeover).collect();
            Matrix::of_changeovers(&list, parse, |index| self.place(&rows[index][0]))?
        } else {
            rows = self.unwrapped(&rows).unwrap_or(rows);
            rows.splice(0..0, initial.map(|initial| &initial.cells[1..]));
            let lengths: Vec<usize> = rows.iter().map(|row| row.len()).collect();
            let place = |row: usize, column: usize| self.place(&rows[row][column]);
            Matrix::new(&lengths, |row, column| parse(&rows[row][column]), place)?
        };
        matrix.unit = unit(&self.vector.cells[0].text);
        Ok(matrix)
    }

    fn values(&self) -> &'a [Cell<'a>] {
        &self.vector.cells[1..]
    }

    fn offset(&self, cell: &Cell<'_>) -> usize {
        cell.text.as_ptr().addr() - self.text.as_ptr().addr()
    }

    fn place(&self, cell: &Cell<'_>) -> String {
        format!("line {}", 1 + self.text[..self.offset(cell)].matches('\n').count())
    }

    /// A row ends with its line, its bracket or its bar.
    fn rows(&self) -> Vec<&'a [Cell<'a>]> {
        let share_row = |left: &Cell<'_>, right: &Cell<'_>| {
            !self.text[self.offset(left)..self.offset(right)].contains(['\n', ']', '}', '|'])
        };
        self.values().chunk_by(share_row).collect()
    }

    /// The rows of a matrix that stands on one line, or whose rows each take the same several lines.
    fn unwrapped(&self, lines: &[&'a [Cell<'a>]]) -> Option<Vec<&'a [Cell<'a>]>> {
        let count = self.values().len();
        let side = count.isqrt();
        let is_whole = [side * side, side * (side + 1)].contains(&count);
        let is_flat = lines.len() == 1 || lines.iter().all(|line| line.len() <= side);
        (is_whole && is_flat).then(|| self.values().chunks(side).collect())
    }
}
