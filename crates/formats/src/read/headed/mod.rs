//! Jobs in a table with a header.

mod assignment;
mod body;
mod hints;
mod timing;
mod totals;

pub(super) use body::read;

use crate::ReadOptions;
use crate::cells::Grid;
use crate::table::{self, Found, Heading};
use crate::words::{Meaning, Role};

fn heading(text: &str, options: &ReadOptions) -> Heading {
    match options.meaning(text) {
        Meaning::Read(Role::Time, _) => Heading::Essential(0),
        Meaning::Read(Role::Due, _) => Heading::Essential(1),
        Meaning::Read(Role::Name, _) => Heading::Name,
        Meaning::Read(Role::Weight, _) | Meaning::OtherProblem(_) => Heading::Known,
        _ => Heading::Unknown,
    }
}

pub(super) fn find_in_grid<'a>(grid: &Grid<'a>, options: &ReadOptions) -> Option<Found<'a>> {
    Found::in_grid(grid, &|text| heading(text, options))
}

pub(super) fn find_in_text<'a>(
    text: &'a str,
    options: &ReadOptions,
) -> Option<(Grid<'a>, Found<'a>)> {
    table::find_in_text(text, &|text| heading(text, options))
}
