//! Single machine total weighted tardiness: the problem, and the methods that solve it.
//!
//! An [`Instance`] is a list of jobs. A [`Solver`] explores sequences of them inside a
//! [`Search`], which counts its effort and keeps its best. [`solve`] joins the two and checks
//! the answer. Nothing here reads or writes a file.
//!
//! ```
//! use smtwt_core::{GeneticAlgorithm, Instance, Job, RunOptions, solve};
//!
//! let instance = Instance::new(vec![Job::new(12, 4, 16), Job::new(8, 5, 26), Job::new(15, 3, 25)])?;
//! let solution = solve(&GeneticAlgorithm::default(), &instance, &RunOptions::seeded(1))?;
//! assert_eq!((solution.cost, solution.sequence), (30, vec![0, 1, 2]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod blocks;
mod descent;
mod digest;
mod dynasearch;
mod ga;
mod instance;
mod kernel;
mod lagrangian;
pub mod operators;
mod rng;
mod rules;
mod schedule;
mod search;
#[cfg(test)]
mod strategies;

pub use blocks::{BlockDescent, Blocks};
pub use descent::{Descent, Interchange};
pub use digest::Digest;
pub use dynasearch::{Dynasearch, DynasearchDescent};
pub use ga::GeneticAlgorithm;
pub use instance::{
    Cost, Features, Instance, InstanceError, Job, JobId, SequenceError, Setups, Slot,
    UnknownFeature,
};
pub use kernel::VectorPath;
pub use lagrangian::{Prices, split_off_tail};
pub use rand;
pub use rng::Rng;
pub use rules::{LookAheads, Rule, baseline, improvement};
pub use schedule::{Move, Schedule};
pub use search::{
    Budget, Monitor, Progress, RunOptions, Search, Series, Solution, SolveError, Solver, Status,
    Stop, StopReason, Surroundings, admit, solve, solve_in,
};
