//! The limits that every algorithm takes.

use std::time::Duration;

use smtwt_core::{Budget, Cost, Solver};
use smtwt_formats::{Decimal, Units};

use super::parameters::{Parameters, Value};

/// The value of `target` that stands for each instance's own reference.
pub(crate) const REFERENCE: &str = "reference";

#[derive(Clone, Copy)]
enum Target {
    /// In each instance's own units.
    Cost(Decimal),
    Reference,
}

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    evaluations: Option<u64>,
    rounds: Option<u64>,
    seconds: Option<f64>,
    seconds_per_job: Option<f64>,
    target: Option<Target>,
}

impl Parameters<'_> {
    /// How long a worker process may overrun its time limit.
    pub(super) fn grace(&mut self) -> Duration {
        if self.worker_functions.is_empty() {
            return Duration::ZERO;
        }
        let meaning = "The seconds after its time limit at which an experiment ends a run.";
        let seconds = self.added_later(|all| all.number("grace", 2.0, 0.0..=1e6, meaning));
        if self.unhashed.iter().any(|key| key == "grace") {
            // Against a folder that lacks the key, its default would be named as a change.
            self.resolved.remove("grace");
        }
        Duration::from_secs_f64(seconds)
    }

    pub(super) fn rounds(&mut self, solver: &dyn Solver) -> Option<u64> {
        let name = solver.rounds_name()?;
        self.whole(name, None, 0..=u64::MAX, &format!("Stop after this many {name}."))
    }
}

impl Limits {
    pub(crate) fn read(parameters: &mut Parameters<'_>, rounds: Option<u64>) -> Self {
        let target = |value: &Value| match value.number() {
            Some(cost) if cost >= 0.0 => Decimal::parse(&value.to_string()).map(Target::Cost),
            _ => (value.to_string() == REFERENCE).then_some(Target::Reference),
        };
        let meaning = "Stop at this cost or below. It does not replace the default budget.";
        Self {
            rounds,
            evaluations: parameters.whole(
                "evaluations",
                None,
                1..=u64::MAX,
                "Price at most this many sequences or moves.",
            ),
            seconds: parameters.real(
                "seconds",
                None,
                0.0..=1e9,
                "Stop after this much wall-clock time; such a run cannot be repeated.",
            ),
            seconds_per_job: parameters.added_later(|parameters| {
                parameters.real(
                    "seconds_per_job",
                    None,
                    0.0..=1e3,
                    "The same, for each of the instance's jobs.",
                )
            }),
            target: (parameters.read(
                "target",
                "a cost of 0 or more, or reference",
                None,
                meaning,
                |value| target(value).map(|_| value.clone()),
            ))
            .and_then(|value| target(&value)),
        }
    }

    /// The user's limits on an instance of `jobs` jobs, without the target.
    pub(crate) fn budget(&self, jobs: usize) -> Budget {
        let mut budget = Budget::default();
        let seconds =
            self.seconds.into_iter().chain(self.seconds_per_job.map(|each| each * jobs as f64));
        budget.evaluations = self.evaluations;
        budget.rounds = self.rounds;
        budget.time = seconds.reduce(f64::min).map(Duration::from_secs_f64);
        budget
    }

    pub(crate) fn targets_reference(&self) -> bool {
        matches!(self.target, Some(Target::Reference))
    }

    pub(crate) fn target(&self, units: Units, reference: Option<Cost>) -> Option<Cost> {
        match self.target? {
            Target::Cost(cost) => Some(cost.scaled(units.cost_decimals()).unwrap_or(Cost::MAX)),
            Target::Reference => reference,
        }
    }
}
