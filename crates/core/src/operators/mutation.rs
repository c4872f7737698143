//! Built-in mutations.

use super::Mutation;
use crate::{Instance, JobId, Rng};

/// The paper's order-based mutation: two jobs change places.
#[derive(Clone, Copy, Debug, Default)]
pub struct Swap;

impl Mutation for Swap {
    fn mutate(&mut self, sequence: &mut [JobId], _: &Instance, rng: &mut Rng) {
        let (first, second) = rng.two_below(sequence.len());
        sequence.swap(first, second);
    }
}
