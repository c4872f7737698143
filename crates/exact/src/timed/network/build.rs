//! Makes a network from windows, with its strips in an order in which they can be worked on.

use std::sync::Arc as Shared;

use smtwt_core::Stop;

use super::{Arc, CellSet, Mask, Network, Strip, lanes_within};
use crate::timed::bytes_for;
use crate::timed::grid::{Grid, LANES};
use crate::timed::meter::Meter;
use crate::timed::model::Model;
use crate::timed::windows::Windows;

/// Making an arc takes about as long as following this many.
const STEPS_PER_ARC: usize = 3;

/// A strip that is not yet in the network.
struct Draft {
    strip: Strip,
    arcs: Vec<Arc>,
    /// Those of `arcs` that may lead into another strip of the same steps.
    short_arcs: Vec<Arc>,
}

impl Network {
    /// About how many arcs [`new`](Self::new) would make, if it split no strip.
    pub(in crate::timed) fn arcs_for(steps: &Windows) -> u64 {
        let arcs = steps.all().map(|(first, last)| (last - first) as u64 / LANES as u64 + 1);
        arcs.fold(0, u64::saturating_add)
    }

    /// `None` if it would take more than `most_bytes`, as it can where many strips are split.
    pub(in crate::timed) fn new(
        model: &Model<'_>,
        grid: Grid,
        steps: &Windows,
        most_bytes: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Stop> {
        let grid = Shared::new(grid);
        let mut network = Self::empty(grid.clone());
        network.arcs.reserve(Self::arcs_for(steps) as usize);
        let mut written = CellSet::new(&grid);
        let successors: Vec<Vec<Successor<'_>>> =
            (0..=model.start()).map(|job| Successor::all_of(job, model, &grid, steps)).collect();
        let mut drafts: Vec<Draft> = Vec::new();
        let mut first_step = last_strip_before(i64::MAX, &grid);
        while let Some(step) = first_step {
            for (job, successors) in successors.iter().enumerate() {
                let lanes = lanes_within(step, grid.rows[job].steps);
                if lanes != 0 {
                    meter.spend(STEPS_PER_ARC * (1 + successors.len()))?;
                    drafts.push(Draft::new(job, step, lanes, successors, model, &grid));
                }
            }
            network.add_in_order(&mut drafts, &mut written);
            if bytes_for(grid.costs.len() as u64, network.arcs.len() as u64) > most_bytes {
                return Ok(None);
            }
            first_step = last_strip_before(step, &grid);
        }
        network.core_rounds = vec![0; network.arcs.len()];
        Ok(Some(network.reversed()))
    }

    /// Adds each lane only after all that it leads to. Where short jobs lead to each other within
    /// these steps, their strips are split.
    fn add_in_order(&mut self, drafts: &mut Vec<Draft>, written: &mut CellSet) {
        let mut may_split = false;
        while !drafts.is_empty() {
            let count = drafts.len();
            let mut waited_for = Vec::new();
            if may_split {
                waited_for
                    .extend(drafts.iter().flat_map(|draft| &draft.short_arcs).map(|arc| arc.job));
            }
            drafts.retain_mut(|draft| {
                let mut blocked = 0;
                draft.short_arcs.retain(|arc| {
                    let unwritten = arc.lanes & !written.lanes_from(arc.cell as usize);
                    blocked |= unwritten;
                    unwritten != 0
                });
                let ready = draft.strip.lanes & !blocked;
                if blocked == 0 || (ready != 0 && waited_for.contains(&draft.strip.job)) {
                    self.add_part(draft, ready, written);
                }
                draft.strip.lanes != 0
            });
            may_split = drafts.len() == count;
        }
    }

    fn add_part(&mut self, draft: &mut Draft, lanes: Mask, written: &mut CellSet) {
        let arcs_before = self.arcs.len();
        let parts = draft.arcs.iter().map(|arc| Arc { lanes: arc.lanes & lanes, ..*arc });
        self.arcs.extend(parts.filter(|arc| arc.lanes != 0));
        let strip = draft.strip.with(lanes, self.arcs.len() - arcs_before);
        written.insert_strip(&strip);
        self.strips.push(strip);
        draft.strip.lanes &= !lanes;
    }
}

/// The first step of the last strip that begins before `step`. Idle stretches have none.
fn last_strip_before(step: i64, grid: &Grid) -> Option<i64> {
    let rows = grid.rows.iter().map(|row| row.steps);
    let earlier = rows.filter(|&(first, last)| first <= last && first < step);
    let last = earlier.map(|(_, last)| last.min(step - 1)).max()?;
    Some(last - last % LANES as i64)
}

/// A job that may follow another, and when.
struct Successor<'a> {
    job: usize,
    duration: i64,
    steps: &'a [(i64, i64)],
}

impl<'a> Successor<'a> {
    fn all_of(previous: usize, model: &Model<'_>, grid: &Grid, steps: &'a Windows) -> Vec<Self> {
        let successor = |job| Self {
            job,
            duration: if job == model.finish() { 0 } else { grid.duration(model, previous, job) },
            steps: steps.of(previous, job),
        };
        let jobs = (0..model.count()).chain([model.finish()]);
        jobs.map(successor).filter(|successor| !successor.steps.is_empty()).collect()
    }
}

impl Draft {
    fn new(
        job: usize,
        step: i64,
        lanes: Mask,
        successors: &[Successor<'_>],
        model: &Model<'_>,
        grid: &Grid,
    ) -> Self {
        let own_row = &grid.rows[job];
        let release_lane = own_row.release - step;
        let waits = model.instance.release_dates().is_some()
            && job != model.start()
            && (0..LANES as i64).contains(&release_lane);
        let strip = Strip {
            cell: own_row.cell(step) as u32,
            first_arc: 0,
            arc_count: 0,
            job: job as u16,
            lanes,
            waiting_lane: waits.then_some(release_lane as u8),
        };
        let mut draft =
            Self { strip, arcs: Vec::with_capacity(successors.len()), short_arcs: Vec::new() };
        for next in successors {
            let allowed = next.steps.iter().fold(0, |all, &steps| all | lanes_within(step, steps));
            if allowed == 0 {
                continue;
            }
            if next.job == model.finish() {
                let cell = grid.finish_cell() as u32;
                draft.arcs.push(Arc { cell, job: next.job as u16, lanes: allowed });
                continue;
            }
            let row = &grid.rows[next.job];
            let arrival = step + next.duration;
            let (first, last) = row.steps;
            let may_wait = first == row.release && first <= last;
            let lanes = allowed & lanes_within(arrival, (if may_wait { 0 } else { first }, last));
            if lanes == 0 {
                continue;
            }
            let cell = row.cell(arrival.max(row.release - LANES as i64)) as u32;
            let arc = Arc { cell, job: next.job as u16, lanes };
            draft.arcs.push(arc);
            if next.duration < LANES as i64 {
                draft.short_arcs.push(arc);
            }
        }
        draft
    }
}
