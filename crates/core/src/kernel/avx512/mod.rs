//! AVX-512 kernels. Genes are bytes where the jobs allow it, which halves the work.

mod block;
mod evaluation;
mod job_set;
mod setups;

use block::{BLOCK, Block};
use evaluation::{Tables, Tally};
use job_set::JobSet;
use setups::NarrowSetups;

use super::avx2::{self, Evaluator};
use super::narrow::NarrowJobs;
use super::{Gene, Kernel, Mask, VectorPath};
use crate::{Cost, Instance, Rng};

/// The jobs that one byte permute of two vectors covers.
const PAGE: usize = 128;

/// For fewer than `PAGE * PAGES` jobs. Exists only where the CPU has [`VectorPath::Avx512`].
pub(super) struct Avx512<G, const PAGES: usize> {
    width: usize,
    narrow: Option<(NarrowJobs, Box<Tables<PAGES>>)>,
    narrow_setups: Option<NarrowSetups<PAGES>>,
    /// For any other instance.
    evaluator: Evaluator,
    /// For each child, its kept jobs and later its free ones, packed to the front.
    lists: [Vec<G>; 2],
}

impl<G: Gene, const PAGES: usize> Avx512<G, PAGES> {
    pub(super) fn new(instance: &Instance) -> Option<Self> {
        if !VectorPath::Avx512.is_available() || instance.job_count() >= PAGE * PAGES {
            return None;
        }
        let width = instance.job_count().next_multiple_of(BLOCK);
        let narrow = NarrowJobs::new(instance).map(|narrow| {
            let tables = Tables::new(&narrow);
            (narrow, tables)
        });
        Some(Self {
            width,
            narrow,
            narrow_setups: NarrowSetups::new(instance),
            evaluator: Evaluator::new(instance)?,
            lists: [vec![G::default(); width], vec![G::default(); width]],
        })
    }

    /// The two children go through each phase together, so that the CPU can overlap their latencies.
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,gfni,popcnt,bmi2")]
    fn cross_vectors(
        &mut self,
        parents: [&[G]; 2],
        mask: &[u64],
        children: [&mut [G]; 2],
    ) -> [Cost; 2] {
        let width = self.width;
        let [first, second] = children;
        let parents = [parents[0][..width].as_chunks().0, parents[1][..width].as_chunks().0];
        let children = [first[..width].as_chunks_mut().0, second[..width].as_chunks_mut().0];
        let [first_list, second_list] = &mut self.lists;
        let lists = [&mut first_list[..width], &mut second_list[..width]];
        let mask = &mask[..width / BLOCK];

        let mut count = 0;
        for (block, &bits) in mask.iter().enumerate() {
            Block::load(&parents[1][block]).append(bits, &mut lists[0][count..]);
            count += Block::load(&parents[0][block]).append(bits, &mut lists[1][count..]);
        }
        let kept = [JobSet::<PAGES>::of(lists[0], count), JobSet::of(lists[1], count)];
        let mut counts = [0; 2];
        for blocks in parents[0].iter().zip(parents[1]) {
            for (own, genes) in <[_; 2]>::from(blocks).into_iter().enumerate() {
                let genes = Block::load(genes);
                counts[own] += genes.append(kept[own].lacks(genes), &mut lists[own][counts[own]..]);
            }
        }
        let mut taken = 0;
        let mut tallies = [Tally::new(); 2];
        for (block, &bits) in mask.iter().enumerate() {
            for own in 0..2 {
                let genes =
                    Block::load(&parents[1 - own][block]).filled(!bits, &lists[own][taken..]);
                genes.store(&mut children[own][block]);
                if let Some((_, tables)) = &self.narrow {
                    tallies[own].add(genes, tables);
                }
            }
            taken += bits.count_zeros() as usize;
        }
        match &self.narrow {
            Some((narrow, _)) => [
                narrow.finish(tallies[0].weighted_ends()),
                narrow.finish(tallies[1].weighted_ends()),
            ],
            None if let Some(setups) = &self.narrow_setups => {
                [setups.cost(first), setups.cost(second)]
            }
            None => self.evaluator.costs([first, second]),
        }
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    fn weighted_ends(chromosome: &[G], tables: &Tables<PAGES>) -> i32 {
        let mut tally = Tally::new();
        for genes in chromosome.as_chunks().0 {
            tally.add(Block::load(genes), tables);
        }
        tally.weighted_ends()
    }
}

impl<G: Gene, const PAGES: usize> Kernel for Avx512<G, PAGES> {
    type Gene = G;

    fn width(&self) -> usize {
        self.width
    }

    fn draw_mask(&self, mask: &mut Mask, jobs: usize, rng: &mut Rng) {
        // SAFETY: `new` found the CPU features.
        unsafe { avx2::draw_half(mask, jobs, rng) }
    }

    fn cross(&mut self, parents: [&[G]; 2], mask: &Mask, children: [&mut [G]; 2]) -> [Cost; 2] {
        // SAFETY: `new` found the CPU features.
        unsafe { self.cross_vectors(parents, mask.words(), children) }
    }

    fn cost(&self, chromosome: &[G]) -> Cost {
        match &self.narrow {
            Some((narrow, tables)) => {
                // SAFETY: `new` found the CPU features.
                narrow.finish(unsafe { Self::weighted_ends(chromosome, tables) })
            }
            // SAFETY: `new` found the CPU features.
            None if let Some(setups) = &self.narrow_setups => unsafe { setups.cost(chromosome) },
            None => self.evaluator.cost(chromosome),
        }
    }
}
