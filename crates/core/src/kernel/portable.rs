//! Branch-free kernels in safe Rust, for any CPU and any instance.

use std::marker::PhantomData;

use super::scalar::{ScalarJobs, for_each_unrolled};
use super::{Gene, Kernel, Mask};
use crate::{Cost, Instance, JobId};

/// Scratch space for position-based crossover. It holds no bytes, because scattered stores of
/// bytes take twice as long on AMD's CPUs.
#[derive(Clone, Debug, Default)]
pub(crate) struct PortableCrossover {
    free_positions: Vec<u32>,
    /// For each child, 1 for each job that it does not take from the other parent.
    is_free: [Vec<u32>; 2],
    /// For each child, those jobs in its own parent's order.
    free_jobs: [Vec<JobId>; 2],
}

impl PortableCrossover {
    pub(crate) fn cross<G: Gene>(
        &mut self,
        parents: [&[G]; 2],
        mask: &Mask,
        [first, second]: [&mut [G]; 2],
    ) {
        let len = parents[0].len();
        let parents = [parents[0], &parents[1][..len]];
        let first = &mut first[..len];
        let second = &mut second[..len];
        self.free_positions.resize(len, 0);
        let [first_is_free, second_is_free] = &mut self.is_free;
        for is_free in [&mut *first_is_free, second_is_free] {
            is_free.clear();
            is_free.resize(len, 0);
        }
        let free_count =
            mark_free_jobs(parents, mask, first_is_free, second_is_free, &mut self.free_positions);
        for (own, free_jobs) in self.free_jobs.iter_mut().enumerate() {
            free_jobs.resize(len, 0);
            list_free_jobs(parents[own], &self.is_free[own], free_jobs);
        }

        first.copy_from_slice(parents[1]);
        second.copy_from_slice(parents[0]);
        let free_jobs = self.free_jobs[0].iter().zip(&self.free_jobs[1]);
        for (&position, (&first_job, &second_job)) in
            self.free_positions[..free_count].iter().zip(free_jobs)
        {
            first[position as usize] = G::from_job(first_job);
            second[position as usize] = G::from_job(second_job);
        }
    }
}

// The two hot loops stay out of line, where each has all the registers to itself.

/// Lists the positions outside `mask`, and marks the other parent's job there as free for each child.
/// Returns how many positions there are.
#[inline(never)]
fn mark_free_jobs<G: Gene>(
    parents: [&[G]; 2],
    mask: &Mask,
    first_is_free: &mut [u32],
    second_is_free: &mut [u32],
    positions: &mut [u32],
) -> usize {
    let len = positions.len();
    let first = &parents[0][..len];
    let second = &parents[1][..len];
    let first_is_free = &mut first_is_free[..len];
    let second_is_free = &mut second_is_free[..len];
    let mut count = 0;
    for (start, &word) in (0..len).step_by(64).zip(mask.words()) {
        let mut free = !word & (u64::MAX >> (start + 64).saturating_sub(len));
        while free != 0 {
            let position = start + free.trailing_zeros() as usize;
            free &= free - 1;
            first_is_free[second[position].index()] = 1;
            second_is_free[first[position].index()] = 1;
            positions[count] = position as u32;
            count += 1;
        }
    }
    count
}

#[inline(never)]
fn list_free_jobs<G: Gene>(parent: &[G], is_free: &[u32], list: &mut [JobId]) {
    let is_free = &is_free[..list.len()];
    let mut count = 0;
    for_each_unrolled(parent, |job| {
        // A kept job is written too, but not counted, so the next overwrites it. That saves a branch.
        list[count] = job.into();
        count += is_free[job.index()] as usize;
    });
}

pub(super) struct Portable<G> {
    width: usize,
    jobs: ScalarJobs,
    crossover: PortableCrossover,
    gene: PhantomData<G>,
}

impl<G> Portable<G> {
    pub(super) fn new(instance: &Instance) -> Self {
        Self {
            width: instance.job_count(),
            jobs: ScalarJobs::new(instance),
            crossover: PortableCrossover::default(),
            gene: PhantomData,
        }
    }
}

impl<G: Gene> Kernel for Portable<G> {
    type Gene = G;

    fn width(&self) -> usize {
        self.width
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
        self.jobs.cost(chromosome)
    }
}
