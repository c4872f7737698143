//! A user's own operators and solvers, in a program of the user's own.

use crate::faults::faulty;
use crate::sandbox::{Sandbox, number};

const HEAD: &str =
    "runs = 2\n[[instances]]\ngenerate = { jobs = 20, rdd = 0.4, tf = 0.6 }\n[[algorithms]]\n";

#[test]
fn a_users_series_is_journalled_and_plotted() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "e.toml",
        format!(
            "{HEAD}name = 'tabu'\nmutation = 'swap'\nseries = '=my <b>share'\nevaluations = 100"
        ),
    );
    faulty(&sandbox, "run e.toml", &[]).exits(0);
    std::fs::remove_file(sandbox.path("out/e/series.csv")).unwrap();
    sandbox.succeeds("report out/e");
    let rows = sandbox.rows("out/e/series.csv");
    assert!(
        rows.len() > 60
            && rows.iter().all(|row| row["series"] == "'=my <b>share"
                && number(row, "value") == number(row, "evaluations") + number(row, "run") / 4.0)
    );
    let means = sandbox.rows("out/e/plots/series-1.csv");
    assert!(
        means.len() > 30
            && means.iter().all(|row| number(row, "y") == number(row, "x").min(100.0) + 0.375)
    );
    assert!(!sandbox.read("out/e/report.html").contains("<b>share"));
}

#[test]
fn pricing_by_hand_gets_a_warning_and_a_users_parameter_keeps_its_name() {
    let sandbox = Sandbox::new();
    assert!(
        faulty(&sandbox, "check by-hand", &[])
            .exits(0)
            .stdout
            .contains("with a warning: it beat its parents")
    );
    sandbox.write("e.toml", format!("{HEAD}name = 'ga'\nmutation = 'by-hand'\nreplacement = 0.25"));
    faulty(&sandbox, "run e.toml", &[]).exits(0);
}

#[test]
fn the_report_says_when_kernels_favour_a_crossover_and_they_change_no_result() {
    let sandbox = Sandbox::new();
    let report = |keys: &str| {
        sandbox.write("e.toml", format!("{HEAD}name = 'ga'\n{keys}")).succeeds("run e.toml").stdout
    };
    let crossovers = "crossover = ['position', 'pmx']";
    assert!(report(&format!("{crossovers}\nseconds = 0.001")).contains(
        "“ga crossover=position” runs its crossover on vector kernels and “ga crossover=pmx” cannot"
    ));
    assert!(
        !report(&format!("{crossovers}\nseconds = 0.001\nkernels = false")).contains("kernels")
    );
    assert!(!report(crossovers).contains("kernels"));
    report("kernels = [true, false]");
    let sequences: Vec<_> = sandbox
        .rows("out/e/schedules.csv")
        .into_iter()
        .map(|row| row["sequence"].clone())
        .collect();
    assert_eq!(sequences[..2], sequences[2..]);
}
