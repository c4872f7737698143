//! The grid's shortest path, by a pass from time 0.

use std::hint::{black_box, select_unpredictable};
use std::ops::Range;

use super::labels::{Labels, larger, smaller};
use super::{Grid, LANES};
use crate::model::Rank;

#[repr(align(64))]
struct LaneOffsets([[f64; LANES]; 256]);

/// For each set of live lanes: 0 there, and infinity elsewhere.
static LANE_OFFSETS: LaneOffsets = {
    let mut table = [[0.0; LANES]; 256];
    let mut entry = 0;
    while entry < 256 * LANES {
        if (entry / LANES) >> (entry % LANES) & 1 == 0 {
            table[entry / LANES][entry % LANES] = f64::INFINITY;
        }
        entry += 1;
    }
    LaneOffsets(table)
};

#[inline(always)]
pub(super) fn lane_offsets(live: u8) -> &'static [f64; LANES] {
    &LANE_OFFSETS.0[usize::from(live)]
}

/// A job's node at time t costs `max(slope * t + intercept, floor)`.
pub(super) struct NodeCost {
    pub(super) time: usize,
    /// A float, as labels hold it.
    pub(super) rank: f64,
    slope: f64,
    intercept: f64,
    floor: f64,
}

impl NodeCost {
    #[inline(always)]
    pub(super) fn at(&self, end: f64) -> f64 {
        larger(self.slope * end + self.intercept, self.floor)
    }
}

impl Grid<'_> {
    pub(super) fn node_costs(&self, multipliers: &[i64]) -> Vec<NodeCost> {
        let jobs = self.model.jobs.iter().zip(multipliers).enumerate();
        jobs.map(|(rank, (job, multiplier))| {
            let slope = job.weight as f64 * self.model.lengths.factor();
            NodeCost {
                time: self.timeline.steps[rank],
                rank: rank as f64,
                slope,
                intercept: -slope * job.due_date as f64 - *multiplier as f64,
                floor: -multiplier as f64,
            }
        })
        .collect()
    }

    /// Labels the times of a range of `blocks`, from the `labels` of the times before.
    #[inline(always)]
    pub(super) fn label_forward(
        &self,
        blocks: Range<usize>,
        node_costs: &[NodeCost],
        labels: &mut Labels,
    ) {
        let firsts = (blocks.start * LANES + 1..).step_by(LANES);
        for (cells, first) in self.blocks[blocks].iter().zip(firsts) {
            let short = cells
                .iter()
                .take_while(|cell| node_costs[usize::from(cell.job)].time < LANES)
                .count();
            let mut best = [f64::INFINITY; LANES];
            let mut second = [f64::INFINITY; LANES];
            let mut job = [-1.0; LANES];
            let ends: [f64; LANES] =
                std::array::from_fn(|lane| self.timeline.span(first + lane).earliest as f64);
            // Of one length, so that one check of the bounds serves all three.
            let known = first + 2 * LANES;
            let bests = &labels.best[..known];
            let jobs = &labels.job[..known];
            let seconds = &labels.second[..known];
            for cell in &cells[short..] {
                // Keeps the compiler from vectorising across cells instead of lanes.
                black_box(());
                let node = &node_costs[usize::from(cell.job)];
                let from = first + LANES - node.time;
                let from_best = &bests[from..from + LANES];
                let from_job = &jobs[from..from + LANES];
                let from_second = &seconds[from..from + LANES];
                let offsets = lane_offsets(cell.live);
                for lane in 0..LANES {
                    let before = select_unpredictable(
                        from_job[lane] == node.rank,
                        from_second[lane],
                        from_best[lane],
                    );
                    let length = before + (node.at(ends[lane]) + offsets[lane]);
                    second[lane] = smaller(second[lane], larger(best[lane], length));
                    job[lane] = select_unpredictable(length < best[lane], node.rank, job[lane]);
                    best[lane] = smaller(length, best[lane]);
                }
            }
            labels.best[first + LANES..][..LANES].copy_from_slice(&best);
            labels.second[first + LANES..][..LANES].copy_from_slice(&second);
            labels.job[first + LANES..][..LANES].copy_from_slice(&job);
            for (lane, end) in (first..first + LANES).enumerate() {
                for cell in cells[..short].iter().filter(|cell| cell.live >> lane & 1 == 1) {
                    let node = &node_costs[usize::from(cell.job)];
                    let length = labels.beside(end - node.time, node.rank) + node.at(ends[lane]);
                    labels.offer(end, node.rank, length);
                }
            }
        }
    }

    pub(super) fn trace_back(&self, node_costs: &[NodeCost]) -> Option<Vec<Rank>> {
        let mut jobs = Vec::<Rank>::new();
        let mut end = self.timeline.len;
        while end > 0 {
            if self.forward.best[end + LANES].is_infinite() {
                return None;
            }
            let mut job = self.forward.job[end + LANES] as Rank;
            if jobs.last() == Some(&job) {
                let length = |job: Rank| {
                    let node = &node_costs[usize::from(job)];
                    self.forward.beside(end - node.time, node.rank)
                        + node.at(self.timeline.span(end).earliest as f64)
                };
                let others = self.jobs_at(end).filter(|&other| other != job);
                job = others.min_by(|&one, &other| length(one).total_cmp(&length(other)))?;
            }
            jobs.push(job);
            end -= node_costs[usize::from(job)].time;
        }
        jobs.reverse();
        Some(jobs)
    }
}
