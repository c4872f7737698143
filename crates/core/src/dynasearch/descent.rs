//! Dynasearch steps until none lowers the cost.

use std::num::Wrapping;

use super::step::{Stepper, largest_value};
use crate::operators::LocalSearch;
use crate::{Cost, Features, JobId, Search, Stop};

/// Descent to a sequence that no set of independent swaps and insertions improves.
#[derive(Clone, Default)]
pub struct DynasearchDescent {
    narrow: Stepper<Wrapping<i32>>,
    wide: Stepper<Wrapping<i64>>,
    widest: Stepper<Wrapping<i128>>,
}

impl DynasearchDescent {
    /// One step, in the narrowest numbers that hold `largest`.
    pub(super) fn step(
        &mut self,
        sequence: &mut [JobId],
        largest: i128,
        search: &mut Search<'_>,
    ) -> (Cost, Result<(), Stop>) {
        let path = search.vector_path();
        if largest < i32::MAX.into() {
            path.vectorise(
                #[inline(always)]
                || self.narrow.step(sequence, search),
            )
        } else if largest < i64::MAX.into() {
            path.vectorise(
                #[inline(always)]
                || self.wide.step(sequence, search),
            )
        } else {
            self.widest.step(sequence, search)
        }
    }
}

impl LocalSearch for DynasearchDescent {
    fn improve(
        &mut self,
        sequence: &mut [JobId],
        mut cost: Cost,
        search: &mut Search<'_>,
    ) -> Result<Cost, Stop> {
        search.require_plain("dynasearch")?;
        search.check(sequence, "the start of a descent")?;
        let largest = largest_value(search.instance());
        loop {
            let (change, outcome) = self.step(sequence, largest, search);
            cost += change;
            search.offer(sequence.iter().copied(), cost);
            outcome?;
            if change == 0 {
                return Ok(cost);
            }
        }
    }

    fn advice(&self, _: Features) -> String {
        "dynasearch's moves must leave later jobs alone, so use `blocks`".into()
    }
}
