//! Numbers with no header. Their shape gives the jobs, and their sizes the column order.

mod lines;
mod order;
mod shape;
mod vectors;

pub(super) use lines::stated_count;

use super::grid::Grid;
use super::numbers::Notation;
use super::{Draft, Reader};
use crate::Decimal;
use crate::error::Result;

/// A number and where it stands.
#[derive(Clone, Copy)]
struct Value {
    number: Decimal,
    row: u32,
    column: u32,
}

/// One instance's columns, before it is known which is which.
struct Block {
    names: Vec<String>,
    columns: Vec<Vec<Value>>,
}

pub(super) fn read_text(text: &str, reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
    read(&lines::split(text), reader)
}

pub(super) fn read(grid: &Grid<'_>, reader: &mut Reader<'_>) -> Result<Vec<Draft>> {
    let sections = lines::sections(grid)?;
    let notation = Notation::of(
        sections.iter().flat_map(|section| &section.rows).flat_map(|row| &row.cells),
        grid.has_semicolons,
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
