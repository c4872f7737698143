//! xlsx, xls and ods workbooks.

mod damage;
mod formulas;
mod limits;
mod sheets;

pub(crate) use sheets::{Sheet, is_workbook, load};
