//! The first relaxation: any job may follow any other. It needs no arcs, so a pass is O(nT).
//!
//! Its times are the steps of a timeline, and a node costs what its job does at the step's earliest time.

mod backward;
mod core;
mod forward;
mod labels;

use std::ops::Range;

use smtwt_core::{Search, Stop};

use self::core::GridCore;
use self::labels::Labels;
use crate::model::{Model, Rank};
use crate::order::Order;
use crate::relaxation::{Path, Relaxation};
use crate::suffixes::Prefixes;
use crate::timeline::Timeline;
use crate::window::Window;

/// Consecutive times that are labelled at once. Jobs shorter than this are added one by one.
const LANES: usize = 8;
/// So many blocks are paid for, and then labelled in one call.
const BLOCKS_AT_ONCE: usize = 32;

/// One job's nodes in a block of times.
#[derive(Clone, Copy)]
struct Cell {
    job: Rank,
    live: u8,
}

/// The lanes of the block from `first` that lie in `window`.
#[inline(always)]
fn lanes_within(window: Window, first: i64) -> u8 {
    let lanes_before = |end: i64| ((1u16 << (end - first).clamp(0, LANES as i64)) - 1) as u8;
    lanes_before(window.latest + 1) & !lanes_before(window.earliest)
}

fn windows_in_steps(timeline: &Timeline, order: &Order) -> Vec<Window> {
    order
        .windows
        .iter()
        .enumerate()
        .map(|(rank, &window)| timeline.steps_within(rank, window))
        .collect()
}

#[derive(Clone)]
pub(crate) struct Grid<'a> {
    model: &'a Model,
    pub(crate) timeline: Timeline,
    /// Block b holds the times from `LANES * b + 1`, with its short jobs first.
    blocks: Vec<Vec<Cell>>,
    pub(crate) forward: Labels,
    /// As of the last pruning.
    pub(crate) backward: Labels,
    /// With fewer cells than this it has no core.
    pub(crate) cells_for_a_core: usize,
}

impl<'a> Grid<'a> {
    /// What the proof needs before any arc exists.
    pub(crate) fn bytes(model: &Model, grain: i64) -> u64 {
        let per_block = 11 * LANES * size_of::<f64>()
            + size_of::<Vec<Cell>>()
            + model.jobs.len() * size_of::<Cell>();
        // The order's tables take under two bytes for each pair of jobs.
        (((model.horizon / grain) as u64 + model.jobs.len() as u64) / LANES as u64 + 3)
            .saturating_mul(per_block as u64)
            .saturating_add(2 * model.jobs.len().pow(2) as u64)
    }

    pub(crate) fn new(
        model: &'a Model,
        timeline: Timeline,
        order: &Order,
        search: &mut Search<'_>,
    ) -> Result<Self, Stop> {
        let count = model.jobs.len();
        let mut work_from = vec![0; count + 1];
        for (rank, job) in model.jobs.iter().enumerate().rev() {
            work_from[rank] = work_from[rank + 1] + job.processing_time;
        }
        let mut jobs: Vec<Rank> = (0..count as Rank).collect();
        jobs.sort_by_key(|&job| model.job(job).processing_time);
        let mut blocks = Vec::new();
        let windows = windows_in_steps(&timeline, order);
        for first in (1..=timeline.len).step_by(LANES) {
            search.spend(1, LANES * count)?;
            let spans: [Window; LANES] = std::array::from_fn(|lane| timeline.span(first + lane));
            let punctual =
                spans.map(|span| model.jobs.partition_point(|job| job.due_date < span.latest));
            let cell = |&job: &Rank| {
                let mut live = lanes_within(windows[usize::from(job)], first as i64);
                if live == 0 {
                    return None;
                }
                for lane in 0..LANES {
                    // By the lemma on waiting, the higher ranks that would be on time here come later.
                    let later = work_from[punctual[lane].max(usize::from(job) + 1)];
                    let is_too_late = spans[lane].earliest > model.horizon - later;
                    // This runs for every node, so the bit is cleared without a branch.
                    live &= !(u8::from(is_too_late) << lane);
                }
                (live != 0).then_some(Cell { job, live })
            };
            let mut cells: Vec<Cell> = jobs.iter().filter_map(cell).collect();
            cells.shrink_to_fit();
            blocks.push(cells);
        }
        let len = (blocks.len() + 1) * LANES + 1;
        let mut forward = Labels::new(len);
        forward.offer(0, -1.0, 0.0);
        Ok(Self {
            model,
            timeline,
            blocks,
            forward,
            backward: Labels::new(len),
            cells_for_a_core: usize::MAX,
        })
    }

    fn cells_in(&self, blocks: Range<usize>) -> usize {
        self.blocks[blocks].iter().map(Vec::len).sum()
    }

    pub(crate) fn node_count(&self) -> u64 {
        self.blocks.iter().flatten().map(|cell| u64::from(cell.live.count_ones())).sum()
    }

    /// The jobs that may end at `end`.
    pub(crate) fn jobs_at(&self, end: usize) -> impl Iterator<Item = Rank> {
        let cells = self.blocks[(end - 1) / LANES].iter();
        cells.filter(move |cell| cell.live >> ((end - 1) % LANES) & 1 == 1).map(|cell| cell.job)
    }
}

impl Prefixes for Grid<'_> {
    #[inline(always)]
    fn each_job_at(&self, step: usize, mut visit: impl FnMut(Rank, f64)) {
        self.jobs_at(step).for_each(|job| {
            visit(
                job,
                self.forward.beside(step - self.timeline.steps[usize::from(job)], job.into()),
            )
        });
    }
}

impl<'a> Relaxation for Grid<'a> {
    type Core = GridCore<'a>;

    fn shortest_path(
        &mut self,
        multipliers: &[i64],
        search: &mut Search<'_>,
    ) -> Result<Option<Path>, Stop> {
        let node_costs = self.node_costs(multipliers);
        let mut labels = std::mem::take(&mut self.forward);
        let outcome = (0..self.blocks.len()).step_by(BLOCKS_AT_ONCE).try_for_each(|start| {
            let blocks = start..self.blocks.len().min(start + BLOCKS_AT_ONCE);
            // Block by block, since stored runs are keyed by where a small budget stops the solver.
            for cells in &self.blocks[blocks.clone()] {
                search.spend((cells.len() * LANES) as u64, cells.len())?;
            }
            search.vector_path().vectorise(
                #[inline(always)]
                || self.label_forward(blocks, &node_costs, &mut labels),
            );
            Ok(())
        });
        self.forward = labels;
        outcome?;
        let length = self.forward.best[self.timeline.len + LANES];
        if length.is_infinite() {
            return Ok(None);
        }
        let jobs = self
            .trace_back(&node_costs)
            .ok_or_else(|| Stop::Fault("a label has no path".into()))?;
        let nodes_length = (length.floor() as i64).max(-1 << 60) - self.model.lengths.margin;
        Ok(Some(Path { length: nodes_length + multipliers.iter().sum::<i64>(), jobs }))
    }

    fn prune(
        &mut self,
        multipliers: &[i64],
        cutoff: i64,
        search: &mut Search<'_>,
    ) -> Result<Vec<Window>, Stop> {
        let node_costs = self.node_costs(multipliers);
        let limit = (cutoff + self.model.lengths.margin - multipliers.iter().sum::<i64>()) as f64;
        search.vector_path().vectorise(
            #[inline(always)]
            || self.prune_backward(&node_costs, limit, search),
        )
    }

    fn needs_core(&self) -> bool {
        self.cells_in(0..self.blocks.len()) >= self.cells_for_a_core
    }

    fn core(
        &mut self,
        multipliers: &[i64],
        cutoff: i64,
        search: &mut Search<'_>,
    ) -> Result<GridCore<'a>, Stop> {
        let mut grid = self.clone();
        grid.prune(multipliers, cutoff, search)?;
        Ok(GridCore::new(grid, search))
    }

    fn rounding_loss(&self, sequence: &[Rank]) -> i64 {
        self.timeline.rounding_loss(self.model, sequence)
    }

    fn restrict(&mut self, order: &Order) {
        let windows = windows_in_steps(&self.timeline, order);
        for (cells, first) in self.blocks.iter_mut().zip((1..).step_by(LANES)) {
            cells.retain_mut(|cell| {
                cell.live &= lanes_within(windows[usize::from(cell.job)], first);
                cell.live != 0
            });
        }
    }
}
