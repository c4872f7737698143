//! The whole tree, and the whole solver with its limits.

use smtwt_core::{
    Blocks, Budget, Cost, Features, Instance, Job, Rng, RunOptions, Search, Setups, Solution,
    Solver, Stop, Surroundings, VectorPath, solve, solve_in,
};

use super::harness::{self, Limits};
use super::{instances, reference, seeds};
use crate::Exact;
use crate::timed::first_tree;
use crate::timed::model::Model;

fn assert_proved(solution: &Solution, optimum: Cost, seed: u64) {
    assert_eq!((solution.cost, solution.lower_bound), (optimum, Some(optimum)), "seed {seed}");
}

fn exact(instance: &Instance) -> Solution {
    solve(&Exact::default(), instance, &RunOptions::seeded(1)).unwrap()
}

#[test]
fn the_tree_finds_and_proves_the_optimum_without_the_heuristic() {
    for seed in seeds(600) {
        let instance = instances::mixed(seed, 2..=10);
        let optimum = reference::optimum(&instance);
        if optimum == 0 {
            continue;
        }
        for upper in [optimum + 1, (optimum + 1).saturating_add(optimum / 4), Cost::MAX] {
            assert_proved(&harness::tree_below(&instance, upper), optimum, seed);
        }
    }
}

#[test]
fn exact_proves_the_optimum_up_to_the_largest_numbers() {
    for seed in seeds(300) {
        let instance = instances::huge(seed, 1..=9);
        let solution = exact(&instance);
        assert_proved(&solution, reference::optimum(&instance), seed);
        assert_eq!(solution.notes, [""; 0], "seed {seed}");
    }
}

#[test]
fn the_tree_proves_more_jobs_than_a_word_has_bits() {
    for seed in seeds(2) {
        let candidates = (1000 * seed..).map(|seed| instances::awkward(seed, 6..=6));
        let has_no_setups_or_slack = |part: &Instance| {
            part.setups().is_none() && part.jobs().iter().all(|job| job.weight > 0)
        };
        let parts: Vec<Instance> = candidates.filter(has_no_setups_or_slack).take(12).collect();
        let optimum = parts.iter().map(reference::optimum).sum();
        let instance = instances::in_a_row(&parts);
        assert_proved(&harness::tree_below(&instance, optimum + 1), optimum, seed);
    }
}

#[test]
fn a_finer_grid_keeps_a_plan_at_the_edge_of_its_windows() {
    for seed in seeds(6) {
        let instance = instances::just_too_tight(seed, 11);
        let limits = Limits { step: 40, memory: 100_000_000, turns: usize::MAX, threads: 1 };
        let outcome = harness::tree_within(limits, &instance, 2);
        assert_eq!([outcome.upper, outcome.bound], [1, 1], "seed {seed}");
    }
}

#[test]
fn the_parts_that_are_given_up_still_count_in_the_bound() {
    let mut missed = 0;
    for seed in seeds(150) {
        let instance = instances::in_families(seed, 9);
        let optimum = reference::optimum(&instance);
        let step = [1, 3, 10, 30, 100][seed as usize % 5];
        let memory = [0, 3000, 20_000, 60_000][seed as usize % 4];
        let limits = Limits { step, memory, turns: 6, threads: 1 };
        let outcome = harness::tree_within(limits, &instance, optimum + 1);
        assert!(outcome.bound <= optimum, "seed {seed}");
        if outcome.upper > optimum {
            missed += 1;
        }
    }
    assert!(missed > 10, "{missed}");
}

/// The upper bound is loose, so that a part can be open with a bound above the optimum.
#[test]
fn the_bound_of_one_part_is_not_taken_for_that_of_all() {
    for seed in seeds(80) {
        let instance = instances::in_families(seed, 8);
        let optimum = reference::optimum(&instance);
        let limits = Limits { step: 10, memory: 50_000, turns: 30, threads: 1 };
        let outcome = harness::tree_within(limits, &instance, 2 * optimum + 1);
        assert!(outcome.bound <= optimum, "seed {seed}");
    }
}

#[test]
fn threads_do_not_change_a_tree_that_splits() {
    let mut split = 0;
    for seed in seeds(6) {
        let instance = instances::in_families(seed, 13);
        let optimum = reference::optimum(&instance);
        let [alone, shared] = [1, 2].map(|threads| {
            let limits = Limits { step: 20, memory: 400_000, turns: 5, threads };
            harness::tree_within(limits, &instance, optimum + 1)
        });
        assert_eq!(alone, shared, "seed {seed}");
        assert!(shared.bound <= optimum, "seed {seed}");
        if shared.has_split {
            split += 1;
        }
    }
    assert!(split > 2, "{split}");
}

#[test]
fn neither_threads_nor_the_vector_path_change_a_run() {
    let instance = instances::in_families(1, 36);
    let run = |threads, vector_path| {
        let mut options = RunOptions::seeded(1);
        options.vector_path = vector_path;
        options.budget.evaluations = Some(60_000_000);
        let mut surroundings = Surroundings::default();
        surroundings.threads = threads;
        let solution = solve_in(&Exact::default(), &instance, &options, surroundings).unwrap();
        (solution.sequence, solution.lower_bound, solution.evaluations, solution.path_digest)
    };
    let on_two_threads = run(2, VectorPath::detect());
    for path in VectorPath::available() {
        assert_eq!(run(1, path), on_two_threads, "{path}");
    }
}

#[test]
fn too_little_memory_leaves_a_bound_and_a_note() {
    let mut unproved = 0;
    for seed in seeds(3) {
        let instance = instances::in_families(seed, 12);
        let optimum = reference::optimum(&instance);
        for memory in [0, 1000, 30_000, 100_000, 300_000, 1_000_000] {
            let solution = solve(&Exact { memory }, &instance, &RunOptions::seeded(1)).unwrap();
            let bound = solution.lower_bound.unwrap();
            assert!(bound <= optimum, "seed {seed}");
            let has_note = solution.notes.iter().any(|note| note.contains("`memory`"));
            assert_eq!(has_note, bound < solution.cost, "seed {seed}");
            if has_note {
                unproved += 1;
            }
        }
    }
    assert!(unproved >= 6);
}

#[test]
fn a_run_that_is_stopped_anywhere_has_a_valid_bound() {
    for seed in seeds(12) {
        let instance = match seed % 2 {
            0 => instances::in_families(seed, 12),
            _ => instances::mixed(seed / 2, 9..=11),
        };
        let optimum = reference::optimum(&instance);
        let needed = exact(&instance).evaluations;
        let early = (0..).map(|power| 4u64.pow(power)).take_while(|&limit| limit < needed);
        for limit in early.chain((1..=10).map(|tenths| 1 + needed * tenths / 10)) {
            let mut options = RunOptions::seeded(1);
            options.budget.evaluations = Some(limit);
            let solution = solve(&Exact::default(), &instance, &options).unwrap();
            assert!(solution.lower_bound.unwrap() <= optimum, "seed {seed}, limit {limit}");
            assert!(solution.evaluations <= limit, "seed {seed}, limit {limit}");
        }
    }
}

/// Says whether so many bytes are enough for a first network.
struct HasNetwork(u64);

impl Solver for HasNetwork {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        Blocks::default().iterate(0, search)?;
        let model = Model::new(search.instance());
        if let Err(obstacle) = first_tree(&model, self.0, search)? {
            search.note(obstacle);
        }
        Ok(())
    }

    fn handles(&self) -> Features {
        Features::SETUPS
    }

    fn default_budget(&self, _: usize) -> Budget {
        Budget::default()
    }
}

/// Many short jobs with short setups split strips, so the estimate of the arcs is too low.
#[test]
fn more_memory_never_takes_the_network_away() {
    for seed in seeds(3) {
        let rng = &mut Rng::new(seed);
        let jobs = (0..24).map(|job| {
            let longest = if job % 4 == 0 { 4 } else { 200 };
            Job::new(rng.between(1, longest), rng.between(1, 10), rng.between(200, 800))
        });
        let instance = Instance::new(jobs.collect()).unwrap();
        let mut row = |_| (0..24).map(|_| rng.between(0, 5)).collect();
        let times: Vec<Vec<i64>> = (0..24).map(&mut row).collect();
        let instance = instance.with_setups(Setups::between_jobs(&times).unwrap()).unwrap();
        let has_network = |memory: u64| {
            solve(&HasNetwork(memory), &instance, &RunOptions::seeded(1)).unwrap().notes.is_empty()
        };
        let memories = std::iter::successors(Some(200_000), |memory| Some(memory * 102 / 100));
        let outcomes: Vec<bool> = memories.take(250).map(has_network).collect();
        assert!(outcomes.is_sorted() && outcomes.contains(&true), "seed {seed}");
    }
}
