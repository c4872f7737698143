//! The paper's crossover as an operator.

use super::{Crossover, Tuned};
use crate::kernel::{Mask, PortableCrossover};
use crate::{Instance, JobId, Rng};

/// Position-based crossover. Half the positions are drawn; there each child has the *other*
/// parent's jobs, and its own parent's order fills the rest. The GA runs it on vector kernels.
#[derive(Clone, Debug, Default)]
pub struct PositionBased {
    mask: Mask,
    crossover: PortableCrossover,
}

impl Crossover for PositionBased {
    fn cross(
        &mut self,
        parents: [&[JobId]; 2],
        children: [&mut [JobId]; 2],
        _: &Instance,
        rng: &mut Rng,
    ) {
        self.mask.draw_half(parents[0].len(), rng);
        self.crossover.cross(parents, &self.mask, children);
    }

    fn tuned(&self) -> Option<Tuned> {
        Some(Tuned(()))
    }
}
