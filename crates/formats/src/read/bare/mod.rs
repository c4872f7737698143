//! Numbers with no header. Their shape gives the jobs, and their sizes the column order.

mod layout;
mod legend;
mod lines;
mod matrix;
mod order;
mod setups;
mod shape;
mod values;
mod vectors;

pub(super) use legend::legend;
use values::Block;

use super::draft::Draft;
use super::metadata;
use crate::cells::{Grid, Notation};
use crate::error::Result;
use crate::reader::Reader;
use crate::{Layout, ReadOption, ReadOptions};

pub(super) fn read_text(text: &str, reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
    metadata::check_comments(text, reader)?;
    read(&lines::split(text), reader)
}

pub(super) fn read(grid: &Grid<'_>, reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
    let Some(parts) = setups::split_off(grid, reader)? else { return read_jobs(grid, reader) };
    let mut drafts = if parts.is_unweighted && reader.options.columns.is_none() {
        let note = "read as times and due dates, so every weight is 1 (--columns overrides this)";
        reader.guess(ReadOption::Columns, note);
        let columns = "p,d".parse().ok();
        let options =
            ReadOptions { columns, layout: Some(Layout::Vectors), ..reader.options.clone() };
        read_jobs(&parts.jobs, &mut Reader::new(&options))?
    } else {
        read_jobs(&parts.jobs, reader)?
    };
    drafts.iter_mut().try_for_each(|draft| parts.matrix.give_to(draft, reader))?;
    Ok(drafts)
}

fn read_jobs(grid: &Grid<'_>, reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
    let sections = lines::sections(grid, reader)?;
    let notation = Notation::of(
        sections.iter().flat_map(|section| &section.rows).flat_map(|row| &row.cells),
        grid,
        reader,
    );
    let mut blocks = Vec::new();
    for section in &sections {
        blocks.extend(shape::blocks(grid, section, notation, reader)?);
    }
    if blocks.is_empty() {
        return Ok(Vec::new());
    }
    let columns = order::columns(&blocks, reader)?;
    let draft = |block: Block| {
        let mut draft = Draft::default();
        for job in 0..block.columns[0].len() {
            let value =
                |role| columns[role as usize].map(|column: usize| block.columns[column][job]);
            let place = |role| {
                value(role)
                    .map(|value| grid.place(value.row as usize, value.column as usize))
                    .unwrap_or_default()
            };
            draft.push(|role| Ok(value(role).map(|value| value.number)), place)?;
        }
        draft.names = block.names;
        Ok(draft)
    };
    blocks.into_iter().map(draft).collect()
}
