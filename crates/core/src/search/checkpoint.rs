//! What a run has reached, kept where another thread can read it if the solver never returns.

use std::sync::PoisonError;

use super::{Search, Solution, StopReason};

impl Search<'_> {
    /// Brings the [checkpoint](super::Surroundings::checkpoint) up to date, if the run has one.
    /// Call it before running code that may never return.
    #[doc(hidden)]
    pub fn save_checkpoint(&self) {
        let Some(checkpoint) = self.surroundings.checkpoint else { return };
        if self.best.is_empty() {
            return;
        }
        let mut saved = checkpoint.lock().unwrap_or_else(PoisonError::into_inner);
        match saved.as_mut() {
            Some(saved) if self.has_nothing_to_add(saved) => saved.evaluations = self.evaluations,
            _ => *saved = Some(self.solution_so_far()),
        }
    }

    fn has_nothing_to_add(&self, saved: &Solution) -> bool {
        let last_points = self.series.iter().map(|series| series.points.last());
        saved.cost == self.best_cost
            && saved.notes.len() == self.notes.len()
            && last_points.eq(saved.series.iter().map(|series| series.points.last()))
    }

    fn solution_so_far(&self) -> Solution {
        Solution {
            sequence: self.best.clone(),
            cost: self.best_cost,
            evaluations: self.evaluations,
            trace: self.trace.clone(),
            timed_trace: self.timed_trace.clone().unwrap_or_default(),
            series: self.series.clone(),
            uncounted: 0,
            lower_bound: None,
            stop: StopReason::Time,
            repeatable: false,
            notes: self.notes.clone(),
            path_digest: self.path_digest,
            elapsed: self.started.elapsed(),
        }
    }
}
