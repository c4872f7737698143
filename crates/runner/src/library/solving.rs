//! One algorithm on single instances.

use std::collections::BTreeMap;

use smtwt_core::{Instance, JobId, Search, Solution, Stop, Surroundings, VectorPath};
use smtwt_formats::Units;

use super::{RunError, Setting};
use crate::error::{Result, fail, unknown};
use crate::registry::Algorithm;
use crate::{CheckFailure, Registry};

/// The [note](Search::note) of a run whose solver turns out to count moves, and could not say so
/// beforehand. Reports then compare its evaluations with those of other such solvers.
pub const COUNTS_MOVES: &str = "its evaluations count moves";

/// An algorithm with its settings and limits. It may be shared between threads.
pub struct Configured {
    algorithm: Algorithm,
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
        let algorithm =
            self.algorithm(name, settings).map_err(|bad| RunError::Input(bad.message))?;
        if algorithm.limits.targets_reference() {
            return Err(RunError::Input(
                "a single instance has no reference; give `target` as a cost".into(),
            ));
        }
        Ok(Configured { algorithm, vector_path: vector_path()? })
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
        self.algorithm.run(
            instance,
            &self.algorithm.options(seed, instance.job_count(), units, None, self.vector_path),
            surroundings,
        )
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
