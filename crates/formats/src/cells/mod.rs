//! From a file's bytes to text or cells. Nothing here knows what the cells are for.

mod encoding;
mod grid;
mod limits;
mod numbers;
mod source;
mod workbook;

pub use encoding::{Text, decode_text};
pub(crate) use grid::{Cell, Formula, Grid, Origin, Row, before_comment, comment};
pub(crate) use limits::MAX_CELLS;
pub use limits::MAX_FILE_BYTES;
pub(crate) use numbers::{DATES_ADVICE, Notation, RECALCULATION_ADVICE, is_number, rough_value};
pub(crate) use source::Source;
pub(crate) use workbook::Sheet;
