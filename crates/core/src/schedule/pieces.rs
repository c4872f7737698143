//! Evaluating any move on any instance.
//!
//! A move cuts the sequence into a few pieces and joins them in another order. Within a piece the
//! setups stay, so its jobs shift in time together, unless idle time or a release date stops them.

use std::ops::Range;

use super::{Before, Schedule};
use crate::{Cost, Instance, JobId, Search};

/// What decides when the job at a position ends, given the job before it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Link {
    /// Its setup and its processing.
    duration: i64,
    /// Its release date plus its processing time.
    earliest_end: i64,
    /// All idle time up to its start.
    idle_so_far: i64,
}

impl Schedule {
    /// The cost after the move that is paid for, if it is below `limit`. A bound for each piece comes
    /// first, and is replaced by the piece's true cost while the move may still be good.
    #[inline(never)]
    pub(super) fn evaluate_paid_move(&self, limit: Cost, search: &mut Search<'_>) -> Option<Cost> {
        let step = self.paid.expect("a move is paid for");
        let instance = search.instance();
        let changed = step.changed();
        assert!(changed.end <= self.jobs.len(), "{step:?} reaches past the last job");
        let [first, second, third] = step.pieces();
        let pieces = [first, second, third, changed.end..self.jobs.len()];
        let head = self.before[changed.start];

        let mut total = head.cost;
        let mut bounds = [0; 4];
        let mut previous = self.job_before(changed.start);
        let mut free_at = head.time;
        for (piece, bound) in pieces.iter().zip(&mut bounds).filter(|(piece, _)| !piece.is_empty())
        {
            let first_end = instance.completion(previous, free_at, self.sequence[piece.start]);
            let (least_cost, end) = self.least_cost_and_end(piece, first_end);
            *bound = least_cost;
            total += least_cost;
            free_at = end;
            previous = self.job_before(piece.end);
        }

        previous = self.job_before(changed.start);
        free_at = head.time;
        for (piece, bound) in pieces.iter().zip(bounds).filter(|(piece, _)| !piece.is_empty()) {
            if total >= limit {
                return None;
            }
            // The move is paid for, so a clock that runs out here ends the run at the next one.
            let _ = search.charge(0, piece.len());
            let first_end = instance.completion(previous, free_at, self.sequence[piece.start]);
            let (cost, end) = match instance.release_dates() {
                None => self.shifted(piece, first_end - self.completion(piece.start)),
                Some(_) => self.retimed(piece, first_end),
            };
            total += cost - bound;
            free_at = end;
            previous = self.job_before(piece.end);
        }
        (total < limit).then_some(total)
    }

    #[inline]
    pub(crate) fn job_before(&self, position: usize) -> Option<JobId> {
        position.checked_sub(1).map(|position| self.sequence[position])
    }

    /// The weight of the tardy jobs before `position`, and their cost.
    #[inline]
    pub(crate) fn tardy_before(&self, position: usize) -> (i64, Cost) {
        (self.before[position].tardy_weight, self.before[position].cost)
    }

    /// All idle time up to the start of the job at `position`.
    #[inline]
    pub(crate) fn idle_so_far(&self, position: usize) -> i64 {
        self.links.get(position).map_or(0, |link| link.idle_so_far)
    }

    /// Lower bounds on the cost and the end of a piece whose first job ends at `first_end` or later.
    #[inline]
    fn least_cost_and_end(&self, piece: &Range<usize>, first_end: i64) -> (Cost, i64) {
        let mut shift = first_end - self.completion(piece.start);
        if shift > 0 {
            let idle = self.idle_so_far(piece.end - 1) - self.idle_so_far(piece.start);
            shift = (shift - idle).max(0);
        }
        let low = self.before[piece.start];
        let high = self.before[piece.end];
        // Cost is convex in time, so it changes by at least the shift times the tardy weight.
        let change = shift.saturating_mul(high.tardy_weight - low.tardy_weight);
        ((high.cost - low.cost).saturating_add(change).max(0), high.time + shift)
    }

    /// The cost and the end of a piece whose jobs all end `shift` later.
    #[inline]
    fn shifted(&self, piece: &Range<usize>, shift: i64) -> (Cost, i64) {
        let low = self.before[piece.start];
        let high = self.before[piece.end];
        if shift == 0 || (shift < 0 && high.cost == low.cost) {
            return (high.cost - low.cost, high.time + shift);
        }
        let ends = &self.before[piece.start + 1..=piece.end];
        let jobs = self.jobs[piece.clone()].iter().zip(ends);
        (jobs.map(|(job, end)| job.cost_at(end.time + shift)).sum(), high.time + shift)
    }

    /// The cost and the end of a piece whose first job ends at `first_end`, with release dates.
    #[inline]
    fn retimed(&self, piece: &Range<usize>, first_end: i64) -> (Cost, i64) {
        let mut end = first_end;
        let mut cost = self.jobs[piece.start].cost_at(end);
        for position in piece.start + 1..piece.end {
            let old = &self.before[position];
            if end == old.time {
                let high = self.before[piece.end];
                return (cost + (high.cost - old.cost), high.time);
            }
            let link = &self.links[position];
            end = (end + link.duration).max(link.earliest_end);
            cost += self.jobs[position].cost_at(end);
        }
        (cost, end)
    }

    /// Brings the totals up to date after the positions `first` to `last` have changed.
    pub(super) fn retime(&mut self, first: usize, last: usize, instance: &Instance) {
        for position in first..self.jobs.len().min(last + 2) {
            let job = self.sequence[position];
            let time = self.jobs[position].processing_time;
            self.links[position].duration = instance.setup(self.job_before(position), job) + time;
            self.links[position].earliest_end = instance.release_date(job) + time;
        }
        let mut total = self.before[first];
        let mut idle = first.checked_sub(1).map_or(0, |position| self.idle_so_far(position));
        let places = self.links[first..].iter_mut().zip(&mut self.before[first + 1..]);
        for (job, (link, after)) in self.jobs[first..].iter().zip(places) {
            let without_waiting = total.time + link.duration;
            let time = without_waiting.max(link.earliest_end);
            idle += time - without_waiting;
            let tardy_weight = std::hint::select_unpredictable(time > job.due_date, job.weight, 0);
            total = Before {
                time,
                cost: total.cost + tardy_weight * (time - job.due_date),
                tardy_weight: total.tardy_weight + tardy_weight,
            };
            link.idle_so_far = idle;
            *after = total;
        }
    }
}
