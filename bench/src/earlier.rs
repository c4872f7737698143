//! This build beside an earlier one, which `SMTWT_EARLIER` names, on plain instances.

use std::path::{Path, PathBuf};

use crate::timing::{Timed, header, interleave};
use crate::workshop::{Workshop, generated, own_build};

const ROUNDS: u64 = 21;
const JOBS: [usize; 2] = [100, 500];
/// Each with a budget of about a tenth of a second.
const RUNS: [(&str, u64); 3] = [("ga", 200_000), ("sa", 3_000_000), ("dynasearch", 100_000_000)];

/// Says so if there is none.
pub(crate) fn find() -> Option<PathBuf> {
    let Some(path) = std::env::var_os("SMTWT_EARLIER") else {
        println!("An earlier release is left out: name its `smtwt` in SMTWT_EARLIER.\n");
        return None;
    };
    Some(std::path::absolute(path).expect("SMTWT_EARLIER is a path"))
}

pub(crate) fn heuristics(workshop: &Workshop) {
    let Some(earlier) = find() else { return };
    println!(
        "Whole processes at RDD 0.6 and TF 0.6; {ROUNDS} rounds. Both give the same sequence.\n"
    );
    header("algorithm | jobs | ms | earlier ms | speed");
    for jobs in JOBS {
        workshop.csv(&generated(jobs, 0.6, 0.6, 1));
        for (algorithm, evaluations) in RUNS {
            let solve = |program: &Path, seed: u64| {
                let arguments = format!(
                    "solve instance.csv --algorithm {algorithm} --set evaluations={evaluations} \
                     --seed {seed} --threads 1 --format csv"
                );
                workshop.measure(program, &arguments)
            };
            assert_eq!(solve(&own_build(), 1).stdout, solve(&earlier, 1).stdout);
            let mut builds: [Timed<'_>; 2] = [
                Box::new(|seed| solve(&own_build(), seed).seconds),
                Box::new(|seed| solve(&earlier, seed).seconds),
            ];
            let samples = interleave(ROUNDS, &mut builds);
            println!(
                "| {algorithm} | {jobs} | {} | {} | {:.3}x |",
                samples[0].show(1e3),
                samples[1].show(1e3),
                samples[0].speed_against(&samples[1])
            );
        }
    }
}
