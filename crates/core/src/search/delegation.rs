//! Running another solver as one step of a run.

use super::{Budget, RunOptions, Search, Solution, Solver, Stop, Surroundings, solve_in, trace};
use crate::instance::cost_calls;
use crate::{Instance, JobId};

fn lesser<T: Ord>(first: Option<T>, second: Option<T>) -> Option<T> {
    first.into_iter().chain(second).min()
}

impl Search<'_> {
    /// Runs `solver` from `start`, within `budget` or else its default one, and within what this run
    /// has left. This run pays for its evaluations, and gets its best sequence and its bound.
    pub fn delegate(
        &mut self,
        solver: &dyn Solver,
        budget: Budget,
        start: Option<&[JobId]>,
    ) -> Result<Solution, Stop> {
        self.delegate_on(self.instance, solver, budget, start, <[JobId]>::to_vec)
    }

    /// As [`delegate`](Self::delegate), on a `reduced` instance that has this one's optimum. From a
    /// sequence that beats this run's best, `restore` makes one of this run's, at the same cost.
    #[doc(hidden)]
    pub fn delegate_on(
        &mut self,
        reduced: &Instance,
        solver: &dyn Solver,
        budget: Budget,
        start: Option<&[JobId]>,
        restore: impl FnOnce(&[JobId]) -> Vec<JobId>,
    ) -> Result<Solution, Stop> {
        self.charge(0, usize::MAX)?;
        if self.evaluations_left() == 0 {
            return Err(Stop::Budget);
        }
        let began = self.started.elapsed();
        let mut options = RunOptions::seeded(self.rng.bits());
        options.vector_path = self.vector_path;
        options.times_improvements = self.timed_trace.is_some();
        options.budget = budget;
        let own = options.budget_for(solver, reduced.job_count());
        let evaluations_left = self.budget.evaluations.is_some().then(|| self.evaluations_left());
        let time_left = self.budget.time.map(|limit| limit.saturating_sub(began));
        options.budget.rounds = own.rounds;
        options.budget.evaluations = lesser(own.evaluations, evaluations_left);
        options.budget.time = lesser(own.time, time_left);
        options.budget.target = own.target.max(self.budget.target);
        let surroundings = Surroundings { start, checkpoint: None, ..self.surroundings };

        let calls_before = cost_calls();
        let solution = solve_in(solver, reduced, &options, surroundings)
            .map_err(|fault| Stop::Fault(fault.to_string()))?;
        // The inner run's final check calls `Instance::cost`, which must not show as uncounted here.
        self.prepaid += cost_calls() - calls_before - solution.uncounted;

        for step in solution.trace.iter().filter(|step| step.cost < self.best_cost) {
            trace::extend(&mut self.trace, self.evaluations + step.evaluations, step.cost);
        }
        if let Some(timed) = &mut self.timed_trace {
            for &(time, cost) in solution.timed_trace.iter().filter(|step| step.1 < self.best_cost)
            {
                trace::extend_timed(timed, began + time, cost);
            }
        }
        self.evaluations += solution.evaluations;
        if solution.cost < self.best_cost {
            self.best_cost = solution.cost;
            self.best = restore(&solution.sequence);
            self.stop_at_target();
        }
        self.note_cost(solution.cost);
        self.lower_bound = self.lower_bound.max(solution.lower_bound);
        self.has_seen_clock |= !solution.repeatable;
        Ok(solution)
    }
}
