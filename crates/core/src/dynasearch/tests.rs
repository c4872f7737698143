//! Holds the pruned step in lanes equal to its reference implementation.

use proptest::prelude::*;

use super::step::{REACH, largest_value};
use super::*;
use crate::strategies::{any_instance, config, permutation, random_instance};
use crate::{Cost, RunOptions, VectorPath, solve};

/// The recurrence with every move made and evaluated in full.
fn reference_best_change(instance: &Instance, sequence: &[JobId]) -> Cost {
    let cost = instance.cost(sequence).unwrap();
    let mut best: Vec<Cost> = vec![0; sequence.len() + 1];
    for last in 0..sequence.len() {
        best[last + 1] = best[last];
        for first in 0..last {
            let mut moved = [sequence.to_vec(), sequence.to_vec(), sequence.to_vec()];
            moved[0].swap(first, last);
            moved[1][first..=last].rotate_left(1);
            moved[2][first..=last].rotate_right(1);
            for moved in moved {
                let change = instance.cost(&moved).unwrap() - cost;
                best[last + 1] = best[last + 1].min(best[first].saturating_add(change));
            }
        }
    }
    best[sequence.len()]
}

/// Descends from a random sequence, and checks each step.
struct CheckedSteps;

impl Solver for CheckedSteps {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let instance = search.instance();
        let mut descent = DynasearchDescent::default();
        let mut sequence = permutation(instance.job_count(), search.rng());
        loop {
            let before = search.evaluate(&sequence)?;
            let expected = reference_best_change(instance, &sequence);
            let step = descent.step(&mut sequence, largest_value(instance), search);
            assert_eq!(step, (expected, Ok(())));
            assert_eq!(instance.cost(&sequence), Ok(before + expected));
            if expected == 0 {
                return Ok(());
            }
        }
    }

    fn default_budget(&self, _: usize) -> Budget {
        Budget::default()
    }
}

fn options(seed: u64, vector_path: VectorPath, budget: Budget) -> RunOptions {
    RunOptions { vector_path, budget, ..RunOptions::seeded(seed) }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn each_step_makes_the_best_set_of_moves(instance in any_instance(1..52), seed: u64) {
        solve(&CheckedSteps, &instance, &RunOptions::seeded(seed)).unwrap();
    }

    #[test]
    fn every_vector_path_takes_the_same_way(instance in any_instance(1..130), seed: u64) {
        let budget = Budget { rounds: Some(5), ..Budget::default() };
        let run = |path| {
            let solution = solve(&Dynasearch::default(), &instance, &options(seed, path, budget)).unwrap();
            (solution.sequence, solution.evaluations, solution.path_digest)
        };
        for path in VectorPath::available() {
            prop_assert_eq!(run(path), run(VectorPath::Scalar));
        }
    }

    #[test]
    fn a_budget_that_ends_in_the_middle_of_a_step_is_kept(
        instance in any_instance(1..60), evaluations in 1..3000u64,
    ) {
        let budget = Budget { evaluations: Some(evaluations), ..Budget::default() };
        let solution = solve(&Dynasearch::default(), &instance, &options(1, VectorPath::detect(), budget));
        prop_assert!(solution.unwrap().evaluations <= evaluations);
    }
}

#[test]
fn steps_are_exact_on_both_sides_of_the_limit_of_narrow_lanes() {
    let mut narrow = 0;
    let mut wide = 0;
    for seed in 0..200 {
        let instance = random_instance(20, 1 << 12, 500 + 20 * seed as i64, seed).unwrap();
        if largest_value(&instance) < i32::MAX.into() {
            narrow += 1;
        } else {
            wide += 1;
        }
        solve(&CheckedSteps, &instance, &RunOptions::seeded(seed)).unwrap();
    }
    assert!(narrow > 20 && wide > 20, "{narrow} narrow and {wide} wide");
}

#[test]
fn moves_are_evaluated_right_on_more_jobs_than_they_reach() {
    let instance = random_instance(REACH + 100, 100, 10, 3).unwrap();
    let budget = Budget { rounds: Some(2), ..Budget::default() };
    // `solve` checks the sum of the changes against the reference cost.
    let solution =
        solve(&Dynasearch::default(), &instance, &options(1, VectorPath::detect(), budget));
    assert!(solution.unwrap().cost < Rule::Atc(None).cost(&instance));
}
