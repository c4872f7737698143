//! The one reader of tables, whatever they hold: separators, titles, headers and notes below.

mod aligned;
mod generated;
mod header;
mod records;
mod rows;
mod split;

pub(crate) use generated::is_placeholder_header;
pub(crate) use header::{Found, Heading, find_in_text};
pub(crate) use records::Records;
pub(crate) use rows::{is_footnote, is_rule};
pub(crate) use split::{at_separator, at_spaces};
