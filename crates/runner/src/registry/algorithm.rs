//! A solver with its settings and budget, ready to run.

use std::time::Duration;

use smtwt_core::{Budget, Instance, Monitor, RunOptions, Solution, Solver, VectorPath};
use smtwt_formats::{Decimal, Units};

use super::{BadSetting, Parameters, Registry, Settings, Value};
use crate::error::unknown;

pub(crate) struct Algorithm {
    pub(crate) name: String,
    pub(crate) solver: Box<dyn Solver>,
    /// Every value in force, defaults included.
    pub(crate) settings: Settings,
    /// The keys that it reads.
    pub(crate) keys: Vec<String>,
    pub(crate) versions: Vec<u32>,
    budget: Budget,
    /// In each instance's own units.
    target: Option<Decimal>,
}

impl Registry {
    /// Builds the algorithm `name`, and refuses any setting that it does not read.
    pub(crate) fn algorithm(
        &self,
        name: &str,
        settings: &Settings,
    ) -> Result<Algorithm, BadSetting> {
        let algorithm = self.algorithm_ignoring_strangers(name, settings)?;
        refuse_strangers(settings.keys(), std::slice::from_ref(&algorithm))?;
        Ok(algorithm)
    }

    /// Builds one algorithm for each of `grid`. A setting need only be read by one of them, as
    /// `tournament_size` is in a grid over selections.
    pub(crate) fn algorithms(
        &self,
        name: &str,
        grid: &[Settings],
    ) -> Result<Vec<Algorithm>, BadSetting> {
        let algorithms = grid
            .iter()
            .map(|settings| self.algorithm_ignoring_strangers(name, settings))
            .collect::<Result<Vec<_>, _>>()?;
        refuse_strangers(grid.iter().take(1).flat_map(Settings::keys), &algorithms)?;
        Ok(algorithms)
    }

    pub(super) fn algorithm_ignoring_strangers(
        &self,
        name: &str,
        settings: &Settings,
    ) -> Result<Algorithm, BadSetting> {
        let Some(entry) = self.solvers.iter().find(|entry| entry.name == name) else {
            let message =
                unknown("algorithm", name, self.solvers.iter().map(|entry| entry.name.as_str()));
            return Err(BadSetting { key: "name".into(), message });
        };
        let mut parameters = Parameters::new(self, settings);
        parameters.built_in_version("algorithm", name);
        let solver = (entry.build)(&mut parameters);
        let rounds = parameters.rounds(&*solver);
        let (mut budget, target) = parameters.limits();
        budget.rounds = rounds;
        let Parameters { declarations, resolved, versions, fault, .. } = parameters;
        let keys = declarations.into_iter().map(|declaration| declaration.name).collect();
        fault.map_or(
            Ok(Algorithm {
                name: name.into(),
                solver,
                settings: resolved,
                keys,
                versions,
                budget,
                target,
            }),
            Err,
        )
    }
}

fn refuse_strangers<'a>(
    mut given: impl Iterator<Item = &'a String>,
    algorithms: &[Algorithm],
) -> Result<(), BadSetting> {
    let known: std::collections::BTreeSet<&str> =
        algorithms.iter().flat_map(|algorithm| &algorithm.keys).map(String::as_str).collect();
    match given.find(|key| !known.contains(key.as_str())) {
        Some(key) => Err(BadSetting {
            key: key.clone(),
            message: unknown(&format!("{} setting", algorithms[0].name), key, known),
        }),
        None => Ok(()),
    }
}

impl Parameters<'_> {
    pub(super) fn rounds(&mut self, solver: &dyn Solver) -> Option<u64> {
        let name = solver.rounds_name()?;
        self.whole(name, None, 0..=u64::MAX, &format!("Stop after this many {name}."))
    }

    /// The limits that every algorithm takes.
    pub(super) fn limits(&mut self) -> (Budget, Option<Decimal>) {
        let mut budget = Budget::default();
        budget.evaluations = self.whole(
            "evaluations",
            None,
            1..=u64::MAX,
            "Price at most this many sequences or moves.",
        );
        let meaning = "Stop after this much wall-clock time; such a run cannot be repeated.";
        budget.time = self.real("seconds", None, 0.0..=1e9, meaning).map(Duration::from_secs_f64);
        let exact = |value: &Value| {
            value
                .number()
                .filter(|cost| *cost >= 0.0)
                .and_then(|_| Decimal::parse(&value.to_string()))
        };
        let meaning = "Stop at this cost or below. It does not replace the default budget.";
        let target = self.read("target", "a cost of 0 or more", None, meaning, |value| {
            exact(value).map(|_| value.clone())
        });
        (budget, target.as_ref().and_then(exact))
    }
}

impl Algorithm {
    pub(crate) fn options(&self, seed: u64, units: Units, vector_path: VectorPath) -> RunOptions {
        let mut options = RunOptions::seeded(seed);
        options.vector_path = vector_path;
        options.budget = self.budget;
        options.budget.target =
            self.target.map(|target| target.scaled(units.cost_decimals()).unwrap_or(i64::MAX));
        options
    }

    /// The limits on an instance of `jobs` jobs, without the target.
    pub(crate) fn budget(&self, jobs: usize) -> Budget {
        if self.budget.limits_effort() { self.budget } else { self.solver.default_budget(jobs) }
    }

    /// A guess at a run's nanoseconds, the same on every machine.
    pub(crate) fn expected_work(&self, jobs: usize) -> u64 {
        let budget = self.budget(jobs);
        let by_clock = budget.time.map_or(1e12, |time| time.as_nanos() as f64);
        // The constant stands for a run's set-up and its line in the journal.
        self.solver.expected_work(jobs, &budget).min(by_clock).min(1e12) as u64 + 5_000
    }

    /// Runs the solver. A panic in it becomes this run's error.
    pub(crate) fn run(
        &self,
        instance: &Instance,
        options: &RunOptions,
        monitor: Option<Monitor<'_>>,
    ) -> Result<Solution, String> {
        crate::panics::catch(|| {
            smtwt_core::solve_monitored(&*self.solver, instance, options, monitor)
        })?
        .map_err(|fault| fault.to_string())
    }
}
