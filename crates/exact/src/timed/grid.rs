//! Time in steps, and a cell for each job at each step at which it can end.
//!
//! A step is one unit of time where that is affordable. On a coarser grid durations are rounded
//! down, so a plan's steps drift away from its times, by no more than Lemma 4 says.

use smtwt_core::{Cost, JobId};

use super::model::Model;
use super::scale::{Length, Scale};
use super::windows::{Interval, Windows};

/// The steps that are worked on at once.
pub(super) const LANES: usize = 16;
/// Leaves room for a row's spare cells.
const LAST_STEP: i64 = i64::MAX - 4 * LANES as i64;

/// How times and steps correspond.
#[derive(Clone, Copy)]
pub(super) struct Discretisation {
    /// The time that one step stands for.
    pub(super) step: i64,
    /// By how much a job can end before the time of its step, and after it.
    lead: i128,
    lag: i128,
    latest_end: i64,
}

impl Discretisation {
    pub(super) fn new(model: &Model<'_>, step: i64) -> Self {
        let mut lead = 0;
        let mut lag =
            if model.instance.release_dates().is_some() { i128::from(step - 1) } else { 0 };
        for job in 0..model.count() {
            lead += i128::from((step - model.shortest_duration(job)).max(0));
            let remainders =
                model.durations_of(job).filter(|&time| time > step).map(|time| time % step);
            lag += i128::from(remainders.fold(0, i64::max));
        }
        Self { step, lead, lag, latest_end: model.instance.latest_end() }
    }

    /// Every job takes at least a step, so that no path stands still.
    fn steps_of(self, duration: i64) -> i64 {
        (duration / self.step).max(1)
    }

    /// The steps at which jobs with these ends can be.
    pub(super) fn steps(self, model: &Model<'_>, times: &Windows) -> Windows {
        times.map(|job, (first, last)| {
            if job == model.start() {
                return (0, 0);
            }
            let earliest = (i128::from(first) - self.lag).max(0) as u64;
            let first = earliest.div_ceil(self.step as u64) as i64;
            let last = (i128::from(last) + self.lead) / i128::from(self.step);
            (
                first.max(self.steps_of(model.earliest_ends[job])),
                last.try_into().unwrap_or(i64::MAX),
            )
        })
    }

    /// The times at which jobs at these steps can end.
    pub(super) fn times(self, (first, last): Interval) -> Interval {
        let time = |step: i64, drift: i128| {
            let time = i128::from(step) * i128::from(self.step) + drift;
            time.clamp(0, self.latest_end.into()) as i64
        };
        (time(first, -self.lead), time(last, self.lag))
    }

    /// The least that `job` costs at `step`.
    fn cost(self, model: &Model<'_>, job: usize, step: i64) -> Cost {
        let (earliest, _) = self.times((step, step));
        model.jobs[job].cost_at(earliest.max(model.earliest_ends[job]))
    }

    /// By how much the rounding makes a sequence seem cheaper than it is.
    pub(super) fn loss(self, model: &Model<'_>, sequence: &[JobId]) -> Cost {
        let mut step = 0;
        let mut loss = 0;
        for slot in model.instance.timeline(sequence) {
            let job = slot.job as usize;
            step += self.steps_of(slot.setup + model.jobs[job].processing_time);
            step = step.max(self.steps_of(model.earliest_ends[job]));
            loss += slot.cost - self.cost(model, job, step);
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
    pub(super) discretisation: Discretisation,
    /// By job, and then for the start and the finish.
    pub(super) rows: Vec<Row>,
    /// By cell, the least that its job costs there.
    pub(super) costs: Vec<Length>,
}

impl Grid {
    /// Each row has spare cells at both ends, so that an arc's lanes never reach into another row.
    pub(super) fn new(
        model: &Model<'_>,
        discretisation: Discretisation,
        steps: &Windows,
        scale: Scale,
    ) -> Self {
        let mut rows = Vec::new();
        let mut costs = Vec::new();
        for job in 0..=model.finish() {
            let is_job = job < model.count();
            let hull = steps.hull(job).unwrap_or((1, 0));
            let (first, last) = padded(hull);
            let release =
                if is_job { discretisation.steps_of(model.earliest_ends[job]) } else { 0 };
            rows.push(Row { origin: costs.len() as i64 - first, steps: hull, release });
            let cost =
                |step| if is_job { scale.length(discretisation.cost(model, job, step)) } else { 0 };
            costs.extend((first..last).map(cost));
        }
        Self { discretisation, rows, costs }
    }

    /// How many cells [`new`](Self::new) would make, or `u64::MAX` if it cannot make them.
    pub(super) fn cells_for(model: &Model<'_>, steps: &Windows) -> u64 {
        let cells = |job| {
            let hull = steps.hull(job).unwrap_or((1, 0));
            if hull.1 > LAST_STEP {
                return u64::MAX;
            }
            let (first, last) = padded(hull);
            (last - first) as u64
        };
        (0..=model.finish()).map(cells).fold(0, u64::saturating_add)
    }

    pub(super) fn duration(&self, model: &Model<'_>, previous: usize, job: usize) -> i64 {
        self.discretisation.steps_of(model.duration(previous, job))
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
