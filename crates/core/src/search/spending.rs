//! How a run pays for its work, and when it must stop.

use super::{Budget, Search, Status, Stop, StopReason};

/// Reading the clock costs as much as a few dozen steps, and this many take about 0.1 ms.
const STEPS_BETWEEN_CLOCK_READINGS: usize = 20_000;

impl Search<'_> {
    /// Pays in advance for `evaluations` moves that the solver evaluates itself, and for about
    /// `steps` operations on jobs, which decide when the clock is next read.
    #[inline]
    pub fn spend(&mut self, evaluations: u64, steps: usize) -> Result<(), Stop> {
        self.charge(evaluations, steps)?;
        self.prepaid += evaluations;
        Ok(())
    }

    /// Pays for evaluations that the harness makes itself.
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

    /// Whether the time is up or the monitor wants the run ended, for work on other threads. The
    /// solver then ends the run by [spending](Self::spend) `usize::MAX` steps.
    pub fn must_stop(&self) -> bool {
        self.budget.time.is_some_and(|time| self.started.elapsed() >= time) || self.is_interrupted()
    }

    /// How many more evaluations the run may make.
    pub fn evaluations_left(&self) -> u64 {
        self.evaluation_limit - self.evaluations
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

    pub(super) fn status(&self) -> Status {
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
    pub(super) fn stop_reason(&self, was_stopped: bool) -> StopReason {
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
