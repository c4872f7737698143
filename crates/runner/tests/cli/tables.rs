//! Every figure of a comparison's tables, worked out again from `runs.csv` and `timings.csv`.

use std::collections::BTreeMap;

use crate::sandbox::{Row, Sandbox, number};

const EXPERIMENT: &str = "metric = 'gap'\nreferences = 'exact'\nruns = 3
[[instances]]\ngroup = 'light'\ngenerate = { jobs = [12, 30], rdd = [0.2, 1.0], tf = [0.2, 0.6], replicates = 4 }
[[instances]]\ngroup = 'heavy'\ngenerate = { jobs = 30, rdd = 0.2, tf = 0.6, replicates = 9, weights = '50-100', processing_times = '1-10' }
[[algorithms]]\nname = 'ga'\npopulation = 20\ngenerations = 20\n[[algorithms]]\nname = 'descent'\n[[algorithms]]\nname = 'wspt'\n";

fn finished() -> (Sandbox, Vec<Row>) {
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", EXPERIMENT).succeeds("run e.toml");
    let mut runs = sandbox.rows("out/e/runs.csv");
    runs.iter_mut()
        .zip(sandbox.rows("out/e/timings.csv"))
        .for_each(|(run, timing)| run.extend(timing));
    (sandbox, runs)
}

fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

fn gap(run: &Row) -> Option<f64> {
    let reference = number(run, "reference");
    (reference > 0.0).then(|| 100.0 * (number(run, "cost") / reference - 1.0))
}

/// The mean of `value` on each instance that has one.
fn per_instance(runs: &[&Row], value: impl Fn(&Row) -> Option<f64>) -> Vec<f64> {
    let mut values = BTreeMap::<&str, Vec<f64>>::new();
    runs.iter().for_each(|run| values.entry(&run["instance"]).or_default().extend(value(run)));
    values.values().filter_map(|values| mean(values)).collect()
}

fn runs_of<'a>(runs: &'a [Row], summary: &Row) -> Vec<&'a Row> {
    let level = |run: &Row| match &*summary["by"] {
        "all" => summary["level"].clone(),
        "rdd_tf" => format!("{}/{}", run["rdd"], run["tf"]),
        column => run[column].clone(),
    };
    runs.iter()
        .filter(|run| run["algorithm"] == summary["algorithm"] && level(run) == summary["level"])
        .collect()
}

#[track_caller]
fn assert_shows(row: &Row, column: &str, expected: Option<f64>) {
    let decimals = row[column].split('.').nth(1).map_or(0, str::len);
    let agrees = match (row[column].parse::<f64>().ok(), expected) {
        (Some(shown), Some(expected)) => {
            (shown - expected).abs() <= 0.5 / 10f64.powi(decimals as i32) + 1e-9
        }
        (shown, expected) => shown == expected,
    };
    assert!(agrees, "{column} should be {expected:?} in {row:?}");
}

#[test]
fn the_summary_follows_from_the_runs() {
    let (sandbox, runs) = finished();
    runs.iter().for_each(|run| {
        assert_eq!(
            run["gap"].parse::<f64>().ok().map(|gap| format!("{gap:.6}")),
            gap(run).map(|gap| format!("{gap:.6}"))
        )
    });
    let summary = sandbox.rows("out/e/summary.csv");
    assert_eq!(summary.len(), 3 * (1 + 2 + 2 + 2 + 2 + 4));
    for (row, times) in summary.iter().zip(sandbox.rows("out/e/timings-summary.csv")) {
        let own = runs_of(&runs, row);
        let gaps = per_instance(&own, gap);
        let hits = per_instance(&own, |run| Some(f64::from(run["cost"] == run["reference"])));
        assert_shows(row, "gap", mean(&gaps));
        assert_shows(row, "max_gap", gaps.iter().copied().reduce(f64::max));
        assert_shows(row, "worst_run_gap", own.iter().filter_map(|run| gap(run)).reduce(f64::max));
        assert_shows(row, "hits", Some(hits.iter().sum()));
        assert_shows(row, "instances", Some(hits.len() as f64));
        assert_shows(row, "zero_optima", Some((hits.len() - gaps.len()) as f64));
        for (row, column) in [
            (row, "improvement"),
            (row, "evaluations"),
            (&times, "seconds"),
            (&times, "seconds_to_best"),
        ] {
            assert_shows(row, column, mean(&per_instance(&own, |run| Some(number(run, column)))));
        }
    }
    assert!(summary.iter().any(|row| row["zero_optima"] != "0"));
    assert!(summary.iter().any(|row| row["worst_run_gap"] != row["max_gap"]));
}

#[test]
fn each_instances_row_follows_from_its_runs() {
    let (sandbox, runs) = finished();
    let rows = sandbox.rows("out/e/by-instance.csv");
    assert_eq!(rows.len(), 3 * 41);
    for row in &rows {
        let own: Vec<&Row> = runs
            .iter()
            .filter(|run| {
                run["instance"] == row["instance"] && run["algorithm"] == row["algorithm"]
            })
            .collect();
        let costs = own.iter().map(|run| number(run, "cost")).collect::<Vec<_>>();
        let reference = number(own[0], "reference");
        let squares: f64 = costs.iter().map(|cost| (cost - mean(&costs).unwrap()).powi(2)).sum();
        assert_shows(row, "runs", Some(costs.len() as f64));
        assert_shows(row, "reference", Some(reference));
        assert_shows(row, "best", costs.iter().copied().reduce(f64::min));
        assert_shows(row, "worst", costs.iter().copied().reduce(f64::max));
        assert_shows(row, "mean", mean(&costs));
        assert_shows(
            row,
            "sd",
            (costs.len() > 1).then(|| (squares / (costs.len() - 1) as f64).sqrt()),
        );
        assert_shows(
            row,
            "hits",
            Some(costs.iter().filter(|&&cost| cost == reference).count() as f64),
        );
    }
}

#[test]
fn the_latex_grid_has_the_mean_gaps_with_the_best_in_bold_and_marks_on_the_clearly_worse() {
    let (sandbox, runs) = finished();
    let grid = sandbox.read("out/e/tables/grid.tex");
    for rdd in ["0.2", "1.0"] {
        let gap_of = |algorithm: &str, tf: &str| {
            let own: Vec<&Row> = runs
                .iter()
                .filter(|run| [&*run["algorithm"], &run["rdd"], &run["tf"]] == [algorithm, rdd, tf])
                .collect();
            mean(&per_instance(&own, gap))
        };
        for algorithm in ["ga", "descent", "wspt"] {
            let line = grid
                .lines()
                .find(|line| line.starts_with(&format!("{rdd} & {algorithm} &")))
                .unwrap_or_else(|| panic!("{grid}"));
            for (cell, tf) in line.split(" & ").skip(2).zip(["0.2", "0.6"]) {
                let Some(own) = gap_of(algorithm, tf) else { continue };
                let gaps = ["ga", "descent", "wspt"].map(|other| gap_of(other, tf));
                let is_best = gaps.iter().all(|&gap| gap >= Some(own))
                    && gaps.iter().any(|&gap| gap > Some(own));
                assert!(
                    cell.contains(&format!("{own:.3}")) && cell.contains("textbf") == is_best,
                    "{line}"
                );
                assert!(cell.contains("dag") || !(algorithm == "wspt" && tf == "0.6"), "{line}");
                assert!(!(cell.contains("dag") && is_best));
            }
        }
    }
}

#[test]
fn the_metric_decides_the_tests_and_the_thread_count_decides_nothing() {
    let (sandbox, runs) = finished();
    let mean_gap = |label: &str| {
        mean(&per_instance(
            &runs.iter().filter(|run| run["algorithm"] == label).collect::<Vec<_>>(),
            gap,
        ))
        .unwrap()
    };
    for pair in sandbox.rows("out/e/comparisons.csv") {
        assert!(
            pair["metric"] == "gap"
                && (number(&pair, "mean_difference")
                    - (mean_gap(&pair["a"]) - mean_gap(&pair["b"])))
                .abs()
                    < 1e-6,
            "{pair:?}"
        );
    }
    for threads in [1, 5] {
        sandbox.succeeds(&format!("run e.toml --threads {threads} --out other --fresh"));
        sandbox.assert_same_bytes("out/e", "other");
    }
}
