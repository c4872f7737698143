//! `smtwt submit` on a real Slurm. `scripts/with-slurm` starts one.

use std::time::{Duration, Instant};

use crate::sandbox::{Printed, SMALL_EXPERIMENT, Sandbox};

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
    let sandbox = Sandbox::new();
    let slurm = |program: &str, arguments: &str| {
        Printed::of(&mut sandbox.program(program, arguments)).exits(0).stdout
    };
    let (file, out) = ("my study's/a $(b).toml", "my study's/\"out\" 5%j");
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
