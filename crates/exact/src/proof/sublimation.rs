//! The last stage: a network, split until its paths are sequences.

use std::convert::Infallible;

use smtwt_core::{Dynasearch, Stop};

use super::ascending::IN_THE_NETWORK;
use super::bounding::occurrences;
use super::{End, Proof};
use crate::grid::Grid;
use crate::model::Rank;
use crate::network::{Limits, Network, NetworkEnds, NetworkPrefixes};
use crate::relaxation::Path;
use crate::timeline::Timeline;

/// Runs this long are tested for dominance once the first ascent is over and the network is small.
const RUN_LENGTH: usize = 5;
const NODES_OF_A_LARGE_GRID: u64 = 8_000_000;
const FIRST_BEAM_WIDTH: usize = 800;
const JOBS_PER_SPLIT: usize = 6;
const SPLITS_BETWEEN_ASCENTS: usize = 3;
/// The same, where sets are searched after each ascent.
const SPLITS_BETWEEN_SEARCHES: usize = 2;

impl<'a> Proof<'a, '_> {
    pub(super) fn sublimate(&mut self, grain: i64) -> Result<Infallible, End> {
        let mut network = self.first_network(grain)?;
        network.arcs_for_a_core = self.effort.arcs_for_a_core;
        network.memory_with_a_core = self.memory;
        self.search.set_stage("raising the bound on a network");

        let mut most_sets = self.effort.first_sets;
        let mut beam_width = FIRST_BEAM_WIDTH;
        let timeline = Timeline::new(self.model, grain);
        self.ascend(&mut network, IN_THE_NETWORK)?;
        loop {
            network.run_length = RUN_LENGTH;
            if most_sets > 0 {
                self.follow_beam_in(&mut network, &timeline, beam_width)?;
                self.search_in(&mut network, &timeline, most_sets)?;
                most_sets = most_sets.saturating_mul(2);
                beam_width = beam_width.saturating_mul(2);
            }
            self.search.set_stage("splitting the network, to close the gap");
            let splits =
                if most_sets > 0 { SPLITS_BETWEEN_SEARCHES } else { SPLITS_BETWEEN_ASCENTS };
            for _ in 0..splits {
                let path = self.repair_and_prune(&mut network)?;
                match self.enforce(&network, &broken_jobs(&path, &network.node_counts())) {
                    Err(End::OutOfMemory) if most_sets > 0 => {
                        // The sets were limited only because splitting seemed the quicker way.
                        self.search_in(&mut network, &timeline, usize::MAX)?;
                        return Err(End::OutOfMemory);
                    }
                    split => network = split?,
                }
            }
            // A proof may be slow because the best known cost is too high. Beams mend that sooner.
            if self.effort.repairs && most_sets == 0 {
                Dynasearch::default().iterate(self.multipliers.len() as u64, self.search)?;
            }
            self.ascend(&mut network, IN_THE_NETWORK)?;
        }
    }

    fn follow_beam_in(
        &mut self,
        network: &mut Network<'a>,
        timeline: &Timeline,
        width: usize,
    ) -> Result<(), End> {
        let (prefixes, memory) = self.prefixes_and_free_memory(network, timeline)?;
        self.follow_beam(&prefixes, timeline, memory, width).map(drop)
    }

    /// Prunes the network, and searches the sets with what memory it leaves.
    fn search_in(
        &mut self,
        network: &mut Network<'a>,
        timeline: &Timeline,
        most_sets: usize,
    ) -> Result<(), End> {
        self.repair_and_prune(network)?;
        let (prefixes, memory) = self.prefixes_and_free_memory(network, timeline)?;
        self.search_suffixes(&prefixes, timeline, memory, most_sets)
    }

    fn prefixes_and_free_memory(
        &mut self,
        network: &mut Network<'a>,
        timeline: &Timeline,
    ) -> Result<(NetworkPrefixes, u64), End> {
        self.bound(network, &self.multipliers.clone())?;
        let prefixes = network.prefixes(&self.multipliers, timeline.grain);
        Ok((prefixes, self.memory.saturating_sub(network.bytes() * 5 / 4)))
    }

    /// What is left of the grid when its bound stalls.
    fn first_network(&mut self, grain: i64) -> Result<Network<'a>, End> {
        let grid = self.pruned_grid(Timeline::new(self.model, grain))?;
        // A wide gap on a large grid means few late jobs. Their sets are few, and the network is huge.
        let tries_sets_first = self.effort.first_sets > 0
            && grid.node_count() > NODES_OF_A_LARGE_GRID
            && self.has_wide_gap();
        if tries_sets_first {
            self.search_on(&grid, usize::MAX)?;
        }
        self.search.set_stage("building a network");
        let network = self.network_of(&grid)?;
        if network.is_none() && self.effort.first_sets > 0 && !tries_sets_first {
            self.search_on(&grid, usize::MAX)?;
        }
        network.ok_or(End::OutOfMemory)
    }

    /// `None` if it outgrows the memory.
    fn network_of(&mut self, grid: &Grid<'_>) -> Result<Option<Network<'a>>, Stop> {
        let memory = self.memory_beside(grid);
        let limits = self.limits(memory);
        let Self { model, order, multipliers, search, effort, .. } = self;
        let timeline = &grid.timeline;
        if !effort.network_ends {
            return Network::build(model, timeline, grid, order, multipliers, limits, search);
        }
        let Some(ends) = NetworkEnds::new(model, grid, order, multipliers, limits, search)? else {
            return Ok(None);
        };
        let limits = Limits { memory: memory - ends.bytes(), ..limits };
        Network::build(model, timeline, &ends, order, multipliers, limits, search)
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
