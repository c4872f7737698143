//! Holds `Prices`, reductions, coarse grids and suffixes against the reference subset recurrence.

use std::ops::ControlFlow;

use smtwt_core::{Instance, Job, Prices, Rng, RunOptions, Status, Surroundings, solve, solve_in};

use crate::Exact;
use crate::proof::Effort;
use crate::tests::{awkward_instance, from_random, prove, reference_optimum, stretched};

/// An awkward instance in finer units, up to the edge of overflow. Some values move off their
/// round numbers by one unit or by many, so that ties become near ties, and some jobs stay tiny.
fn fine_instance(seed: u64, jobs: std::ops::RangeInclusive<i64>) -> Instance {
    let round = awkward_instance(seed, jobs);
    let rng = &mut Rng::new(!seed);
    let values = round.jobs().iter().map(|job| job.weight.max(job.due_date.abs()));
    let room = i64::MAX / 8 / values.fold(round.cost_ceiling().max(round.horizon()), i64::max);
    let time = [1, 60, 1000, 1_000_003, room][rng.below(5)].clamp(1, room.max(1));
    let weight = [1, 1, 1000, room][rng.below(4)].min(room / time).max(1);
    let spread = [0, 1, time / 50, time - 1][rng.below(4)].min(time - 1);
    let moves_times = rng.chance(0.8);
    let job = |job: &Job| {
        let processing_time = if moves_times && rng.chance(0.05) {
            1
        } else {
            let shortening = rng.between(0, spread);
            job.processing_time * time - if moves_times { shortening } else { 0 }
        };
        Job::new(
            processing_time,
            (job.weight * weight - rng.between(0, spread.min(weight - 1))).max(0),
            job.due_date * time + rng.between(0, spread),
        )
    };
    Instance::new(round.jobs().iter().map(job).collect()).unwrap()
}

#[test]
fn prices_never_prove_more_than_the_optimum_and_often_come_near_it() {
    let mut near = 0;
    for seed in 0..2000 {
        let instance = if seed % 2 == 0 {
            fine_instance(seed, 1..=12)
        } else {
            awkward_instance(seed, 1..=12)
        };
        let optimum = reference_optimum(&instance);
        let solution = from_random(&instance, |search| Prices::find(search, true).map(drop));
        let bound = solution.lower_bound.unwrap();
        assert!(bound <= optimum, "seed {seed}");
        if optimum > 0 && bound as f64 > 0.7 * optimum as f64 {
            near += 1;
        }
    }
    assert!(near > 1000, "{near}");
}

#[test]
fn the_windows_from_prices_hold_the_optimum_under_a_cost_just_above_it() {
    let mut narrowed = 0;
    for seed in 0..3000 {
        let instance = if seed % 2 == 0 {
            fine_instance(seed, 1..=12)
        } else {
            awkward_instance(seed, 1..=12)
        };
        let pressing = smtwt_core::split_off_tail(&instance).0;
        let Ok(own) =
            Instance::new(pressing.iter().map(|&id| instance.jobs()[id as usize]).collect())
        else {
            continue;
        };
        let optimal = from_random(&own, crate::subsets::solve);
        let found = std::sync::OnceLock::new();
        from_random(&instance, |search| {
            Prices::find(search, true).map(|prices| found.set(prices).unwrap())
        });
        let windows = found
            .get()
            .unwrap()
            .jobs(&instance, optimal.cost + 1)
            .map(|job| job.2)
            .collect::<Vec<_>>();
        let mut end = 0;
        for &job in &optimal.sequence {
            end += own.jobs()[job as usize].processing_time;
            assert!(windows[job as usize].contains(&end), "seed {seed}");
        }
        narrowed += windows.iter().filter(|window| *window.end() < end).count();
    }
    assert!(narrowed > 1000, "{narrowed}");
}

/// With one or two steps for a job, rounding decides nearly everything.
const COARSE: [Effort; 4] = [
    Effort { repairs: false, networks: false, coarse_steps: &[1], ..Effort::FULL },
    Effort {
        repairs: false,
        networks: false,
        coarse_steps: &[2, 7, 30],
        sets_between_grids: false,
        most_steps: 3,
        first_sets: 1,
        ..Effort::FULL
    },
    Effort { repairs: false, networks: false, coarse_steps: &[5, 200], ..Effort::FULL },
    Effort { networks: false, coarse_steps: &[16], ..Effort::FULL },
];

#[test]
fn coarse_grids_and_suffixes_find_and_prove_the_optimum_from_a_poor_or_a_nearly_right_cost() {
    for seed in 0..3000 {
        let instance = fine_instance(seed, 2..=11);
        let optimum = reference_optimum(&instance);
        let optimal = from_random(&instance, crate::subsets::solve).sequence;
        let swapped = |position: usize| {
            let mut sequence = optimal.clone();
            sequence.swap(position - 1, position);
            (instance.cost(&sequence).unwrap(), sequence)
        };
        let runner_up = (1..optimal.len())
            .map(swapped)
            .filter(|other| other.0 > optimum && seed % 2 == 0)
            .min();
        for effort in COARSE {
            let solution = from_random(&instance, |search| {
                runner_up.iter().try_for_each(|other| search.evaluate(&other.1).map(drop))?;
                prove(effort, search)
            });
            assert_eq!(
                (solution.cost, solution.lower_bound),
                (optimum, Some(optimum)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_network_may_follow_coarse_grids_and_take_steps_of_a_common_unit() {
    for seed in 0..1500 {
        let round = stretched(&awkward_instance(seed, 2..=11), 12, 3);
        let rng = &mut Rng::new(seed);
        let moved = |job: &Job| {
            Job::new(
                job.processing_time - rng.between(0, 11) * (seed % 2) as i64,
                job.weight,
                job.due_date + rng.between(0, 11),
            )
        };
        let instance = Instance::new(round.jobs().iter().map(moved).collect()).unwrap();
        let effort = Effort {
            repairs: false,
            coarse_steps: &[2, 6],
            sets_between_grids: false,
            most_steps: 4,
            first_sets: seed as usize % 3,
            ..Effort::FULL
        };
        if crate::model::Model::new(&instance).unwrap().lengths.margin == 0 {
            assert_eq!(
                from_random(&instance, |search| prove(effort, search)).lower_bound,
                Some(reference_optimum(&instance)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_run_on_fine_values_that_is_stopped_anywhere_keeps_a_valid_bound() {
    let mut unproved = 0;
    for seed in 0..120 {
        let instance = fine_instance(seed, 21..=21);
        let optimum = from_random(&instance, crate::subsets::solve).cost;
        let mut options = RunOptions::seeded(1);
        assert_eq!(
            solve(&Exact::default(), &instance, &options).unwrap().lower_bound,
            Some(optimum),
            "seed {seed}"
        );
        for (memory, evaluations) in [(10_000_000, 30_000 + seed.pow(3)), (3000 * seed, u64::MAX)] {
            options.budget.evaluations = Some(evaluations);
            let bound = solve(&Exact { memory }, &instance, &options).unwrap().lower_bound.unwrap();
            assert!(bound <= optimum, "seed {seed}");
            if bound < optimum {
                unproved += 1;
            }
        }
    }
    assert!(unproved > 40, "{unproved}");
}

#[test]
fn a_proof_on_coarse_grids_agrees_with_one_in_a_network_on_sixty_jobs() {
    for seed in 0..40 {
        let rng = &mut Rng::new(seed);
        let instance = Instance::new(
            (0..60)
                .map(|_| {
                    Job::new(
                        rng.between(1, 100),
                        rng.between(1, 10),
                        rng.between(0, 2000 + 20 * seed as i64),
                    )
                })
                .collect(),
        )
        .unwrap();
        let optimum = solve(&Exact::default(), &instance, &RunOptions::seeded(1)).unwrap().cost;
        let effort = Effort { networks: false, coarse_steps: &[24], ..Effort::FULL };
        let from_one_descent = |search: &mut smtwt_core::Search<'_>| {
            smtwt_core::Dynasearch::default()
                .iterate(1, search)
                .and_then(|()| prove(effort, search))
        };
        assert_eq!(
            from_random(&instance, from_one_descent).lower_bound,
            Some(optimum),
            "seed {seed}"
        );
        assert_eq!(
            solve(
                &Exact::default(),
                &stretched(&instance, 1_000_000, 1000),
                &RunOptions::seeded(1)
            )
            .unwrap()
            .lower_bound,
            Some(optimum * 1_000_000_000)
        );
    }
}

#[test]
fn threads_change_nothing_in_a_proof() {
    let rng = &mut Rng::new(4);
    // Weights near the times make many sets about equally good.
    let job = |_| {
        let time = rng.between(100_000, 1_000_000);
        Job::new(time, time / 1000 + rng.between(0, 3), rng.between(0, 8_000_000))
    };
    let instance = Instance::new((0..45).map(job).collect()).unwrap();
    let run = |threads: usize| {
        let at_suffixes = std::sync::OnceLock::new();
        let monitor = |status: &Status| {
            if status.stage.starts_with("searching sets") {
                at_suffixes.get_or_init(|| status.evaluations);
            }
            ControlFlow::Continue(())
        };
        let mut surroundings = Surroundings::monitored(&monitor);
        surroundings.threads = threads;
        let solution = solve_in(
            &Exact { memory: 10_000_000 },
            &instance,
            &RunOptions::seeded(1),
            surroundings,
        )
        .unwrap();
        assert!(
            solution.evaluations > at_suffixes.get().unwrap() + 20_000,
            "too few sets for threads"
        );
        (solution.sequence, solution.lower_bound, solution.evaluations, solution.path_digest)
    };
    assert!([2, 5].map(run).iter().all(|other| *other == run(1)));
}
