//! Verdicts on a paper's values: could each have come from instances and methods like ours?

mod prediction;
mod simulation;
mod table;

pub(crate) use prediction::{DRAWS, Prediction, Tally, Verdict, draw_from_urn};
pub(crate) use table::{check, write};
