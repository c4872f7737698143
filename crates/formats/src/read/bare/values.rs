//! The numbers of a headerless file, on their way from lines to columns.

use crate::Decimal;
use crate::cells::Grid;
use crate::error::{Result, refuse};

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

impl Block {
    /// Each job's values in these columns.
    pub(super) fn approximate_jobs(&self, columns: [usize; 3]) -> impl Iterator<Item = [f64; 3]> {
        (0..self.columns[0].len())
            .map(move |job| columns.map(|column| self.columns[column][job].number.approximate()))
    }
}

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

    /// Each job has `count` values, which is not the number expected.
    pub(super) fn ask_for_columns<T>(&self, count: usize) -> Result<T> {
        let name = if self.names.is_empty() { "" } else { "job," };
        match count {
            _ if self.is_order_given => refuse!(
                Needs(Columns),
                "it has {count} values for each job, but --columns lists {}; write - for each one to skip",
                self.width
            ),
            2 => refuse!(
                Needs(Columns),
                "it has two values for each job, not three; pass --columns {name}p,d if they are times and due dates, with weights of 1"
            ),
            4 => refuse!(
                Needs(Columns),
                "it has four values for each job, not three; a fourth may be release dates, which need a header such as p,r,w,d, or earliness weights, which make it another problem; if not, pass --columns with - for the one to skip, such as {name}p,w,d,-"
            ),
            5..=12 => refuse!(
                Needs(Columns),
                "it has {count} values for each job, not 3; pass --columns with - for each one to skip, such as {name}p,w,d{}",
                ",-".repeat(count - 3)
            ),
            _ => refuse!(
                Needs(Columns),
                "it has {count} values for each job, not 3; pass --columns, with - for each one to skip"
            ),
        }
    }

    /// Names the first line whose length differs from those above, as the start of a message.
    pub(super) fn first_odd_line(&self) -> Option<String> {
        let first = self.lines.first()?;
        let odd = self.lines.iter().find(|line| line.len() != first.len())?;
        Some(format!(
            "{}: it has {} values, where {} has {}",
            self.place(*odd.first()?),
            odd.len(),
            self.place(*first.first()?),
            first.len()
        ))
    }
}
