//! Budgets in time, targets, and the warnings on an unfair comparison.

use crate::sandbox::{Sandbox, number};

/// The report on an experiment with these `[[algorithms]]`.
fn report(sandbox: &Sandbox, algorithms: &[&str], options: &str) -> String {
    let head = "references = 'exact'\nruns = 2\n[[instances]]\ngenerate = { jobs = [30, 60], rdd = 0.4, tf = 0.6, replicates = 2 }\n";
    let sections: String = algorithms
        .iter()
        .map(|keys| format!("[[algorithms]]\n{}\n", keys.replace("; ", "\n")))
        .collect();
    sandbox
        .write("e.toml", head.to_owned() + &sections)
        .succeeds(&format!("run e.toml {options}"))
        .stdout
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn each_unfairness_is_named_and_a_fair_comparison_has_no_warning() {
    let too_many = format!("--threads {}", std::thread::available_parallelism().unwrap().get() + 1);
    for (algorithms, options, warning) in [
        (
            ["name = 'ga'; evaluations = 500", "name = 'ga'; label = 'b'; evaluations = 900"],
            "",
            "The budgets are not equal: at 30 jobs, “ga” has 500 evaluations; “b” has 900 evaluations.",
        ),
        (
            ["name = 'ga'; evaluations = 5000", "name = 'dynasearch'; evaluations = 5000"],
            "",
            "“ga” counts sequences; “dynasearch” counts",
        ),
        (
            ["name = 'ga'; seconds = 0.002", "name = 'dynasearch'; seconds = 0.002"],
            &*too_many,
            "so each had less time than its limit says",
        ),
        (
            ["name = 'ga'; local_search = 'descent'; evaluations = 400", "name = 'edd'"],
            "",
            "In 8 runs of “ga”, the budget ended inside its first local search",
        ),
    ] {
        let text = report(&Sandbox::new(), &algorithms, options);
        assert!(text.contains(warning) && text.contains("Warning"), "{text}");
    }
    for fair in [
        ["name = 'ga'; seconds = 0.002", "name = 'dynasearch'; seconds = 0.002"],
        ["name = 'ga'; crossover = ['pmx', 'ox']; evaluations = 500", "name = 'edd'"],
    ] {
        let text = report(&Sandbox::new(), &fair, "--threads 1");
        assert!(!text.contains("Warning"), "{text}");
    }
}

#[test]
fn time_is_the_axis_where_algorithms_count_different_things() {
    let sandbox = Sandbox::new();
    report(
        &sandbox,
        &["name = 'ga'; seconds_per_job = 0.0001", "name = 'dynasearch'; seconds_per_job = 0.0001"],
        "",
    );
    assert!(sandbox.read("out/e/plots/timings-convergence.svg").contains(" ms"));
    let traces = sandbox.rows("out/e/timings-traces.csv");
    let traces = traces
        .chunk_by(|a, b| ["instance", "algorithm", "run"].iter().all(|key| a[*key] == b[*key]));
    for ((run, timing), trace) in
        sandbox.rows("out/e/runs.csv").iter().zip(sandbox.rows("out/e/timings.csv")).zip(traces)
    {
        let last = trace.last().unwrap();
        assert_eq!(
            (&last["cost"], &last["seconds"], &*run["stop"]),
            (&run["cost"], &timing["seconds_to_best"], "time")
        );
        assert!(
            number(&timing, "seconds")
                >= (number(run, "jobs") * 0.0001).max(number(last, "seconds"))
        );
    }
}

#[test]
fn a_run_stops_at_its_instances_own_reference_and_successes_are_counted() {
    let sandbox = Sandbox::new();
    report(
        &sandbox,
        &[
            "name = 'ga'; target = 'reference'; generations = 3",
            "name = 'dynasearch'; target = 'reference'",
        ],
        "",
    );
    for run in sandbox.rows("out/e/runs.csv") {
        let expected = if run["algorithm"] == "ga" { ("rounds", false) } else { ("target", true) };
        assert_eq!((&*run["stop"], run["cost"] == run["reference"]), expected);
    }
    let rates: Vec<f64> = sandbox
        .rows("out/e/timings-targets.csv")
        .iter()
        .map(|row| number(row, "success_rate"))
        .collect();
    assert_eq!(rates, [0.0, 1.0]);
    assert!(sandbox.path("out/e/plots/timings-to-target.svg").exists());
}
