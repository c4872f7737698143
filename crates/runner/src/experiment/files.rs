//! Users' files, from disk to text and problems.

use std::path::Path;

use smtwt_formats::{Problem, ReadOptions};

use crate::console;
use crate::error::{Context, Result};

pub(crate) fn read_text(path: &Path) -> Result<String> {
    smtwt_formats::decode_text(&std::fs::read(path).reading(path)?).at(path.display())
}

/// The problems in a file. Notes on how it was read go to stderr.
pub(crate) fn read_problems(path: &Path, options: &ReadOptions) -> Result<Vec<Problem>> {
    let reading = smtwt_formats::read(&std::fs::read(path).reading(path)?, &stem(path), options)
        .at(path.display())?;
    reading
        .notes
        .iter()
        .for_each(|note| console::note(format_args!("note: {}: {note}", path.display())));
    Ok(reading.problems)
}

pub(super) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}
