//! A generation's children and mutants.

use super::population::Pool;
use crate::operators::Offspring;

pub(super) struct Brood<G> {
    pub(super) pool: Pool<G>,
    /// What to tell the operator that made each, if one did.
    pub(super) births: Vec<Option<Offspring>>,
}

impl<G> Brood<G> {
    /// Completes the births once it is known which of the brood are `survivors`.
    pub(super) fn close(&mut self, survivors: impl Iterator<Item = usize>) {
        for index in survivors {
            if let Some(birth) = &mut self.births[index] {
                birth.survived = true;
            }
        }
    }

    /// Takes the births in `range`.
    pub(super) fn offspring(
        &mut self,
        range: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = Offspring> {
        range.filter_map(|index| {
            Some(Offspring { cost: self.pool.costs[index], ..self.births[index].take()? })
        })
    }
}
