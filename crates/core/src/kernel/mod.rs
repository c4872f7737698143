//! The GA's inner loops, position-based crossover and cost, once for each vector path.
//!
//! This is the only place with `unsafe`. No kernel's memory safety depends on its input being a
//! permutation: tables cover every value of a gene, and offsets are bounded by lengths.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx512;
#[allow(unsafe_code)]
mod dispatch;
mod mask;
#[cfg(target_arch = "x86_64")]
mod narrow;
mod path;
mod portable;
mod scalar;
#[cfg(test)]
mod tests;
mod timed;
#[cfg(target_arch = "x86_64")]
mod wide;

pub(crate) use mask::Mask;
pub use path::VectorPath;
pub(crate) use portable::PortableCrossover;

use crate::{Cost, Instance, JobId, Rng};

/// A job number as a kernel stores it.
pub(crate) trait Gene: Copy + Default + Eq + Into<JobId> {
    /// `job` must fit.
    fn from_job(job: JobId) -> Self;

    #[inline(always)]
    fn index(self) -> usize {
        self.into() as usize
    }
}

macro_rules! gene {
    ($($integer:ty),*) => {$(
        impl Gene for $integer {
            #[inline(always)]
            fn from_job(job: JobId) -> Self {
                job as Self
            }
        }
    )*};
}

gene!(u8, u16, u32);

#[inline(always)]
pub(crate) fn encode<G: Gene>(sequence: &[JobId], chromosome: &mut [G]) {
    chromosome.iter_mut().zip(sequence).for_each(|(gene, &job)| *gene = G::from_job(job));
}

#[inline(always)]
pub(crate) fn decode<G: Gene>(chromosome: &[G], sequence: &mut [JobId]) {
    sequence.iter_mut().zip(chromosome).for_each(|(job, &gene)| *job = gene.into());
}

/// Crossover and cost for one instance of n jobs. A chromosome is a sequence padded to
/// [`width`](Self::width) genes with the id n, which no job has.
pub(crate) trait Kernel {
    type Gene: Gene;

    fn width(&self) -> usize;

    /// [`Mask::draw_half`], compiled for the kernel's instructions.
    fn draw_mask(&self, mask: &mut Mask, jobs: usize, rng: &mut Rng) {
        mask.draw_half(jobs, rng);
    }

    /// Each child has the other parent's genes under `mask`, and the rest in its own parent's order.
    /// Returns their costs.
    fn cross(
        &mut self,
        parents: [&[Self::Gene]; 2],
        mask: &Mask,
        children: [&mut [Self::Gene]; 2],
    ) -> [Cost; 2];

    fn cost(&self, chromosome: &[Self::Gene]) -> Cost;
}

/// Code that is generic over the gene. A call through `dyn` for each pair of children costs nothing
/// that shows, and a copy of the GA for each kernel would lengthen the build.
pub(crate) trait KernelUser {
    type Output;

    fn run<G: Gene>(self, kernel: &mut dyn Kernel<Gene = G>) -> Self::Output;
}

/// Runs `user` on the fastest kernel that `path` allows and `instance` fits.
pub(crate) fn with_kernel<U: KernelUser>(
    instance: &Instance,
    path: VectorPath,
    user: U,
) -> U::Output {
    if instance.job_count() > usize::from(u16::MAX) {
        return user.run(&mut portable::Portable::<u32>::new(instance));
    }
    #[cfg(target_arch = "x86_64")]
    {
        if path == VectorPath::Avx512 {
            use avx512::Avx512;
            if let Some(mut kernel) = Avx512::<u8, 1>::new(instance) {
                return user.run(&mut kernel);
            } else if let Some(mut kernel) = Avx512::<u8, 2>::new(instance) {
                return user.run(&mut kernel);
            } else if let Some(mut kernel) = Avx512::<u16, 4>::new(instance) {
                return user.run(&mut kernel);
            } else if let Some(mut kernel) = Avx512::<u16, 8>::new(instance) {
                return user.run(&mut kernel);
            }
        }
        if path != VectorPath::Scalar
            && let Some(mut kernel) = avx2::Avx2::new(instance)
        {
            return user.run(&mut kernel);
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = path;
    user.run(&mut portable::Portable::<u16>::new(instance))
}
