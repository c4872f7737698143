//! What a solver promises, and the one way to run it.

use std::time::Duration;

use super::{Budget, Progress, Search, Series, Stop, StopReason, Surroundings};
use crate::instance::cost_calls;
use crate::{Cost, Features, Instance, JobId, VectorPath};

/// A method that looks for a cheap sequence. Only [`solve`](Self::solve) is required.
pub trait Solver: Send + Sync {
    /// Explores sequences through `search`, passing on each [`Stop`] with `?`.
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop>;

    /// What it takes account of beyond the plain problem. It is refused on an instance that has more,
    /// since a solver that overlooked setups would still return a valid, and poor, schedule.
    fn handles(&self) -> Features {
        Features::NONE
    }

    /// What to tell a user whose instance is refused because it has the `needed` features.
    fn advice(&self, needed: Features) -> String {
        advice_to_opt_in("Solver", needed)
    }

    /// Whether the seed matters. If not, an experiment runs the solver once per instance.
    fn is_stochastic(&self) -> bool {
        true
    }

    /// The limits on an instance of `jobs` jobs when the user sets none.
    fn default_budget(&self, jobs: usize) -> Budget {
        let _ = jobs;
        Budget { evaluations: Some(100_000), ..Budget::default() }
    }

    /// What users call a round, such as `generations`, if the solver calls [`Search::next_round`].
    fn rounds_name(&self) -> Option<&'static str> {
        None
    }

    /// What its evaluations count, so that reports compare like with like: by default `sequences`,
    /// and `moves` for a solver that evaluates changes to a sequence.
    fn evaluation_kind(&self) -> &'static str {
        "sequences"
    }

    /// Whether it goes on from [`Search::start`].
    fn takes_start(&self) -> bool {
        false
    }

    /// Whether `solve` should find a lower bound beside this run, since the solver aims at the
    /// optimum and proves no bound of its own on `instance`.
    fn wants_bound(&self, instance: &Instance) -> bool {
        let _ = instance;
        false
    }

    /// Raise this for those instances on which an edit changes results, and stored runs on all
    /// others are still reused.
    fn revision(&self, instance: &Instance) -> u8 {
        let _ = instance;
        0
    }

    /// Says why an instance of `jobs` jobs cannot be attempted, so that it is refused up front.
    fn accepts(&self, jobs: usize) -> Result<(), String> {
        let _ = jobs;
        Ok(())
    }

    /// A guess at a run's nanoseconds, ignoring any time limit. It only orders and splits work.
    fn expected_work(&self, jobs: usize, budget: &Budget) -> f64 {
        3.0 * jobs as f64 * budget.evaluations.map_or(f64::INFINITY, |limit| limit as f64)
    }
}

pub(crate) fn advice_to_opt_in(trait_name: &str, needed: Features) -> String {
    format!(
        "if it takes account of them, add this to its `impl {trait_name}`: fn handles(&self) -> Features {{ {} }}",
        needed.in_rust()
    )
}

/// Says why `solver` cannot attempt an instance of `jobs` jobs with these `features`, and what to do.
#[doc(hidden)]
pub fn admit(solver: &dyn Solver, jobs: usize, features: Features) -> Result<(), String> {
    let missing = features.without(solver.handles());
    if !missing.is_empty() {
        let advice = solver.advice(features | solver.handles());
        let missing = missing.in_words();
        return Err(format!(
            "the instance has {missing}, which this algorithm does not handle; {advice}"
        ));
    }
    solver.accepts(jobs)
}

/// All that decides a run besides the solver and the instance.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// Seeds the run's random stream.
    pub seed: u64,
    /// Replaces the solver's default budget if it [limits effort](Budget::limits_effort).
    pub budget: Budget,
    /// Changes the speed, never the result.
    pub vector_path: VectorPath,
    /// Whether the clock is read at each improvement, for [`Solution::timed_trace`].
    pub times_improvements: bool,
}

impl RunOptions {
    /// The solver's default budget on this CPU's fastest path.
    pub fn seeded(seed: u64) -> Self {
        Self {
            seed,
            budget: Budget::default(),
            vector_path: VectorPath::detect(),
            times_improvements: true,
        }
    }

    /// The limits that a run of `solver` on `jobs` jobs ends up with.
    pub fn budget_for(&self, solver: &dyn Solver, jobs: usize) -> Budget {
        if self.budget.limits_effort() {
            self.budget
        } else {
            Budget { target: self.budget.target, ..solver.default_budget(jobs) }
        }
    }
}

/// A run's checked result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The best sequence found.
    pub sequence: Vec<JobId>,
    /// Its cost, by the reference cost function.
    pub cost: Cost,
    /// The sequences or moves that were evaluated.
    pub evaluations: u64,
    /// The best cost against evaluations.
    pub trace: Vec<Progress>,
    /// The best cost against time.
    pub timed_trace: Vec<(Duration, Cost)>,
    /// What the solver or its operators [recorded](Search::record).
    pub series: Vec<Series>,
    /// The calls of [`Instance::cost`] that no evaluation was paid for.
    pub uncounted: u64,
    /// A cost that no sequence undercuts, if the solver proved one.
    pub lower_bound: Option<Cost>,
    /// Why the run ended.
    pub stop: StopReason,
    /// False if the clock or a monitor stopped the run, or the clock steered it.
    pub repeatable: bool,
    /// What the solver wants the user to know.
    pub notes: Vec<String>,
    /// A hash of every sequence's cost on the way, which tells apart runs that end alike.
    pub path_digest: u64,
    /// The solving time.
    pub elapsed: Duration,
}

/// A solver or one of its operators broke its promise, or could not start.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SolveError(String);

/// Runs `solver` on `instance` and checks its answer with the reference cost function.
pub fn solve(
    solver: &dyn Solver,
    instance: &Instance,
    options: &RunOptions,
) -> Result<Solution, SolveError> {
    solve_in(solver, instance, options, Surroundings::default())
}

/// As [`solve`]. A run that a monitor interrupts still gives its best sequence.
pub fn solve_in(
    solver: &dyn Solver,
    instance: &Instance,
    options: &RunOptions,
    surroundings: Surroundings<'_>,
) -> Result<Solution, SolveError> {
    admit(solver, instance.job_count(), instance.features()).map_err(SolveError)?;
    if surroundings.start.is_some() && !solver.takes_start() {
        return Err(SolveError("this algorithm cannot begin from a given schedule".into()));
    }
    if !options.vector_path.is_available() {
        return Err(SolveError(format!("this CPU lacks the {} vector path", options.vector_path)));
    }
    let mut search = Search::new(
        instance,
        options,
        options.budget_for(solver, instance.job_count()),
        surroundings,
    );
    let before = cost_calls();
    let outcome = match surroundings.start {
        Some(start) => search.evaluate(start).and_then(|_| solver.solve(&mut search)),
        None => solver.solve(&mut search),
    };
    let uncounted = (cost_calls() - before).saturating_sub(search.prepaid);
    if uncounted > 0 {
        search.note("sequences were priced without being counted, so its evaluations are too few and only equal time is fair");
    }
    if let Err(Stop::Fault(fault)) = outcome {
        return Err(SolveError(fault));
    }
    let elapsed = search.started.elapsed();
    if search.best.is_empty() {
        return Err(SolveError("the solver evaluated no sequence".into()));
    }
    let cost = instance
        .cost(&search.best)
        .map_err(|fault| SolveError(format!("the solver's sequence is no permutation: {fault}")))?;
    if cost != search.best_cost {
        return Err(SolveError(format!(
            "the solver claims cost {} for a sequence of cost {cost}",
            search.best_cost
        )));
    }
    if let Some(bound) = search.lower_bound.filter(|&bound| bound > cost) {
        return Err(SolveError(format!(
            "the solver's lower bound {bound} is above its own cost {cost}"
        )));
    }
    Ok(Solution {
        stop: search.stop_reason(outcome.is_err()),
        sequence: search.best,
        cost,
        evaluations: search.evaluations,
        trace: search.trace,
        timed_trace: search.timed_trace.unwrap_or_default(),
        lower_bound: search.lower_bound,
        repeatable: search.cut.is_none() && !search.has_seen_clock,
        series: search.series,
        uncounted,
        notes: search.notes,
        path_digest: search.path_digest,
        elapsed,
    })
}
