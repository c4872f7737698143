//! A generation's children and mutants.

use super::population::Pool;
use crate::operators::Offspring;

pub(super) struct Brood<G> {
    pub(super) pool: Pool<G>,
    /// For each that an operator made, the record that its `learn` will be given.
    pub(super) births: Vec<Option<Offspring>>,
}

impl<G> Brood<G> {
    /// Marks the records of the `survivors`, which are indices in the brood.
    pub(super) fn close(&mut self, survivors: impl Iterator<Item = usize>) {
        for index in survivors {
            if let Some(birth) = &mut self.births[index] {
                birth.survived = true;
            }
        }
    }

    /// Takes out the records in `range`, with their final costs.
    pub(super) fn offspring(
        &mut self,
        range: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = Offspring> {
        range.filter_map(|index| {
            Some(Offspring { cost: self.pool.costs[index], ..self.births[index].take()? })
        })
    }
}
