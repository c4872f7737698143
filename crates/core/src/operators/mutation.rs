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

/// One job moves to another position.
#[derive(Clone, Copy, Debug, Default)]
pub struct Insertion;

impl Mutation for Insertion {
    fn mutate(&mut self, sequence: &mut [JobId], _: &Instance, rng: &mut Rng) {
        match rng.two_below(sequence.len()) {
            (from, to) if from < to => sequence[from..=to].rotate_left(1),
            (from, to) => sequence[to..=from].rotate_right(1),
        }
    }
}

/// The jobs from one position to another are reversed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Inversion;

impl Mutation for Inversion {
    fn mutate(&mut self, sequence: &mut [JobId], _: &Instance, rng: &mut Rng) {
        stretch(sequence, rng).reverse();
    }
}

/// The jobs from one position to another are shuffled.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scramble;

impl Mutation for Scramble {
    fn mutate(&mut self, sequence: &mut [JobId], _: &Instance, rng: &mut Rng) {
        let stretch = stretch(sequence, rng);
        rng.shuffle(stretch);
    }
}

fn stretch<'a>(sequence: &'a mut [JobId], rng: &mut Rng) -> &'a mut [JobId] {
    let (first, second) = rng.two_below(sequence.len());
    &mut sequence[first.min(second)..=first.max(second)]
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// What `mutation` makes of 1 to 10 under the seeds that draw these two positions.
    fn outcomes(mut mutation: impl Mutation, positions: (usize, usize)) -> BTreeSet<[JobId; 10]> {
        let instance = crate::strategies::random_instance(10, 9, 9, 0).unwrap();
        let mutant = |seed| {
            let mut sequence = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
            mutation.mutate(&mut sequence, &instance, &mut Rng::new(seed));
            sequence
        };
        (0..)
            .filter(|&seed| Rng::new(seed).two_below(10) == positions)
            .take(300)
            .map(mutant)
            .collect()
    }

    #[test]
    fn swap_gives_the_papers_figure() {
        assert_eq!(outcomes(Swap, (2, 5)), [[1, 2, 6, 4, 5, 3, 7, 8, 9, 10]].into());
    }

    #[test]
    fn the_other_mutations_give_their_worked_examples() {
        assert_eq!(outcomes(Insertion, (2, 5)), [[1, 2, 4, 5, 6, 3, 7, 8, 9, 10]].into());
        assert_eq!(outcomes(Insertion, (5, 2)), [[1, 2, 6, 3, 4, 5, 7, 8, 9, 10]].into());
        assert_eq!(outcomes(Inversion, (5, 2)), [[1, 2, 6, 5, 4, 3, 7, 8, 9, 10]].into());
        let scrambled = outcomes(Scramble, (2, 5));
        assert!(
            scrambled.len() == 24
                && scrambled
                    .iter()
                    .all(|sequence| sequence[..2] == [1, 2] && sequence[6..] == [7, 8, 9, 10])
        );
    }
}
