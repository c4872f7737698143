//! The network of the relaxation. A node says that a job ends at a step, and an arc that another
//! job comes next. Every plan is a path, but a path may visit a job twice, or not at all.
//!
//! Nodes are kept in strips of [`LANES`] neighbouring steps of one job. The arcs from a strip to one
//! job lead to neighbouring cells too, so they are followed at once, by vector instructions.

mod backward;
mod build;
mod index;
mod labels;
mod prune;

use std::sync::Arc as Shared;

pub(super) use backward::Visit;
pub(super) use index::Index;
pub(super) use labels::Labels;
pub(super) use prune::CoreUpdate;

use super::grid::{Grid, LANES};
use super::model::Model;
use super::windows::Windows;

/// A bit for each lane.
pub(super) type Mask = u16;

#[derive(Clone, Copy)]
pub(super) struct Strip {
    /// That of its first lane.
    cell: u32,
    first_arc: u32,
    arc_count: u16,
    job: u16,
    lanes: Mask,
    /// The lane of the job's release, if paths wait for it in this strip.
    waiting_lane: Option<u8>,
}

/// The arcs from the lanes of a strip to one job.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    /// Where the first lane leads. The cells just before a job's release stand for waiting.
    cell: u32,
    job: u16,
    lanes: Mask,
}

#[derive(Clone)]
pub(super) struct Network {
    pub(super) grid: Shared<Grid>,
    /// Every arc leads to a node of a later strip, or to the finish.
    strips: Vec<Strip>,
    arcs: Vec<Arc>,
    /// By arc, for how many more rounds it stays in the core.
    core_rounds: Vec<u8>,
}

/// The arcs from a strip to one job, as a restriction sees them.
pub(super) struct ArcBundle {
    pub(super) job: usize,
    pub(super) next: usize,
    /// That of the first lane.
    pub(super) step: i64,
    pub(super) is_in_core: bool,
}

impl Network {
    /// The memory for each arc, with its share of a strip and of the tables of a pruning.
    pub(super) const BYTES_PER_ARC: u64 = 16;

    pub(super) fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// The steps of work in one pass.
    pub(super) fn size(&self) -> usize {
        self.arcs.len() + 2 * self.strips.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.strips[..]) + size_of_val(&self.arcs[..]) + self.core_rounds.len()
    }

    #[inline(always)]
    fn arcs_of(&self, strip: &Strip) -> &[Arc] {
        &self.arcs[strip.first_arc as usize..][..strip.arc_count.into()]
    }

    #[inline(always)]
    fn step_of(&self, strip: &Strip) -> i64 {
        self.grid.rows[usize::from(strip.job)].step(strip.cell as usize)
    }

    /// The network with only the lanes that are `allowed`, and without the dead ends that this leaves.
    pub(super) fn restricted(&self, allowed: impl Fn(&ArcBundle) -> Mask) -> Self {
        let mut alive = CellSet::new(&self.grid);
        alive.insert(self.grid.finish_cell(), Mask::MAX);
        let mut kept = Self::empty(self.grid.clone());
        for strip in self.strips.iter().rev() {
            let step = self.step_of(strip);
            let core_rounds = &self.core_rounds[strip.first_arc as usize..];
            let arcs_before = kept.arcs.len();
            let mut strip_lanes = 0;
            for (arc, &rounds) in self.arcs_of(strip).iter().zip(core_rounds).rev() {
                let bundle = ArcBundle {
                    job: strip.job.into(),
                    next: arc.job.into(),
                    step,
                    is_in_core: rounds > 0,
                };
                let lanes = arc.lanes & allowed(&bundle);
                if lanes == 0 {
                    continue;
                }
                let lanes = lanes & alive.lanes_from(arc.cell as usize);
                if lanes != 0 {
                    kept.arcs.push(Arc { lanes, ..*arc });
                    kept.core_rounds.push(rounds);
                    strip_lanes |= lanes;
                }
            }
            if strip_lanes != 0 {
                let strip = strip.with(strip_lanes, kept.arcs.len() - arcs_before);
                alive.insert_strip(&strip);
                kept.strips.push(strip);
            }
        }
        kept.reversed()
    }

    /// The arcs that the last prunings found promising.
    pub(super) fn core(&self) -> Self {
        self.restricted(|bundle| if bundle.is_in_core { Mask::MAX } else { 0 })
    }

    /// The times at which the jobs of a plan can end, if the plan is a path of this network.
    pub(super) fn windows(&self, model: &Model<'_>) -> Windows {
        let mut by_step: Vec<(i64, &Strip, &Arc)> = Vec::with_capacity(self.arcs.len());
        for strip in &self.strips {
            let step = self.step_of(strip);
            let first_step = |arc: &Arc| step + i64::from(arc.lanes.trailing_zeros());
            by_step.extend(self.arcs_of(strip).iter().map(|arc| (first_step(arc), strip, arc)));
        }
        by_step.sort_by_key(|&(first, ..)| first);
        let mut windows = Windows::empty(model);
        for (first, strip, arc) in by_step {
            let last = self.step_of(strip) + i64::from(arc.lanes.ilog2());
            windows.add(
                strip.job.into(),
                arc.job.into(),
                self.grid.discretisation.times((first, last)),
            );
        }
        windows
    }

    fn empty(grid: Shared<Grid>) -> Self {
        Self { grid, strips: Vec::new(), arcs: Vec::new(), core_rounds: Vec::new() }
    }

    /// Finishes a network that was written from its last strip to its first.
    fn reversed(mut self) -> Self {
        self.strips.reverse();
        self.arcs.reverse();
        self.core_rounds.reverse();
        let mut arcs = 0;
        for strip in &mut self.strips {
            strip.first_arc = arcs;
            arcs += u32::from(strip.arc_count);
        }
        self
    }
}

impl Strip {
    /// The same strip with fewer lanes and arcs.
    #[inline(always)]
    fn with(self, lanes: Mask, arc_count: usize) -> Self {
        let waiting_lane = self.waiting_lane.filter(|lane| lanes >> lane & 1 == 1);
        Self { lanes, arc_count: arc_count as u16, waiting_lane, ..self }
    }

    /// The cell of the job's release, if paths wait for it here.
    #[inline(always)]
    fn waiting_cell(&self) -> Option<usize> {
        self.waiting_lane.map(|lane| self.cell as usize + usize::from(lane))
    }
}

/// The lanes, counted from `first_step`, whose steps lie from `first` to `last`.
#[inline(always)]
pub(super) fn lanes_within(first_step: i64, (first, last): (i64, i64)) -> Mask {
    let below = |step: i64| (1u32 << step.saturating_sub(first_step).clamp(0, LANES as i64)) - 1;
    (below(last.saturating_add(1)) & !below(first)) as Mask
}

struct CellSet(Vec<Mask>);

impl CellSet {
    fn new(grid: &Grid) -> Self {
        Self(vec![0; grid.costs.len() / LANES + 1])
    }

    #[inline(always)]
    fn insert(&mut self, cell: usize, lanes: Mask) {
        let bits = u32::from(lanes) << (cell % LANES);
        self.0[cell / LANES] |= bits as Mask;
        self.0[cell / LANES + 1] |= (bits >> LANES) as Mask;
    }

    /// Its nodes, and the cells that stand for waiting for one of them.
    #[inline(always)]
    fn insert_strip(&mut self, strip: &Strip) {
        self.insert(strip.cell as usize, strip.lanes);
        if let Some(release) = strip.waiting_cell() {
            self.insert(release - LANES, Mask::MAX);
        }
    }

    #[inline(always)]
    fn lanes_from(&self, cell: usize) -> Mask {
        let bits = u32::from(self.0[cell / LANES]) | u32::from(self.0[cell / LANES + 1]) << LANES;
        (bits >> (cell % LANES)) as Mask
    }
}
