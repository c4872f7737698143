//! `smtwt submit` on a real Slurm. `scripts/with-slurm` starts one.

use std::time::{Duration, Instant};

use crate::sandbox::{Printed, SMALL_EXPERIMENT, Sandbox};

/// Each test waits for the whole queue.
static CLUSTER: std::sync::Mutex<()> = std::sync::Mutex::new(());

fn wait_for(what: &str, condition: impl Fn() -> bool) {
    let started = Instant::now();
    while !condition() {
        assert!(started.elapsed() < Duration::from_secs(240), "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
#[ignore = "needs scripts/with-slurm"]
fn a_cancelled_task_is_named_and_finished_by_submitting_again() {
    let _alone = CLUSTER.lock();
    let sandbox = Sandbox::new();
    let slurm = |program: &str, arguments: &str| {
        Printed::of(&mut sandbox.program(program, arguments)).exits(0).stdout
    };
    let file = "my study's/a $(b).toml";
    let out = "my study's/\"out\" 5%j";
    sandbox.write(
        file,
        SMALL_EXPERIMENT
            .replace("runs = 3", "runs = 30")
            .replace("generations = 15", "generations = 12000"),
    );
    let paths = shlex::try_join([file, "--out", out]).unwrap();
    let submit = format!("submit {paths} --shards 3 --partition other --time 7 --account lab");

    let submitted = sandbox.succeeds(&submit).stdout;
    let ids: Vec<&str> =
        submitted.lines().map(|line| line.split([' ', ':']).nth(2).unwrap()).collect();
    let queue = slurm("squeue", "--noheader --format '%P %l %a'");
    assert!(
        queue.lines().count() >= 2 && queue.lines().all(|line| line == "other 7:00 lab"),
        "{queue}"
    );
    let journal = sandbox.path(out).join("journal/2-of-3.runs");
    wait_for("shard 2 to start", || journal.metadata().is_ok_and(|file| file.len() > 0));
    slurm("scancel", &format!("{}_2", ids[0]));
    let is_idle = || slurm("squeue", "--noheader").is_empty();
    wait_for("the first submission", is_idle);
    assert!(
        sandbox
            .read(&format!("{out}/slurm/report-{}.log", ids[1]))
            .contains("run the missing shards: 2/3")
    );

    assert!(sandbox.succeeds(&submit).stdout.contains(": 1 shard of 3"));
    wait_for("the second submission", is_idle);
    sandbox.succeeds(&format!("run {} --out single", shlex::try_quote(file).unwrap()));
    sandbox.assert_same_bytes(out, "single");

    sandbox.refuses(&format!("submit {paths} --partition nowhere"), "Slurm refused the job");
}

#[test]
#[ignore = "needs scripts/with-slurm"]
fn queued_tasks_run_what_was_submitted_and_are_not_submitted_twice() {
    let _alone = CLUSTER.lock();
    let sandbox = Sandbox::new();
    let slurm = |program: &str, arguments: &str| {
        Printed::of(&mut sandbox.program(program, arguments)).exits(0).stdout
    };
    let experiment =
        format!("references = 'exact'\n{SMALL_EXPERIMENT}[[instances]]\nfile = 'jobs.csv'");
    sandbox
        .write("e.toml", &experiment)
        .write("jobs.csv", "p,w,d\n3,2,1\n")
        .succeeds("run e.toml --out single");
    std::fs::copy(env!("CARGO_BIN_EXE_smtwt"), sandbox.path("mine")).unwrap();
    let submit = |out: &str| {
        let arguments =
            format!("submit e.toml --shards 2 --out {out} -- --hold --quiet --array=%1");
        let printed =
            Printed::of(&mut sandbox.program(sandbox.path("mine"), &arguments)).exits(0).stdout;
        printed
            .lines()
            .map(|line| line.split([' ', ':']).nth(2).unwrap())
            .collect::<Vec<_>>()
            .join(",")
    };
    let finish = |jobs: &str| {
        slurm("scontrol", &format!("release {jobs}"));
        wait_for("the jobs", || slurm("squeue", "--noheader").is_empty());
    };
    let kept = submit("kept");
    let changed = submit("changed");
    let queue = slurm("squeue", &format!("--noheader --jobs {kept} --format '%K %m'"));
    assert!(queue.contains("1-2%1 2300M") && queue.lines().count() == 2, "{queue}");
    let mut again = sandbox.command("submit e.toml --out kept");
    Printed::of(again.env("SQUEUE_PARTITION", "other")).exits(2).notes("still pending or running");

    sandbox.write("e.toml", format!("seed = 2\n{experiment}")).write("mine", "rebuilt");
    slurm("scontrol", &format!("release {kept}"));
    wait_for("the report", || slurm("squeue", "--noheader").lines().count() == 2);
    sandbox.assert_same_bytes("kept", "single");
    sandbox.write("jobs.csv", "p,w,d\n4,2,1\n");
    finish(&changed);
    let log =
        sandbox.read(&format!("changed/slurm/shard-1-{}.log", changed.split(',').next().unwrap()));
    assert!(
        log.contains("has changed since this task was submitted")
            && !sandbox.path("changed/runs.csv").exists()
    );
}

#[test]
#[ignore = "needs scripts/with-slurm"]
fn the_users_cores_and_log_files_are_kept() {
    let _alone = CLUSTER.lock();
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", SMALL_EXPERIMENT);
    sandbox.succeeds("submit e.toml --shards 1 -- -c 2 -o mine-%x.log");
    let queue = || Printed::of(&mut sandbox.program("squeue", "--noheader")).exits(0).stdout;
    wait_for("the jobs", || queue().is_empty());
    assert!(sandbox.read("mine-small.log").contains("on 2 threads"));
    assert!(sandbox.read("mine-small-report.log").contains("results are in"));
    sandbox.refuses("submit e.toml --threads 4 -- -c 2", "more than --cpus-per-task=2");
}
