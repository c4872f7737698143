//! Proved optima and lower bounds for single machine total weighted tardiness.
//!
//! [`Exact`] uses Lagrangian relaxation over a time-indexed network with successive sublimation
//! (Tanaka, Fujikuma and Araki 2009). `docs/exact.md` in the repository proves each rule.
//!
//! ```
//! use smtwt_core::{Instance, Job, RunOptions, solve};
//! use smtwt_exact::Exact;
//!
//! let instance = Instance::new(vec![Job::new(12, 4, 16), Job::new(8, 5, 26), Job::new(15, 3, 25)])?;
//! let solution = solve(&Exact::default(), &instance, &RunOptions::seeded(1))?;
//! assert_eq!((solution.cost, solution.lower_bound), (30, Some(30)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod ascent;
mod backlog_bound;
mod dominance;
mod grid;
mod job_set;
mod lengths;
mod model;
mod network;
mod order;
mod proof;
mod reduction;
mod relaxation;
mod repair;
mod solver;
mod subsets;
mod suffixes;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_of_long_horizons;
mod threads;
mod timed;
mod timeline;
mod window;

pub use solver::Exact;
