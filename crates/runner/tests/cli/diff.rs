//! `smtwt diff`.

use crate::sandbox::{SMALL_EXPERIMENT, Sandbox};

#[test]
fn a_moved_row_is_named_and_the_status_is_1() {
    let sandbox = Sandbox::new();
    sandbox.write("small.toml", SMALL_EXPERIMENT).succeeds("run small.toml --out old");
    sandbox.succeeds("run small.toml --out new");
    assert!(sandbox.succeeds("diff old new").stdout.starts_with("0 differences"));

    let first = sandbox.rows("new/runs.csv").remove(0);
    let seed = &first["seed"];
    let cost = &first["cost"];
    sandbox.write(
        "new/runs.csv",
        sandbox.read("old/runs.csv").replacen(
            &format!("{seed},{cost},"),
            &format!("{seed},1{cost},"),
            1,
        ),
    );
    let expected = format!(
        "runs.csv: instance=n12-rdd0.4-tf0.4-1 algorithm=ga run=1: cost {cost} -> 1{cost}\n1 difference in"
    );
    assert!(sandbox.run("diff old new").exits(1).stdout.starts_with(&expected));

    sandbox.write(
        "new/runs.csv",
        sandbox.read("old/runs.csv").trim_end().rsplit_once('\n').unwrap().0,
    );
    assert!(
        sandbox
            .run("diff old new")
            .exits(1)
            .stdout
            .contains("algorithm=wspt run=1: only in the first")
    );
}

#[test]
fn an_excerpt_may_lack_files_and_an_output_folder_may_not() {
    let sandbox = Sandbox::new();
    sandbox.write("small.toml", SMALL_EXPERIMENT).succeeds("run small.toml --out full");
    sandbox
        .write("excerpt/summary.csv", sandbox.read("full/summary.csv").replace('\n', "\r\n"))
        .write("excerpt/runs.csv", sandbox.read("full/runs.csv"));
    sandbox.succeeds("diff excerpt full");
    sandbox.succeeds("diff full excerpt");
    std::fs::remove_file(sandbox.path("full/summary.csv")).unwrap();
    assert!(
        sandbox.run("diff excerpt full").exits(1).stdout.contains("summary.csv: missing from full")
    );
    sandbox.write("empty/notes.txt", "").refuses("diff empty full", "no result file in common");
    sandbox.succeeds("run small.toml --out half --shard 1/2");
    sandbox.refuses("diff full half", "half has no results yet");
}

#[test]
fn time_limited_runs_are_marked_and_left_out() {
    let sandbox = Sandbox::new();
    for (folder, seconds) in [("short", "0.001"), ("long", "0.004")] {
        sandbox.write(
            "small.toml",
            SMALL_EXPERIMENT
                .replace("generations = 15", &format!("seconds = {seconds}"))
                .replace("[0.4, 0.8]", "0.8"),
        );
        sandbox.succeeds(&format!("run small.toml --out {folder}"));
    }
    assert!(
        sandbox
            .rows("long/runs.csv")
            .iter()
            .all(|run| (run["algorithm"] == "ga") == (run["repeatable"] == "false"))
    );
    sandbox.succeeds("diff short long").notes("12 time-limited runs");
}
