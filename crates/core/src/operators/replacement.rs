//! Who is in the next population.

use super::{Context, Members, Replacement, Tuned};
use crate::{JobId, Stop};

/// The indices in `range`, cheapest first and else in their order.
fn by_cost(candidates: Members<'_>, range: std::ops::Range<usize>) -> Vec<usize> {
    let mut indices: Vec<usize> = range.collect();
    indices.sort_by_key(|&index| candidates.costs()[index]);
    indices
}

/// The number of positions at which two sequences differ. A sum in 32 bits fills twice the vector
/// lanes that `count` would.
fn hamming_distance(one: &[JobId], other: &[JobId]) -> u32 {
    one.iter().zip(other).map(|(one, other)| u32::from(one != other)).sum()
}

/// The paper's: the best of the members and their offspring.
#[derive(Clone, Copy, Debug, Default)]
pub struct Elitist;

impl Replacement for Elitist {
    fn survivors(
        &mut self,
        candidates: Members<'_>,
        size: usize,
        _: &mut Context<'_, '_>,
    ) -> Result<Vec<usize>, Stop> {
        Ok(by_cost(candidates, 0..candidates.costs().len())[..size].into())
    }

    fn tuned(&self) -> Option<Tuned> {
        Some(Tuned(()))
    }
}

/// A few of the best members stay, and the best offspring take all other places.
#[derive(Clone, Copy, Debug)]
pub struct Generational {
    elites: usize,
}

impl Generational {
    /// `elites` members stay, and more if the offspring are too few.
    pub fn new(elites: usize) -> Self {
        Self { elites }
    }
}

impl Replacement for Generational {
    fn survivors(
        &mut self,
        candidates: Members<'_>,
        size: usize,
        _: &mut Context<'_, '_>,
    ) -> Result<Vec<usize>, Stop> {
        let elites = self.elites.min(size);
        let offspring = by_cost(candidates, size..candidates.costs().len());
        Ok((0..elites).chain(offspring).chain(elites..size).take(size).collect())
    }
}

/// Restricted tournament replacement (Harik 1995), which keeps a population diverse. A newcomer
/// meets a few random members, and replaces the one most like it if that costs more.
#[derive(Clone, Copy, Debug)]
pub struct Crowding {
    window: usize,
}

impl Crowding {
    /// Each newcomer meets `window` members, and at least one.
    pub fn new(window: usize) -> Self {
        Self { window }
    }
}

impl Replacement for Crowding {
    fn survivors(
        &mut self,
        candidates: Members<'_>,
        size: usize,
        context: &mut Context<'_, '_>,
    ) -> Result<Vec<usize>, Stop> {
        let costs = candidates.costs();
        let sequences: Vec<_> = (0..costs.len()).map(|index| candidates.sequence(index)).collect();
        let mut survivors: Vec<usize> = (0..size).collect();
        for (newcomer, own) in sequences.iter().enumerate().skip(size) {
            context.search().spend(0, self.window.saturating_mul(own.len()) / 4)?;
            let distance = |&place: &usize| hamming_distance(own, &sequences[survivors[place]]);
            let met = (0..self.window.max(1)).map(|_| context.rng().below(size));
            if let Some(nearest) = met.min_by_key(distance)
                && costs[newcomer] < costs[survivors[nearest]]
            {
                survivors[nearest] = newcomer;
            }
        }
        Ok(survivors)
    }
}
