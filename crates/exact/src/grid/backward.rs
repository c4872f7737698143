//! Deleting the grid's hopeless nodes, by a pass from its end.

use std::hint::{black_box, select_unpredictable};

use smtwt_core::{Search, Stop};

use super::forward::{NodeCost, lane_offsets};
use super::labels::{Labels, larger, smaller};
use super::{Grid, LANES};
use crate::window::Window;

impl Grid<'_> {
    /// Deletes the nodes on no path of at most `limit`. Returns the window of each job's other nodes.
    #[inline(always)]
    pub(super) fn prune_backward(
        &mut self,
        node_costs: &[NodeCost],
        limit: f64,
        search: &mut Search<'_>,
    ) -> Result<Vec<Window>, Stop> {
        let Self { timeline, blocks, forward, backward, .. } = self;
        *backward = Labels::new(forward.best.len());
        backward.offer(timeline.len, -1.0, 0.0);
        // By job, the first and the last step that is left.
        let mut steps = vec![(0, 0); node_costs.len()];
        for (block, cells) in blocks.iter_mut().enumerate().rev() {
            search.spend(1, cells.len())?;
            let first = block * LANES + 1;
            let ends: [f64; LANES] =
                std::array::from_fn(|lane| timeline.span(first + lane).earliest as f64);
            let is_short = |job: usize| node_costs[job].time < LANES;
            let short = cells.iter().take_while(|cell| is_short(cell.job.into())).count();
            // These lead to times in this block, so they come first, and lane by lane.
            for lane in (0..LANES).rev() {
                let end = first + lane;
                for cell in cells[..short].iter_mut().filter(|cell| cell.live >> lane & 1 == 1) {
                    let node = &node_costs[usize::from(cell.job)];
                    let rest = backward.beside(end, node.rank) + node.at(ends[lane]);
                    if forward.beside(end - node.time, node.rank) + rest > limit {
                        cell.live &= !(1 << lane);
                    } else {
                        backward.offer(end - node.time, node.rank, rest);
                    }
                }
            }
            let [best, job, second] = backward.lanes(first);
            for cell in &mut cells[short..] {
                // Keeps the compiler from vectorising across cells instead of lanes.
                black_box(());
                let node = &node_costs[usize::from(cell.job)];
                let start = first + LANES - node.time;
                let [best_before, job_before, second_before] = forward.lanes_at_index(start);
                let offsets = lane_offsets(cell.live);
                let mut rests = [0.0; LANES];
                let mut live = 0;
                for lane in 0..LANES {
                    let after =
                        select_unpredictable(job[lane] == node.rank, second[lane], best[lane]);
                    let rest = after + (node.at(ends[lane]) + offsets[lane]);
                    let is_repeat = job_before[lane] == node.rank;
                    let length =
                        select_unpredictable(is_repeat, second_before[lane], best_before[lane]);
                    let is_hopeful = length + rest <= limit;
                    rests[lane] = select_unpredictable(is_hopeful, rest, f64::INFINITY);
                    // A branch here would keep the loop from being vectorised.
                    live |= u8::from(is_hopeful) << lane;
                }
                cell.live = live;
                if live != 0 {
                    backward.offer_lanes(start, node.rank, rests);
                }
            }
            cells.retain(|cell| cell.live != 0);
            for cell in cells.iter() {
                let (earliest, latest) = &mut steps[usize::from(cell.job)];
                *earliest = first + cell.live.trailing_zeros() as usize;
                *latest = (*latest).max(first + cell.live.ilog2() as usize);
            }
        }
        let window = |(earliest, latest)| match latest {
            0 => Window::EMPTY,
            _ => Window {
                earliest: timeline.span(earliest).earliest,
                latest: timeline.span(latest).latest,
            },
        };
        Ok(steps.into_iter().map(window).collect())
    }
}

impl Labels {
    /// The best lengths, their jobs and the second lengths of the times from `first`.
    #[inline(always)]
    fn lanes(&self, first: usize) -> [[f64; LANES]; 3] {
        self.lanes_at_index(first + LANES)
    }

    #[inline(always)]
    fn lanes_at_index(&self, index: usize) -> [[f64; LANES]; 3] {
        let lanes = |table: &[f64]| *table[index..].first_chunk().expect("labels are padded");
        [lanes(&self.best), lanes(&self.job), lanes(&self.second)]
    }

    /// As [`offer`](Self::offer), for each lane from `index`.
    #[inline(always)]
    fn offer_lanes(&mut self, index: usize, job: f64, lengths: [f64; LANES]) {
        let [mut best, mut jobs, mut second] = self.lanes_at_index(index);
        for lane in 0..LANES {
            second[lane] = smaller(second[lane], larger(best[lane], lengths[lane]));
            jobs[lane] = select_unpredictable(lengths[lane] < best[lane], job, jobs[lane]);
            best[lane] = smaller(best[lane], lengths[lane]);
        }
        self.best[index..index + LANES].copy_from_slice(&best);
        self.job[index..index + LANES].copy_from_slice(&jobs);
        self.second[index..index + LANES].copy_from_slice(&second);
    }
}
