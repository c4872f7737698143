//! Finds a file's layout and reads it. Each layout yields drafts, which become problems.

mod ampl;
mod bare;
mod draft;
mod fit;
mod headed;
mod json;
mod labelled;
mod left_out;
mod lekin;
mod metadata;
mod pairs;
mod plausibility;
mod scaling;
mod setups;
mod sheets;
mod timing;
mod values;

use draft::Draft;
pub use values::{TimingValues, problem_of_values, problem_with_timing};

use crate::cells::Source;
use crate::error::{Result, refuse};
use crate::reader::Reader;
use crate::{Problem, ReadOptions, Remark};

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// At least one.
    pub problems: Vec<Problem>,
    /// What the user should know about how it was read.
    pub remarks: Vec<Remark>,
    /// The texts of the remarks.
    pub notes: Vec<String>,
    /// `p,w,d` or `p,d,w`, if neither the file nor the options say which column is which.
    pub guessed_order: Option<&'static str>,
}

/// Reads the instances in a file. `name`, usually the file's stem, names them.
pub fn read(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Reading> {
    let mut reader = Reader::new(options);
    let (source, other_sheets) = Source::with_other_sheets(bytes, &mut reader)?;
    let (mut drafts, mut spare_sheets) = match &source {
        Source::Text(text) => (read_text(text, &mut reader)?, Vec::new()),
        Source::Sheets(sheets) => sheets::read(sheets, &mut reader)?,
    };
    if drafts.is_empty() {
        refuse!("there are no jobs in it");
    }
    spare_sheets.extend(&other_sheets);
    match &options.setups {
        Some(given) => setups::add_given(given, &spare_sheets, &mut drafts, &mut reader)?,
        None => setups::add_from_sheets(&spare_sheets, &mut drafts, &mut reader)?,
    }
    left_out::check_sheets(&spare_sheets, &drafts, &mut reader)?;
    if let Source::Text(text) = &source {
        left_out::check_comments(text, &drafts, &mut reader)?;
    }
    drop(source);
    setups::check_families(&drafts, &mut reader)?;
    plausibility::check(&drafts, &mut reader);
    let count = drafts.len();
    let problems = drafts.into_iter().zip(1..).map(|(draft, number)| match count {
        1 => draft.into_problem(name.into(), &mut reader),
        _ => draft
            .into_problem(format!("{name}-{number}"), &mut reader)
            .map_err(|error| error.within(format_args!("instance {number}"))),
    });
    let problems = problems.collect::<Result<_>>()?;
    let notes = reader.remarks.iter().map(|remark| remark.text.clone()).collect();
    Ok(Reading { problems, remarks: reader.remarks, notes, guessed_order: reader.guessed_order })
}

fn read_text(text: &str, reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
    for layout in [json::read, ampl::read, lekin::read, pairs::read] {
        if let Some(drafts) = layout(text, reader)? {
            return Ok(drafts);
        }
    }
    let table = headed::find_in_text(text, reader.options);
    if reader.options.columns.is_none()
        && table.as_ref().is_none_or(|(_, found)| !found.is_complete() || !found.fits())
        && let Some(columns) = bare::legend(text)?
    {
        let options = ReadOptions { columns: Some(columns), ..reader.options.clone() };
        let mut in_order = Reader::new(&options);
        let drafts = bare::read_text(text, &mut in_order)?;
        reader.remarks.extend(in_order.remarks);
        return Ok(drafts);
    }
    if table.as_ref().is_none_or(|(_, found)| !found.is_complete())
        && let Some(drafts) = labelled::read(text, reader)?
    {
        return Ok(drafts);
    }
    match table {
        Some((grid, found)) => {
            // What was taken for a header may be a statement, such as `# setup time: 5`.
            if !found.is_complete() {
                metadata::check_comments(text, reader)?;
            }
            let (grid, header) = found.within(&grid);
            headed::read(grid, header, reader)
        }
        None => bare::read_text(text, reader),
    }
}
