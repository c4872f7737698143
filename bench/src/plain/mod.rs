//! `exact` on plain instances that are large or awkward, beside an earlier release.

mod families;

use smtwt_core::{Cost, Instance};

use crate::contest::scope::Scope;
use crate::contest::table::Table;
use crate::workshop::{Workshop, generated, own_build};
use crate::{contest, earlier, public_sets};

const SHARES: [f64; 5] = [0.2, 0.4, 0.6, 0.8, 1.0];
const SEED: u64 = 1;

struct Case {
    name: String,
    instance: Instance,
    optimum: Option<Cost>,
}

pub(crate) fn awkward(workshop: &Workshop) {
    run(workshop, "Awkward families", families::cases(), 10);
}

pub(crate) fn small(workshop: &Workshop) {
    for name in ["wt40", "wt50", "wt100", "wt150", "wt200", "wt250", "wt300"] {
        run(workshop, name, published(name), 60);
    }
    run(workshop, "500 jobs", cells(500), 60);
}

pub(crate) fn geiger(workshop: &Workshop) {
    run(workshop, "Geiger's 1,000 jobs", published("wt_1000"), 300);
}

pub(crate) fn two_thousand(workshop: &Workshop) {
    run(workshop, "2,000 jobs", cells(2000), 300);
}

pub(crate) fn ten_thousand(workshop: &Workshop) {
    run(workshop, "10,000 jobs", cells(10_000), 10);
}

fn published(set: &str) -> Vec<Case> {
    let case = |((instance, optimum), number)| Case {
        name: format!("{set} {number}"),
        instance,
        optimum: Some(optimum),
    };
    public_sets::load(set).unwrap_or_default().into_iter().zip(1..).map(case).collect()
}

/// One instance for each RDD and TF.
fn cells(jobs: usize) -> Vec<Case> {
    let case = |rdd, tf| Case {
        name: format!("RDD {rdd}, TF {tf}"),
        instance: generated(jobs, rdd, tf, SEED),
        optimum: None,
    };
    SHARES.iter().flat_map(|&tf| SHARES.map(|rdd| case(rdd, tf))).collect()
}

fn run(workshop: &Workshop, title: &str, cases: Vec<Case>, seconds: usize) {
    let scope = Scope::announced();
    let earlier = earlier::find();
    let seconds = scope.seconds(seconds);
    let threads = scope.threads().last().unwrap_or(1);
    let mut table = Table::start(&format!("{title}, {seconds} s each."));
    for case in scope.sample(cases) {
        workshop.csv(&case.instance);
        let mut outcomes = vec![contest::exact(workshop, &own_build(), seconds, threads)];
        if let Some(earlier) = &earlier {
            let mut outcome = contest::exact(workshop, earlier, seconds, threads);
            outcome.program += ", earlier";
            outcomes.push(outcome);
        }
        table.add(&case.name, case.optimum, outcomes);
    }
    table.finish();
}
