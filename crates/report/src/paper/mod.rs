//! The studies that hold our results against Liu, Abdelrahman and Ramaswamy (2005).

mod best_possible;
mod figures;
mod grid;
mod published;
mod tables;
mod verdicts;

pub(crate) use tables::{check as check_tables, write as write_tables};
pub(crate) use verdicts::{check as check_verdicts, write as write_verdicts};
