//! How near its own bound `exact` ends on generated instances: with families, and on many jobs.

use super::programs;
use crate::contest::scope::Scope;
use crate::contest::table::Table;
use crate::workshop::{Shape, Workshop};

const LONGEST_SETUP: i64 = 50;
const RDDS: [f64; 2] = [0.2, 0.6];
const LOOSE_TFS: [f64; 1] = [0.4];
const TIGHT_TFS: [f64; 2] = [0.6, 0.8];
const SEED: u64 = 1;
const SHORT_SECONDS: usize = 10;
const LONG_SECONDS: usize = 60;

pub(crate) fn families(workshop: &Workshop) {
    let scope = Scope::announced();
    let tfs = [&LOOSE_TFS[..], &TIGHT_TFS].concat();
    for (jobs, families, seconds) in [(25, 5, SHORT_SECONDS), (60, 6, LONG_SECONDS)] {
        let title = format!("{jobs} jobs in {families} families");
        run(workshop, &scope, &title, &shapes(jobs, Some(families), &tfs), seconds);
    }
}

pub(crate) fn large(workshop: &Workshop) {
    let scope = Scope::announced();
    for jobs in [100, 200] {
        for (due_dates, tfs) in [("tight", &TIGHT_TFS[..]), ("loose", &LOOSE_TFS)] {
            let title = format!("{jobs} jobs with a matrix of setups and {due_dates} due dates");
            run(workshop, &scope, &title, &shapes(jobs, None, tfs), LONG_SECONDS);
        }
    }
}

fn shapes(jobs: usize, families: Option<u32>, tfs: &[f64]) -> Vec<Shape> {
    let shape =
        |rdd, tf| Shape { setups: Some(LONGEST_SETUP), families, ..Shape::new(jobs, rdd, tf) };
    tfs.iter().flat_map(|&tf| RDDS.map(|rdd| shape(rdd, tf))).collect()
}

fn run(workshop: &Workshop, scope: &Scope, title: &str, shapes: &[Shape], seconds: usize) {
    let seconds = scope.seconds(seconds);
    let mut table =
        Table::start(&format!("{title}, setups up to {LONGEST_SETUP}, {seconds} s each."));
    for shape in scope.sample(shapes) {
        let name = format!("RDD {}, TF {}", shape.rdd, shape.tf);
        table.add(&name, None, programs::exact(workshop, scope, &shape.generate(SEED), seconds));
    }
    table.finish();
}
