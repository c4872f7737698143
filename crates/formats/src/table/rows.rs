//! Rows of a table that hold no record.

use crate::cells::{Row, is_number};

/// A line of dashes, as under the header of a Markdown table.
pub(crate) fn is_rule(row: &Row<'_>) -> bool {
    row.filled().all(|cell| cell.text.chars().all(|sign| "-=_:+|*─ ".contains(sign)))
}

pub(crate) fn is_footnote(row: &Row<'_>, follows_gap: bool) -> bool {
    let words = row.filled().flat_map(|cell| cell.text.split_whitespace()).count();
    let is_prose = row.is_ragged || row.filled().count() == 1;
    let numbers = row.cells.iter().filter(|cell| is_number(cell)).count();
    let starts_with_label = row.filled().next().is_some_and(|cell| cell.text.contains(':'));
    (is_prose && numbers == 0 && (follows_gap || words >= 3)) || (starts_with_label && numbers <= 1)
}
