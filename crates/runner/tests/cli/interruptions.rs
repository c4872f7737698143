//! The real binary, killed at several points and starved of disk.

use std::process::{Child, Stdio};
use std::time::Duration;

use crate::sandbox::{Printed, SMALL_EXPERIMENT, Sandbox};

const RUNS: usize = 816;

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "small.toml",
        SMALL_EXPERIMENT
            .replace("runs = 3", "runs = 100")
            .replace("generations = 15", "generations = 600"),
    );
    sandbox
}

fn journalled(sandbox: &Sandbox, file: &str) -> usize {
    let journal =
        std::fs::read_to_string(sandbox.path("out/small/journal").join(file)).unwrap_or_default();
    journal.matches('\n').count() - journal.matches(" torn\n").count()
}

/// Starts a run and returns once `file` holds `records`, or the run has ended.
fn run_until(sandbox: &Sandbox, options: &str, file: &str, records: usize) -> Child {
    let mut child = sandbox
        .command(&format!("run small.toml {options}"))
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while journalled(sandbox, file) < records && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_micros(300));
    }
    child
}

fn signal(sandbox: &Sandbox, child: &mut Child, name: &str) {
    if child.try_wait().unwrap().is_none() {
        Printed::of(&mut sandbox.program("sh", &format!("-c 'kill -{name} {}'", child.id())))
            .exits(0);
    }
}

#[test]
fn a_killed_run_carries_on_and_ends_with_the_same_bytes() {
    let sandbox = sandbox();
    sandbox.succeeds("run small.toml --out unbroken");
    let mut interrupted = 0;
    for (name, records) in
        [("KILL", 0), ("INT", 1), ("TERM", 200), ("KILL", 400), ("KILL", 600), ("KILL", RUNS)]
    {
        let mut child = run_until(&sandbox, "", "1-of-1.runs", records);
        signal(&sandbox, &mut child, name);
        if !child.wait().unwrap().success() {
            interrupted += 1;
        }
        // Whatever is there is whole.
        if sandbox.path("out/small/runs.csv").exists() {
            assert_eq!(sandbox.read("out/small/runs.csv"), sandbox.read("unbroken/runs.csv"));
        }
    }
    assert!(interrupted >= 2, "the runs ended before they could be killed");
    sandbox.succeeds("run small.toml");
    assert_eq!(journalled(&sandbox, "1-of-1.runs"), RUNS, "a finished run was repeated");
    sandbox.assert_same_bytes("out/small", "unbroken");
}

#[test]
fn a_run_that_cannot_write_says_so_and_carries_on_later() {
    let sandbox = sandbox();
    sandbox.succeeds("run small.toml --out unbroken");
    // A limit on file size tears a write just as a full disk does.
    for blocks in [1, 20, 90] {
        let script = format!("-c 'trap \"\" XFSZ; ulimit -f {blocks}; exec \"$0\" run small.toml'");
        Printed::of(sandbox.program("sh", &script).arg(env!("CARGO_BIN_EXE_smtwt")))
            .exits(2)
            .notes("cannot write out/small");
        assert!(!sandbox.path("out/small/runs.csv").exists());
    }
    let kept = journalled(&sandbox, "1-of-1.runs");
    assert!(kept > 50);
    sandbox.succeeds("run small.toml").notes(&format!(" {kept} reused"));
    sandbox.assert_same_bytes("out/small", "unbroken");
}

#[test]
fn a_second_process_on_one_shard_is_refused_until_the_first_is_dead() {
    let sandbox = sandbox();
    let slow = sandbox.read("small.toml").replace("generations = 600", "generations = 3000");
    sandbox.write("small.toml", slow);
    let mut first = run_until(&sandbox, "--shard 1/2 --threads 1", "1-of-2.runs", 1);
    signal(&sandbox, &mut first, "STOP");
    let attempts = ["--shard 1/2", "", "--shard 2/2"]
        .map(|options| sandbox.run(&format!("run small.toml {options}")));
    first.kill().and_then(|()| first.wait()).unwrap();
    let [same_shard, whole, other_shard] = attempts;
    same_shard.exits(2).notes("shard 1/2 of out/small is in use");
    whole.exits(2).notes("out/small is in use");
    other_shard.exits(0);
    sandbox.succeeds("run small.toml --shard 1/2");
    sandbox.succeeds("report out/small");
}

#[test]
fn an_interrupted_run_says_how_to_resume() {
    let sandbox = sandbox();
    sandbox.write(
        "small.toml",
        sandbox.read("small.toml").replace("generations = 600", "generations = 30000"),
    );
    let mut child =
        sandbox.command("run small.toml --fresh").stderr(Stdio::piped()).spawn().unwrap();
    while journalled(&sandbox, "1-of-1.runs") == 0 {
        std::thread::sleep(Duration::from_millis(1));
    }
    signal(&sandbox, &mut child, "INT");
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("run the same command again without --fresh")
    );
    assert!(!sandbox.read("out/small/journal/1-of-1.runs").contains("interrupted"));
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupted_solve_prints_and_draws_its_best_schedule() {
    let sandbox = Sandbox::new();
    sandbox.write("jobs.csv", sandbox.succeeds("generate --jobs 300 --rdd 0.2 --tf 0.6").stdout);
    let mut solve =
        sandbox.command("solve jobs.csv --time-limit 600 --format json --gantt plan.svg");
    let mut child = solve.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    // Its ticks of processor time show that it is past reading the file.
    let ticks = |child: &Child| -> u64 {
        std::fs::read_to_string(format!("/proc/{}/stat", child.id()))
            .unwrap()
            .split(' ')
            .nth(13)
            .unwrap()
            .parse()
            .unwrap()
    };
    while ticks(&child) < 20 {
        std::thread::sleep(Duration::from_millis(5));
    }
    signal(&sandbox, &mut child, "INT");
    let output = child.wait_with_output().unwrap();
    let line: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &line["stop"]), (Some(130), &"interrupted".into()));
    assert!(
        line["cost"].as_i64() < line["baseline"].as_i64()
            && sandbox.read("plan.svg").contains("<svg")
    );
}
