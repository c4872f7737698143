//! The numbers of a headerless file, on their way from lines to columns.

use crate::Decimal;
use crate::cells::Grid;

/// A number and where it stands.
#[derive(Clone, Copy)]
pub(super) struct Value {
    pub(super) number: Decimal,
    pub(super) row: u32,
    pub(super) column: u32,
}

/// One instance's columns, before it is known which is which.
pub(super) struct Block {
    pub(super) names: Vec<String>,
    pub(super) columns: Vec<Vec<Value>>,
}

pub(super) const FOURTH: &str = "a fourth may be earliness weights or release dates, which make it another problem; if not, pass --columns with - for the one to skip";

/// A section's numbers, line by line.
pub(super) struct Numbers<'a> {
    pub(super) grid: &'a Grid<'a>,
    pub(super) lines: Vec<Vec<Value>>,
    /// One for each line, or none.
    pub(super) names: Vec<String>,
    /// The values of each job.
    pub(super) width: usize,
    pub(super) is_order_given: bool,
}

impl Numbers<'_> {
    pub(super) fn place(&self, value: Value) -> String {
        self.grid.place(value.row as usize, value.column as usize)
    }
}
