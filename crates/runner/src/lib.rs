//! The `smtwt` command line, which your own operators and solvers plug into, and the [`library`] behind it.
//!
//! Data flows one way: experiment file, plan, solvers, journal, report. This crate re-exports
//! what an operator needs from `smtwt-core`, so it is the only dependency that yours needs.
//!
//! ```no_run
//! fn main() -> std::process::ExitCode {
//!     smtwt_runner::main(smtwt_runner::Registry::default())
//! }
//! ```

mod commands;
mod error;
mod execute;
mod experiment;
mod input;
pub mod library;
mod methods;
mod plan;
mod publish;
mod registry;
mod reuse;
mod store;
mod text;
mod workers;

#[doc(hidden)]
pub use commands::{Embedding, main_embedded};
pub use commands::{main, main_of_script};
pub use registry::{CheckFailure, Parameters, Registry};
pub use smtwt_core::operators::{
    self, Context, Crossover, Initialisation, LocalSearch, Members, Mutation, Offspring,
    Replacement, Selection,
};
pub use smtwt_core::{
    BlockDescent, Blocks, Budget, Cost, Descent, Dynasearch, DynasearchDescent, Features,
    GeneticAlgorithm, Instance, Interchange, Job, JobId, LookAheads, Move, Rng, Rule, RunOptions,
    Schedule, Search, Setups, Slot, Solution, Solver, Stop, StopReason, rand, solve,
};
pub use smtwt_exact::Exact;
pub use smtwt_generator::{Recipe, Share};
pub use smtwt_rivals as rivals;
