//! From multipliers to a sequence, built from its end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::preemptive::{PreemptiveRelaxation, ScaledJob};
use super::subproblem::{Subproblem, UnitCosts};
use crate::rules::sort_key;
use crate::{Job, Search, Stop};

/// What a unit of a job's work costs on time, and at the cheapest knot after its due date.
struct Options {
    on_time: f64,
    late: f64,
    late_knot: usize,
}

/// Last comes a job that would be on time there. If there is none, it is the one that loses least
/// against its best earlier place. `jobs` are in order of due date.
pub(super) fn sequence(
    jobs: &[Job],
    relaxation: &PreemptiveRelaxation,
    multipliers: &[f64],
    search: &mut Search<'_>,
) -> Result<Vec<usize>, Stop> {
    let steps = (multipliers.len() - 1) as f64;
    let late_at = |job: &ScaledJob, knot: usize| {
        job.rate * (knot as f64 / steps - job.due).max(0.0) + multipliers[knot]
    };
    let mut options = Vec::new();
    let mut subproblem = Subproblem::new(multipliers);
    for job in &relaxation.jobs {
        search.charge(0, multipliers.len() / 2)?;
        let UnitCosts { before, on_time, late, .. } = subproblem.solve(job);
        let mut late_knot = 0;
        subproblem.each_late(job, before, late, |knot, _| late_knot = knot);
        options.push(Options { on_time, late, late_knot });
    }

    let mut sequence = Vec::with_capacity(jobs.len());
    let mut is_placed = vec![false; jobs.len()];
    let mut end = relaxation.horizon;
    let mut losses = BinaryHeap::new();
    let mut losses_knot = usize::MAX;
    for latest in (0..jobs.len()).rev() {
        while !is_placed[latest] {
            let mut next = latest;
            if jobs[latest].due_date < end {
                let share_of_span = (end as f64 / relaxation.horizon as f64 - relaxation.origin)
                    / relaxation.span();
                let knot =
                    ((share_of_span * steps).ceil() as usize).clamp(1, multipliers.len() - 1);
                if losses_knot != knot {
                    losses_knot = knot;
                    search.charge(0, 2 * latest)?;
                    let loss = |index: usize| {
                        let job = &relaxation.jobs[index];
                        let own: &Options = &options[index];
                        let late_earlier =
                            if own.late_knot < knot { own.late } else { f64::INFINITY };
                        let earlier = own.on_time.min(late_at(job, knot - 1)).min(late_earlier);
                        Reverse((sort_key(late_at(job, knot) - earlier), index))
                    };
                    losses = (0..=latest).filter(|&index| !is_placed[index]).map(loss).collect();
                }
                next = std::iter::from_fn(|| losses.pop())
                    .map(|Reverse((_, index))| index)
                    .find(|&index| !is_placed[index])
                    .unwrap_or(latest);
            }
            is_placed[next] = true;
            end -= jobs[next].processing_time;
            sequence.push(next);
        }
    }
    sequence.reverse();
    Ok(sequence)
}
