//! Runs of consecutive jobs that the canonical sequence cannot contain.
//!
//! Another order of a run rules it out if it is cheaper, or costs the same and puts a higher
//! rank at the last position that differs.

use crate::model::{Model, Rank};

/// Whether an order that costs `change` more than another rules that one out. This is
/// `change < 0 || (change == 0 && wins_ties)` without a branch, as it runs for every arc.
#[inline(always)]
fn is_preferred(change: i64, wins_ties: bool) -> bool {
    change < i64::from(wins_ties)
}

impl Model {
    /// Whether `first` may run directly before `second`, which ends at `end`.
    #[inline(always)]
    pub(crate) fn allows_pair(&self, first: Rank, second: Rank, end: i64) -> bool {
        let early = self.job(first);
        let late = self.job(second);
        let as_is = early.cost_at(end - late.processing_time) + late.cost_at(end);
        let exchanged = late.cost_at(end - early.processing_time) + early.cost_at(end);
        is_preferred(as_is - exchanged, first < second)
    }

    /// Whether `run`, begun at `start`, survives each swap and insertion that moves its first job.
    pub(crate) fn allows_run(&self, run: &[Rank], start: i64) -> bool {
        let first = self.job(run[0]);
        let mut end = start + first.processing_time;
        let first_cost = first.cost_at(end);
        let mut relief = 0;
        for (position, &rank) in run.iter().enumerate().skip(1) {
            let last = self.job(rank);
            end += last.processing_time;
            relief += last.cost_at(end - first.processing_time) - last.cost_at(end);
            if position == 1 {
                continue;
            }
            let late = first.cost_at(end) - first_cost;
            let early = last.cost_at(start + last.processing_time) - last.cost_at(end);
            let mut swapped = late + early;
            let mut fronted = early
                + first.cost_at(start + last.processing_time + first.processing_time)
                - first_cost;
            let mut time = start + first.processing_time;
            for &between in &run[1..position] {
                let job = self.job(between);
                time += job.processing_time;
                let cost = job.cost_at(time);
                let delayed = time + last.processing_time;
                fronted += job.cost_at(delayed) - cost;
                swapped += job.cost_at(delayed - first.processing_time) - cost;
            }
            let wins = |change: i64, now_last: Rank| is_preferred(change, now_last > rank);
            if rank == run[0]
                || wins((late + relief).min(swapped), run[0])
                || wins(fronted, run[position - 1])
            {
                return false;
            }
        }
        true
    }
}
