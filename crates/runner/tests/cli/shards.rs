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

/// Where `flock` is local to a node it always succeeds, and some file systems have none.
#[cfg(target_os = "linux")]
#[test]
fn shards_need_no_lock_between_them() {
    let sandbox = Sandbox::new();
    sandbox.write("small.toml", SMALL_EXPERIMENT).succeeds("run small.toml --out single");
    for (round, answer) in [
        "return 0",
        "return 0",
        "return 0",
        "errno = ENOSYS; return -1",
        "errno = ENOLCK; return -1",
    ]
    .iter()
    .enumerate()
    {
        sandbox.write(
            "lock.c",
            format!("#include <errno.h>\nint flock(int file, int how) {{ {answer}; }}"),
        );
        crate::sandbox::Printed::of(&mut sandbox.program("cc", "-shared -fPIC -o lock.so lock.c"))
            .exits(0);
        let start = |index| {
            let mut shard = sandbox
                .command(&format!("run small.toml --fresh --out {round} --shard {index}/24"));
            shard.env("LD_PRELOAD", sandbox.path("lock.so")).stderr(Stdio::piped()).spawn().unwrap()
        };
        for shard in (1..=24).map(start).collect::<Vec<_>>() {
            let output = shard.wait_with_output().unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        }
        sandbox.succeeds(&format!("report {round}"));
        sandbox.assert_same_bytes(&round.to_string(), "single");
    }
}

#[test]
fn an_instances_timed_runs_share_a_machine_and_each_run_names_its_own() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "small.toml",
        SMALL_EXPERIMENT.replace("generations = 15", "seconds = [0.001, 0.002]"),
    );
    for index in 1..=3 {
        let mut shard = sandbox.command(&format!("run small.toml --shard {index}/3"));
        crate::sandbox::Printed::of(shard.env("SLURMD_NODENAME", format!("node{index}"))).exits(0);
    }
    sandbox.succeeds("report out/small");
    let timings = sandbox.rows("out/small/timings.csv");
    let timed = timings.iter().filter(|run| run["algorithm"].starts_with("ga"));
    let pairs: std::collections::BTreeSet<_> =
        timed.map(|run| (&run["instance"], &*run["host"])).collect();
    assert_eq!(pairs.len(), 8);
    assert!(
        ["node1", "node2", "node3"].iter().all(|node| pairs.iter().any(|pair| pair.1 == *node))
    );
}
