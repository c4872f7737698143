//! The harness's side of a run: it counts effort, enforces the budget and keeps the best.

mod budget;
mod checkpoint;
mod delegation;
mod monitor;
mod series;
mod solver;
mod spending;
mod trace;

use std::time::{Duration, Instant};

pub use budget::Budget;
pub use monitor::{Monitor, Status, StopReason, Surroundings};
pub use series::Series;
pub(crate) use solver::advice_to_opt_in;
pub use solver::{RunOptions, Solution, SolveError, Solver, admit, solve, solve_in};
pub use trace::Progress;

use crate::instance::check_permutation;
use crate::{Cost, Instance, JobId, Rng, VectorPath};

/// Why a solver must return now.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// A limit or the target was reached. The run succeeds with its best sequence.
    Budget,
    /// Something is wrong, as described. The run fails.
    Fault(String),
}

/// One run in progress, as its [`Solver`] sees it.
pub struct Search<'a> {
    instance: &'a Instance,
    rng: Rng,
    vector_path: VectorPath,
    budget: Budget,
    /// Drops to the count so far once the target or the deadline is reached.
    evaluation_limit: u64,
    started: Instant,
    surroundings: Surroundings<'a>,
    steps_since_clock: usize,
    /// Set once the clock or the monitor has ended the run.
    cut: Option<StopReason>,
    evaluations: u64,
    rounds: u64,
    is_out_of_rounds: bool,
    best: Vec<JobId>,
    best_cost: Cost,
    trace: Vec<Progress>,
    timed_trace: Option<Vec<(Duration, Cost)>>,
    lower_bound: Option<Cost>,
    notes: Vec<String>,
    path_digest: u64,
    seen: Vec<bool>,
    series: Vec<Series>,
    /// The evaluations paid for by [`spend`](Self::spend), which may cover calls of [`Instance::cost`].
    prepaid: u64,
    /// Whether the solver has been told how much of its time is gone.
    has_seen_clock: bool,
    stage: &'static str,
}

impl std::fmt::Debug for Search<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.status().fmt(formatter)
    }
}

impl<'a> Search<'a> {
    fn new(
        instance: &'a Instance,
        options: &RunOptions,
        budget: Budget,
        surroundings: Surroundings<'a>,
    ) -> Self {
        Self {
            instance,
            rng: Rng::new(options.seed),
            vector_path: options.vector_path,
            budget,
            evaluation_limit: budget.evaluations.unwrap_or(u64::MAX).max(1),
            started: Instant::now(),
            surroundings,
            timed_trace: options.times_improvements.then(Vec::new),
            steps_since_clock: 0,
            cut: None,
            evaluations: 0,
            rounds: 0,
            is_out_of_rounds: false,
            best: Vec::new(),
            best_cost: Cost::MAX,
            trace: Vec::new(),
            lower_bound: None,
            notes: Vec::new(),
            path_digest: 0,
            seen: Vec::new(),
            series: Vec::new(),
            prepaid: 0,
            has_seen_clock: false,
            stage: "",
        }
    }

    /// The instance being solved.
    #[inline]
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// What the user calls the instance. Runs are stored by the instance's jobs and not its name,
    /// so it should decide no result.
    pub fn instance_name(&self) -> &'a str {
        self.surroundings.instance_name
    }

    /// By how many decimal places the user's times and weights were shifted to make them whole.
    /// With `(2, 0)`, a time of 85 is the user's 0.85.
    pub fn decimals(&self) -> (u32, u32) {
        self.surroundings.decimals
    }

    /// The run's number on its instance, from 1.
    pub fn run_number(&self) -> u64 {
        self.surroundings.run.max(1)
    }

    /// The run's random stream. A solver that draws from any other cannot be repeated.
    #[inline]
    pub fn rng(&mut self) -> &mut Rng {
        &mut self.rng
    }

    /// The vector instructions that the run may use.
    pub fn vector_path(&self) -> VectorPath {
        self.vector_path
    }

    /// The limits in force.
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The user's own schedule to begin from, which the search already holds as its first.
    pub fn start(&self) -> Option<&'a [JobId]> {
        self.surroundings.start
    }

    /// How many threads the run may use. They must not change its result.
    pub fn threads(&self) -> usize {
        self.surroundings.threads.max(1)
    }

    /// Says what the solver is busy with, for whoever watches a long run.
    pub fn set_stage(&mut self, stage: &'static str) {
        self.stage = stage;
    }

    /// The best bound so far.
    pub fn lower_bound(&self) -> Option<Cost> {
        self.lower_bound
    }

    /// The evaluations made so far.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// Adds `value` to your own series `name`, such as a diversity, which reports store and plot.
    pub fn record(&mut self, name: &str, value: f64) {
        if let Err(fault) = series::extend(&mut self.series, name, self.evaluations.max(1), value) {
            self.note_once(fault);
        }
    }

    /// The best sequence so far and its cost.
    pub fn best(&self) -> Option<(&[JobId], Cost)> {
        (!self.best.is_empty()).then_some((&self.best, self.best_cost))
    }

    /// Evaluates `sequence` for one evaluation, and keeps it if it is the best so far.
    pub fn evaluate(&mut self, sequence: &[JobId]) -> Result<Cost, Stop> {
        self.check(sequence, "an evaluated sequence")?;
        self.charge(1, sequence.len())?;
        let cost = self.instance.cost_of(sequence.iter().map(|&job| job as usize));
        self.offer(sequence.iter().copied(), cost);
        Ok(cost)
    }

    /// Hands in a sequence that the solver has evaluated itself. The claim is checked at the end.
    #[inline]
    pub fn offer(&mut self, sequence: impl IntoIterator<Item = JobId>, cost: Cost) {
        self.note_cost(cost);
        if cost < self.best_cost || self.best.is_empty() {
            self.reached(cost);
            self.best.clear();
            self.best.extend(sequence);
        }
    }

    #[inline]
    fn note_cost(&mut self, cost: Cost) {
        self.path_digest =
            (self.path_digest.rotate_left(5) ^ cost as u64).wrapping_mul(0x517C_C1B7_2722_0A95);
    }

    /// Records a proof that no sequence costs less than `bound`.
    pub fn prove_bound(&mut self, bound: Cost) {
        self.lower_bound = self.lower_bound.max(Some(bound));
    }

    /// Leaves a remark for the user.
    pub fn note(&mut self, remark: impl Into<String>) {
        self.notes.push(remark.into());
    }

    /// As [`note`](Self::note), unless the run has that remark already.
    pub fn note_once(&mut self, remark: &str) {
        if !self.notes.iter().any(|note| note == remark) {
            self.note(remark);
        }
    }

    /// Fails the run if the instance has setups or release dates, which `method` would overlook.
    pub(crate) fn require_plain(&self, method: &str) -> Result<(), Stop> {
        if self.instance.is_plain() {
            return Ok(());
        }
        let features = self.instance.features().in_words();
        Err(Stop::Fault(format!("{method} cannot be used on an instance with {features}")))
    }

    /// Fails the run unless `sequence`, described as `what`, is a permutation.
    #[inline]
    pub(crate) fn check(&mut self, sequence: &[JobId], what: &str) -> Result<(), Stop> {
        check_permutation(sequence, self.instance.job_count(), &mut self.seen)
            .map_err(|fault| Stop::Fault(format!("{what} is no permutation: {fault}")))
    }

    /// Records a cost without the O(n) copy of its sequence; [`keep`](Self::keep) must follow.
    #[inline]
    pub(crate) fn reached(&mut self, cost: Cost) {
        if cost < self.best_cost || self.trace.is_empty() {
            self.best_cost = cost;
            trace::extend(&mut self.trace, self.evaluations.max(1), cost);
            if let Some(trace) = &mut self.timed_trace {
                trace::extend_timed(trace, self.started.elapsed(), cost);
            }
            self.stop_at_target();
        }
    }

    #[inline]
    fn stop_at_target(&mut self) {
        if self.budget.target.is_some_and(|target| self.best_cost <= target) {
            self.evaluation_limit = self.evaluations;
        }
    }

    /// Stores `sequence` if its cost is the best reached, replacing an equally good one.
    pub(crate) fn keep(&mut self, sequence: &[JobId], cost: Cost) {
        if cost == self.best_cost {
            sequence.clone_into(&mut self.best);
        }
    }
}
