//! Instances whose values are unlike those of the standard recipe.

use smtwt_core::{Instance, Job, Rng};

use super::{Case, SEED};

/// Draws a job's processing time and weight.
type Draw = fn(&mut Rng) -> (i64, i64);

const MILLION: i64 = 1_000_000;
const FAMILIES: [(&str, &[usize], Draw); 8] = [
    ("one weight in ten is 10^12", &[200], |rng| {
        let weight = if rng.chance(0.1) { MILLION * MILLION } else { rng.between(1, 10) };
        (rng.between(1, 100), weight)
    }),
    ("one time in twenty is 10^5", &[100], |rng| {
        let time = if rng.chance(0.05) { 100_000 } else { rng.between(1, 100) };
        (time, rng.between(1, 10))
    }),
    ("times up to 10^4", &[100, 300], |rng| (rng.between(1, 10_000), rng.between(1, 10))),
    ("times up to 10^6", &[100, 300], |rng| (rng.between(1, MILLION), rng.between(1, 10))),
    ("weights up to 10^6", &[200], |rng| (rng.between(1, 100), rng.between(1, MILLION))),
    ("weight = time, up to 100", &[50], |rng| tied(rng.between(1, 100), 0)),
    ("weight = time + 20", &[100], |rng| tied(rng.between(1, 100), 20)),
    ("weight = time, up to 10^6", &[24, 50], |rng| tied(rng.between(1, MILLION), 0)),
];

fn tied(time: i64, extra_weight: i64) -> (i64, i64) {
    (time, time + extra_weight)
}

/// Due dates lie between 0.2 and 0.8 of the horizon.
fn instance(jobs: usize, draw: Draw) -> Instance {
    let mut rng = Rng::new(SEED);
    let drawn: Vec<(i64, i64)> = (0..jobs).map(|_| draw(&mut rng)).collect();
    let horizon: i64 = drawn.iter().map(|(time, _)| time).sum();
    let job = |(time, weight)| Job::new(time, weight, rng.between(horizon / 5, horizon * 4 / 5));
    Instance::new(drawn.into_iter().map(job).collect()).expect("the costs fit")
}

pub(super) fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for (family, sizes, draw) in FAMILIES {
        cases.extend(sizes.iter().map(|&jobs| Case {
            name: format!("{jobs} jobs, {family}"),
            instance: instance(jobs, draw),
            optimum: None,
        }));
    }
    cases
}
