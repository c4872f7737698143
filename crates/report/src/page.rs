//! `report.html`: one file that needs no network. Its one script sorts tables.

use minijinja::{Environment, context};

use crate::table::{Cell, Table, printable};
use crate::{ReportError, Results};

pub(crate) enum Block {
    Heading(String),
    Paragraph(String),
    Table(Table),
    Figure { svg: String, is_wide: bool, caption: String },
    FoldStart(String),
    FoldEnd,
}

pub(crate) fn render(
    title: &str,
    results: &Results,
    warnings: &[String],
    conclusions: &[String],
    blocks: &[Block],
) -> Result<String, ReportError> {
    let block = |block: &Block| match block {
        Block::Heading(text) => context! { heading => text },
        Block::Paragraph(text) => context! { paragraph => text },
        Block::Table(table) => context! { table => table_context(table) },
        Block::Figure { svg, is_wide, caption } => context! { svg, is_wide, caption },
        Block::FoldStart(summary) => context! { summary },
        Block::FoldEnd => context! { ends_fold => true },
    };
    let page = context! {
        title, name => printable(&results.name),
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
    let cell = |cell: &Cell| {
        let mark = match cell {
            Cell::Marked { is_best: true, .. } => " best",
            Cell::Marked { .. } => " worse",
            _ => "",
        };
        context! { text => printable(cell.shown()), mark }
    };
    let row = |(index, row): (usize, &Vec<Cell>)| {
        context! { starts_group => table.breaks.binary_search(&index).is_ok(), cells => row.iter().map(cell).collect::<Vec<_>>() }
    };
    // A blank cell continues the one above, so such rows must keep their order.
    let is_sortable = table.rows.iter().all(|row| !row[0].shown().is_empty());
    let class = |column| if table.is_numeric(column) { "number" } else { "text" };
    let classes: Vec<_> = (0..table.header.len()).map(class).collect();
    let rows: Vec<_> = table.rows.iter().enumerate().map(row).collect();
    context! { caption => table.caption, header => table.header, is_sortable, classes, rows }
}
