//! xlsx, xls and ods workbooks. Each sheet with a table is an instance.

mod limits;
mod sheets;

use super::table::{self, Found, Meaning, meaning};
use super::{Draft, Reader, bare, numbers};
use crate::error::{Result, quoted, refuse};

const ZIP_START: &[u8] = b"PK\x03\x04";
const XLS_START: &[u8] = b"\xD0\xCF\x11\xE0";

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_START) || bytes.starts_with(XLS_START)
}

pub(super) fn read(bytes: &[u8], reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
    super::encoding::check_size(bytes)?;
    let mut sheets = sheets::load(bytes)?;
    let names = |sheets: &[sheets::Sheet]| {
        sheets.iter().map(|sheet| quoted(&sheet.name)).collect::<Vec<_>>().join(", ")
    };
    match &reader.options.sheet {
        Some(wanted) if sheets.iter().all(|sheet| !sheet.name.eq_ignore_ascii_case(wanted)) => {
            refuse!("it has no sheet {}, only {}", quoted(wanted), names(&sheets))
        }
        Some(wanted) => sheets.retain(|sheet| sheet.name.eq_ignore_ascii_case(wanted)),
        None => sheets.retain(|sheet| sheet.is_visible && !sheet.grid.rows.is_empty()),
    }
    let has_values = |sheet: &sheets::Sheet| {
        sheet
            .grid
            .rows
            .iter()
            .flat_map(|row| &row.cells)
            .any(|cell| numbers::rough_value(cell).is_some_and(|value| value != 0.0))
    };
    for sheet in sheets.iter().filter(|sheet| sheets.len() > 1 && has_values(sheet)) {
        if let (Meaning::Foreign(what), false) = (
            meaning(&sheet.name),
            sheet.name.trim().eq_ignore_ascii_case("setup")
                && sheet.grid.rows.iter().all(|row| row.cells.len() <= 3),
        ) {
            refuse!(
                "the sheet {}, or pick the jobs' sheet with --sheet",
                table::foreign_message(&sheet.name, what)
            );
        }
    }

    let tables: Vec<_> = sheets
        .iter()
        .filter_map(|sheet| Some((sheet, Found::in_grid(&sheet.grid, reader)?)))
        .collect();
    let place = |sheet: &sheets::Sheet| format!("sheet {}", quoted(&sheet.name));
    let any_complete = tables.iter().any(|table| table.1.is_complete());
    let (mut drafts, mut read) = (Vec::new(), Vec::new());
    for (sheet, found) in tables.iter().filter(|table| table.1.is_complete() || !any_complete) {
        drafts.extend(found.read(&sheet.grid, reader).map_err(|error| error.within(place(sheet)))?);
        read.push(quoted(&sheet.name));
    }
    for sheet in sheets.iter().filter(|sheet| tables.is_empty() && has_values(sheet)) {
        drafts.extend(bare::read(&sheet.grid, reader).map_err(|error| error.within(place(sheet)))?);
        read.push(quoted(&sheet.name));
    }
    if sheets.len() > 1 {
        reader.note(format!(
            "of the sheets {}, read {}; --sheet picks one",
            names(&sheets),
            read.join(", ")
        ));
    }
    Ok(drafts)
}
