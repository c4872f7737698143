//! How time and memory grow tenfold: in jobs, in problems and in journalled runs.

use std::cell::Cell;

use smtwt_formats::{Problem, canonical_csv};

use crate::timing::{Timed, header, interleave};
use crate::workshop::{Workshop, generated};

pub(crate) fn tenfold(workshop: &Workshop) {
    for jobs in [500, 5_000, 10_000, 100_000] {
        workshop.write(
            &format!("{jobs}.csv"),
            &canonical_csv(&[Problem::new("", generated(jobs, 0.6, 0.6, 1))]),
        );
    }
    let experiment =
        |name: String, jobs: &str, replicates: usize, runs: usize, algorithms: &str| {
            let grid = format!("jobs = {jobs}, rdd = 0.6, tf = 0.6, replicates = {replicates}");
            workshop.write(
                &name,
                &format!("runs = {runs}\n[[instances]]\ngenerate = {{ {grid} }}\n{algorithms}"),
            );
        };
    for problems in [500, 5_000] {
        let algorithms = ["des", "deso", "ga"]
            .map(|name| format!("[[algorithms]]\nname = \"{name}\"\n"))
            .concat();
        experiment(
            format!("problems-{problems}.toml"),
            "[50, 100, 200, 500]",
            problems / 4,
            1,
            &algorithms,
        );
    }
    for runs in [10_000, 100_000] {
        let algorithm = "[[algorithms]]\nname = \"ga\"\npopulation = 2\ngenerations = 1\n";
        experiment(format!("runs-{runs}.toml"), "8", runs / 100, 100, algorithm);
    }

    println!("Whole processes; 3 rounds.\n");
    header("what | sizes | seconds | at the larger | growth | MB | at the larger");
    for (what, small, command) in [
        ("read a file, EDD", 10_000, "solve {}.csv --algorithm edd --format json"),
        ("read a file, ATC", 10_000, "solve {}.csv --algorithm atc --format json"),
        ("GA, jobs", 500, "solve {}.csv --algorithm ga --format json"),
        ("DES, DESO and GA, problems", 500, "run problems-{}.toml --fresh"),
        ("tiny runs, fresh", 10_000, "run runs-{}.toml --fresh"),
        ("tiny runs, resumed", 10_000, "run runs-{}.toml"),
        ("tiny runs, report", 10_000, "report out/runs-{}"),
    ] {
        let peaks = [Cell::new(0.0), Cell::new(0.0)];
        let at_size = |side: usize, size: usize| -> Timed<'_> {
            let peak = &peaks[side];
            Box::new(move |_| {
                let usage = workshop.smtwt(&command.replace("{}", &size.to_string()));
                peak.set(usage.megabytes.max(peak.get()));
                usage.seconds
            })
        };
        let samples = interleave(3, &mut [at_size(0, small), at_size(1, 10 * small)]);
        println!(
            "| {what} | {small}, {} | {} | {} | {:.1}x | {:.0} | {:.0} |",
            10 * small,
            samples[0].show(1.0),
            samples[1].show(1.0),
            samples[0].speed_against(&samples[1]),
            peaks[0].get(),
            peaks[1].get()
        );
    }
}
