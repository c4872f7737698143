//! `report.html`: one file that needs no network and runs no script.

use minijinja::{Environment, context};

use crate::table::{Table, printable};
use crate::{ReportError, Results};

pub(crate) enum Block {
    Heading(String),
    Paragraph(String),
    Table(Table),
    Figure { svg: String, caption: String },
}

pub(crate) fn render(
    results: &Results,
    warnings: &[String],
    conclusions: &[String],
    blocks: &[Block],
) -> Result<String, ReportError> {
    let block = |block: &Block| match block {
        Block::Heading(text) => context! { heading => text },
        Block::Paragraph(text) => context! { paragraph => text },
        Block::Table(table) => context! { table => table_context(table) },
        Block::Figure { svg, caption } => context! { svg, caption },
    };
    let page = context! {
        name => printable(&results.name),
        rerun => results.rerun,
        experiment => results.experiment_text,
        version => env!("CARGO_PKG_VERSION"),
        warnings,
        conclusions,
        blocks => blocks.iter().map(block).collect::<Vec<_>>(),
    };
    // The template's name turns on escaping for HTML.
    Environment::new()
        .render_named_str("page.html", include_str!("page.html"), page)
        .map_err(ReportError::rendering)
}

fn table_context(table: &Table) -> minijinja::Value {
    let row = |(index, row): (usize, &Vec<crate::table::Cell>)| {
        context! { starts_group => table.breaks.contains(&index), cells => row.iter().map(|cell| printable(cell.shown())).collect::<Vec<_>>() }
    };
    context! {
        caption => table.caption,
        header => table.header,
        classes => (0..table.header.len()).map(|column| if table.is_numeric(column) { "number" } else { "text" }).collect::<Vec<_>>(),
        rows => table.rows.iter().enumerate().map(row).collect::<Vec<_>>(),
    }
}
