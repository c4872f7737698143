//! The harness's side of a run: it counts effort, enforces the budget and keeps the best.

mod budget;
mod monitor;
mod series;
mod solver;
mod trace;

use std::time::{Duration, Instant};

pub use budget::Budget;
pub use monitor::{Monitor, Status, StopReason, Surroundings};
pub use series::Series;
pub use solver::{RunOptions, Solution, SolveError, Solver, solve, solve_in};
pub use trace::Progress;

use crate::instance::check_permutation;
use crate::{Cost, Instance, JobId, Rng, VectorPath};

/// Reading the clock costs as much as a few dozen steps, and this many take about 0.1 ms.
const STEPS_BETWEEN_CLOCK_READINGS: usize = 20_000;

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

    /// How much of the budget is used, from 0 to 1, by the limit that is nearest. Under a time limit
    /// this reads the clock, so the run cannot be repeated.
    pub fn budget_used(&mut self) -> f64 {
        let Budget { evaluations, rounds, time, .. } = self.budget;
        self.has_seen_clock |= time.is_some();
        let shares = [
            evaluations.map(|limit| self.evaluations as f64 / limit as f64),
            rounds.map(|limit| self.rounds.saturating_sub(1) as f64 / limit as f64),
            time.map(|limit| self.started.elapsed().div_duration_f64(limit)),
        ];
        shares.into_iter().flatten().map(|share| share.min(1.0)).fold(0.0, f64::max)
    }

    /// Whether `evaluations` more would take the run past half of its evaluations, or its time is.
    pub(crate) fn would_pass_half(&mut self, evaluations: u64) -> bool {
        let is_late = self.budget.time.is_some_and(|time| self.started.elapsed() > time / 2);
        self.has_seen_clock |= is_late;
        is_late || self.evaluations.saturating_add(evaluations) > self.evaluation_limit / 2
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
        if let Err(fault) = series::extend(&mut self.series, name, self.evaluations.max(1), value)
            && !self.notes.iter().any(|note| note == fault)
        {
            self.note(fault);
        }
    }

    /// The best sequence so far and its cost.
    pub fn best(&self) -> Option<(&[JobId], Cost)> {
        (!self.best.is_empty()).then_some((&self.best, self.best_cost))
    }

    /// Prices `sequence` for one evaluation, and keeps it if it is the best so far.
    pub fn evaluate(&mut self, sequence: &[JobId]) -> Result<Cost, Stop> {
        self.check(sequence, "an evaluated sequence")?;
        self.charge(1, sequence.len())?;
        let cost = self.instance.cost_of(sequence.iter().map(|&job| job as usize));
        self.offer(sequence.iter().copied(), cost);
        Ok(cost)
    }

    /// Pays in advance for `evaluations` moves that the solver prices itself, and for about
    /// `steps` operations on jobs, which decide when the clock is next read.
    #[inline]
    pub fn spend(&mut self, evaluations: u64, steps: usize) -> Result<(), Stop> {
        self.charge(evaluations, steps)?;
        self.prepaid += evaluations;
        Ok(())
    }

    /// Pays for pricing that the harness does itself.
    #[inline]
    pub(crate) fn charge(&mut self, evaluations: u64, steps: usize) -> Result<(), Stop> {
        self.steps_since_clock = self.steps_since_clock.saturating_add(steps.max(1));
        if self.steps_since_clock >= STEPS_BETWEEN_CLOCK_READINGS {
            self.read_clock()?;
        }
        if evaluations > self.evaluation_limit - self.evaluations {
            return Err(Stop::Budget);
        }
        self.evaluations += evaluations;
        Ok(())
    }

    /// Hands in a sequence that the solver has priced itself. The claim is checked at the end.
    #[inline]
    pub fn offer(&mut self, sequence: impl IntoIterator<Item = JobId>, cost: Cost) {
        self.path_digest =
            (self.path_digest.rotate_left(5) ^ cost as u64).wrapping_mul(0x517C_C1B7_2722_0A95);
        if cost < self.best_cost || self.best.is_empty() {
            self.reached(cost);
            self.best.clear();
            self.best.extend(sequence);
        }
    }

    /// Starts a round of the solver's main loop.
    pub fn next_round(&mut self) -> Result<(), Stop> {
        self.spend(0, 1)?;
        self.is_out_of_rounds = Some(self.rounds) == self.budget.rounds;
        if self.is_out_of_rounds || self.evaluations == self.evaluation_limit {
            return Err(Stop::Budget);
        }
        self.rounds += 1;
        Ok(())
    }

    /// The rounds begun so far.
    pub fn rounds(&self) -> u64 {
        self.rounds
    }

    /// Whether a [`Stop::Budget`] came from the limit on evaluations or on time.
    pub(crate) fn is_cut_short(&self) -> bool {
        matches!(self.stop_reason(true), StopReason::Evaluations | StopReason::Time)
    }

    /// Asks the monitor now, for a solver that waits and so spends nothing.
    pub fn is_interrupted(&self) -> bool {
        self.surroundings.monitor.is_some_and(|monitor| monitor(&self.status()).is_break())
    }

    /// Records a proof that no sequence costs less than `bound`.
    pub fn prove_bound(&mut self, bound: Cost) {
        self.lower_bound = self.lower_bound.max(Some(bound));
    }

    /// Leaves a remark for the user.
    pub fn note(&mut self, remark: impl Into<String>) {
        self.notes.push(remark.into());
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
            if self.budget.target.is_some_and(|target| cost <= target) {
                self.evaluation_limit = self.evaluations;
            }
        }
    }

    /// Stores `sequence` if its cost is the best reached, replacing an equally good one.
    pub(crate) fn keep(&mut self, sequence: &[JobId], cost: Cost) {
        if cost == self.best_cost {
            sequence.clone_into(&mut self.best);
        }
    }

    fn status(&self) -> Status {
        let Self { best_cost: cost, lower_bound, evaluations, rounds, stage, .. } = *self;
        Status { cost, lower_bound, evaluations, rounds, stage, elapsed: self.started.elapsed() }
    }

    #[cold]
    fn read_clock(&mut self) -> Result<(), Stop> {
        self.steps_since_clock = 0;
        // A run that another limit has already ended is repeatable, however late it is.
        let running = !self.best.is_empty() && self.evaluations < self.evaluation_limit;
        if running && (self.budget.time.is_some() || self.surroundings.monitor.is_some()) {
            let status = self.status();
            if self.budget.time.is_some_and(|time| status.elapsed >= time) {
                self.cut = Some(StopReason::Time);
            } else if self.surroundings.monitor.is_some_and(|monitor| monitor(&status).is_break()) {
                self.cut = Some(StopReason::Interrupted);
            }
        }
        if self.cut.is_some() {
            self.evaluation_limit = self.evaluations;
            return Err(Stop::Budget);
        }
        Ok(())
    }

    /// `was_stopped` says whether the solver returned [`Stop::Budget`].
    fn stop_reason(&self, was_stopped: bool) -> StopReason {
        match self.cut {
            Some(reason) => reason,
            None if self.budget.target.is_some_and(|target| self.best_cost <= target) => {
                StopReason::Target
            }
            None if self.lower_bound == Some(self.best_cost) => StopReason::Optimal,
            None if !was_stopped && self.best_cost == 0 && self.budget.limits_effort() => {
                StopReason::Optimal
            }
            None if !was_stopped => StopReason::Finished,
            None if self.is_out_of_rounds => StopReason::Rounds,
            None => StopReason::Evaluations,
        }
    }
}
