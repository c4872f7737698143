//! The proof: ever tighter relaxations, until none of their paths can beat the best sequence.

use std::convert::Infallible;

use smtwt_core::{Cost, Dynasearch, JobId, Search, Stop};

use crate::ascent::{Ascent, first_multipliers};
use crate::grid::Grid;
use crate::model::{Model, Rank};
use crate::network::{Limits, Network};
use crate::order::{Order, Window};
use crate::relaxation::{Path, Relaxation};
use crate::repair::repair;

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
}

impl Effort {
    pub(crate) const FULL: Self = Self { repairs: true, most_steps: usize::MAX };
}

/// How long the multipliers of one relaxation are worked on.
#[derive(Clone, Copy)]
struct Patience {
    /// Progress is judged over this many steps for each job, and ten more.
    steps_per_job: f64,
    /// Those steps must close this share of the gap.
    least_progress: f64,
    /// Pruning is due when the gap has shrunk to this share of what it last was.
    pruning_share: f64,
}

const ON_THE_GRID: Patience =
    Patience { steps_per_job: 0.1, least_progress: 0.03, pruning_share: 0.7 };
const IN_THE_NETWORK: Patience =
    Patience { steps_per_job: 0.15, least_progress: 0.01, pruning_share: 0.85 };
const STEPS_BETWEEN_REPAIRS: usize = 40;
const ROUNDS_OF_DEDUCTION: usize = 4;
/// Runs this long are tested for dominance once the first ascent is over and the network is small.
const RUN_LENGTH: usize = 5;
const JOBS_PER_SPLIT: usize = 6;
const SPLITS_BETWEEN_ASCENTS: usize = 3;

pub(crate) struct Proof<'a, 'b> {
    pub(crate) effort: Effort,
    model: &'a Model,
    search: &'a mut Search<'b>,
    memory: u64,
    order: Order,
    /// Those of the best bound in the current relaxation.
    multipliers: Vec<i64>,
}

impl<'a, 'b> Proof<'a, 'b> {
    /// `search` must hold a sequence.
    pub(crate) fn new(model: &'a Model, memory: u64, search: &'a mut Search<'b>) -> Self {
        let multipliers = first_multipliers(model, &best_sequence(model, search));
        Self { effort: Effort::FULL, model, search, memory, order: Order::new(model), multipliers }
    }

    pub(crate) fn run(mut self) -> End {
        let Err(end) = self.stages();
        if matches!(end, End::Proved) {
            self.search.prove_bound(self.best_cost());
        }
        end
    }

    fn stages(&mut self) -> Result<Infallible, End> {
        let mut network = self.first_network()?;
        self.ascend(&mut network, IN_THE_NETWORK)?;
        network.run_length = RUN_LENGTH;
        loop {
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
    fn first_network(&mut self) -> Result<Network<'a>, End> {
        self.deduce(&self.order.windows.clone())?;
        let memory = self.memory.checked_sub(Grid::bytes(self.model)).ok_or(End::OutOfMemory)?;
        let mut grid = Grid::new(self.model, &self.order, self.search)?;
        self.ascend(&mut grid, ON_THE_GRID)?;
        self.settle(&mut grid)?;
        let limits = self.limits(memory);
        Network::build(self.model, &grid, &self.order, &self.multipliers, limits, self.search)?
            .ok_or(End::OutOfMemory)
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

    /// Raises the bound until it stalls, and prunes as the gap narrows.
    fn ascend(&mut self, relaxation: &mut impl Relaxation, patience: Patience) -> Result<(), End> {
        let span = 10 + (patience.steps_per_job * self.multipliers.len() as f64) as usize;
        let mut ascent =
            Ascent::new(self.model, &best_sequence(self.model, self.search), &self.multipliers);
        let (mut best, mut history, mut pruned_at) = (i64::MIN, Vec::new(), f64::INFINITY);
        for step in 0..self.effort.most_steps {
            let multipliers = ascent.multipliers();
            let path = self.bound(relaxation, &multipliers)?;
            if (step + 1).is_multiple_of(STEPS_BETWEEN_REPAIRS) {
                self.repair(&path)?;
            }
            let (improved, gap) = (path.length > best, self.cutoff() - path.length);
            if improved {
                (best, self.multipliers) = (path.length, multipliers);
                if (gap as f64) < patience.pruning_share * pruned_at {
                    self.prune(relaxation)?;
                    pruned_at = gap as f64;
                }
            }
            // A repair may have brought the best cost down to an earlier bound.
            if best > self.cutoff() {
                return Err(End::Proved);
            }
            history.push(best);
            if let Some(earlier) = step.checked_sub(span).map(|step| history[step])
                && (best - earlier) as f64
                    <= patience.least_progress * (self.cutoff() - earlier) as f64
            {
                break;
            }
            ascent.step(&path.jobs, gap + self.model.scale, improved);
        }
        Ok(())
    }

    /// Prunes with the best multipliers, and returns the shortest path before that.
    fn settle(&mut self, relaxation: &mut impl Relaxation) -> Result<Path, End> {
        let path = self.bound(relaxation, &self.multipliers.clone())?;
        self.repair(&path)?;
        self.prune(relaxation)?;
        Ok(path)
    }

    fn repair(&mut self, path: &Path) -> Result<(), Stop> {
        if self.effort.repairs { repair(self.model, &path.jobs, self.search) } else { Ok(()) }
    }

    /// Finds the shortest path and records its bound.
    fn bound(
        &mut self,
        relaxation: &mut impl Relaxation,
        multipliers: &[i64],
    ) -> Result<Path, End> {
        let path = relaxation.shortest_path(multipliers, self.search)?.ok_or(End::Proved)?;
        if occurrences(&path, self.model.jobs.len()).iter().all(|&count| count == 1) {
            let sequence: Vec<JobId> =
                path.jobs.iter().map(|&job| self.model.ids[usize::from(job)]).collect();
            self.search.evaluate(&sequence)?;
        }
        if path.length > self.cutoff() {
            return Err(End::Proved);
        }
        let rounded_up = (path.length + self.model.scale - 1).div_euclid(self.model.scale);
        self.search.prove_bound(rounded_up.max(0) + self.model.offset);
        Ok(path)
    }

    fn prune(&mut self, relaxation: &mut impl Relaxation) -> Result<(), End> {
        let windows = relaxation.prune(&self.multipliers, self.cutoff(), self.search)?;
        self.deduce(&windows)?;
        relaxation.restrict(&self.order);
        Ok(())
    }

    fn deduce(&mut self, windows: &[Window]) -> Result<(), End> {
        for _ in 0..ROUNDS_OF_DEDUCTION {
            self.search.spend(0, windows.len().pow(2))?;
            if !self.order.tighten(self.model, windows).ok_or(End::Proved)? {
                break;
            }
        }
        Ok(())
    }

    fn limits(&self, memory: u64) -> Limits {
        Limits { length: self.cutoff() - self.multipliers.iter().sum::<i64>(), memory }
    }

    fn best_cost(&self) -> Cost {
        self.search.best().map_or(Cost::MAX, |(_, cost)| cost)
    }

    /// The longest that a path of a better sequence can be.
    fn cutoff(&self) -> i64 {
        (self.best_cost() - self.model.offset - 1) * self.model.scale
    }
}

fn best_sequence(model: &Model, search: &Search<'_>) -> Vec<Rank> {
    search.best().map(|(sequence, _)| model.ranks(sequence)).unwrap_or_default()
}

fn occurrences(path: &Path, jobs: usize) -> Vec<u32> {
    let mut counts = vec![0; jobs];
    path.jobs.iter().for_each(|&job| counts[usize::from(job)] += 1);
    counts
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
