//! Runs made in worker processes, for code that may crash or hang, or needs a process to itself.
//!
//! The experiment's process plans and journals as ever. Each of its threads hands a run to a
//! [`Worker`] and waits, so a worker that dies takes one run with it.

mod messages;
mod pool;
mod watchdog;
mod worker;

use std::process::Command;

pub(crate) use pool::Pool;
pub use worker::Worker;

/// The experiment's side of the functions that [need a worker](crate::Parameters::needs_worker).
pub trait Host: Send + Sync {
    /// Starts a process that serves as a [`Worker`].
    fn command(&self) -> Command;

    /// The reply to [`Worker::ask`]. An error fails the run.
    fn answer(&self, question: &str) -> Result<String, String>;

    /// What [`Worker::report_source`] would be given for `source` if a run used it now.
    fn digest(&self, source: &str) -> String;
}
