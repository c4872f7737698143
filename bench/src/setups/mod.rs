//! Setups and release dates: `exact` and `blocks` beside their yardsticks, and beside SiPSi.

mod cicirello;
mod gaps;
mod heuristic;
mod programs;
mod release;

pub(crate) use cicirello::{anytime, loose, tight};
pub(crate) use gaps::{families, large};
pub(crate) use heuristic::blocks;
pub(crate) use release::release_dates;
