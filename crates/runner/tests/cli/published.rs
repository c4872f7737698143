//! Verdicts on any paper's table, and how often they are wrong.

use crate::sandbox::{Row, Sandbox, number};

const HEADER: &str = "algorithm,metric,value,group,jobs,rdd,tf,runs,instances\n";

/// Three instances, on which EDD is optimal at 5, 1 and 2.
fn fixed(rows: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("jobs/a.csv", "p,w,d\n3,1,3\n2,2,2\n4,1,20\n1,5,1\n")
        .write("jobs/b.csv", "p,w,d\n2,1,2\n1,3,1\n5,1,9\n")
        .write("jobs/c.csv", "p,w,d\n2,1,0\n");
    let sections =
        "[[instances]]\nfile = 'jobs'\n[[algorithms]]\nname = 'edd'\n[[algorithms]]\nname = 'ga'\n";
    sandbox
        .write("table.csv", HEADER.to_owned() + rows)
        .write("e.toml", format!("published = 'table.csv'\nreferences = 'exact'\n{sections}"));
    sandbox
}

#[test]
fn a_deterministic_method_must_agree_to_the_published_digits() {
    let sandbox = fixed(
        "edd,cost,2.67\nedd,cost,3\nedd,cost,3.0\nedd,cost,2.66\nedd,hits,3\nedd,cost,5,,4\nga,cost,2.7\n",
    );
    let report = sandbox.succeeds("run e.toml").stdout;
    let rows = sandbox.rows("out/e/published.csv");
    let verdicts: Vec<String> =
        rows.iter().map(|row| format!("{} {}", row["verdict"], row["probability"])).collect();
    assert_eq!(
        verdicts,
        [
            "consistent 1.0000",
            "consistent 1.0000",
            "above 0.0000",
            "below 0.0000",
            "consistent 1.0000",
            "consistent 1.0000",
            "undecided "
        ]
    );
    assert!(report.contains("4 of 6 published values are consistent with ours; 1 lie above and 1 below. Chance alone would give 0 misses (0 to 0), so 2 is more than chance explains."));
    assert!(
        report.contains("There is no verdict on 1 published value.") && !report.contains("Warning")
    );
    std::fs::remove_file(sandbox.path("table.csv")).unwrap();
    assert_eq!(sandbox.succeeds("report out/e").stdout, report);
}

#[test]
fn a_row_that_fits_nothing_is_refused_before_any_work() {
    for (row, cause) in [
        ("sa,cost,1", "table.csv, line 2: no algorithm is labelled `sa`"),
        ("edd,cots,1", "line 2: the metric `cots` is none of"),
        ("edd,cost,1,heavy", "no instance of that group"),
        ("edd,cost,1,,,,,,125", "over 125 instances, but the experiment has 3"),
        ("edd,cost,1,,,,,0", "`runs` must be a whole number"),
    ] {
        let sandbox = fixed(row);
        sandbox.run("run e.toml").exits(2).notes(cause);
        assert!(!sandbox.path("out").exists());
    }
}

/// Plays both parts: a paper's study with one seed, and ours with another. Returns each verdict.
fn trials(instances: [&str; 2], paper_runs: usize, sandbox: &Sandbox) -> Vec<Row> {
    let experiment = |seed: u64, runs: usize, instances: &str| {
        format!(
            "seed = {seed}\nruns = {runs}\nreferences = 'exact'\n{instances}\n[[algorithms]]\nname = 'ga'\npopulation = 12\ngenerations = 25\n"
        )
    };
    let trial = |seed: u64| {
        sandbox
            .write("paper.toml", experiment(2 * seed, paper_runs, instances[0]))
            .succeeds("run paper.toml --overwrite");
        let summary =
            sandbox.rows("out/paper/summary.csv").into_iter().filter(|row| row["by"] == "jobs");
        let rows = summary.flat_map(|row| {
            ["gap", "improvement", "hits"].map(|metric| {
                format!(
                    "ga,{metric},{},,{},,,{paper_runs},{}\n",
                    row[metric], row["level"], row["instances"]
                )
            })
        });
        sandbox.write("table.csv", HEADER.to_owned() + &rows.collect::<String>());
        sandbox
            .write(
                "ours.toml",
                format!("published = 'table.csv'\n{}", experiment(2 * seed + 1, 5, instances[1])),
            )
            .succeeds("run ours.toml --overwrite");
        sandbox.rows("out/ours/published.csv")
    };
    (1..=25).flat_map(trial).collect()
}

#[track_caller]
fn assert_calibrated(kind: &str, rows: &[Row]) {
    let share = |test: &dyn Fn(&Row) -> bool| {
        rows.iter().filter(|row| test(row)).count() as f64 / rows.len() as f64
    };
    let inside = share(&|row| row["verdict"] == "consistent");
    // Intervals that hold everything would pass the first test, and not this one.
    let is_in_middle_half = |row: &Row| {
        (number(row, "value") - number(row, "mean")).abs()
            <= (number(row, "high") - number(row, "low")) / 4.0
    };
    println!("{kind}: {:.1}% of {} values are consistent", 100.0 * inside, rows.len());
    assert!(
        inside >= 0.92 && share(&is_in_middle_half) < 0.9,
        "{inside}, {}",
        share(&is_in_middle_half)
    );
}

#[test]
fn verdicts_on_fixed_instances_are_calibrated() {
    let sandbox = Sandbox::new();
    for (jobs, replicate) in [10, 11, 12, 13, 14, 15]
        .into_iter()
        .flat_map(|jobs| (1..=6).map(move |replicate| (jobs, replicate)))
    {
        sandbox.write(
            &format!("set/{jobs}-{replicate}.csv"),
            sandbox
                .succeeds(&format!(
                    "generate --jobs {jobs} --rdd 0.4 --tf 0.6 --replicate {replicate}"
                ))
                .stdout,
        );
    }
    assert_calibrated("fixed", &trials(["[[instances]]\nfile = 'set'"; 2], 3, &sandbox));
}

#[test]
fn verdicts_on_generated_instances_are_calibrated() {
    let grid = |replicates: usize| {
        format!(
            "[[instances]]\ngenerate = {{ jobs = [10, 11, 12, 13, 14, 15], rdd = 0.4, tf = [0.6, 0.8], replicates = {replicates} }}"
        )
    };
    assert_calibrated("generated", &trials([&grid(5), &grid(10)], 2, &Sandbox::new()));
}
