//! The first stage: grids of times, from coarse to fine.

use std::convert::Infallible;
use std::ops::RangeInclusive;

use super::ascending::{BEFORE_A_QUICK_NETWORK, ON_A_COARSE_GRID, ON_THE_GRID, Patience};
use super::{End, Proof, best_sequence};
use crate::ascent::retime;
use crate::grid::Grid;
use crate::timeline::Timeline;

/// A coarse grid is used if the exact one is this many times as fine.
const COARSENESS: i64 = 5;
/// Where it is this many times as fine, even a coarse grid that raises no bound is worth a search of sets.
const COARSENESS_FOR_SETS: i64 = 16;
/// A set of the search over suffixes takes about as long as this many nodes of a grid and its network.
const NODES_PER_SET: u64 = 4;
/// The same, against a finer coarse grid alone. A search that fails then wastes under half of that grid's time.
const NODES_PER_EARLY_SET: u64 = 64;
const BEAM_WIDTH: usize = 100;
/// A grid with fewer nodes is quick itself. One with more leads to a network whose steps are far slower than its own.
const NODES_FOR_HASTE: RangeInclusive<u64> = 700_000..=64_000_000;

/// How many sets are worth trying on `grid`, to spare a grid of `finer_grain`.
fn sets_worth(grid: &Grid<'_>, finer_grain: i64, nodes_per_set: u64) -> usize {
    let finer_nodes = grid.node_count() * (grid.timeline.grain / finer_grain) as u64;
    (finer_nodes / nodes_per_set) as usize
}

impl<'a> Proof<'a, '_> {
    pub(super) fn stages(&mut self) -> Result<Infallible, End> {
        let model = self.model;
        let exact_grain = Timeline::exact_grain(model);
        let mean_time = model.horizon / model.jobs.len() as i64;
        let network_fits = self.effort.networks
            && model.lengths.margin == 0
            && model.horizon <= u32::MAX.into()
            && Grid::bytes(model, exact_grain) <= self.memory;
        let mut coarse = None;
        let grains =
            self.effort.coarse_steps.iter().map(|steps| (mean_time / steps).max(exact_grain));
        let grains: Vec<i64> = grains
            .take_while(|&grain| {
                Grid::bytes(model, grain) <= self.memory
                    && !(network_fits && grain / COARSENESS < exact_grain)
            })
            .collect();
        let is_cheap = |grain: &i64| !network_fits || grain / COARSENESS_FOR_SETS >= exact_grain;
        let grain_for_sets = grains.iter().copied().rfind(is_cheap);
        for &grain in &grains {
            // A grid whose rounding dwarfs the gap cannot help, but suffixes need some grid.
            let timeline = Timeline::new(model, grain);
            let loss = timeline.rounding_loss(model, &best_sequence(model, self.search));
            let gap = self.cutoff() - self.proved_length();
            if loss / 3 > gap && grain_for_sets != Some(grain) {
                continue;
            }
            if let Some(grid) = &coarse
                && self.effort.sets_between_grids
            {
                self.search_on(grid, sets_worth(grid, grain, NODES_PER_EARLY_SET))?;
            }
            // The memory may not hold two grids.
            drop(coarse.take());
            coarse = Some(self.pruned_grid(timeline)?);
            if grain == exact_grain {
                break;
            }
        }
        if let Some(grid) = coarse
            && grain_for_sets.is_some()
        {
            // The sets may cost as much as the exact grid would.
            let most_sets = if network_fits {
                sets_worth(&grid, exact_grain, NODES_PER_SET)
            } else {
                usize::MAX
            };
            self.search_on(&grid, most_sets)?;
        }
        if network_fits { self.sublimate(exact_grain) } else { Err(End::OutOfMemory) }
    }

    /// Searches the sets with what memory `grid` leaves.
    pub(super) fn search_on(&mut self, grid: &Grid<'_>, most_sets: usize) -> Result<(), End> {
        self.search_suffixes(grid, &grid.timeline, self.memory_beside(grid), most_sets)
    }

    pub(super) fn memory_beside(&self, grid: &Grid<'_>) -> u64 {
        self.memory - Grid::bytes(self.model, grid.timeline.grain)
    }

    /// A grid whose bound has stalled, pruned with the best multipliers.
    pub(super) fn pruned_grid(&mut self, timeline: Timeline) -> Result<Grid<'a>, End> {
        self.search.set_stage("raising the bound on a grid of times");
        let mut grid = Grid::new(self.model, timeline, &self.order, self.search)?;
        if 2 * Grid::bytes(self.model, grid.timeline.grain) <= self.memory {
            grid.cells_for_a_core = self.effort.cells_for_a_core;
        }
        let sequence = best_sequence(self.model, self.search);
        let times: Vec<f64> = grid
            .timeline
            .steps
            .iter()
            .map(|&steps| steps as f64 * self.model.horizon as f64 / grid.timeline.len as f64)
            .collect();
        retime(self.model, &sequence, &mut self.multipliers, &self.times, &times);
        self.times = times;
        let patience = self.patience_on(&grid);
        self.ascend(&mut grid, patience)?;
        self.repair_and_prune(&mut grid)?;
        if self.follow_beam(&grid, &grid.timeline, self.memory_beside(&grid), BEAM_WIDTH)? {
            self.repair_and_prune(&mut grid)?;
        }
        Ok(grid)
    }

    fn patience_on(&self, grid: &Grid<'_>) -> Patience {
        if grid.timeline.grain != Timeline::exact_grain(self.model) {
            return ON_A_COARSE_GRID;
        }
        if NODES_FOR_HASTE.contains(&grid.node_count()) && !self.has_wide_gap() {
            BEFORE_A_QUICK_NETWORK
        } else {
            ON_THE_GRID
        }
    }

    /// Whether the bound is over 1% below the best cost, which is usual where few jobs are late.
    pub(super) fn has_wide_gap(&self) -> bool {
        self.best_cost() - self.search.lower_bound().unwrap_or(0) > self.best_cost() / 100
    }
}
