//! Setups that stand apart from the jobs: in another file, or on another sheet.

use super::draft::Draft;
use super::timing::{Matrix, table};
use crate::cells::{Sheet, Source};
use crate::error::{Result, listed, quoted, refuse};
use crate::reader::Reader;
use crate::words::{
    Concept, Meaning, SETUP_TIMES, Terms, TimingRole, meaning, stated_unit, timing_role,
};
use crate::{ReadOption, ReadOptions, SetupSource};

/// Gives each draft the setups that the options name. `sheets` are those of the jobs' file.
pub(super) fn add_given(
    source: &SetupSource,
    sheets: &[&Sheet],
    drafts: &mut [Draft],
    reader: &mut Reader<'_>,
) -> Result<()> {
    let matrix = match source {
        SetupSource::File { name, bytes } => {
            read_file(bytes, reader).map_err(|error| error.within(format!("setups in {name}")))?
        }
        SetupSource::Sheet(name) => {
            let Some(sheet) = sheets.iter().find(|sheet| sheet.name.eq_ignore_ascii_case(name))
            else {
                refuse!(Needs(Setups), "--setups names {name}, but there is no such file or sheet");
            };
            read_sheet(sheet, reader)?
        }
    };
    drafts.iter_mut().try_for_each(|draft| matrix.give_to(draft, reader))
}

/// Gives each draft the setups on one of the `sheets`, which hold no jobs, if any has them.
pub(super) fn add_from_sheets(
    sheets: &[&Sheet],
    drafts: &mut [Draft],
    reader: &mut Reader<'_>,
) -> Result<()> {
    // A sheet of another problem gets this far only if it is hidden, or --sheet chose another.
    for sheet in sheets.iter().filter(|sheet| !is_named_setups(sheet) && !holds_settings(sheet)) {
        if let Meaning::OtherProblem(what) = meaning(&sheet.name)
            && sheet.has_values()
        {
            reader.warn(
                None,
                format!("the sheet {} may hold {what}, which are left out", quoted(&sheet.name)),
            );
        }
    }
    let fits_jobs = |sheet: &&Sheet| {
        let is_other_quantity = Terms::outside_brackets(&sheet.name).has(Concept::Price)
            || matches!(meaning(&sheet.name), Meaning::OtherProblem(_));
        if is_other_quantity || !table::has_labels(&sheet.grid) {
            return false;
        }
        // A faulty matrix beside families is reported, not passed over.
        match read_sheet(sheet, reader) {
            Ok(matrix) => {
                drafts.iter().any(|draft| draft.families.is_some() || matrix.has_labels_of(draft))
            }
            Err(_) => drafts.iter().any(|draft| draft.families.is_some()),
        }
    };
    let mut found: Vec<&Sheet> =
        sheets.iter().copied().filter(|sheet| is_named_setups(sheet)).collect();
    if found.is_empty() {
        found = sheets.iter().copied().filter(fits_jobs).collect();
    }
    let sheet = match found[..] {
        [] => return Ok(()),
        [only] => only,
        _ => refuse!(
            Needs(Setups),
            "the sheets {} could each hold the setups; pick one with --setups SHEET",
            listed(found.iter().map(|sheet| &*sheet.name))
        ),
    };
    let matrix = read_sheet(sheet, reader)?;
    let text = format!("took the sheet {} for the setups", quoted(&sheet.name));
    if is_named_setups(sheet) {
        reader.note(text);
    } else {
        let advice = "say so with --setups SHEET, or remove it if it holds something else";
        reader.warn(ReadOption::Setups, format!("{text}; {advice}"));
    }
    drafts.iter_mut().try_for_each(|draft| matrix.give_to(draft, reader))
}

/// A narrow sheet called "Setup" holds a workbook's settings, unless it has a matrix's labels.
pub(super) fn holds_settings(sheet: &Sheet) -> bool {
    sheet.name.trim().eq_ignore_ascii_case("setup")
        && sheet.grid.rows.iter().all(|row| row.cells.len() <= 3)
        && !table::has_labels(&sheet.grid)
}

pub(super) fn is_named_setups(sheet: &Sheet) -> bool {
    let name = &sheet.name;
    let speaks_of_setups = meaning(name) == Meaning::OtherProblem(SETUP_TIMES)
        && !Terms::outside_brackets(name).has(Concept::Price);
    let is_matrix = timing_role(name) == Some(TimingRole::Setup)
        || (speaks_of_setups && table::has_labels(&sheet.grid));
    is_matrix && sheet.has_values() && !holds_settings(sheet)
}

fn read_sheet(sheet: &Sheet, reader: &Reader<'_>) -> Result<Matrix> {
    let mut matrix = table::read_grid(&sheet.grid, reader)
        .map_err(|error| error.within(format_args!("sheet {}", quoted(&sheet.name))))?;
    matrix.unit = matrix.unit.or(stated_unit(&sheet.name));
    Ok(matrix)
}

fn read_file(bytes: &[u8], reader: &mut Reader<'_>) -> Result<Matrix> {
    // The other options speak of the jobs' file.
    let options = ReadOptions { decimal: reader.options.decimal, ..ReadOptions::default() };
    let mut own_reader = Reader::new(&options);
    let source = Source::open(bytes, &mut own_reader)?;
    reader.remarks.extend(own_reader.remarks.into_iter().filter(|remark| remark.is_warning));
    let sheets = match source {
        Source::Text(text) => return table::read_text(&text, reader),
        Source::Sheets(sheets) => sheets,
    };
    let mut found: Vec<&Sheet> = sheets.iter().collect();
    for is_likely in [is_named_setups, |sheet: &Sheet| table::has_labels(&sheet.grid)] {
        if found.iter().any(|sheet| is_likely(sheet)) {
            found.retain(|sheet| is_likely(sheet));
        }
    }
    match found[..] {
        [] => refuse!("it is empty"),
        [only] => read_sheet(only, reader),
        _ => refuse!(
            "the sheets {} could each hold the setups; call only the right one `Setups`",
            listed(found.iter().map(|sheet| &*sheet.name))
        ),
    }
}

/// Families say that there may be setups, so their absence is never passed over.
pub(super) fn check_families(drafts: &[Draft], reader: &mut Reader<'_>) -> Result<()> {
    let Some(families) = drafts.iter().find_map(|draft| draft.families.as_ref()) else {
        return Ok(());
    };
    let heading = quoted(&families.heading);
    let advice = "give the setup times between them with --setups FILE";
    if Terms::outside_brackets(&families.heading).has(Concept::Setup) {
        refuse!(Needs(Setups), "{heading} puts the jobs in families; {advice}");
    }
    if families.names.len() > 1 {
        let finding = format!("{heading} puts the jobs in families, but they have no setups");
        reader.warn(ReadOption::Setups, format!("{finding}; {advice}"));
    } else {
        reader.note(format!("ignored {heading}"));
    }
    Ok(())
}
