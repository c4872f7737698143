//! The instances that `check` tries, smallest first.

use std::fmt::Debug;

use smtwt_core::{Features, Instance};
use smtwt_generator::{Recipe, Share, Spread};

use super::panics;

const SIZES: [usize; 18] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 16, 31, 32, 33, 64, 65, 100, 257];
/// Setups and release dates are tried after the plain cases have passed, and so on fewer.
const TIMED_SIZES: [usize; 8] = [1, 2, 3, 4, 6, 9, 16, 33];
const TIMED_SEEDS: u64 = 4;

/// The fault, or else a doubt that is no proof of one.
pub(super) type Verdict = Result<Option<String>, String>;

pub(super) fn setups_and_release_dates() -> Features {
    Features::SETUPS | Features::RELEASE_DATES
}

/// `recipe` with these `features`. Its setups are between `families`, or else between jobs.
pub(crate) fn with_features(recipe: Recipe, features: Features, families: Option<u32>) -> Recipe {
    let mut setup_times = None;
    let mut release_spread = None;
    if features.contains(Features::SETUPS) {
        setup_times = "1-100".parse().ok();
    }
    if features.contains(Features::RELEASE_DATES) {
        release_spread = Spread::new(0.75).ok();
    }
    let families = setup_times.and(families).map(|count| count.min(recipe.jobs as u32));
    recipe.with_timing(setup_times, families, release_spread).expect("the timing is valid")
}

pub(super) fn recipe(jobs: usize, seed: u64, features: Features) -> Recipe {
    let share = |fifths: u64| Share::new((fifths % 6) as f64 / 5.0).expect("fifths are shares");
    let plain = Recipe::new(jobs, share(seed / 2), share(seed * 5)).expect("a valid size");
    with_features(plain, features, seed.is_multiple_of(2).then_some(3))
}

/// Which case a fault was met in. One with setups is too long to print, so a command makes it.
pub(super) fn describe(recipe: Recipe, seed: u64, fault: &str) -> String {
    let Recipe { jobs, rdd, tf, .. } = recipe;
    if recipe.features().is_empty() {
        return format!("fails at size {jobs}, seed {seed}: {fault}");
    }
    let mut flags = format!("--jobs {jobs} --rdd {rdd} --tf {tf} --seed {seed}");
    flags.extend(recipe.setup_times.map(|span| format!(" --setup-times {span}")));
    flags.extend(recipe.families.map(|count| format!(" --families {count}")));
    flags.extend(recipe.release_spread.map(|spread| format!(" --release-spread {spread}")));
    let features = recipe.features().in_words();
    format!(
        "fails with {features} at size {jobs}, seed {seed}: {fault}\n  made by smtwt generate {flags}"
    )
}

/// Runs `trial` twice on every case that has no more features than are `handled`. It describes each
/// input in its last argument before using it, and returns what it got, or the fault.
pub(super) fn each_case<T: PartialEq + Debug>(
    smallest: usize,
    seeds: u64,
    handled: Features,
    mut trial: impl FnMut(&Instance, u64, &mut String) -> Result<T, String>,
) -> Verdict {
    let kinds = [
        (Features::NONE, &SIZES[..], seeds),
        (Features::SETUPS, &TIMED_SIZES[..], TIMED_SEEDS),
        (Features::RELEASE_DATES, &TIMED_SIZES[..], TIMED_SEEDS),
        (setups_and_release_dates(), &TIMED_SIZES[..], TIMED_SEEDS),
    ];
    for (features, sizes, seeds) in kinds.into_iter().filter(|kind| handled.contains(kind.0)) {
        for &jobs in sizes.iter().filter(|&&jobs| jobs >= smallest) {
            for seed in 1..=seeds {
                try_twice(recipe(jobs, seed, features), seed, &mut trial)?;
            }
        }
    }
    Ok(None)
}

fn try_twice<T: PartialEq + Debug>(
    recipe: Recipe,
    seed: u64,
    trial: &mut impl FnMut(&Instance, u64, &mut String) -> Result<T, String>,
) -> Result<(), String> {
    let instance = recipe.generate(seed);
    let mut input = String::new();
    let mut attempt =
        || panics::catch(|| trial(&instance, seed, &mut input)).and_then(|outcome| outcome);
    let fault = match attempt().and_then(|first| Ok((first, attempt()?))) {
        Ok((first, second)) if first == second => return Ok(()),
        Ok((first, second)) => format!(
            "the same seed gave different results; draw only from the `rng` passed in\n  first   {first:?}\n  second  {second:?}"
        ),
        Err(fault) => fault,
    };
    Err(describe(recipe, seed, &(fault + &input)))
}
