//! A workbook's instances: one on each sheet with a table.

use super::draft::Draft;
use super::{bare, headed, setups};
use crate::cells::Sheet;
use crate::error::{Result, listed, quoted, refuse};
use crate::reader::Reader;
use crate::words::{Meaning, SETUP_TIMES, meaning};
use crate::{ReadError, ReadOption, SetupSource};

/// The instances, and the sheets that hold none.
pub(super) fn read<'a>(
    sheets: &'a [Sheet],
    reader: &mut Reader<'_>,
) -> Result<(Vec<Draft>, Vec<&'a Sheet>)> {
    let holds_setups = |sheet: &Sheet| match &reader.options.setups {
        Some(SetupSource::Sheet(name)) if sheet.name.eq_ignore_ascii_case(name) => true,
        _ => setups::is_named_setups(sheet),
    };
    let candidates: Vec<&Sheet> =
        sheets.iter().filter(|sheet| sheets.len() == 1 || !holds_setups(sheet)).collect();
    for sheet in candidates.iter().filter(|sheet| sheets.len() > 1 && sheet.has_values()) {
        if let Meaning::OtherProblem(what) = meaning(&sheet.name)
            && !setups::holds_settings(sheet)
            && (what != SETUP_TIMES || reader.options.setups.is_none())
        {
            let fault = ReadError::another_problem(&sheet.name, what);
            refuse!(AnotherProblem, "the sheet {fault}, or pick the jobs' sheet");
        }
    }

    let tables: Vec<_> = candidates
        .iter()
        .filter_map(|&sheet| Some((sheet, headed::find_in_grid(&sheet.grid, reader.options)?)))
        .collect();
    let place = |sheet: &Sheet| format!("sheet {}", quoted(&sheet.name));
    let any_complete = tables.iter().any(|table| table.1.is_complete());
    let mut drafts = Vec::new();
    let mut read = Vec::new();
    for (sheet, found) in tables.iter().filter(|table| table.1.is_complete() || !any_complete) {
        let (grid, header) = found.within(&sheet.grid);
        let on_sheet = headed::read(grid, header, reader);
        drafts.extend(on_sheet.map_err(|error| error.within(place(sheet)))?);
        read.push(&*sheet.name);
    }
    for sheet in candidates.iter().filter(|sheet| tables.is_empty() && sheet.has_values()) {
        drafts.extend(bare::read(&sheet.grid, reader).map_err(|error| error.within(place(sheet)))?);
        read.push(&*sheet.name);
    }
    if sheets.len() > 1 {
        let all = listed(sheets.iter().map(|sheet| &*sheet.name));
        reader.guess(
            ReadOption::Sheet,
            format!("of the sheets {all}, read {}; --sheet picks one", listed(read.clone())),
        );
    }
    let spare = sheets.iter().filter(|sheet| !read.contains(&&*sheet.name)).collect();
    Ok((drafts, spare))
}
