//! A part of the plans, and the work that closes it or splits it.

use std::sync::Arc;

use smtwt_core::{Cost, JobId, Stop};

use super::ascent::Ascent;
use super::branching::{self, Split};
use super::grid::{Discretisation, Grid};
use super::network::{Labels, Network};
use super::sets::{self, Widths};
use super::windows::Windows;
use super::worker::Worker;

/// The widths of the search over sets, for each step that the ascent took for a job. With these it
/// takes about as long as the ascent did.
const PROOF_WIDTH_PER_STEP: f64 = 0.02;
const BEAM_WIDTH_PER_STEP: f64 = 0.001;
const LEAST_WIDTHS: Widths = Widths { proof: 100, beam: 10 };
/// So many splits of each kind are tried on the core, each part for so many passes.
const TRIED_SPLITS: usize = 3;
const TRIAL_PASSES: usize = 20;
/// The least that a part is taken to gain, as a share of the gap, so that the other part still counts.
const LEAST_GAIN: f64 = 0.01;
/// A finer grid is worth it once rounding explains this share of the gap.
const ROUNDING_SHARE: f64 = 0.3;
const REFINEMENT: i64 = 4;
/// A larger network is split before it is refined.
const MOST_ARCS_TO_REFINE: usize = 1_000_000;
const MOST_BYTES_OF_A_REFINEMENT: u64 = 200_000_000;
/// Finding the windows of a network takes about as long as this many passes.
const PASSES_FOR_WINDOWS: usize = 20;

#[derive(Clone)]
pub(super) struct Subproblem {
    /// If the canonical plan has been in this part since the root, it costs no less. Other plans may.
    pub(super) bound: Cost,
    pub(super) depth: usize,
    /// Shared with the other part of a split, until one of them is worked on.
    network: Arc<Network>,
    /// The split that is still to be applied to the network, and this part's answer.
    answer: Option<(Split, bool)>,
    ascent: Ascent,
    /// The steps of work that it has taken.
    spent: u64,
}

/// What has become of a subproblem.
pub(super) enum Progress {
    /// None of its plans is below the upper bound.
    Closed,
    Unfinished,
    Split(Split),
    /// It can be neither split nor closed within the memory.
    Stuck,
}

impl Subproblem {
    pub(super) fn new(network: Network, ascent: Ascent, bound: Cost) -> Self {
        Self { bound, depth: 0, network: Arc::new(network), answer: None, ascent, spent: 0 }
    }

    pub(super) fn bytes(&self) -> u64 {
        let grid = &self.network.grid;
        let grid_share = size_of_val(&grid.costs[..]) / Arc::strong_count(grid);
        let network_share = (self.network.bytes() + grid_share) / Arc::strong_count(&self.network);
        (network_share + self.ascent.bytes()) as u64
    }

    pub(super) fn workspace_bytes(&self) -> u64 {
        2 * Labels::BYTES_PER_CELL * self.network.grid.costs.len() as u64
    }

    pub(super) fn parts(&self, split: Split) -> [Self; 2] {
        let ascent = self.ascent.continued();
        [true, false].map(|answer| Self {
            bound: self.bound,
            depth: self.depth + 1,
            network: self.network.clone(),
            answer: Some((split, answer)),
            ascent: ascent.clone(),
            spent: 0,
        })
    }

    /// Works for about `slice` steps, or until the subproblem is closed or ready to be split.
    pub(super) fn advance(
        &mut self,
        slice: u64,
        best: &[JobId],
        worker: &mut Worker<'_>,
    ) -> Result<Progress, Stop> {
        if let Some((split, answer)) = self.answer {
            worker.meter.spend(self.network.size())?;
            self.network = Arc::new(split.part(answer, &self.network));
            self.answer = None;
        }
        while !self.ascent.is_level() {
            if worker.meter.spent() >= slice {
                self.spent += worker.meter.spent();
                return Ok(Progress::Unfinished);
            }
            let round = self.ascent.round(Arc::make_mut(&mut self.network), worker);
            self.bound = self.bound.max(worker.scale.least_cost(self.ascent.bound()));
            round?;
            if self.bound >= worker.upper {
                return Ok(Progress::Closed);
            }
        }
        self.spent += worker.meter.spent();
        let per_job = self.spent as f64 / worker.model.count() as f64;
        let proof = LEAST_WIDTHS.proof + (per_job * PROOF_WIDTH_PER_STEP) as usize;
        let beam = LEAST_WIDTHS.beam + (per_job * BEAM_WIDTH_PER_STEP) as usize;
        self.search_sets(Widths { proof, beam }, worker)?;
        if self.bound >= worker.upper {
            return Ok(Progress::Closed);
        }
        if self.refine(best, worker)? {
            return Ok(Progress::Unfinished);
        }
        if let Some(split) = self.choose_split(worker)? {
            return Ok(Progress::Split(split));
        }
        self.search_sets(Widths { proof: usize::MAX, beam }, worker)?;
        Ok(if self.bound >= worker.upper { Progress::Closed } else { Progress::Stuck })
    }

    /// Raises the bound by a search over sets, which may also find a better plan.
    pub(super) fn search_sets(
        &mut self,
        widths: Widths,
        worker: &mut Worker<'_>,
    ) -> Result<(), Stop> {
        let multipliers = self.ascent.multipliers(worker.model);
        worker.bound(&self.network, &multipliers)?;
        self.bound = self.bound.max(sets::search(&self.network, &multipliers, widths, worker)?);
        Ok(())
    }

    /// Of a few promising splits, the one whose parts gain most in a short climb on the core.
    fn choose_split(&self, worker: &mut Worker<'_>) -> Result<Option<Split>, Stop> {
        let paths = &self.ascent.paths;
        let mut splits = branching::by_time(paths, &self.network, worker.model);
        splits.truncate(TRIED_SPLITS);
        splits.extend(branching::by_successor(paths, worker.model).into_iter().take(TRIED_SPLITS));
        if splits.len() < 2 {
            return Ok(splits.pop());
        }
        let core = self.network.core();
        let trial = self.ascent.continued();
        let bound = f64::from(self.ascent.bound());
        let gap = f64::from(worker.cutoff()) - bound;
        let mut best_split = splits[0];
        let mut best_score = 0.0;
        for split in splits {
            let mut score = 1.0;
            for answer in [false, true] {
                worker.meter.spend(core.size())?;
                let part = split.part(answer, &core);
                let (_, length) = trial.clone().climb(&part, TRIAL_PASSES, worker)?;
                score *= ((f64::from(length) - bound) / gap).clamp(LEAST_GAIN, 1.0);
                if score <= best_score {
                    break;
                }
            }
            if score > best_score {
                best_split = split;
                best_score = score;
            }
        }
        Ok(Some(best_split))
    }

    /// Moves to a finer grid, if rounding explains much of the gap and the network stays small.
    fn refine(&mut self, best: &[JobId], worker: &mut Worker<'_>) -> Result<bool, Stop> {
        let model = worker.model;
        let discretisation = self.network.grid.discretisation;
        let gap = worker.upper - self.bound;
        if discretisation.step == 1
            || (discretisation.loss(model, best) as f64) < ROUNDING_SHARE * gap as f64
        {
            return Ok(false);
        }
        if self.network.arc_count() > MOST_ARCS_TO_REFINE {
            return Ok(false);
        }
        worker.meter.spend(PASSES_FOR_WINDOWS * self.network.size())?;
        let times = self.network.windows(model).intersection(&Windows::first(model, worker.upper));
        let finer = Discretisation::new(model, (discretisation.step / REFINEMENT).max(1));
        let steps = finer.steps(model, &times);
        let cells = Grid::cells_for(model, &steps);
        let arcs = Network::arcs_for(&steps);
        let most_bytes = worker.memory.min(MOST_BYTES_OF_A_REFINEMENT);
        if super::bytes_for(cells, arcs) > most_bytes {
            return Ok(false);
        }
        let grid = Grid::new(model, finer, &steps, worker.scale);
        let Some(network) = Network::new(model, grid, &steps, most_bytes, &mut worker.meter)?
        else {
            return Ok(false);
        };
        self.network = Arc::new(network);
        self.ascent = self.ascent.continued();
        self.spent = 0;
        Ok(true)
    }
}
