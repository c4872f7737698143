//! Numbers with no header. Their shape gives the jobs, and their sizes the column order.

mod layout;
mod legend;
mod lines;
mod matrix;
mod order;
mod shape;
mod values;
mod vectors;

pub(super) use legend::legend;
use values::Block;

use super::beside;
use super::draft::Draft;
use crate::cells::{Grid, Notation, comment};
use crate::error::Result;
use crate::reader::Reader;

pub(super) fn read_text(text: &str, reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
    for (line, number) in text.lines().zip(1..).filter(|line| comment(line.0).is_some()) {
        beside::check_text(line, reader)
            .map_err(|error| error.within(format_args!("line {number}")))?;
    }
    read(&lines::split(text), reader)
}

pub(super) fn read(grid: &Grid<'_>, reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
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
