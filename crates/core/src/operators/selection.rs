//! Built-in ways to choose parents.

use super::Selection;
use crate::{Cost, Rng};

/// The paper's selection: every member is equally likely.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uniform;

impl Selection for Uniform {
    fn pick(&mut self, costs: &[Cost], rng: &mut Rng) -> usize {
        rng.below(costs.len())
    }
}

/// In proportion to the fitness of the paper's section 3.3: N - 1 for the best, down to 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rank;

impl Selection for Rank {
    fn pick(&mut self, costs: &[Cost], rng: &mut Rng) -> usize {
        // Member i is the better one in N - 1 - i of all pairs.
        let (first, second) = rng.two_below(costs.len());
        first.min(second)
    }
}

/// The cheapest of several members, drawn with replacement. Of equals, the first drawn wins.
#[derive(Clone, Copy, Debug)]
pub struct Tournament {
    size: usize,
}

impl Tournament {
    /// A tournament of `size` members; 0 acts as 1.
    pub fn new(size: usize) -> Self {
        Self { size: size.max(1) }
    }
}

impl Selection for Tournament {
    fn pick(&mut self, costs: &[Cost], rng: &mut Rng) -> usize {
        (0..self.size)
            .map(|_| rng.below(costs.len()))
            .min_by_key(|&member| costs[member])
            .expect("the size is at least 1")
    }
}

/// In proportion to how far a member's cost lies below the worst; uniform if all are equal.
#[derive(Clone, Debug, Default)]
pub struct Roulette {
    running_totals: Vec<f64>,
}

impl Selection for Roulette {
    fn prepare(&mut self, costs: &[Cost]) {
        let worst = costs[costs.len() - 1];
        let mut total = 0.0;
        self.running_totals.clear();
        for &cost in costs.iter().take_while(|&&cost| cost < worst) {
            total += (worst - cost) as f64;
            self.running_totals.push(total);
        }
    }

    fn pick(&mut self, costs: &[Cost], rng: &mut Rng) -> usize {
        let Some((total, earlier)) = self.running_totals.split_last() else {
            return rng.below(costs.len());
        };
        let point = rng.fraction() * total;
        earlier.partition_point(|&sum| sum <= point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_shares(mut selection: impl Selection, costs: [Cost; 4], weights: [u32; 4]) {
        let mut counts = [0.0; 4];
        let rng = &mut Rng::new(1);
        selection.prepare(&costs);
        (0..100_000).for_each(|_| counts[selection.pick(&costs, rng)] += 1e-5);
        let expected =
            weights.map(|weight| f64::from(weight) / f64::from(weights.iter().sum::<u32>()));
        assert!(
            (0..4).all(|member| (counts[member] - expected[member]).abs() < 0.006),
            "{counts:?} against {expected:?}"
        );
    }

    #[test]
    fn each_selection_has_its_worked_out_chances() {
        let costs = [0, 50, 90, 100];
        assert_shares(Uniform, costs, [1, 1, 1, 1]);
        assert_shares(Rank, costs, [3, 2, 1, 0]);
        assert_shares(Tournament::new(2), costs, [7, 5, 3, 1]);
        assert_shares(Tournament::new(3), costs, [37, 19, 7, 1]);
        assert_shares(Roulette::default(), costs, [10, 5, 1, 0]);
        assert_shares(Roulette::default(), [0, 0, 0, Cost::MAX], [1, 1, 1, 0]);
    }

    #[test]
    fn equal_costs_favour_nobody() {
        for costs in [[0; 4], [7; 4]] {
            assert_shares(Tournament::new(3), costs, [1, 1, 1, 1]);
            assert_shares(Roulette::default(), costs, [1, 1, 1, 1]);
        }
    }
}
