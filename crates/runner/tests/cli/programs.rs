//! `command`: programs as algorithms, well and badly behaved.

use std::process::Stdio;
use std::time::Duration;

use crate::sandbox::{Printed, Sandbox, files_under, number};

const JOBS: &str = "p,w,d\n3,1,3\n2,2,2\n4,1,20\n1,5,1\n";
/// The costs of `1 2 3 4` and `4 2 1 3` are 51 and 5.
const HEAD: &str = "[[instances]]\nfile = 'jobs.csv'\n[[algorithms]]\nname = 'edd'\n";

/// An experiment `e.toml` on a shell script, which is given the instance and the seed.
fn with_script(script: &str, keys: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let section = "[[algorithms]]\nname = 'command'\nlabel = 'mine'\ncommand = ['sh', 'my script.sh', '{instance}', '{seed}']\n";
    sandbox
        .write("jobs.csv", JOBS)
        .write("my script.sh", script)
        .write("e.toml", format!("{HEAD}{section}{keys}\n"));
    sandbox
}

fn is_alive(sandbox: &Sandbox, pid_file: &str) -> bool {
    // A zombie waits only for whoever adopted it.
    let state =
        Printed::of(&mut sandbox.program("ps", &format!("-o stat= -p {}", sandbox.read(pid_file))))
            .stdout;
    !state.trim().is_empty() && !state.trim().starts_with('Z')
}

#[test]
fn a_programs_best_sequence_is_priced_and_timed_and_its_other_lines_are_logged() {
    let sandbox = with_script(
        "cp \"$1\" got.csv; echo \"seed $2\"; echo 1 2 3 4; echo 7 0; printf '4 2 1 3\\r\\n'; echo 3 1 2 4",
        "",
    );
    sandbox.succeeds("run e.toml");
    let run = &sandbox.rows("out/e/runs.csv")[1];
    assert_eq!(
        ["cost", "evaluations", "stop", "checked"].map(|column| &*run[column]),
        ["5", "3", "finished", "true"]
    );
    assert_eq!(sandbox.rows("out/e/schedules.csv")[1]["sequence"], "4 2 1 3");
    let steps = sandbox.rows("out/e/timings-traces.csv");
    assert_eq!(
        steps
            .iter()
            .filter(|step| step["algorithm"] == "mine")
            .map(|step| &*step["cost"])
            .collect::<Vec<_>>(),
        ["51", "5"]
    );
    let [log] = &files_under(&sandbox.path("out/e/logs"))[..] else { panic!("one log") };
    assert_eq!(
        sandbox.read(&format!("out/e/logs/{}", log.display())),
        format!("seed {}\n7 0\n", run["seed"])
    );
    assert_eq!(sandbox.read("got.csv"), sandbox.succeeds("convert jobs.csv").stdout);
}

#[test]
fn a_bad_program_fails_its_own_run_and_keeps_a_bounded_log() {
    for (script, cause) in [
        ("echo 1 2 3 4; echo boom >&2; exit 3", "ends with `boom`"),
        ("kill -SEGV $$", "it ended with signal"),
        ("echo thinking", "it printed no sequence"),
        ("trap '' TERM; sleep 600", "no sequence in its time and a grace of 0.1 s"),
        ("echo 1 2 2 4", "it printed a wrong sequence"),
        ("echo 0 1 2 3", "jobs count from 1"),
        ("echo 1 2 3", "it printed a wrong sequence"),
        ("echo 1 2 3 4; echo 4 2 5 1 3", "it printed a wrong sequence"),
        ("echo 1 2 3 4; echo 4 2 1 3 3", "it printed a wrong sequence"),
        (
            "yes 'a long line of text that is no sequence at all, over and over again'",
            "over 16 MiB",
        ),
        ("cat /dev/zero", "over 16 MiB"),
    ] {
        let seconds = if cause.contains("grace") { 0.05 } else { 60.0 };
        let sandbox = with_script(script, &format!("seconds = {seconds}\ngrace = 0.1"));
        sandbox.run("run e.toml").exits(1).notes(cause);
        assert_eq!(
            (sandbox.rows("out/e/runs.csv").len(), sandbox.rows("out/e/failures.csv").len()),
            (1, 1),
            "{script}"
        );
        if sandbox.path("out/e/logs").exists() {
            let logs = sandbox.path("out/e/logs");
            assert!(
                files_under(&logs)
                    .iter()
                    .all(|log| logs.join(log).metadata().unwrap().len() < 70_000)
            );
        }
    }
}

#[test]
fn a_program_and_its_children_are_stopped_at_the_limit() {
    for stubborn in ["", "trap '' TERM;"] {
        let sandbox = with_script(
            &format!("{stubborn} sleep 600 & echo $! >child; echo 1 2 3 4; wait"),
            "seconds = 0.2\ngrace = 0.5",
        );
        sandbox.succeeds("run e.toml");
        let run = &sandbox.rows("out/e/runs.csv")[1];
        assert_eq!(
            ["cost", "stop", "repeatable"].map(|column| &*run[column]),
            ["51", "time", "false"]
        );
        assert!(!is_alive(&sandbox, "child"));
    }
}

/// It prints a poor sequence, and a good one a moment after SIGTERM.
const SLOW_TO_STOP: &str = "trap 'trap \"\" TERM; sleep 0.05; echo 4 2 1 3; exit' TERM; echo $$ >child; \
     sleep 600 & sleep 0.02; echo 1 2 3 4; wait";

#[test]
fn a_solver_behind_a_wrapper_has_the_grace_period_too() {
    let mut wrappers = vec!["exec sh solver.sh", "sh solver.sh; :", "sh solver.sh & wait"];
    if cfg!(target_os = "linux") {
        // This one moves the solver to another process group.
        wrappers.push("setsid sh solver.sh; :");
    }
    for wrapper in wrappers {
        // The first sequence reaches this target, so no clock decides when the signal comes.
        let sandbox = with_script(wrapper, "target = 51\ngrace = 600");
        let solver = SLOW_TO_STOP.replace("echo 4 2 1 3", "echo cleaned up >&2");
        sandbox.write("solver.sh", solver).succeeds("run e.toml");
        let logs = files_under(&sandbox.path("out/e/logs"));
        let log = sandbox.read(&format!("out/e/logs/{}", logs[0].display()));
        assert!(log.contains("cleaned up"), "{wrapper}: {log}");
        assert!(!is_alive(&sandbox, "child"));
    }
    let sandbox = with_script("sh solver.sh; :", "seconds = 0.1\ngrace = 600");
    sandbox.write("solver.sh", SLOW_TO_STOP).succeeds("run e.toml");
    assert_eq!(sandbox.rows("out/e/runs.csv")[1]["cost"], "5");
}

#[test]
fn a_child_that_is_left_behind_is_stopped_and_the_run_counts_as_finished() {
    let sandbox =
        with_script("trap '' TERM; sleep 600 & echo $! >child; echo 4 2 1 3", "grace = 0.05");
    sandbox.succeeds("run e.toml");
    assert_eq!(sandbox.rows("out/e/runs.csv")[1]["stop"], "finished");
    assert!(!is_alive(&sandbox, "child"));
}

#[test]
#[cfg(target_os = "linux")]
fn no_program_outlives_a_killed_harness() {
    // The flood ends only once the harness reads, and by then it has told its watchdog.
    let script = "trap '' TERM HUP PIPE; echo $$ >wrapper; (sleep 600 & echo $! >orphan)
        setsid sleep 600 & echo $! >stray; yes log | head -n 50000; : >started; wait";
    let sandbox = with_script(script, "");
    let mut harness = sandbox.command("run e.toml").stderr(Stdio::null()).spawn().unwrap();
    while !sandbox.path("started").exists() {
        std::thread::sleep(Duration::from_millis(2));
    }
    let survivors = || ["wrapper", "orphan", "stray"].map(|name| is_alive(&sandbox, name));
    assert_eq!(survivors(), [true; 3]);
    harness.kill().unwrap();
    harness.wait().unwrap();
    for _ in 0..1000 {
        if survivors() == [false; 3] {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("still running: {:?}", survivors());
}

#[test]
fn a_line_of_numbers_that_is_no_sequence_is_logged() {
    let sandbox = with_script("echo 51 1 2 3 4; echo 3 2 4 1 6 6; echo 4 2 1 3", "");
    sandbox.succeeds("run e.toml");
    assert_eq!(sandbox.rows("out/e/runs.csv")[1]["evaluations"], "1");
}

#[test]
fn a_program_without_a_limit_is_warned_of_only_beside_limited_rivals() {
    let rival = "[[algorithms]]\nname = 'ga'\ngenerations = 2";
    let words = |keys: &str| {
        let report = with_script("echo 4 2 1 3", keys).succeeds("run e.toml").stdout;
        report.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let warned = words(rival);
    assert!(warned.contains("at 4 jobs, “mine” has no limit; “ga” has 2 generations"), "{warned}");
    assert!(!words("").contains("budgets"));
}

#[test]
fn a_program_that_prints_only_as_it_ends_is_served_and_its_overrun_reported() {
    let sandbox = with_script("sleep 0.3; echo 4 2 1 3", "seconds = 0.05\ngrace = 60");
    assert!(
        sandbox
            .succeeds("run e.toml")
            .stdout
            .contains("In 1 run of “mine”, it overran its time limit")
    );
    assert_eq!(number(&sandbox.rows("out/e/runs.csv")[1], "cost"), 5.0);
}

#[test]
fn a_program_is_stopped_at_its_target() {
    let sandbox = with_script("echo 4 2 1 3; sleep 600", "target = 'reference'\nseconds = 600");
    sandbox
        .write("e.toml", format!("references = 'exact'\n{}", sandbox.read("e.toml")))
        .succeeds("run e.toml");
    assert_eq!(sandbox.rows("out/e/runs.csv")[1]["stop"], "target");
}

#[test]
fn ctrl_c_leaves_no_orphan() {
    let sandbox =
        with_script("trap '' TERM INT; sleep 600 & echo $! >started; mv started child; wait", "");
    let mut harness = sandbox.command("run e.toml").stderr(Stdio::null()).spawn().unwrap();
    while !sandbox.path("child").exists() {
        std::thread::sleep(Duration::from_millis(2));
    }
    Printed::of(&mut sandbox.program("sh", &format!("-c 'kill -INT {}'", harness.id()))).exits(0);
    assert_eq!(harness.wait().unwrap().code(), Some(130));
    assert!(!is_alive(&sandbox, "child"));
}

#[test]
fn a_program_starts_only_for_runs_that_are_missing_or_stale() {
    let script = "echo >>starts; echo 1 2 3 4";
    let sandbox = with_script(script, "");
    let starts = || std::fs::read_to_string(sandbox.path("starts")).unwrap_or_default().len();
    sandbox.succeeds("run e.toml --dry-run");
    assert_eq!(starts(), 0);
    for arguments in
        ["run e.toml --shard 1/2", "run e.toml --shard 2/2", "report out/e", "run e.toml"]
    {
        sandbox.succeeds(arguments);
    }
    assert_eq!(starts(), 1);
    sandbox
        .write("my script.sh", script.replace("1 2 3 4", "4 2 1 3"))
        .succeeds("run e.toml")
        .notes("1 reused, 1 to do");
    assert_eq!((starts(), number(&sandbox.rows("out/e/runs.csv")[1], "cost")), (2, 5.0));
}

#[test]
fn extra_keys_are_placeholders_and_grids_and_stay_text() {
    let sandbox =
        with_script("echo \"$3\" >>got; echo 1 2 3 4", "tenure = [5, '$(touch x); {seed}']");
    sandbox.refuses("run e.toml", "`tenure` would have no effect");
    sandbox
        .write(
            "e.toml",
            sandbox.read("e.toml").replace("'{seed}']\n", "'{seed}', '--tenure={tenure}']\n"),
        )
        .succeeds("run e.toml --threads 1");
    assert_eq!(sandbox.read("got"), "--tenure=5\n--tenure=$(touch x); {seed}\n");
    assert_eq!(sandbox.rows("out/e/runs.csv")[1]["algorithm"], "mine tenure=5");
    for (wrong, cause) in [
        (("{instance}", "{instanse}"), "unknown placeholder"),
        (("{instance}", "{seconds}"), "needs the key `seconds`"),
        (("'sh'", "'no-such'"), "there is no program"),
    ] {
        sandbox
            .write("wrong.toml", sandbox.read("e.toml").replace(wrong.0, wrong.1))
            .refuses("run wrong.toml", cause);
    }
}
