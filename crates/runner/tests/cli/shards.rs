//! A plan split into shards and merged again.

use std::process::Stdio;

use crate::sandbox::{SMALL_EXPERIMENT, Sandbox, number};

#[test]
fn shards_started_together_merge_to_the_bytes_of_a_single_run() {
    let sandbox = Sandbox::new();
    sandbox.write("small.toml", SMALL_EXPERIMENT).succeeds("run small.toml --out single");
    let start = |index| {
        sandbox
            .command(&format!("run small.toml --fresh --shard {index}/7"))
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    };
    for mut shard in [1, 3, 4, 6, 7].map(start) {
        assert!(shard.wait().unwrap().success());
    }
    sandbox.run("report out/small").exits(1).notes("run the missing shards: 2/7, 5/7");
    assert!(!sandbox.path("out/small/runs.csv").exists());
    sandbox.succeeds("run small.toml --shard 2/7");
    sandbox.succeeds("run small.toml --shard 5/7");
    std::fs::remove_file(sandbox.path("small.toml")).unwrap();
    std::fs::rename(sandbox.path("out/small"), sandbox.path("moved")).unwrap();
    sandbox.succeeds("report moved");
    sandbox.assert_same_bytes("moved", "single");
}

#[test]
fn another_split_reuses_the_runs_and_spare_shards_have_nothing_to_do() {
    let sandbox = Sandbox::new();
    sandbox
        .write("small.toml", SMALL_EXPERIMENT)
        .succeeds("run small.toml --shard 100/100")
        .notes(": 0 runs");
    sandbox.succeeds("run small.toml --shard 1/2");
    sandbox.succeeds("run small.toml --shard 2/2");
    sandbox.succeeds("run small.toml").notes("40 reused");
}

#[test]
fn shards_get_equal_work_and_not_equal_counts() {
    let sandbox = Sandbox::new();
    let grid = |jobs, replicates| {
        format!(
            "[[instances]]\ngenerate = {{ jobs = {jobs}, rdd = 0.2, tf = 0.6, replicates = {replicates} }}\n"
        )
    };
    sandbox.write(
        "mixed.toml",
        grid(2000, 1) + &grid(20, 9) + "[[algorithms]]\nname = 'ga'\ngenerations = 2\n",
    );
    sandbox.succeeds("run mixed.toml --shard 1/2").notes(": 1 run,");
    sandbox.succeeds("run mixed.toml --shard 2/2").notes(": 9 runs,");
    sandbox.succeeds("report out/mixed");
    assert_eq!(number(&sandbox.rows("out/mixed/runs.csv")[0], "jobs"), 2000.0);
}
