//! The proof: ever tighter relaxations, until none of their paths can beat the best sequence.

mod bounding;

use std::convert::Infallible;

use smtwt_core::{Cost, Dynasearch, Prices, Search, Stop};

use self::bounding::{IN_THE_NETWORK, ON_A_COARSE_GRID, ON_THE_GRID, occurrences};
use crate::ascent::{first_multipliers, retime};
use crate::grid::Grid;
use crate::model::{Model, Rank};
use crate::network::{Limits, Network};
use crate::order::{Order, Window};
use crate::relaxation::Path;
use crate::suffixes::{Found, Prefixes, Suffixes};
use crate::timeline::Timeline;

/// Why the proof ends.
pub(crate) enum End {
    Proved,
    OutOfMemory,
    Stopped(Stop),
}

impl From<Stop> for End {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// Tests lower this, so that the later stages get work on small instances. Any effort is sound.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(crate) repairs: bool,
    /// Of one ascent.
    pub(crate) most_steps: usize,
    /// The mean steps of a job on each coarse grid.
    pub(crate) coarse_steps: &'static [i64],
    /// Whether a network is built where one can be.
    pub(crate) networks: bool,
    /// The sets that a first search of suffixes in a network may take. At 0 there is none.
    pub(crate) first_sets: usize,
}

impl Effort {
    pub(crate) const FULL: Self = Self {
        repairs: true,
        most_steps: usize::MAX,
        coarse_steps: &[64, 256, 1024, 4096],
        networks: true,
        first_sets: 8_000_000,
    };
}

/// Runs this long are tested for dominance once the first ascent is over and the network is small.
const RUN_LENGTH: usize = 5;
const NODES_OF_A_LARGE_GRID: u64 = 8_000_000;
const JOBS_PER_SPLIT: usize = 6;
const SPLITS_BETWEEN_ASCENTS: usize = 3;
/// A coarse grid is worth its while if the exact one is this many times as fine.
const COARSENESS: i64 = 5;
/// With more steps than this for a job, suffixes are searched before an exact grid is made.
const MOST_STEPS_FOR_A_NETWORK: i64 = 20_000;

pub(crate) struct Proof<'a, 'b> {
    pub(crate) effort: Effort,
    model: &'a Model,
    search: &'a mut Search<'b>,
    memory: u64,
    order: Order,
    /// Those of the best bound in the current relaxation.
    multipliers: Vec<i64>,
    /// What is known before any relaxation.
    first_windows: Vec<Window>,
    /// The processing times, as that relaxation rounds them.
    times: Vec<f64>,
}

impl<'a, 'b> Proof<'a, 'b> {
    /// `search` must hold a sequence.
    pub(crate) fn new(model: &'a Model, memory: u64, search: &'a mut Search<'b>) -> Self {
        let multipliers = first_multipliers(model, &best_sequence(model, search));
        Self {
            effort: Effort::FULL,
            model,
            search,
            memory,
            order: Order::new(model),
            first_windows: vec![Window { earliest: 0, latest: model.horizon }; model.jobs.len()],
            multipliers,
            times: model.jobs.iter().map(|job| job.processing_time as f64).collect(),
        }
    }

    /// The model must be the reduced one.
    pub(crate) fn begin_from(&mut self, prices: &Prices) {
        (self.multipliers, self.first_windows) =
            self.model.priced(self.search.instance(), prices, self.best_cost());
    }

    pub(crate) fn run(mut self) -> End {
        let Err(end) = self.stages();
        if matches!(end, End::Proved) {
            self.search.prove_bound(self.best_cost());
        }
        end
    }

    fn stages(&mut self) -> Result<Infallible, End> {
        self.deduce(&self.first_windows.clone())?;
        let (model, exact_grain) = (self.model, Timeline::exact_grain(self.model));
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
        let needs_suffixes = !network_fits || mean_time / exact_grain > MOST_STEPS_FOR_A_NETWORK;
        for &grain in &grains {
            // A grid whose rounding dwarfs the gap cannot help, but suffixes need some grid.
            let loss = Timeline::new(model, grain)
                .rounding_loss(model, &best_sequence(model, self.search));
            let gap = self.cutoff()
                - model.cutoff(self.search.lower_bound().unwrap_or(0).max(model.bound(0)));
            if loss / 3 > gap && !(needs_suffixes && grains.last() == Some(&grain)) {
                continue;
            }
            drop(coarse.take());
            coarse = Some((self.settled_grid(grain)?, Grid::bytes(model, grain)));
            if grain == exact_grain {
                break;
            }
        }
        if let Some((grid, bytes)) = coarse.filter(|_| needs_suffixes) {
            self.search_suffixes(&grid, &grid.timeline, self.memory - bytes, usize::MAX)?;
        }
        if network_fits { self.sublimate(exact_grain) } else { Err(End::OutOfMemory) }
    }

    /// A grid whose bound has stalled, pruned with the best multipliers.
    fn settled_grid(&mut self, grain: i64) -> Result<Grid<'a>, End> {
        self.search.set_stage("raising the bound on a grid of times");
        let mut grid = Grid::new(self.model, grain, &self.order, self.search)?;
        let sequence = best_sequence(self.model, self.search);
        let times: Vec<f64> = grid
            .timeline
            .steps
            .iter()
            .map(|&steps| steps as f64 * self.model.horizon as f64 / grid.timeline.len as f64)
            .collect();
        retime(self.model, &sequence, &mut self.multipliers, &self.times, &times);
        self.times = times;
        let is_exact = grain == Timeline::exact_grain(self.model);
        self.ascend(&mut grid, if is_exact { ON_THE_GRID } else { ON_A_COARSE_GRID })?;
        self.settle(&mut grid)?;
        Ok(grid)
    }

    /// Searches under a rising cutoff, so that each search which ends leaves a better bound. It
    /// returns if a search needs more than `memory` or `most_sets`.
    fn search_suffixes(
        &mut self,
        prefixes: &impl Prefixes,
        timeline: &Timeline,
        memory: u64,
        most_sets: usize,
    ) -> Result<(), End> {
        self.search.set_stage("searching sets of jobs, to close the gap");
        let mut proved =
            self.model.cutoff(self.search.lower_bound().unwrap_or(0).max(self.model.bound(0)));
        let (mut stride, mut effort) = ((self.cutoff() - proved) / 64 + 1, 0);
        loop {
            // A search that nearly closes the gap costs nearly as much as one that does.
            let cutoff =
                if self.cutoff() - proved < 2 * stride { self.cutoff() } else { proved + stride };
            let suffixes = Suffixes {
                model: self.model,
                timeline,
                prefixes,
                most_sets,
                order: &self.order,
                multipliers: &self.multipliers,
                memory,
            };
            let sets = match suffixes.search(cutoff, self.search)? {
                Found::TooMany => return Ok(()),
                Found::Nothing(sets) => sets,
                Found::Sequence(ranks) => {
                    self.search.evaluate(&self.model.sequence(&ranks)).map(|_| effort)?
                }
            };
            // No sequence within the cutoff beats the best one now.
            if cutoff >= self.cutoff() {
                return Err(End::Proved);
            }
            self.search.prove_bound(self.model.bound(cutoff));
            stride = match sets {
                _ if sets <= 4 * effort + 30_000 => 2 * stride,
                _ if sets > 30 * effort + 100_000 => stride / 2 + 1,
                _ => stride,
            };
            (proved, effort) = (cutoff, sets);
        }
    }

    fn sublimate(&mut self, grain: i64) -> Result<Infallible, End> {
        let mut network = self.first_network(grain)?;
        self.search.set_stage("raising the bound on a network");

        let mut most_sets = self.effort.first_sets;
        self.ascend(&mut network, IN_THE_NETWORK)?;
        loop {
            network.run_length = RUN_LENGTH;
            if most_sets > 0 {
                self.settle(&mut network)?;
                self.bound(&mut network, &self.multipliers.clone())?;
                let (prefixes, timeline) =
                    (network.prefixes(&self.multipliers, grain), Timeline::new(self.model, grain));
                self.search_suffixes(
                    &prefixes,
                    &timeline,
                    self.memory.saturating_sub(network.bytes() * 5 / 4),
                    most_sets,
                )?;
                most_sets = most_sets.saturating_mul(2);
            }
            self.search.set_stage("splitting the network, to close the gap");
            for _ in 0..SPLITS_BETWEEN_ASCENTS {
                let path = self.settle(&mut network)?;
                network = self.enforce(&network, &broken_jobs(&path, &network.node_counts()))?;
            }
            // A proof that drags on may be one that starts from too high a cost.
            if self.effort.repairs {
                Dynasearch::default().iterate(self.multipliers.len() as u64, self.search)?;
            }
            self.ascend(&mut network, IN_THE_NETWORK)?;
        }
    }

    /// What is left of the grid when its bound stalls.
    fn first_network(&mut self, grain: i64) -> Result<Network<'a>, End> {
        let (grid, memory) =
            (self.settled_grid(grain)?, self.memory - Grid::bytes(self.model, grain));
        // A wide gap on a large grid means few late jobs. Their sets are few, and the network is huge.
        let gap = self.best_cost() - self.search.lower_bound().unwrap_or(0);
        let tries_sets_first = self.effort.first_sets > 0
            && grid.node_count() > NODES_OF_A_LARGE_GRID
            && gap > self.best_cost() / 100;
        if tries_sets_first {
            self.search_suffixes(&grid, &grid.timeline, memory, usize::MAX)?;
        }
        self.search.set_stage("building a network");
        let network = Network::build(
            self.model,
            &grid,
            &self.order,
            &self.multipliers,
            self.limits(memory),
            self.search,
        )?;
        if network.is_none() && self.effort.first_sets > 0 && !tries_sets_first {
            self.search_suffixes(&grid, &grid.timeline, memory, usize::MAX)?;
        }
        network.ok_or(End::OutOfMemory)
    }

    /// A network whose paths hold the first few of `jobs` exactly once: as many as memory allows.
    fn enforce(&mut self, network: &Network<'a>, jobs: &[Rank]) -> Result<Network<'a>, End> {
        let limits = self.limits(self.memory.saturating_sub(network.bytes()));
        let mut count = jobs.len().min(JOBS_PER_SPLIT);
        while count > 0 {
            match network.split(
                &jobs[..count],
                &self.order,
                &self.multipliers,
                limits,
                self.search,
            )? {
                Some(split) => return Ok(split),
                None => count /= 2,
            }
        }
        Err(End::OutOfMemory)
    }

    fn limits(&self, memory: u64) -> Limits {
        Limits { length: self.cutoff() - self.multipliers.iter().sum::<i64>(), memory }
    }

    fn best_cost(&self) -> Cost {
        self.search.best().map_or(Cost::MAX, |(_, cost)| cost)
    }

    /// The longest that a path of a better sequence can be.
    fn cutoff(&self) -> i64 {
        self.model.cutoff(self.best_cost())
    }
}

fn best_sequence(model: &Model, search: &Search<'_>) -> Vec<Rank> {
    search.best().map(|(sequence, _)| model.ranks(sequence)).unwrap_or_default()
}

/// The jobs that `path` repeats or misses. Those with the fewest nodes come first, as enforcing
/// them splits the least.
fn broken_jobs(path: &Path, node_counts: &[usize]) -> Vec<Rank> {
    let counts = occurrences(path, node_counts.len());
    let mut jobs: Vec<Rank> =
        (0..counts.len() as Rank).filter(|&job| counts[usize::from(job)] != 1).collect();
    jobs.sort_by_key(|&job| node_counts[usize::from(job)]);
    jobs
}
