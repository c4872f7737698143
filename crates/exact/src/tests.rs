//! Holds every way to a bound against a reference subset recurrence.

use smtwt_core::{
    Budget, Cost, Instance, Job, JobId, Rng, RunOptions, Search, Solution, Solver, Stop,
    VectorPath, solve,
};

use crate::model::Model;
use crate::proof::{Effort, End, Proof};
use crate::{Exact, backlog_bound, subsets};

pub(crate) fn reference_optimum(instance: &Instance) -> Cost {
    let jobs = instance.jobs();
    let mut least = vec![0; 1 << jobs.len()];
    for set in 1..least.len() {
        let members = || (0..jobs.len()).filter(move |job| set >> job & 1 == 1);
        let end = members().map(|job| jobs[job].processing_time).sum();
        least[set] =
            members().map(|job| least[set ^ 1 << job] + jobs[job].cost_at(end)).min().unwrap();
    }
    least[least.len() - 1]
}

/// Full of ties, twins, zero weights, and due dates before 0 and past the horizon.
pub(crate) fn awkward_instance(seed: u64, jobs: std::ops::RangeInclusive<i64>) -> Instance {
    let mut rng = Rng::new(seed);
    let count = rng.between(*jobs.start(), *jobs.end());
    let longest = [1, 2, 3, 6, 12, 40][rng.below(6)];
    let heaviest = [1, 2, 4, 10, 1_000_000][rng.below(5)];
    let span = count * (longest + 1) / 2;
    let earliest = rng.between(-span / 3, span / 2);
    let grain = [1, 1, 1 + span / 4][rng.below(3)];
    let latest = earliest + rng.between(0, span);
    let lightest = rng.between(0, 1);
    let mut jobs: Vec<Job> = Vec::new();
    for _ in 0..count {
        let due_date = rng.between(earliest, latest) / grain * grain;
        let fresh = Job::new(rng.between(1, longest), rng.between(lightest, heaviest), due_date);
        jobs.push(if !jobs.is_empty() && rng.chance(0.1) {
            jobs[rng.below(jobs.len())]
        } else {
            fresh
        });
    }
    Instance::new(jobs).unwrap()
}

/// Runs some work from a random sequence, which is a poor upper bound.
struct FromRandom<F>(F);

impl<F: Fn(&mut Search<'_>) -> Result<(), Stop> + Send + Sync> Solver for FromRandom<F> {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let mut sequence: Vec<JobId> = (0..search.instance().job_count() as JobId).collect();
        search.rng().shuffle(&mut sequence);
        search.evaluate(&sequence)?;
        self.0(search)
    }

    fn default_budget(&self, _: usize) -> Budget {
        Budget::default()
    }
}

pub(crate) fn from_random(
    instance: &Instance,
    work: impl Fn(&mut Search<'_>) -> Result<(), Stop> + Send + Sync,
) -> Solution {
    solve(&FromRandom(work), instance, &RunOptions::seeded(1)).unwrap()
}

pub(crate) fn prove(effort: Effort, search: &mut Search<'_>) -> Result<(), Stop> {
    let model = Model::reduced(search.instance())
        .filter(|model| !model.jobs.is_empty() && effort.first_sets > 0)
        .or_else(|| Model::new(search.instance()))
        .unwrap();
    let mut proof = Proof::new(&model, u64::MAX, search);
    proof.effort = effort;
    assert!(matches!(proof.run(None), End::Proved));
    Ok(())
}

/// Without repairs only the network can find the optimum, and with few steps it takes splitting.
const EFFORTS: [Effort; 8] = [
    Effort::FULL,
    Effort { repairs: false, first_sets: 0, ..Effort::FULL },
    Effort { repairs: false, most_steps: 2, first_sets: 0, ..Effort::FULL },
    Effort { repairs: false, most_steps: 2, first_sets: 8, ..Effort::FULL },
    Effort { repairs: false, cells_for_a_core: 0, first_sets: 0, ..Effort::FULL },
    Effort { repairs: false, arcs_for_a_core: 0, first_sets: 0, ..Effort::FULL },
    Effort { repairs: false, most_steps: 2, network_ends: false, ..Effort::FULL },
    Effort { repairs: false, most_steps: 2, first_sets: 0, network_ends: false, ..Effort::FULL },
];

#[test]
fn the_network_finds_and_proves_the_optimum_from_a_poor_upper_bound() {
    for seed in 0..4000 {
        let instance = awkward_instance(seed, 1..=12);
        let optimum = reference_optimum(&instance);
        for effort in EFFORTS {
            let solution = from_random(&instance, |search| prove(effort, search));
            assert_eq!(
                (solution.cost, solution.lower_bound),
                (optimum, Some(optimum)),
                "seed {seed}"
            );
        }
    }
}

/// Pruning is at its sharpest when the best known cost is just above the optimum.
#[test]
fn the_optimum_survives_an_upper_bound_that_is_nearly_right() {
    let mut nearly_right = 0;
    for seed in 0..1500 {
        let instance = awkward_instance(seed, 8..=16);
        let optimal = from_random(&instance, subsets::solve);
        let swapped = |(one, other)| {
            let mut sequence = optimal.sequence.clone();
            sequence.swap(one, other);
            (instance.cost(&sequence).unwrap(), sequence)
        };
        let pairs =
            (0..instance.job_count()).flat_map(|one| (0..one).map(move |other| (one, other)));
        let Some((cost, runner_up)) =
            pairs.map(swapped).filter(|(cost, _)| *cost > optimal.cost).min()
        else {
            continue;
        };
        if cost == optimal.cost + 1 {
            nearly_right += 1;
        }
        for effort in &EFFORTS[1..] {
            let solution = from_random(&instance, |search| {
                search.evaluate(&runner_up)?;
                prove(*effort, search)
            });
            assert_eq!(
                (solution.cost, solution.lower_bound),
                (optimal.cost, Some(optimal.cost)),
                "seed {seed}"
            );
        }
    }
    assert!(nearly_right > 500, "{nearly_right}");
}

#[test]
fn subsets_give_the_optimum_and_the_backlog_bound_stays_below_it() {
    let mut tight = 0;
    for seed in 0..2000 {
        let instance = awkward_instance(seed, 1..=10);
        let optimum = reference_optimum(&instance);
        let solution = from_random(&instance, subsets::solve);
        assert_eq!((solution.cost, solution.lower_bound), (optimum, Some(optimum)));
        let bound = from_random(&instance, |search| backlog_bound::prove(search).map(drop))
            .lower_bound
            .unwrap();
        assert!(bound <= optimum, "seed {seed}");
        if bound == optimum && optimum > 0 {
            tight += 1;
        }
    }
    assert!(tight > 200, "{tight}");
}

#[test]
fn a_run_stopped_by_any_limit_keeps_a_valid_bound() {
    let mut unproved = [0, 0];
    for seed in 0..150 {
        let instance = awkward_instance(seed, 19..=19);
        let optimum = from_random(&instance, subsets::solve).cost;
        let mut options = RunOptions::seeded(1);
        let short_of_memory =
            solve(&Exact { memory: 1000 * (seed % 40) }, &instance, &options).unwrap();
        options.budget.evaluations = Some(1 + seed.pow(3) / 10);
        let short_of_budget = solve(&Exact::default(), &instance, &options).unwrap();
        for (unproved, solution) in unproved.iter_mut().zip([&short_of_memory, &short_of_budget]) {
            assert!(solution.lower_bound.unwrap() <= optimum, "seed {seed}");
            if solution.lower_bound < Some(solution.cost) {
                *unproved += 1;
            }
        }
        assert_eq!(
            short_of_memory.notes.is_empty(),
            short_of_memory.lower_bound == Some(short_of_memory.cost)
        );
    }
    assert!(unproved.iter().all(|&count| count > 10), "{unproved:?}");
}

pub(crate) fn stretched(instance: &Instance, time: i64, weight: i64) -> Instance {
    let stretch =
        |job: &Job| Job::new(job.processing_time * time, job.weight * weight, job.due_date * time);
    Instance::new(instance.jobs().iter().map(stretch).collect()).unwrap()
}

#[test]
fn weights_up_to_the_limit_of_exact_labels_are_proved_right() {
    for seed in 0..300 {
        let instance = awkward_instance(seed, 8..=11);
        let fits = |bits: &u32| {
            Model::new(&stretched(&instance, 1, 1 << bits))
                .is_some_and(|model| model.lengths.margin == 0)
        };
        let Some(bits) = (0..50).take_while(fits).last().filter(|&bits| bits < 49) else {
            continue;
        };
        let heaviest = stretched(&instance, 1, 1 << bits);
        let optimum = reference_optimum(&instance) << bits;
        assert_eq!(
            from_random(&heaviest, |search| prove(EFFORTS[1], search)).cost,
            optimum,
            "seed {seed}"
        );
    }
}

#[test]
fn neither_the_vector_path_nor_the_seed_changes_a_run() {
    for seed in 0..20 {
        let instance = awkward_instance(seed, 40..=60);
        let run = |vector_path, seed| {
            let mut options = RunOptions::seeded(seed);
            options.vector_path = vector_path;
            let solution = solve(&Exact::default(), &instance, &options).unwrap();
            (solution.sequence, solution.lower_bound, solution.evaluations)
        };
        VectorPath::available()
            .for_each(|path| assert_eq!(run(path, 2), run(VectorPath::Scalar, 1)));
    }
}

#[test]
fn a_proof_ends_when_a_repair_meets_an_earlier_bound() {
    const JOBS: &str = "39 39 536 94 96 898 49 50 1640 19 21 1779 38 39 1233 69 71 580 98 98 771 40 41 908 \
        10 10 1496 66 67 901 21 21 1974 3 3 1144 6 8 1482 50 50 919 3 4 561 36 38 845 \
        73 73 1247 68 69 2279 1 2 859 66 68 2043 82 82 398 88 90 1113 94 94 1923 57 57 570 \
        99 101 604 7 7 2318 53 55 1869 67 68 516 82 84 1467 88 89 2503 20 21 381 80 82 671 \
        20 20 884 36 36 2514 68 70 2397 40 40 1786 45 45 1217 77 79 2238 25 26 710 65 67 2032 \
        3 3 1648 18 20 2303 89 89 1967 84 84 2160 99 99 1615 81 83 256 38 40 2585 77 79 183 \
        92 94 586 58 60 1281 75 76 385 35 35 1015 44 44 319 1 2 1242 27 28 800";
    let numbers: Vec<i64> = JOBS.split(' ').map(|number| number.parse().unwrap()).collect();
    let instance =
        Instance::new(numbers.chunks(3).map(|job| Job::new(job[0], job[1], job[2])).collect())
            .unwrap();
    let mut options = RunOptions::seeded(1);
    options.budget.evaluations = Some(1_000_000_000);
    let solution = solve(&Exact::default(), &instance, &options).unwrap();
    assert_eq!((solution.cost, solution.lower_bound), (633_867, Some(633_867)));
    assert!(solution.evaluations < 500_000_000, "{}", solution.evaluations);
}

#[test]
fn a_caller_keeps_its_random_stream() {
    struct Caller;
    impl smtwt_core::Solver for Caller {
        fn solve(&self, search: &mut smtwt_core::Search<'_>) -> Result<(), smtwt_core::Stop> {
            let expected = search.rng().clone().bits();
            crate::Exact::default().solve(search)?;
            assert_eq!(search.rng().bits(), expected);
            Ok(())
        }
    }
    let instance = Instance::new(vec![Job::new(3, 2, 1), Job::new(2, 1, 2)]).unwrap();
    smtwt_core::solve(&Caller, &instance, &smtwt_core::RunOptions::seeded(9)).unwrap();
}
