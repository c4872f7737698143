//! One algorithm on single instances.

use std::collections::BTreeMap;

use smtwt_core::{Instance, JobId, RunOptions, Search, Solution, Stop, Surroundings, VectorPath};
use smtwt_exact::Exact;
use smtwt_formats::Units;

use super::{RunError, Setting};
use crate::error::{Result, fail, unknown};
use crate::registry::{Algorithm, BadSetting};
use crate::{CheckFailure, Registry};

/// The [note](Search::note) of a run whose solver turns out to count moves, and could not say so
/// beforehand. Reports then compare its evaluations with those of other such solvers.
pub const COUNTS_MOVES: &str = "its evaluations count moves";

/// A bound beside a run gets about the effort of so many descents, and at most so many steps.
const DESCENTS_FOR_A_BOUND: u64 = 3000;
const MOST_STEPS_FOR_A_BOUND: u64 = 600_000_000;

/// An algorithm with its settings and limits. It may be shared between threads.
pub struct Configured {
    pub(crate) algorithm: Algorithm,
    vector_path: VectorPath,
}

impl Registry {
    /// The algorithm `name`, with `settings` as `--set` takes them.
    pub fn configure(
        &self,
        name: &str,
        settings: &BTreeMap<String, Setting>,
    ) -> std::result::Result<Configured, RunError> {
        self.refuse_repeated_names()?;
        let configured = self.configure_on(name, settings, vector_path()?);
        configured.map_err(|bad| RunError::Input(bad.message))
    }

    pub(crate) fn configure_on(
        &self,
        name: &str,
        settings: &BTreeMap<String, Setting>,
        vector_path: VectorPath,
    ) -> std::result::Result<Configured, BadSetting> {
        let algorithm = self.algorithm(name, settings)?;
        if algorithm.limits.targets_reference() {
            let message = "a single instance has no reference; give `target` as a cost".into();
            return Err(BadSetting { key: "target".into(), message });
        }
        Ok(Configured { algorithm, vector_path })
    }

    /// As [`check`](Self::check), with `settings`. A check that passes may leave a warning.
    pub fn check_settings(
        &self,
        name: &str,
        settings: &BTreeMap<String, Setting>,
    ) -> std::result::Result<std::result::Result<Option<String>, CheckFailure>, RunError> {
        Ok(self.check_with(name, settings)?.map_err(CheckFailure))
    }
}

impl Configured {
    /// Says why it cannot attempt `instance`, and what to do.
    pub fn admit(&self, instance: &Instance) -> std::result::Result<(), String> {
        smtwt_core::admit(&*self.algorithm.solver, instance.job_count(), instance.features())
    }

    /// `units` are the instance's, and those of a `target`. The error says why the run failed; a panic is one too.
    pub fn solve(
        &self,
        instance: &Instance,
        units: Units,
        seed: u64,
        mut surroundings: Surroundings<'_>,
    ) -> std::result::Result<Solution, String> {
        surroundings.decimals = units.decimals();
        self.algorithm.run(instance, &self.options(instance, units, seed), surroundings)
    }

    /// As [`solve`](Self::solve), and the start of a proof adds a lower bound, in at most a tenth of
    /// any time limit.
    pub fn solve_with_bound(
        &self,
        instance: &Instance,
        units: Units,
        seed: u64,
        mut surroundings: Surroundings<'_>,
    ) -> std::result::Result<Solution, String> {
        surroundings.decimals = units.decimals();
        let mut options = self.options(instance, units, seed);
        let mut short = RunOptions::seeded(0);
        short.vector_path = self.vector_path;
        short.budget.evaluations = Some(self.steps_for_a_bound(instance));
        short.budget.time = options.budget.time.map(|time| time / 10);
        let proof = smtwt_core::solve_in(&Exact::default(), instance, &short, surroundings)
            .map_err(|fault| fault.to_string())?;

        options.budget.time = options.budget.time.map(|time| time.saturating_sub(proof.elapsed));
        let mut solution = self.algorithm.run(instance, &options, surroundings)?;
        solution.lower_bound = solution.lower_bound.max(proof.lower_bound).max(Some(0));
        solution.elapsed += proof.elapsed;
        Ok(solution)
    }

    /// See [`Solver::wants_bound`](smtwt_core::Solver::wants_bound).
    pub fn wants_bound(&self, instance: &Instance) -> bool {
        self.algorithm.solver.wants_bound(instance)
    }

    /// The evaluations that `exact` gets in [`solve_with_bound`](Self::solve_with_bound).
    pub fn steps_for_a_bound(&self, instance: &Instance) -> u64 {
        let jobs = instance.job_count();
        let budget = self.algorithm.limits.budget(jobs);
        let descents = budget.rounds.unwrap_or(u64::MAX).min(DESCENTS_FOR_A_BOUND);
        let steps = descents.saturating_mul(2 * (jobs as u64).pow(2));
        steps.min(budget.evaluations.unwrap_or(u64::MAX)).min(MOST_STEPS_FOR_A_BOUND)
    }

    fn options(&self, instance: &Instance, units: Units, seed: u64) -> RunOptions {
        self.algorithm.options(seed, instance.job_count(), units, None, self.vector_path)
    }

    /// Runs it as a step of `search`, and on that run's budget. See [`Search::delegate`].
    pub fn solve_within(
        &self,
        search: &mut Search<'_>,
        start: Option<&[JobId]>,
    ) -> std::result::Result<Solution, Stop> {
        let (time_decimals, weight_decimals) = search.decimals();
        let units = Units::with_decimals(time_decimals, weight_decimals);
        let mut budget = self.algorithm.limits.budget(search.instance().job_count());
        budget.target = self.algorithm.limits.target(units, None);
        search.delegate(&*self.algorithm.solver, budget, start)
    }

    /// See [`Solver::evaluation_kind`](smtwt_core::Solver::evaluation_kind).
    pub fn evaluation_kind(&self) -> &'static str {
        self.algorithm.solver.evaluation_kind()
    }
}

/// The fastest, unless `SMTWT_SIMD` names another.
pub(crate) fn vector_path() -> Result<VectorPath> {
    let Some(name) = std::env::var_os("SMTWT_SIMD").filter(|name| !name.is_empty()) else {
        return Ok(VectorPath::detect());
    };
    let names: Vec<String> = VectorPath::ALL.iter().map(VectorPath::to_string).collect();
    match names.iter().position(|known| name == **known).map(|index| VectorPath::ALL[index]) {
        Some(path) if path.is_available() => Ok(path),
        Some(path) => fail!(
            "SMTWT_SIMD={path}: this CPU lacks {path}; unset it, or use {}",
            VectorPath::detect()
        ),
        None => fail!(
            "SMTWT_SIMD: {}",
            unknown("vector path", &name.to_string_lossy(), names.iter().map(String::as_str))
        ),
    }
}
