//! What the report on the paper says, against its own files.

use crate::sandbox::{Sandbox, number};

#[test]
fn the_papers_conclusions_follow_from_its_tables() {
    let sandbox = Sandbox::new();
    let printed = sandbox.succeeds("reproduce").stdout;
    let best = sandbox.rows("out/paper/best-possible.csv");
    let mean = |values: Vec<f64>| values.iter().sum::<f64>() / values.len() as f64;
    let mut leads = 0;
    let mut shortfalls = Vec::new();
    let mut distances = Vec::new();
    let published =
        std::fs::read_to_string(crate::sandbox::project("crates/report/data/tables-6-9.csv"))
            .unwrap();
    for (table, jobs) in (6..).zip(["50", "100", "200", "500"]) {
        let ours = sandbox.rows(&format!("out/paper/table-{table}.csv"));
        let theirs: Vec<_> = crate::sandbox::rows(&published)
            .into_iter()
            .filter(|row| row["jobs"] == jobs)
            .collect();
        let average = |rows: &[crate::sandbox::Row], method: &str, least_tf: f64| {
            mean(
                rows.iter()
                    .filter(|row| number(row, "tf") >= least_tf)
                    .filter_map(|row| row[method].parse().ok())
                    .collect(),
            )
        };
        leads += usize::from(
            ["des", "deso"]
                .iter()
                .all(|other| average(&ours, "ga", 0.0) > average(&ours, other, 0.0)),
        );
        let distance = ["des", "deso", "ga"]
            .map(|method| (average(&ours, method, 0.6) - average(&theirs, method, 0.6)).abs());
        distances.push(format!("{:.1} at {jobs} jobs", distance.into_iter().fold(0.0, f64::max)));
        let short = mean(
            best.iter()
                .filter(|row| row["jobs"] == jobs)
                .filter_map(|row| row["ga_short"].parse().ok())
                .collect(),
        );
        shortfalls.push(format!("{short:.1} at {jobs} jobs"));
    }
    for sentence in [
        format!("highest average improvement in {leads} of 4 tables"),
        format!("the largest distance from the paper, in points, is {}.", distances.join(", ")),
        format!("falls short of the best possible, in points, by {}.", shortfalls.join(", ")),
    ] {
        assert!(printed.contains(&sentence), "no `{sentence}` in {printed}");
    }
    assert!(sandbox.succeeds("reproduce --seed 2").stdout.contains("not built in"));
}

#[test]
fn further_curves_are_named_by_the_places_that_they_colour() {
    let sandbox = Sandbox::new();
    for (algorithms, places) in [(8, "algorithm in place 8"), (9, "algorithms in places 8 to 9")] {
        let populations: Vec<u32> = (4..4 + algorithms).collect();
        let text = format!(
            "[[instances]]\ngenerate = {{ jobs = 9, rdd = 0.4, tf = 0.6 }}\n\
             [[algorithms]]\nname = 'ga'\ngenerations = 5\npopulation = {populations:?}"
        );
        sandbox.write("e.toml", text).succeeds("run e.toml");
        assert!(sandbox.read("out/e/report.html").contains(&format!("the {places} in colour")));
    }
}
