//! `exact` with release dates, beside the SiPSi program that `SIPSI` names, if it does.

use smtwt_core::{Instance, Job, Rng};

use super::programs;
use crate::contest::scope::{PROOF_SECONDS, Scope};
use crate::contest::table::Table;
use crate::public_sets::{self, Solved};
use crate::workshop::Workshop;

const GENERATED_JOBS: usize = 200;
/// The latest release date and the most slack, as shares of all processing time.
const RELEASE_SPREADS: [f64; 3] = [0.5, 1.0, 1.5];
const SLACK_SPREADS: [f64; 3] = [0.05, 0.25, 0.5];

pub(crate) fn release_dates(workshop: &Workshop) {
    let scope = Scope::announced();
    let seconds = scope.seconds(PROOF_SECONDS);
    let sipsi = programs::find_sipsi();
    let run = |instance: &Instance| {
        let mut outcomes = programs::exact(workshop, &scope, instance, seconds);
        outcomes
            .extend(sipsi.iter().map(|path| programs::sipsi(workshop, path, instance, seconds)));
        outcomes
    };
    if let Some(set) = public_sets::with_release_dates() {
        let mut table = Table::start(&format!("50 and 100 jobs, with {seconds} s each."));
        for Solved { name, instance, optimum } in scope.sample(&set) {
            table.add(name, Some(*optimum), run(instance));
        }
        table.finish();
    }
    let mut table =
        Table::start(&format!("{GENERATED_JOBS} generated jobs, with {seconds} s each."));
    let cells =
        RELEASE_SPREADS.into_iter().flat_map(|release| SLACK_SPREADS.map(|slack| (release, slack)));
    for (seed, (release, slack)) in scope.sample((1..).zip(cells)) {
        let name = format!("n{GENERATED_JOBS}-a{release:.1}-b{slack}");
        table.add(&name, None, run(&generate(release, slack, seed)));
    }
    table.finish();
}

/// By the recipe of the smaller instances: p from 1 to 100, and w from 1 to 10.
fn generate(release_spread: f64, slack_spread: f64, seed: u64) -> Instance {
    let mut rng = Rng::new(seed);
    let times: Vec<i64> = (0..GENERATED_JOBS).map(|_| rng.between(1, 100)).collect();
    let work = times.iter().sum::<i64>() as f64;
    let mut jobs = Vec::new();
    let mut dates = Vec::new();
    for time in times {
        let release = rng.between(0, (release_spread * work) as i64);
        let slack = rng.between(0, (slack_spread * work) as i64);
        jobs.push(Job::new(time, rng.between(1, 10), release + time + slack));
        dates.push(release);
    }
    Instance::new(jobs)
        .and_then(|instance| instance.with_release_dates(dates))
        .expect("small values")
}
