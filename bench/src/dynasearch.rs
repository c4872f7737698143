//! Iterated dynasearch beside its C++ yardstick: the time to each published optimum.

use std::time::Duration;

use smtwt_core::{Cost, Dynasearch, Instance, RunOptions, solve};

use crate::public_sets;
use crate::timing::{Samples, header};
use crate::workshop::{Workshop, field, output};

/// The set, its seeds, and the seconds that a run may take.
const SETS: [(&str, u64, u64); 8] = [
    ("wt40", 5, 60),
    ("wt50", 5, 60),
    ("wt100", 5, 60),
    ("wt150", 3, 60),
    ("wt200", 3, 60),
    ("wt250", 3, 60),
    ("wt300", 3, 60),
    ("wt_1000", 2, 10),
];

#[derive(Default)]
struct Tally {
    seconds: Samples,
    gaps: Samples,
}

impl Tally {
    fn add(&mut self, (cost, seconds): (Cost, f64), optimum: Cost) {
        self.seconds.0.push(seconds);
        self.gaps.0.push(100.0 * (cost - optimum) as f64 / optimum.max(1) as f64);
    }

    fn show(&self) -> String {
        let reached = self.gaps.0.iter().filter(|&&gap| gap == 0.0).count();
        let mean = 1e3 * self.seconds.mean();
        let worst = 1e3 * self.seconds.worst();
        format!(
            "{reached} of {} | {:.6} | {} | {mean:.2} | {worst:.0}",
            self.gaps.0.len(),
            self.gaps.mean(),
            self.seconds.show(1e3)
        )
    }
}

pub(crate) fn beside_yardstick(workshop: &Workshop) {
    header("set | program | optimum reached | mean gap % | median ms | mean ms | worst ms | speed");
    for (name, seeds, limit) in SETS {
        let Some(set) = public_sets::load(name) else { continue };
        let mut ours = Tally::default();
        let mut theirs = Tally::default();
        for (instance, optimum) in &set {
            let file = workshop.dat(instance);
            for seed in 1..=seeds {
                ours.add(our_run(instance, *optimum, limit, seed), *optimum);
                let arguments = [*optimum as u64, limit, seed].map(|number| number.to_string());
                let printed = output(workshop.yardstick("dynasearch").arg(&file).args(arguments));
                theirs.add((field(&printed, 0) as Cost, field(&printed, 1)), *optimum);
            }
        }
        println!(
            "| {name} | smtwt | {} | {:.1}x |",
            ours.show(),
            theirs.seconds.mean() / ours.seconds.mean()
        );
        println!("| | yardstick | {} | |", theirs.show());
    }
}

fn our_run(instance: &Instance, target: Cost, limit: u64, seed: u64) -> (Cost, f64) {
    let mut options = RunOptions::seeded(seed);
    options.budget.target = Some(target);
    options.budget.time = Some(Duration::from_secs(limit));
    let solution = solve(&Dynasearch::default(), instance, &options).expect("dynasearch runs");
    (solution.cost, solution.elapsed.as_secs_f64())
}
