//! Seeded proptest inputs for this crate's tests.

use std::ops::Range;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{Instance, Job, JobId, Rng, Setups};

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2005),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Due dates fall on both sides of the horizon; `None` if the costs could overflow.
pub(crate) fn random_instance(
    jobs: usize,
    longest: i64,
    heaviest: i64,
    seed: u64,
) -> Option<Instance> {
    let mut rng = Rng::new(seed);
    let times: Vec<i64> = (0..jobs).map(|_| rng.between(1, longest)).collect();
    let horizon: i64 = times.iter().sum();
    let latest = rng.between(0, horizon + horizon / 4);
    let job = |time| Job::new(time, rng.between(0, heaviest), rng.between(-latest / 4, latest));
    Instance::new(times.into_iter().map(job).collect()).ok()
}

/// Full of ties, zero weights and negative due dates.
pub(crate) fn small_valued_instance(jobs: Range<usize>) -> impl Strategy<Value = Instance> {
    (jobs, 1..=100i64, 0..=10i64, any::<bool>(), any::<u64>()).prop_map(
        |(jobs, longest, heaviest, tied, seed)| {
            let longest = if tied { longest % 3 + 1 } else { longest };
            random_instance(jobs, longest, heaviest, seed).expect("small values cannot overflow")
        },
    )
}

/// Small values, or values so large that the cost ceiling is within a factor of 2 of overflow.
pub(crate) fn any_instance(jobs: Range<usize>) -> impl Strategy<Value = Instance> {
    let near_overflow =
        (jobs.clone(), 0..50u32, any::<u64>()).prop_map(|(jobs, time_bits, seed)| {
            let fitting =
                |weight_bits: u32| random_instance(jobs, 1 << time_bits, 1i64 << weight_bits, seed);
            (0..62)
                .rev()
                .find_map(fitting)
                .unwrap_or_else(|| random_instance(jobs, 9, 9, seed).unwrap())
        });
    prop_oneof![3 => small_valued_instance(jobs), 1 => near_overflow]
}

/// `instance` with release dates, setups, both or neither. Setups are between jobs or between a few
/// families, and break the triangle inequality. It stays as it is where they could overflow.
pub(crate) fn with_random_features(instance: Instance, seed: u64) -> Instance {
    let mut rng = Rng::new(seed);
    let jobs = instance.job_count();
    let last_release = if rng.chance(0.5) { rng.between(0, instance.horizon()) } else { 0 };
    let dates = (0..jobs).map(|_| rng.between(0, last_release)).collect();
    let longest = if rng.chance(0.7) { (instance.horizon() / jobs as i64).max(3) } else { 0 };
    let families: Vec<u32> = match rng.below(5) {
        0 | 1 => (0..jobs as u32).collect(),
        few => (0..jobs).map(|_| rng.below(few - 1).min(jobs - 1) as u32).collect(),
    };
    let mut row = || -> Vec<i64> { (0..jobs).map(|_| rng.between(0, longest)).collect() };
    let times: Vec<Vec<i64>> = (0..jobs).map(|_| row()).collect();
    let initial = row();
    let setups = if rng.chance(0.7) {
        Setups::between_families(&families, &times)
    } else {
        Setups::after_families(&families, |from, job| times[from as usize][job as usize])
    };
    let setups = setups.and_then(|setups| setups.with_initial(initial)).unwrap();
    let timed = instance.clone().with_release_dates(dates);
    timed.and_then(|timed| timed.with_setups(setups)).unwrap_or(instance)
}

/// Small values, with or without setups and release dates.
pub(crate) fn instance_of_any_features(jobs: Range<usize>) -> impl Strategy<Value = Instance> {
    (small_valued_instance(jobs), any::<u64>())
        .prop_map(|(instance, seed)| with_random_features(instance, seed))
}

/// Any values, with or without setups and release dates.
pub(crate) fn instance_of_any_kind(jobs: Range<usize>) -> impl Strategy<Value = Instance> {
    (any_instance(jobs), any::<u64>())
        .prop_map(|(instance, seed)| with_random_features(instance, seed))
}

pub(crate) fn permutation(jobs: usize, rng: &mut Rng) -> Vec<JobId> {
    let mut sequence: Vec<JobId> = (0..jobs as JobId).collect();
    rng.shuffle(&mut sequence);
    sequence
}

/// Both children of parents that are written as digits from 1.
pub(crate) fn children_of(
    parents: [&str; 2],
    child: impl Fn(&[JobId], &[JobId], &mut [JobId]),
) -> [String; 2] {
    let parents = parents
        .map(|digits| digits.bytes().map(|digit| JobId::from(digit - b'1')).collect::<Vec<_>>());
    [0, 1].map(|own| {
        let mut jobs = vec![0; parents[0].len()];
        child(&parents[own], &parents[1 - own], &mut jobs);
        jobs.iter().map(|job| (job + 1).to_string()).collect()
    })
}
