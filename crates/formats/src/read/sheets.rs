//! A workbook's instances: one on each sheet with a table.

use super::draft::Draft;
use super::{bare, headed};
use crate::cells::{Sheet, rough_value};
use crate::error::{Result, listed, quoted, refuse};
use crate::reader::Reader;
use crate::words::{Meaning, meaning};
use crate::{ReadError, ReadOption};

pub(super) fn read(sheets: &[Sheet], reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
    let has_values = |sheet: &Sheet| {
        let mut cells = sheet.grid.rows.iter().flat_map(|row| &row.cells);
        cells.any(|cell| rough_value(cell).is_some_and(|value| value != 0.0))
    };
    for sheet in sheets.iter().filter(|sheet| sheets.len() > 1 && has_values(sheet)) {
        let holds_settings = sheet.name.trim().eq_ignore_ascii_case("setup")
            && sheet.grid.rows.iter().all(|row| row.cells.len() <= 3);
        if let (Meaning::Foreign(what), false) = (meaning(&sheet.name), holds_settings) {
            let fault = ReadError::another_problem(&sheet.name, what);
            refuse!(AnotherProblem, "the sheet {fault}, or pick the jobs' sheet");
        }
    }

    let tables: Vec<_> = sheets
        .iter()
        .filter_map(|sheet| Some((sheet, headed::find_in_grid(&sheet.grid, reader.options)?)))
        .collect();
    let place = |sheet: &Sheet| format!("sheet {}", quoted(&sheet.name));
    let any_complete = tables.iter().any(|table| table.1.is_complete());
    let (mut drafts, mut read) = (Vec::new(), Vec::new());
    for (sheet, found) in tables.iter().filter(|table| table.1.is_complete() || !any_complete) {
        let (grid, header) = found.within(&sheet.grid);
        drafts.extend(
            headed::read(grid, header, reader).map_err(|error| error.within(place(sheet)))?,
        );
        read.push(&*sheet.name);
    }
    for sheet in sheets.iter().filter(|sheet| tables.is_empty() && has_values(sheet)) {
        drafts.extend(bare::read(&sheet.grid, reader).map_err(|error| error.within(place(sheet)))?);
        read.push(&*sheet.name);
    }
    if sheets.len() > 1 {
        let all = listed(sheets.iter().map(|sheet| &*sheet.name));
        reader.guess(
            ReadOption::Sheet,
            format!("of the sheets {all}, read {}; --sheet picks one", listed(read)),
        );
    }
    Ok(drafts)
}
