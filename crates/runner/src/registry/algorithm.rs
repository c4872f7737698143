//! A solver with its settings and budget, ready to run.

use std::time::Duration;

use smtwt_core::{Budget, Cost, Instance, RunOptions, Solution, Solver, Surroundings, VectorPath};
use smtwt_formats::Units;

use super::{BadSetting, Limits, Parameters, Parts, Registry, Settings};
use crate::error::unknown;

pub(crate) struct Algorithm {
    pub(crate) name: String,
    pub(crate) solver: Box<dyn Solver>,
    /// Every value in force, defaults included.
    pub(crate) settings: Settings,
    /// The keys of `settings` that stay out of its fingerprint.
    pub(crate) unhashed: Vec<String>,
    /// The keys that it reads.
    pub(crate) keys: Vec<String>,
    pub(crate) versions: Vec<u32>,
    /// Whether the versions hold a hash of its code.
    pub(crate) is_hashed: bool,
    /// Whether it is a user's own, or has an operator that is.
    pub(crate) has_users_code: bool,
    /// What it has declared that it depends on.
    pub(crate) parts: Parts,
    pub(crate) limits: Limits,
    /// The settings that it was built from, and that a worker builds it from again.
    pub(crate) given: Settings,
    /// What a worker must load to run it. Empty if it needs no worker.
    pub(crate) worker_functions: Vec<String>,
    /// How long a worker may overrun its time limit.
    pub(crate) grace: Duration,
}

impl Registry {
    /// Builds the algorithm `name`, and refuses any setting that it does not read.
    pub(crate) fn algorithm(
        &self,
        name: &str,
        settings: &Settings,
    ) -> Result<Algorithm, BadSetting> {
        let algorithm = self.algorithm_ignoring_unknown_keys(name, settings)?;
        refuse_unknown_keys(settings.keys(), std::slice::from_ref(&algorithm))?;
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
            .map(|settings| self.algorithm_ignoring_unknown_keys(name, settings))
            .collect::<Result<Vec<_>, _>>()?;
        refuse_unknown_keys(grid.iter().take(1).flat_map(Settings::keys), &algorithms)?;
        Ok(algorithms)
    }

    pub(crate) fn algorithm_ignoring_unknown_keys(
        &self,
        name: &str,
        settings: &Settings,
    ) -> Result<Algorithm, BadSetting> {
        let Some(entry) = self.solvers.iter().find(|entry| entry.name == name) else {
            let message =
                unknown("algorithm", name, self.solvers.iter().map(|entry| entry.name.as_str()));
            let hint = if ["command", "recorded"].contains(&name) {
                "; that one works in an experiment file only"
            } else {
                ""
            };
            let message = message + hint;
            return Err(BadSetting { key: "name".into(), message });
        };
        let mut parameters = Parameters::new(self, settings);
        let solver = parameters.build(entry);
        let rounds = parameters.rounds(&*solver);
        let limits = Limits::read(&mut parameters, rounds);
        let grace = parameters.grace();
        let Parameters {
            declarations,
            resolved,
            unhashed,
            versions,
            is_hashed,
            has_users_entry,
            parts,
            worker_functions,
            fault,
            ..
        } = parameters;
        let keys = declarations.into_iter().map(|declaration| declaration.name).collect();
        fault.map_or(
            Ok(Algorithm {
                name: name.into(),
                solver,
                settings: resolved,
                unhashed,
                keys,
                versions,
                is_hashed,
                has_users_code: has_users_entry || is_hashed,
                parts,
                limits,
                given: settings.clone(),
                worker_functions,
                grace,
            }),
            Err,
        )
    }
}

fn refuse_unknown_keys<'a>(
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

impl Algorithm {
    /// `reference` is the instance's, for a run that stops there.
    pub(crate) fn options(
        &self,
        seed: u64,
        jobs: usize,
        units: Units,
        reference: Option<Cost>,
        vector_path: VectorPath,
    ) -> RunOptions {
        let mut options = RunOptions::seeded(seed);
        options.vector_path = vector_path;
        options.budget = self.limits.budget(jobs);
        options.budget.target = self.limits.target(units, reference);
        options
    }

    /// The limits on an instance of `jobs` jobs, without the target.
    pub(crate) fn budget(&self, jobs: usize) -> Budget {
        let given = self.limits.budget(jobs);
        if given.limits_effort() { given } else { self.solver.default_budget(jobs) }
    }

    /// Runs the solver. A panic in it becomes this run's error.
    pub(crate) fn run(
        &self,
        instance: &Instance,
        options: &RunOptions,
        surroundings: Surroundings<'_>,
    ) -> Result<Solution, String> {
        super::panics::catch(|| {
            smtwt_core::solve_in(&*self.solver, instance, options, surroundings)
        })?
        .map_err(|fault| fault.to_string())
    }
}
