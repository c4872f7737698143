//! How an experiment ends.

use std::path::PathBuf;

use crate::error::Error;
use crate::plan::{Plan, Task};
use crate::text::counted;

/// An experiment, or a shard of one, whose runs have all succeeded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// Where the results are.
    pub folder: PathBuf,
    /// The report, as a terminal shows it. A shard has none.
    pub report: String,
}

/// A run that failed alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The algorithm's label.
    pub algorithm: String,
    /// Which run it was, in words.
    pub run: String,
    /// What went wrong.
    pub cause: String,
}

impl Failure {
    pub(super) fn all(plan: &Plan, failures: Vec<(Task, String)>) -> Vec<Self> {
        let failure = |(task, cause): (Task, String)| Self {
            algorithm: plan.algorithms[task.algorithm].label.clone(),
            run: plan.describe(task),
            cause,
        };
        failures.into_iter().map(failure).collect()
    }
}

/// Why there is no result.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// Bad input, or a file that cannot be read or written. It names the place and the cause.
    #[error("{0}")]
    Input(String),
    /// Runs have failed. The others are kept, and these are tried again next time.
    #[error("{} failed", counted(failures.len(), "run"))]
    Failed {
        /// The output folder.
        folder: PathBuf,
        /// At least one.
        failures: Vec<Failure>,
    },
    /// The folder lacks runs, as described.
    #[error("{0}")]
    Missing(String),
    /// It was cancelled. The finished runs are kept in this folder.
    #[error("interrupted; the finished runs are kept in {}", .0.display())]
    Interrupted(PathBuf),
}

impl From<Error> for RunError {
    fn from(error: Error) -> Self {
        Self::Input(error.0)
    }
}
