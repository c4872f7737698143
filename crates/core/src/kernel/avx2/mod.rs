//! AVX2 kernels.
//!
//! `array::map` is avoided throughout: it cannot inline a closure that has target features.

mod evaluation;
mod job_set;
mod shuffle;

pub(super) use evaluation::Evaluator;
use job_set::{FEW_JOBS, JobSet, OFFSET_SHIFT};

use super::{Kernel, Mask};
use crate::{Cost, Instance, Rng};

/// The genes in a vector.
const BLOCK: usize = 16;

/// Exists only where the CPU has AVX2, POPCNT and BMI2.
pub(super) struct Avx2 {
    width: usize,
    evaluator: Evaluator,
    /// For each child, the jobs that it takes from the other parent. Few jobs need only a register.
    kept: Option<[JobSet; 2]>,
    /// For each child, its kept jobs and later its free ones, packed to the front.
    lists: [Vec<u16>; 2],
    /// For each child, a bit for each free gene of its own parent.
    free: [Vec<[u8; 2]>; 2],
}

impl Avx2 {
    pub(super) fn new(instance: &Instance) -> Option<Self> {
        let width = instance.job_count().next_multiple_of(BLOCK);
        Some(Self {
            width,
            evaluator: Evaluator::new(instance)?,
            kept: (width > FEW_JOBS).then(|| [JobSet::new(width), JobSet::new(width)]),
            lists: [vec![0; width], vec![0; width]],
            free: [vec![[0; 2]; width / BLOCK], vec![[0; 2]; width / BLOCK]],
        })
    }

    /// The two children go through each phase together, so that the CPU can overlap their latencies.
    #[target_feature(enable = "avx2,popcnt,bmi2")]
    fn cross_vectors(&mut self, parents: [&[u16]; 2], mask: &[u64], children: [&mut [u16]; 2]) {
        // SAFETY: these are the words' own bytes, which x86 stores lowest first.
        let mask =
            unsafe { std::slice::from_raw_parts(mask.as_ptr().cast::<[u8; 2]>(), 4 * mask.len()) };
        let mask = &mask[..self.width / BLOCK];
        let [first_list, second_list] = &mut self.lists;
        let others = [parents[1], parents[0]];
        if let Some(kept) = &mut self.kept {
            let count = shuffle::compress::<2, 0>(others, mask, [first_list, second_list]);
            for (kept, list) in kept.iter_mut().zip(&self.lists) {
                kept.assign(&list[..count]);
            }
            for (own, parent) in parents.into_iter().enumerate() {
                kept[own].flag_missing(parent.as_chunks().0, &mut self.free[own]);
            }
        } else {
            let count =
                shuffle::compress::<2, OFFSET_SHIFT>(others, mask, [first_list, second_list]);
            let kept =
                [job_set::union(&first_list[..count]), job_set::union(&second_list[..count])];
            for (own, parent) in parents.into_iter().enumerate() {
                job_set::flag_outside(kept[own], parent.as_chunks().0, &mut self.free[own]);
            }
        }
        for (own, parent) in parents.into_iter().enumerate() {
            shuffle::compress::<1, 0>([parent], &self.free[own], [&mut self.lists[own]]);
        }
        shuffle::expand(others, mask, [&self.lists[0], &self.lists[1]], children);
    }
}

impl Kernel for Avx2 {
    type Gene = u16;

    fn width(&self) -> usize {
        self.width
    }

    fn draw_mask(&self, mask: &mut Mask, jobs: usize, rng: &mut Rng) {
        // SAFETY: `new` found the CPU features.
        unsafe { draw_half(mask, jobs, rng) }
    }

    fn cross(
        &mut self,
        parents: [&[u16]; 2],
        mask: &Mask,
        [first, second]: [&mut [u16]; 2],
    ) -> [Cost; 2] {
        // SAFETY: `new` found the CPU features.
        unsafe { self.cross_vectors(parents, mask.words(), [first, second]) };
        self.evaluator.costs([first, second])
    }

    fn cost(&self, chromosome: &[u16]) -> Cost {
        self.evaluator.cost(chromosome)
    }
}

#[target_feature(enable = "avx2,popcnt,bmi2")]
pub(super) fn draw_half(mask: &mut Mask, jobs: usize, rng: &mut Rng) {
    mask.draw_half(jobs, rng);
}
