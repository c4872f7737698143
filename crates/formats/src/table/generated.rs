//! What pandas and R add to a table of their own accord.

use crate::cells::{Cell, Row, is_number};

/// Whether the row only numbers the columns, as `0,1,2`, `V1 V2 V3` and `column_0,column_1` do.
pub(crate) fn is_placeholder_header(row: &Row<'_>) -> bool {
    let first = row.filled().next().map_or("", |cell| &cell.text);
    let (stem, start) = match (first.strip_suffix('0'), first.strip_suffix('1')) {
        (Some(stem), _) => (stem, 0),
        // `1,2,3` may be a job, so counting from 1 needs a stem. No job has a time of 0.
        (_, Some(stem)) if !stem.is_empty() => (stem, 1),
        _ => return false,
    };
    ["", "v", "x", "var", "col", "column"]
        .contains(&stem.to_lowercase().trim_end_matches(['_', ' ', '.']))
        && row.filled().count() > 1
        && row
            .filled()
            .zip(start..)
            .all(|(cell, number): (_, u32)| cell.text == format!("{stem}{number}"))
}

/// R writes a name before each row, and no heading above them. This adds a blank one.
pub(super) fn head_row_names(rows: &mut [Row<'_>], is_name_first: bool) {
    let [header, body @ ..] = rows else { return };
    let records = || body.iter().filter(|row| !row.is_comment);
    let are_text = |column: usize| records().all(|row| !is_number(row.cell(column)));
    let count_rows = records().count() > 1
        && records().zip(1..).all(|(row, number): (_, u32)| row.cell(0).text.parse() == Ok(number));
    let are_quoted = records().all(|row| row.starts_quoted);
    // Otherwise the spare value may be half of a decimal, as in "A,2,5,1,9".
    let have_names = if is_name_first {
        (are_quoted && !are_text(0)) || ((are_quoted || count_rows) && are_text(1))
    } else {
        are_quoted || count_rows || are_text(0)
    };
    if have_names && records().all(|row| row.cells.len() == header.cells.len() + 1) {
        header.cells.insert(0, Cell::default());
        body.iter_mut().for_each(|row| row.is_ragged = false);
    }
}
