//! Finds a file's layout and reads it. Each layout yields drafts, which become problems.

mod bare;
mod draft;
mod encoding;
mod grid;
mod json;
mod labelled;
mod numbers;
mod options;
mod table;
mod workbook;

use draft::Draft;
pub use encoding::{Text, decode_text};
pub use options::{Columns, DecimalMark, Layout, ReadOptions};

use crate::Problem;
use crate::error::{Result, refuse};

/// The largest file that is read.
pub const MAX_FILE_BYTES: usize = 64 << 20;
/// The most cells in a file, and in the rectangle around a sheet's values.
const MAX_CELLS: usize = 8_000_000;
/// Enough for the most jobs at one number a line.
const MAX_LINES: usize = 3 * smtwt_core::Instance::MAX_JOBS + 1000;

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// At least one.
    pub problems: Vec<Problem>,
    /// What the user should know about how it was read.
    pub notes: Vec<String>,
}

/// What every layout's reader is given.
struct Reader<'a> {
    options: &'a ReadOptions,
    notes: Vec<String>,
}

impl Reader<'_> {
    /// Keeps each note once, and no more than anyone would read.
    fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if self.notes.len() < 20 && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

/// Reads the instances in a file. `name`, usually the file's stem, names them.
pub fn read(bytes: &[u8], name: &str, options: &ReadOptions) -> Result<Reading> {
    let mut reader = Reader { options, notes: Vec::new() };
    let drafts = if workbook::is_workbook(bytes) {
        workbook::read(bytes, &mut reader)?
    } else {
        let Text { text, note } = decode_text(bytes)?;
        reader.notes.extend(note.map(String::from));
        read_text(&text, &mut reader)?
    };
    if drafts.is_empty() {
        refuse!("there are no jobs in it");
    }
    let count = drafts.len();
    let problems = drafts.into_iter().zip(1..).map(|(draft, number)| match count {
        1 => draft.into_problem(name.into(), options),
        _ => draft
            .into_problem(format!("{name}-{number}"), options)
            .map_err(|error| error.within(format_args!("instance {number}"))),
    });
    Ok(Reading { problems: problems.collect::<Result<_>>()?, notes: reader.notes })
}

fn read_text(text: &str, reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
    // Counted before anything is stored, so that refusing a huge file takes no more memory.
    let (mut lines, mut cells, mut after_space) = (0, 0, true);
    for byte in text.bytes() {
        lines += usize::from(byte == b'\n');
        cells +=
            usize::from(b",;\t|".contains(&byte) || (after_space && !byte.is_ascii_whitespace()));
        after_space = byte.is_ascii_whitespace();
    }
    if lines > MAX_LINES || cells > MAX_CELLS {
        refuse!("it is past the limit of {MAX_LINES} lines or {MAX_CELLS} values; split it");
    }
    if let Some(drafts) = json::read(text, reader)? {
        return Ok(drafts);
    }
    let table = table::find_in_text(text, reader);
    if table.as_ref().is_none_or(|(_, found)| !found.is_complete())
        && let Some(drafts) = labelled::read(text, reader)?
    {
        return Ok(drafts);
    }
    match table {
        Some((grid, found)) => found.read(&grid, reader),
        None => bare::read_text(text, reader),
    }
}
