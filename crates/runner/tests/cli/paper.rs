//! The paper's examples and tables.

use smtwt_core::VectorPath;

use crate::sandbox::{Printed, Sandbox, number, project, word};

fn example_file(number: u32) -> String {
    word(&project(&format!("examples/paper/example-{number}.csv")))
}

fn example(number: u32, options: &str) -> serde_json::Value {
    let command = format!("solve {} --format json {options}", example_file(number));
    Sandbox::new().succeeds(&command).json().remove(0)
}

#[test]
fn the_ga_finds_the_optimum_of_the_small_examples() {
    for (number, optimum) in [(1, 454), (2, 4), (3, 27), (4, 218)] {
        assert_eq!(example(number, "--algorithm ga")["cost"], optimum);
    }
}

#[test]
fn the_ga_finds_the_optimum_of_example_5_with_most_seeds() {
    let hits = (1..=100)
        .filter(|seed| example(5, &format!("--algorithm ga --seed {seed}"))["cost"] == 14_410)
        .count();
    let page = std::fs::read_to_string(project("docs/paper.md")).unwrap();
    assert!(
        hits > 75 && page.contains(&format!("with {hits} of the seeds")),
        "{hits} of 100 seeds"
    );
}

#[test]
fn another_order_of_ties_gives_the_printed_value_of_bwf() {
    let file = example_file(4);
    let command = format!("evaluate {file} --format json --sequence 8,9,3,4,7,6,1,5,2,10");
    assert_eq!(Sandbox::new().succeeds(&command).json()[0]["cost"], 355);
}

#[test]
fn the_rules_give_the_values_of_example_4() {
    for (rule, cost) in
        [("edd", 496), ("wspt", 383), ("spt", 535), ("bwf", 352), ("au --set k=2", 230)]
    {
        assert_eq!(example(4, &format!("--algorithm {rule}"))["cost"], cost, "{rule}");
    }
}

#[test]
fn the_json_line_has_the_agreed_fields() {
    let mut line = example(4, "--algorithm ga");
    assert!(line["seconds"].take().as_f64().unwrap() > 0.0);
    assert_eq!(line["sequence"].take().as_array().unwrap().len(), 10);
    let expected = serde_json::json!({
        "instance": "example-4", "jobs": 10, "algorithm": "ga", "seed": 1, "cost": 218, "baseline": 383, "improvement": 43.0809,
        "sequence": null, "evaluations": 22205, "seconds": null, "lower_bound": null, "optimal": null, "stop": "rounds",
    });
    assert_eq!(line, expected);
}

#[test]
fn reproduce_gives_the_committed_results_and_tables_that_follow_from_them() {
    let sandbox = Sandbox::new();
    let printed = sandbox.succeeds("reproduce");
    assert!(printed.stdout.contains("Table 9") && printed.stdout.contains("39.36"));
    // The golden test: a new `rand`, or any change to a method, moves some row.
    let committed = std::fs::read_to_string(project("results/paper/runs.csv")).unwrap();
    assert!(sandbox.read("out/paper/runs.csv").lines().eq(committed.lines()));

    let runs = sandbox.rows("out/paper/runs.csv");
    for (table, jobs, published) in [
        (6, "50", Some([14.78, 14.75, 28.11])),
        (7, "100", Some([12.58, 12.71, 27.82])),
        (8, "200", None),
        (9, "500", None),
    ] {
        let cells = sandbox.rows(&format!("out/paper/table-{table}.csv"));
        assert_eq!(cells.len(), 25);
        for (index, method) in ["des", "deso", "ga"].into_iter().enumerate() {
            for cell in &cells {
                let runs: Vec<_> = runs
                    .iter()
                    .filter(|run| {
                        run["jobs"] == jobs
                            && run["algorithm"] == method
                            && run["rdd"] == cell["rdd"]
                            && run["tf"] == cell["tf"]
                    })
                    .collect();
                let gains = runs
                    .iter()
                    .filter(|run| run["baseline"] != "0")
                    .map(|run| 100.0 - 100.0 * number(run, "cost") / number(run, "baseline"));
                assert_eq!((runs.len(), cell[method].is_empty()), (5, gains.clone().count() == 0));
                assert!(
                    cell[method].is_empty()
                        || (number(cell, method) - gains.sum::<f64>() / 5.0).abs() < 1e-4
                );
            }
            let tight: f64 = cells
                .iter()
                .filter(|cell| number(cell, "tf") > 0.5)
                .map(|cell| number(cell, method) / 15.0)
                .sum();
            assert!(
                published.is_none_or(|published| (tight - published[index]).abs() < 2.5),
                "{method} at {jobs} jobs: {tight}"
            );
        }
    }
}

#[test]
fn threads_and_vector_paths_change_no_byte() {
    let sandbox = Sandbox::new();
    let study = std::fs::read_to_string(project("experiments/paper.toml")).unwrap();
    sandbox.write(
        "paper.toml",
        study.replace("replicates = 5", "replicates = 1") + "generations = 10\n",
    );
    sandbox.succeeds("run paper.toml --threads 1 --out one");
    for path in VectorPath::available() {
        Printed::of(
            sandbox
                .command(&format!("run paper.toml --threads 2 --out {path}"))
                .env("SMTWT_SIMD", path.to_string()),
        )
        .exits(0)
        .notes(&format!("({path})"));
        sandbox.assert_same_bytes("one", &path.to_string());
    }
}
