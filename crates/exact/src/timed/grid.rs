//! Time in steps, and a cell for each job at each step at which it can end.
//!
//! A step is one unit of time where that is affordable. On a coarser grid durations are rounded
//! down, so a plan's steps drift away from its times, by no more than Lemma 4 says.

use smtwt_core::{Cost, JobId};

use super::scale::{Length, Scale};
use super::shop::Shop;
use super::windows::{Interval, Windows};

/// The steps that are worked on at once.
pub(super) const LANES: usize = 16;

/// How times and steps correspond.
#[derive(Clone, Copy)]
pub(super) struct Clock {
    /// The time that one step stands for.
    pub(super) step: i64,
    /// By how much a job can end before the time of its step, and after it.
    lead: i64,
    lag: i64,
    latest_end: i64,
}

impl Clock {
    pub(super) fn new(shop: &Shop<'_>, step: i64) -> Self {
        let mut lead: i64 = 0;
        let mut lag = if shop.instance.release_dates().is_some() { step - 1 } else { 0 };
        for job in 0..shop.count() {
            lead = lead.saturating_add((step - shop.shortest_duration(job)).max(0));
            let remainders =
                shop.durations_of(job).filter(|&time| time > step).map(|time| time % step);
            lag = lag.saturating_add(remainders.fold(0, i64::max));
        }
        Self { step, lead, lag, latest_end: shop.instance.latest_end() }
    }

    /// Every job takes at least a step, so that no path stands still.
    fn steps_of(self, duration: i64) -> i64 {
        (duration / self.step).max(1)
    }

    /// The steps at which jobs with these ends can be.
    pub(super) fn steps(self, shop: &Shop<'_>, times: &Windows) -> Windows {
        times.map(|job, (first, last)| {
            if job == shop.start() {
                return (0, 0);
            }
            let first = ((first - self.lag).max(0) as u64).div_ceil(self.step as u64) as i64;
            let last = last.saturating_add(self.lead) / self.step;
            (first.max(self.steps_of(shop.earliest_ends[job])), last)
        })
    }

    /// The times at which jobs at these steps can end.
    pub(super) fn times(self, (first, last): Interval) -> Interval {
        let first = first.saturating_mul(self.step) - self.lead;
        let last = last.saturating_mul(self.step).saturating_add(self.lag);
        (first.min(self.latest_end), last.min(self.latest_end))
    }

    /// The least that `job` costs at `step`.
    fn cost(self, shop: &Shop<'_>, job: usize, step: i64) -> Cost {
        let (earliest, _) = self.times((step, step));
        shop.jobs[job].cost_at(earliest.max(shop.earliest_ends[job]))
    }

    /// By how much the rounding makes a sequence seem cheaper than it is.
    pub(super) fn loss(self, shop: &Shop<'_>, sequence: &[JobId]) -> Cost {
        let mut step = 0;
        let mut loss = 0;
        for slot in shop.instance.timeline(sequence) {
            let job = slot.job as usize;
            step += self.steps_of(slot.setup + shop.jobs[job].processing_time);
            step = step.max(self.steps_of(shop.earliest_ends[job]));
            loss += slot.cost - self.cost(shop, job, step);
        }
        loss
    }
}

/// One job's cells.
#[derive(Clone, Copy)]
pub(super) struct Row {
    /// The cell of step 0, which need not be in the row.
    origin: i64,
    /// The first and the last step at which the job can end.
    pub(super) steps: Interval,
    /// The step of its earliest end. A path that comes sooner waits until then.
    pub(super) release: i64,
}

impl Row {
    #[inline(always)]
    pub(super) fn cell(&self, step: i64) -> usize {
        (self.origin + step) as usize
    }

    #[inline(always)]
    pub(super) fn step(&self, cell: usize) -> i64 {
        cell as i64 - self.origin
    }

    /// The cell that a path is in, after any waiting, if it arrives at `cell`.
    #[inline(always)]
    pub(super) fn after_waiting(&self, cell: usize) -> usize {
        (cell as i64).max(self.origin + self.release) as usize
    }
}

pub(super) struct Grid {
    pub(super) clock: Clock,
    /// By job, and then for the start and the finish.
    pub(super) rows: Vec<Row>,
    /// By cell, the least that its job costs there.
    pub(super) costs: Vec<Length>,
}

impl Grid {
    /// Each row has spare cells at both ends, so that an arc's lanes never reach into another row.
    pub(super) fn new(shop: &Shop<'_>, clock: Clock, steps: &Windows, scale: Scale) -> Self {
        let mut rows = Vec::new();
        let mut costs = Vec::new();
        for job in 0..=shop.finish() {
            let is_job = job < shop.count();
            let hull = steps.hull(job).unwrap_or((1, 0));
            let (first, last) = padded(hull);
            let release = if is_job { clock.steps_of(shop.earliest_ends[job]) } else { 0 };
            rows.push(Row { origin: costs.len() as i64 - first, steps: hull, release });
            let cost = |step| if is_job { scale.length(clock.cost(shop, job, step)) } else { 0 };
            costs.extend((first..last).map(cost));
        }
        Self { clock, rows, costs }
    }

    /// How many cells [`new`](Self::new) would make.
    pub(super) fn cells_for(shop: &Shop<'_>, steps: &Windows) -> u64 {
        let rows = (0..=shop.finish()).map(|job| padded(steps.hull(job).unwrap_or((1, 0))));
        rows.map(|(first, last)| (last - first) as u64).fold(0, u64::saturating_add)
    }

    pub(super) fn duration(&self, shop: &Shop<'_>, previous: usize, job: usize) -> i64 {
        self.clock.steps_of(shop.duration(previous, job))
    }

    /// The first of the cells that all arcs into the finish share.
    pub(super) fn finish_cell(&self) -> usize {
        self.costs.len() - LANES
    }
}

/// The first step of a row's cells, and the one past its last.
fn padded((first, last): Interval) -> Interval {
    let lanes = LANES as i64;
    ((first / lanes - 1) * lanes, (last / lanes + 2) * lanes)
}
