//! Branch-free kernels in safe Rust, for any CPU and any instance.

use super::{Gene, Kernel, Mask};
use crate::{Cost, Instance};

/// Scratch space for position-based crossover.
#[derive(Clone, Debug, Default)]
pub(crate) struct PortableCrossover<G> {
    /// The kept positions, then the free ones in descending order.
    positions: Vec<u32>,
    is_free: Vec<u8>,
    free_jobs: Vec<G>,
}

impl<G: Gene> PortableCrossover<G> {
    pub(crate) fn cross(&mut self, parents: [&[G]; 2], mask: &Mask, children: [&mut [G]; 2]) {
        let len = parents[0].len();
        self.positions.resize(len, 0);
        self.is_free.resize(len, 0);
        self.free_jobs.resize(len, G::default());
        let (positions, is_free, free_jobs) =
            (&mut self.positions[..len], &mut self.is_free[..len], &mut self.free_jobs[..len]);

        let mut kept_count = 0;
        for position in 0..len {
            // Both ends are written; the wrong one is overwritten later.
            positions[kept_count] = position as u32;
            positions[len - 1 - (position - kept_count)] = position as u32;
            kept_count += usize::from(mask.contains(position));
        }
        let (kept, free) = positions.split_at(kept_count);

        for (own, child) in children.into_iter().enumerate() {
            child.copy_from_slice(parents[1 - own]);
            is_free.fill(1);
            for &position in kept {
                is_free[child[position as usize].index()] = 0;
            }
            let mut count = 0;
            for &job in parents[own] {
                free_jobs[count] = job;
                count += usize::from(is_free[job.index()]);
            }
            for (&position, &job) in free.iter().rev().zip(&*free_jobs) {
                child[position as usize] = job;
            }
        }
    }
}

pub(super) struct Portable<'a, G> {
    instance: &'a Instance,
    crossover: PortableCrossover<G>,
}

impl<'a, G: Gene> Portable<'a, G> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        Self { instance, crossover: PortableCrossover::default() }
    }
}

impl<G: Gene> Kernel for Portable<'_, G> {
    type Gene = G;

    fn width(&self) -> usize {
        self.instance.job_count()
    }

    fn cross(
        &mut self,
        parents: [&[G]; 2],
        mask: &Mask,
        [first, second]: [&mut [G]; 2],
    ) -> [Cost; 2] {
        self.crossover.cross(parents, mask, [first, second]);
        [self.cost(first), self.cost(second)]
    }

    fn cost(&self, chromosome: &[G]) -> Cost {
        self.instance.cost_of(chromosome.iter().map(|job| job.index()))
    }
}
