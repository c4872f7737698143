//! `published = ...`: a paper's table.

use std::path::Path;

use smtwt_formats::{PublishedValue, ReadOptions, read_published};

use super::section::Section;
use crate::error::{Context, Result};
use crate::input;

pub(super) fn load(root: &Section<'_>, folder: &Path) -> Result<Vec<PublishedValue>> {
    let Some(name) = root.text("published")? else { return Ok(Vec::new()) };
    let path = folder.join(&name);
    let place = root.place("published");
    root.note_input(&path);
    let (mut values, remarks) =
        read_published(&input::read_bytes(&path).at(&place)?, &ReadOptions::default())
            .at(path.display())
            .at(&place)?;
    remarks.iter().for_each(|remark| input::show_remark(&path.display().to_string(), remark, ""));
    values.iter_mut().for_each(|value| value.place = format!("{name}, {}", value.place));
    Ok(values)
}
