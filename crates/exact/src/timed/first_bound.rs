//! Quick bounds for any size, from the instance in which each job takes only its shortest setup.

use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use smtwt_core::{
    Budget, Cost, Dynasearch, Instance, Job, Prices, Rule, RunOptions, Search, Solver, Status,
    Stop, Surroundings, solve_in,
};

use super::meter;
use crate::backlog_bound;

/// The backlog is worked out at so many times that the bound takes about this many steps.
const MOST_STEPS: usize = 4_000_000;
const SPANS_PER_JOB: usize = 8;

pub(super) fn prove(search: &mut Search<'_>) -> Result<(), Stop> {
    search.set_stage("bounding");
    let relaxed = search.instance().relaxed();
    if search.instance().release_dates().is_some() {
        prove_backlog(&relaxed, search)?;
    }
    prove_without_release_dates(&relaxed, search)
}

/// The plain problem's two quick bounds.
struct PlainBounds;

impl Solver for PlainBounds {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        Dynasearch::default().iterate(0, search)?;
        backlog_bound::prove(search)?;
        Prices::find(search, false).map(drop)
    }

    fn default_budget(&self, _: usize) -> Budget {
        Budget::default()
    }
}

/// Lemma 9: the bounds of the relaxed instance hold here.
fn prove_without_release_dates(relaxed: &Instance, search: &mut Search<'_>) -> Result<(), Stop> {
    let mut options = RunOptions::seeded(0);
    options.vector_path = search.vector_path();
    options.budget.evaluations = Some(search.evaluations_left() / 2);
    options.budget.time = search.budget().time.map(|time| time / 2);
    let outer: &Search<'_> = search;
    let monitor = |_: &Status| {
        if outer.must_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let solution = solve_in(&PlainBounds, relaxed, &options, Surroundings::monitored(&monitor))
        .map_err(|fault| Stop::Fault(fault.to_string()))?;
    if !solution.repeatable {
        // The bound depends on the clock. This call marks the outer run as not repeatable too.
        search.budget_used();
    }
    search.prove_bound(solution.lower_bound.unwrap_or(0));
    meter::pay(solution.evaluations, search)
}

/// A job of the relaxed instance, which may be interrupted.
struct Work {
    job: Job,
    /// Its setup may run before its release date.
    release: i64,
    /// The higher, the more weight for its time.
    rank: usize,
}

/// Lemma 10: the cost is the sum over time of the weight that is due and not done. Each stretch in
/// which the machine is busy is bounded alone.
fn prove_backlog(relaxed: &Instance, search: &mut Search<'_>) -> Result<(), Stop> {
    let instance = search.instance();
    let count = instance.job_count();
    search.spend(0, 40 * count)?;
    let work = |(rank, &id): (usize, &u32)| {
        let job = relaxed.jobs()[id as usize];
        let setup = job.processing_time - instance.jobs()[id as usize].processing_time;
        Work { job, release: (instance.release_date(id) - setup).max(0), rank }
    };
    let mut works: Vec<Work> =
        Rule::Wspt.sequence(relaxed).iter().rev().enumerate().map(work).collect();
    works.sort_by_key(|work| work.release);
    // No job ends before its release and its processing, so the cost until then is counted apart.
    let mut bound: Cost = 0;
    for Work { job, release, .. } in &mut works {
        bound += job.cost_at(*release + job.processing_time);
        job.due_date = job.due_date.max(*release + job.processing_time);
    }
    search.prove_bound(bound);

    let mut rest = &works[..];
    while let Some(first) = rest.first() {
        let mut end = first.release;
        let mut length = 0;
        while rest.get(length).is_some_and(|work| work.release <= end) {
            end += rest[length].job.processing_time;
            length += 1;
        }
        let stretch = &rest[..length];
        rest = &rest[length..];
        let spans = (SPANS_PER_JOB * length).min(MOST_STEPS / count) as u64;
        let width = ((end - first.release) as u64).div_ceil(spans) as i64;
        while end > first.release {
            search.spend(0, 10 * length)?;
            let start = (end - width).max(first.release);
            bound += (end - start) * least_backlog(stretch, start, end - 1);
            search.prove_bound(bound);
            end = start;
        }
    }
    Ok(())
}

/// The least weight that is overdue at every time from `first` to `last`: what is left at `last` if
/// the machine always works on the job of the highest rank among those that are due by `first`.
fn least_backlog(by_release: &[Work], first: i64, last: i64) -> i64 {
    let mut due =
        by_release.iter().enumerate().filter(|(_, work)| work.job.due_date <= first).peekable();
    let mut waiting = BinaryHeap::new();
    while let Some((index, work)) = due.next() {
        waiting.push((work.rank, index, work.job.processing_time));
        let mut time = due.peek().map_or(last, |(_, next)| next.release) - work.release;
        while time > 0
            && let Some((rank, index, left)) = waiting.pop()
        {
            if left > time {
                waiting.push((rank, index, left - time));
            }
            time -= left;
        }
    }
    let weight = |&(_, index, left): &(usize, usize, i64)| {
        let job: &Job = &by_release[index].job;
        (i128::from(job.weight) * i128::from(left) / i128::from(job.processing_time)) as i64
    };
    waiting.iter().map(weight).sum()
}
