//! Fair experiments and their statistics.

use crate::sandbox::{Sandbox, files_under, number};

pub(crate) const LABEL: &str = "a_b <i>&%";

/// A finished comparison in `out/lab`, with a copy of one algorithm and awkward labels.
pub(crate) fn compared() -> Sandbox {
    let ga = |label: &str, settings: &str| {
        format!(
            "[[algorithms]]\nname = 'ga'\nlabel = '{label}'\npopulation = 20\nevaluations = 1500\n{settings}\n"
        )
    };
    let head = "name = 'lab'\nruns = 3\n[[instances]]\ngenerate = { jobs = [20, 40], rdd = [0.2, 1.0], tf = [0.2, 0.6], replicates = 4 }\n";
    let grid = "crossover = ['pmx', 'edge']\nselection = ['uniform', 'tournament']\ntournament_size = [2, 5]";
    let sandbox = Sandbox::new();
    sandbox
        .write(
            "lab.toml",
            [
                head,
                &ga(LABEL, ""),
                &ga("copy $x^2$ \\ {é} [λ] → Поиск 退火 Łódź ../..", ""),
                &ga("grid", grid),
                "[[algorithms]]\nname = 'edd'",
            ]
            .concat(),
        )
        .succeeds("run lab.toml");
    sandbox
}

#[test]
fn a_list_of_values_is_a_labelled_grid_on_equal_seeds_and_budgets() {
    let runs = compared().rows("out/lab/runs.csv");
    let labels: Vec<&str> = runs
        .iter()
        .filter(|run| run["instance"] == runs[0]["instance"] && run["run"] == "1")
        .map(|run| &*run["algorithm"])
        .collect();
    assert_eq!(labels.len(), 9);
    assert_eq!(
        labels[2..5],
        [
            "grid crossover=pmx selection=uniform",
            "grid crossover=pmx selection=tournament tournament_size=2",
            "grid crossover=pmx selection=tournament tournament_size=5"
        ]
    );
    for run in runs.iter().filter(|run| run["algorithm"] != "edd") {
        let first = runs
            .iter()
            .find(|other| other["instance"] == run["instance"] && other["run"] == run["run"])
            .unwrap();
        assert!(
            run["seed"] == first["seed"] && (run["evaluations"] == "1500" || run["cost"] == "0")
        );
    }
}

#[test]
fn comparisons_follow_from_the_runs_and_a_copy_is_never_different() {
    let sandbox = compared();
    let runs = sandbox.rows("out/lab/runs.csv");
    let pairs = sandbox.rows("out/lab/comparisons.csv");
    assert_eq!(pairs.len(), 36);
    let copy = [
        "wins",
        "ties",
        "losses",
        "mean_difference",
        "ci_low",
        "ci_high",
        "p_value",
        "p_holm",
        "effect_size",
    ]
    .map(|column| number(&pairs[0], column));
    assert_eq!(copy, [0.0, 32.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0]);
    let mean = |label: &str| {
        let gains: Vec<f64> = runs
            .iter()
            .filter(|run| run["algorithm"] == label)
            .map(|run| number(run, "improvement"))
            .collect();
        gains.iter().sum::<f64>() / gains.len() as f64
    };
    for pair in &pairs {
        assert!(
            (number(pair, "mean_difference") - (mean(&pair["a"]) - mean(&pair["b"]))).abs() < 1e-9
        );
        assert!(
            ["ci_low", "mean_difference", "ci_high"].map(|column| number(pair, column)).is_sorted()
        );
        assert!(
            pair["b"] != "edd"
                || (number(pair, "p_holm") < 0.01 && number(pair, "effect_size") == 1.0)
        );
    }
}

#[test]
fn each_runs_trace_falls_to_its_cost() {
    let sandbox = compared();
    let traces = sandbox.rows("out/lab/traces.csv");
    let traces: Vec<_> = traces
        .chunk_by(|a, b| ["instance", "algorithm", "run"].iter().all(|key| a[*key] == b[*key]))
        .collect();
    let runs = sandbox.rows("out/lab/runs.csv");
    assert_eq!(traces.len(), runs.len());
    for (trace, run) in traces.into_iter().zip(runs) {
        assert_eq!(
            (&*trace[0]["evaluations"], &trace[trace.len() - 1]["cost"]),
            ("1", &run["cost"])
        );
        assert!(trace.is_sorted_by(|a, b| number(a, "evaluations") < number(b, "evaluations")
            && number(a, "cost") > number(b, "cost")));
    }
}

#[test]
fn labels_and_names_never_escape_their_folder() {
    let sandbox = compared();
    sandbox.succeeds("export out/lab --out ioh");
    assert!(files_under(&sandbox.path("ioh")).iter().all(|name| {
        name.to_str()
            .unwrap()
            .chars()
            .all(|letter| letter.is_alphanumeric() || "-_./\\".contains(letter))
    }));
    sandbox
        .write("lab.toml", sandbox.read("lab.toml").replace("'lab'", "'../up'"))
        .succeeds("run lab.toml");
    assert!(sandbox.path("out/_.._up/runs.csv").exists());
}

#[test]
fn an_exported_rule_has_the_two_rows_that_iohanalyzer_needs() {
    let sandbox = compared();
    sandbox.succeeds("export out/lab --out ioh");
    let cost = &sandbox
        .rows("out/lab/runs.csv")
        .into_iter()
        .find(|run| run["algorithm"] == "edd")
        .unwrap()["cost"];
    let data = sandbox.read("ioh/9-edd/data_f1_n20-rdd0.2-tf0.2-1/IOHprofiler_f1_DIM20.dat");
    assert_eq!(data, format!("evaluations raw_y\n1 {cost}\n2 {cost}\n"));
}

#[test]
fn one_instance_or_only_zero_costs_still_make_a_report() {
    let sandbox = Sandbox::new();
    sandbox.write("one.toml", "[[instances]]\ngenerate = { jobs = 1, rdd = 0, tf = 0 }\n[[algorithms]]\nname = 'edd'\n[[algorithms]]\nname = 'ga'");
    assert!(sandbox.succeeds("run one.toml").stdout.contains("too few instances"));
    assert!(!sandbox.read("out/one/report.html").contains("NaN"));
}

#[test]
fn a_dry_run_counts_and_estimates_and_writes_nothing() {
    let sandbox = Sandbox::new();
    let forecast = sandbox.succeeds("reproduce --dry-run").stdout;
    assert!(
        forecast.starts_with("paper: 500 instances, 3 algorithms, 1500 runs\n")
            && forecast.contains("estimated time: about")
    );
    assert!(!sandbox.path("out").exists());

    let grid =
        "[[instances]]\ngenerate = { jobs = 1000000, rdd = 0.4, tf = 0.6, replicates = 1000 }";
    sandbox.write("huge.toml", format!("{grid}\n[[algorithms]]\nname = 'descent'"));
    assert!(
        sandbox.succeeds("run huge.toml --dry-run").stdout.contains("estimated time: cannot tell")
    );
}

#[test]
fn the_conclusion_counts_every_algorithm_that_ties_for_first() {
    for (copies, names) in [(2, "“1” and “2”"), (3, "“1”, “2” and “3”"), (7, "“1” and 6 others")]
    {
        let copy = |label| format!("[[algorithms]]\nname = 'descent'\nlabel = '{label}'\n");
        let head = "[[instances]]\ngenerate = { jobs = 20, rdd = 0.4, tf = 0.6 }\n[[algorithms]]\nname = 'spt'\n";
        let sandbox = Sandbox::new();
        sandbox.write("e.toml", head.to_owned() + &(1..=copies).map(copy).collect::<String>());
        let printed = sandbox.succeeds("run e.toml").stdout;
        assert!(printed.contains(&format!("{names} share the highest")), "{printed}");
    }
}
