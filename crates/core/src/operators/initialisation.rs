//! The paper's first population.

use super::{Context, Initialisation};
use crate::{JobId, Stop};

/// A uniformly random sequence.
#[derive(Clone, Copy, Debug, Default)]
pub struct RandomOrder;

impl Initialisation for RandomOrder {
    fn initialise(
        &mut self,
        sequence: &mut [JobId],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop> {
        context.rng().shuffle(sequence);
        Ok(())
    }
}
