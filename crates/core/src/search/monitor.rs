//! Watching a run from outside, and why it ended.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Duration;

use crate::{Cost, JobId, Solution};

/// Is shown a run's state about every tenth of a millisecond of work, and may interrupt it.
pub type Monitor<'a> = &'a (dyn Fn(&Status) -> ControlFlow<()> + Sync);

/// What surrounds a run. Only `start` decides the result of a built-in solver.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Surroundings<'a> {
    /// Watches the run.
    pub monitor: Option<Monitor<'a>>,
    /// What the user calls the instance.
    pub instance_name: &'a str,
    /// The run's number on that instance, from 1.
    pub run: u64,
    /// How many threads the run may use, if more than one.
    pub threads: usize,
    /// A sequence to begin from, for a solver that [takes one](crate::Solver::takes_start).
    pub start: Option<&'a [JobId]>,
    /// By how many decimal places the user's times and weights were shifted to make them whole.
    pub decimals: (u32, u32),
    /// Where [`Search::save_checkpoint`](crate::Search::save_checkpoint) puts the run so far, unchecked.
    #[doc(hidden)]
    pub checkpoint: Option<&'a Mutex<Option<Solution>>>,
}

impl<'a> Surroundings<'a> {
    /// A monitor and nothing else.
    pub fn monitored(monitor: Monitor<'a>) -> Self {
        Self { monitor: Some(monitor), ..Self::default() }
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Status {
    /// The best cost so far.
    pub cost: Cost,
    /// The best bound so far.
    pub lower_bound: Option<Cost>,
    /// The evaluations so far.
    pub evaluations: u64,
    /// The rounds begun so far.
    pub rounds: u64,
    /// The time since the run began.
    pub elapsed: Duration,
    /// What the solver is busy with, if it says.
    pub stage: &'static str,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// The method came to its own end, as a rule or a descent does.
    Finished,
    /// The cost is 0, or meets a bound that the run proved.
    Optimal,
    /// The target was reached.
    Target,
    /// The evaluations were used up.
    Evaluations,
    /// The rounds, such as generations or descents, were used up.
    Rounds,
    /// The time was used up.
    Time,
    /// A [`Monitor`] ended it.
    Interrupted,
}

impl StopReason {
    /// Every reason.
    pub const ALL: &[Self] = &[
        Self::Finished,
        Self::Optimal,
        Self::Target,
        Self::Evaluations,
        Self::Rounds,
        Self::Time,
        Self::Interrupted,
    ];

    /// The word for it in files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Finished => "finished",
            Self::Optimal => "optimal",
            Self::Target => "target",
            Self::Evaluations => "evaluations",
            Self::Rounds => "rounds",
            Self::Time => "time",
            Self::Interrupted => "interrupted",
        }
    }
}
