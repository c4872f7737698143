//! A stretch of the schedule in floating point, for estimating many moves at once.
//!
//! Cut c lies before position c, and cut n after the last job. An exchange of two adjacent blocks
//! has three cuts. The estimates only choose which moves are evaluated, so their rounding harms no cost.

use std::ops::Range;

use super::lanes::{LANES, Lanes};
use crate::{Instance, Schedule};

/// What is known at each of eight cuts. Times and totals count from the window's first cut.
#[derive(Clone, Copy, Default)]
pub(super) struct Cuts {
    /// When the job before the cut ends.
    free_at: Lanes,
    /// When the job after it starts, and when it could.
    start: Lanes,
    release: Lanes,
    /// The idle time up to the start of the job before the cut, and of the job after it.
    idle_before: Lanes,
    idle_after: Lanes,
    totals: Totals,
}

/// Sums over the jobs before a cut.
#[derive(Clone, Copy, Default)]
struct Totals {
    cost: Lanes,
    tardy_weight: Lanes,
    /// Of the punctual jobs with little slack, and of the others.
    weight: [Lanes; 2],
    weighted_slack: [Lanes; 2],
}

impl Totals {
    /// A lower bound on what the jobs from here to `end` gain in cost when they run `shift` later.
    #[inline(always)]
    fn least_change(&self, end: &Self, shift: Lanes) -> Lanes {
        let mut change = (shift * (end.tardy_weight - self.tardy_weight)).max(self.cost - end.cost);
        for class in 0..2 {
            let weight = end.weight[class] - self.weight[class];
            let slack = end.weighted_slack[class] - self.weighted_slack[class];
            change = change + (shift * weight - slack).max(Lanes::ZERO);
        }
        change
    }
}

impl Cuts {
    /// The same cut in every lane.
    #[inline(always)]
    fn splat(&self, lane: usize) -> Self {
        let splat = |lanes: &Lanes| Lanes::splat(lanes.0[lane]);
        let totals = &self.totals;
        Self {
            free_at: splat(&self.free_at),
            start: splat(&self.start),
            release: splat(&self.release),
            idle_before: splat(&self.idle_before),
            idle_after: splat(&self.idle_after),
            totals: Totals {
                cost: splat(&totals.cost),
                tardy_weight: splat(&totals.tardy_weight),
                weight: [splat(&totals.weight[0]), splat(&totals.weight[1])],
                weighted_slack: [
                    splat(&totals.weighted_slack[0]),
                    splat(&totals.weighted_slack[1]),
                ],
            },
        }
    }

    /// How much later the jobs from here to `end` run, at least, if the machine is ready for them at
    /// `ready`.
    #[inline(always)]
    fn shift<const WAITS: bool>(&self, end: &Self, ready: Lanes) -> Lanes {
        if !WAITS {
            return ready - self.start;
        }
        let shift = ready.max(self.release) - self.start;
        let idle = end.idle_before - self.idle_after;
        (shift - idle).max(shift.min(Lanes::ZERO))
    }
}

/// The least change in cost when the blocks between three cuts change places, and how much later the
/// jobs after them run. `setups` are the new ones: into the second block, the first, and the rest.
#[inline(always)]
pub(super) fn estimate<const WAITS: bool>(
    [first, middle, last]: [&Cuts; 3],
    end: &Cuts,
    setups: [Lanes; 3],
) -> (Lanes, Lanes) {
    let second_block = middle.shift::<WAITS>(last, first.free_at + setups[0]);
    let first_block = first.shift::<WAITS>(middle, last.free_at + second_block + setups[1]);
    let rest = last.shift::<WAITS>(end, middle.free_at + first_block + setups[2]);
    let change = middle.totals.least_change(&last.totals, second_block)
        + first.totals.least_change(&middle.totals, first_block)
        + last.totals.least_change(&end.totals, rest);
    (change, rest)
}

#[derive(Clone, Default)]
pub(super) struct Window {
    /// The cuts that it holds.
    pub(super) span: Range<usize>,
    pub(super) cuts: Vec<Cuts>,
    /// The end of the schedule, in every lane.
    pub(super) end: Cuts,
    /// For each cut, the setup that is there now.
    pub(super) setups: Vec<f32>,
    /// For each cut, the column of setups of the job after it.
    columns: Vec<[u32; LANES]>,
    /// For each cut, where the setups after the job before it begin in the table.
    rows: Vec<[u32; LANES]>,
}

impl Window {
    #[inline(always)]
    pub(super) fn load(&mut self, span: Range<usize>, schedule: &Schedule, instance: &Instance) {
        let sequence = schedule.sequence();
        let free_at = |cut: usize| cut.checked_sub(1).map_or(0, |last| schedule.completion(last));
        let idle_before =
            |cut: usize| cut.checked_sub(1).map_or(0, |last| schedule.idle_so_far(last));
        let origin = free_at(span.start);
        let first_idle = idle_before(span.start);
        let (first_weight, first_cost) = schedule.tardy_before(span.start);
        let little_slack = instance.horizon() / sequence.len() as i64;
        // No shift is longer, and a far larger slack would cost the `f32` sums their precision.
        let most_slack = free_at(span.end - 1) - origin;
        let chunks = span.len().div_ceil(LANES);
        self.cuts.resize(chunks, Cuts::default());
        self.columns.resize(chunks, [0; LANES]);
        self.rows.resize(chunks, [0; LANES]);
        self.setups.resize(span.len(), 0.0);

        let mut weight = [0.0; 2];
        let mut weighted_slack = [0.0; 2];
        let fill = |cuts: &mut Cuts, lane: usize, cut: usize, weight: [f32; 2], slack: [f32; 2]| {
            let (tardy_weight, cost) = schedule.tardy_before(cut);
            cuts.free_at.0[lane] = (free_at(cut) - origin) as f32;
            cuts.idle_before.0[lane] = (idle_before(cut) - first_idle) as f32;
            cuts.totals.cost.0[lane] = (cost - first_cost) as f32;
            cuts.totals.tardy_weight.0[lane] = (tardy_weight - first_weight) as f32;
            for class in 0..2 {
                cuts.totals.weight[class].0[lane] = weight[class];
                cuts.totals.weighted_slack[class].0[lane] = slack[class];
            }
        };
        for (index, cut) in span.clone().enumerate() {
            let chunk = index / LANES;
            let lane = index % LANES;
            let cuts = &mut self.cuts[chunk];
            fill(cuts, lane, cut, weight, weighted_slack);
            if let (Some(setups), Some(previous)) = (instance.setups(), schedule.job_before(cut)) {
                self.rows[chunk][lane] =
                    setups.families()[previous as usize] * setups.column_count() as u32;
            }
            let Some(&id) = sequence.get(cut) else {
                cuts.start.0[lane] = cuts.free_at.0[lane];
                cuts.release.0[lane] = -origin as f32;
                cuts.idle_after.0[lane] = cuts.idle_before.0[lane];
                self.setups[index] = 0.0;
                break;
            };
            let job = &instance.jobs()[id as usize];
            let end = schedule.completion(cut);
            let start = end - job.processing_time;
            let idle = schedule.idle_so_far(cut);
            cuts.start.0[lane] = (start - origin) as f32;
            cuts.release.0[lane] = (instance.release_date(id) - origin) as f32;
            cuts.idle_after.0[lane] = (idle - first_idle) as f32;
            self.setups[index] = (start - free_at(cut) - (idle - idle_before(cut))) as f32;
            self.columns[chunk][lane] =
                instance.setups().map_or(0, |setups| setups.columns()[id as usize]);
            let slack = job.due_date - end;
            if slack >= 0 {
                let class = if slack < little_slack { 0 } else { 1 };
                weight[class] += job.weight as f32;
                weighted_slack[class] += job.weight as f32 * slack.min(most_slack) as f32;
            }
        }
        let mut end = Cuts::default();
        fill(&mut end, 0, sequence.len(), weight, weighted_slack);
        self.end = end.splat(0);
        self.span = span;
    }

    /// One cut, in every lane.
    #[inline(always)]
    pub(super) fn cut(&self, cut: usize) -> Cuts {
        let index = cut - self.span.start;
        self.cuts[index / LANES].splat(index % LANES)
    }

    /// The setup from the job before `cut` into the job after each cut of the `chunks`.
    #[inline(always)]
    pub(super) fn setups_from(
        &self,
        cut: usize,
        chunks: Range<usize>,
        schedule: &Schedule,
        instance: &Instance,
        times: &mut [Lanes],
    ) {
        let Some(setups) = instance.setups() else { return };
        let sequence = schedule.sequence();
        if let Some(previous) = schedule.job_before(cut) {
            let row = setups.row(setups.families()[previous as usize]);
            for (times, columns) in times[chunks.clone()].iter_mut().zip(&self.columns[chunks]) {
                for (time, &column) in times.0.iter_mut().zip(columns) {
                    *time = row.get(column as usize).map_or(0.0, |&time| time as f32);
                }
            }
        } else {
            for (index, &job) in
                sequence[self.span.start..].iter().take(self.span.len()).enumerate()
            {
                times[index / LANES].0[index % LANES] = setups.initial()[job as usize] as f32;
            }
        }
        if self.span.end > sequence.len() {
            let index = self.span.len() - 1;
            times[index / LANES].0[index % LANES] = 0.0;
        }
    }

    /// The setup from the job before each cut into the job after `cut`.
    #[inline(always)]
    pub(super) fn setups_into(
        &self,
        cut: usize,
        schedule: &Schedule,
        instance: &Instance,
        times: &mut [Lanes],
    ) {
        let (Some(setups), Some(&job)) = (instance.setups(), schedule.sequence().get(cut)) else {
            return times.fill(Lanes::ZERO);
        };
        let column = &setups.table()[setups.columns()[job as usize] as usize..];
        for (times, rows) in times.iter_mut().zip(&self.rows) {
            for (time, &row) in times.0.iter_mut().zip(rows) {
                *time = column.get(row as usize).map_or(0.0, |&time| time as f32);
            }
        }
        if self.span.start == 0 {
            times[0].0[0] = setups.initial()[job as usize] as f32;
        }
    }
}
