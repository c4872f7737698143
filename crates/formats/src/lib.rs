//! Instance files in and out.

mod decimal;
mod error;
mod problem;
mod read;
mod write;

pub use decimal::{Decimal, Units};
pub use error::ReadError;
pub use problem::Problem;
pub use read::{ReadOptions, Reading, decode_text, read};
pub use write::{canonical_csv, spreadsheet_safe};
