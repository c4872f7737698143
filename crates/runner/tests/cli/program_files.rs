//! Which files count in a program's fingerprint.
#![cfg(unix)]

use std::os::unix::fs::PermissionsExt;

use crate::sandbox::{Printed, Sandbox};

const SEQUENCE: &str = "echo 1 2 3 4";
const LOGGER: &str = "echo run >>\"${1#--log=}\"; echo 1 2 3 4";

/// An experiment `e.toml` of `runs` runs of a program, and the script `solver` beside it.
fn experiment(runs: usize, keys: &str, script: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let head = "[[instances]]\nfile = 'jobs.csv'\n[[algorithms]]\nname = 'command'\nlabel = 'mine'";
    sandbox.write("jobs.csv", "p,w,d\n3,1,3\n2,2,2\n4,1,20\n1,5,1\n");
    sandbox.write("e.toml", format!("runs = {runs}\n{head}\n{keys}\n"));
    install(&sandbox, "solver", script);
    sandbox
}

/// Another process writes it, since a file that any thread's fork holds open cannot be run.
fn install(sandbox: &Sandbox, name: &str, script: &str) {
    sandbox.write(name, "").write("source", format!("#!/bin/sh\n{script}\n"));
    std::fs::remove_file(sandbox.path(name)).unwrap();
    Printed::of(&mut sandbox.program("cp", &format!("source {name}"))).exits(0);
    std::fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(0o755)).unwrap();
}

/// Runs on one thread, with the sandbox's `bin` first on the PATH.
fn run(sandbox: &Sandbox) -> Printed {
    let path = format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap());
    Printed::of(sandbox.command("run e.toml --threads 1").env("PATH", path)).exits(0)
}

#[test]
fn a_program_on_the_path_counts_unless_it_is_ignored() {
    for (keys, expected) in [
        ("command = ['tabu']", "“mine” is run again: the program tabu has changed"),
        ("command = ['env', 'tabu']", "“mine” is run again: the program tabu has changed"),
        ("command = ['tabu']\nignores = 'tabu'", "1 reused"),
    ] {
        let sandbox = experiment(1, keys, "");
        install(&sandbox, "bin/tabu", SEQUENCE);
        run(&sandbox);
        run(&sandbox).notes("1 reused");
        install(&sandbox, "bin/tabu", "echo 4 2 1 3");
        run(&sandbox).notes(expected);
    }
}

#[test]
fn further_files_count_by_name_folder_or_glob() {
    for entry in ["'lib/deep/moves.py'", "'lib'", "['solver', './lib/*/*.py']"] {
        let sandbox =
            experiment(1, &format!("command = ['./solver']\ndepends_on = {entry}"), SEQUENCE);
        run(sandbox.write("lib/deep/moves.py", "old"));
        run(sandbox.write("lib/deep/__pycache__/moves.pyc", "")).notes("1 reused");
        run(sandbox.write("lib/deep/moves.py", "new"))
            .notes("run again: the dependency lib/deep/moves.py has changed\n")
            .notes("0 reused");
    }
    experiment(1, "command = ['./solver']\ndepends_on = 'lib/*.c'", SEQUENCE)
        .refuses("run e.toml", "line 8: no file matches `lib/*.c`");
}

#[test]
fn a_placeholder_keeps_the_name_of_a_list_of_files() {
    let keys = "command = ['./solver', '{ignores}']\nignores = [1, 2]";
    run(&experiment(1, keys, SEQUENCE)).notes("2 runs, 0 reused");
}

#[test]
fn a_file_that_the_program_writes_does_not_count() {
    let keys = "command = ['./solver', '--log=solver.log']";
    for (runs, has_old_log) in [(1, false), (4, false), (4, true)] {
        let sandbox = experiment(runs, keys, LOGGER);
        if has_old_log {
            sandbox.write("solver.log", "yesterday\n");
        }
        run(&sandbox).notes("“mine” writes the file solver.log");
        run(&sandbox).notes(" 0 to do");
        install(&sandbox, "solver", &LOGGER.replace("1 2 3 4", "4 2 1 3"));
        run(&sandbox).notes("run again: the file ./solver has changed").notes(" 0 reused");
        assert_eq!(sandbox.rows("out/e/runs.csv")[0]["cost"], "5");
        run(&sandbox).notes(" 0 to do");
        std::fs::remove_file(sandbox.path("solver.log")).unwrap();
        run(&sandbox).notes(" 0 to do");
    }
}

#[test]
fn shards_of_a_program_that_writes_a_log_merge() {
    let sandbox = experiment(4, "command = ['./solver', '--log=solver.log']", LOGGER);
    for arguments in ["run e.toml --shard 1/2", "run e.toml --shard 2/2", "report out/e"] {
        sandbox.succeeds(arguments);
    }
    assert_eq!(sandbox.read("solver.log").lines().count(), 4);
}

#[test]
fn a_change_that_may_be_an_edit_counts_and_the_way_out_is_named() {
    let writes_defaults = "[ -f settings ] || echo 1 >settings; echo 1 2 3 4";
    let edits_itself = "echo '#' >>solver; echo 1 2 3 4";
    for (runs, command, script, file) in [
        (1, "['./solver', 'old.log']", LOGGER, "old.log"),
        (3, "['./solver', 'settings']", writes_defaults, "settings"),
        (3, "['sh', 'solver']", edits_itself, "solver"),
    ] {
        let sandbox = experiment(runs, &format!("command = {command}"), script);
        run(sandbox.write("old.log", ""))
            .notes(&format!("the file {file} changed while “mine” ran"))
            .notes("`ignores`");
        run(&sandbox).notes(&format!("run again: the file {file} ")).notes(" 0 reused");
    }
}

#[test]
fn the_lists_overrule_what_the_runs_show() {
    for (list, expected) in
        [("ignores = '*.log'", "2 reused"), ("depends_on = 'a.log'", "0 reused")]
    {
        let sandbox = experiment(2, &format!("command = ['./solver', 'a.log']\n{list}"), LOGGER);
        assert!(!run(sandbox.write("a.log", "")).stderr.contains("a.log"));
        run(&sandbox).notes(expected);
    }
}

#[test]
fn a_program_that_is_named_by_its_path_has_its_released_fingerprint() {
    let sandbox = experiment(1, "command = ['./solver', '--jobs=jobs.csv', 'sort']", SEQUENCE);
    run(&sandbox);
    let manifest: serde_json::Value =
        serde_json::from_str(&sandbox.read("out/e/manifest.json")).unwrap();
    assert_eq!(manifest["experiment"]["algorithms"][0]["fingerprint"], "9ea876013f19088c");
}

#[test]
fn runs_that_were_stopped_without_the_whole_grace_period_are_reused_with_a_warning() {
    for (script, is_in_doubt) in [("echo 1 2 3 4; sleep 600", true), (SEQUENCE, false)] {
        let seconds = if is_in_doubt { 0.05 } else { 600.0 };
        let sandbox =
            experiment(1, &format!("command = ['./solver']\nseconds = {seconds}"), script);
        run(&sandbox);
        // As the second release wrote it, with no parts.
        let plan = "out/e/journal/plan.json";
        sandbox.write(plan, sandbox.read(plan).replace("\"parts\"", "\"unknown\""));
        let stderr = run(&sandbox).notes("1 reused").stderr;
        assert_eq!(stderr.contains("no grace period"), is_in_doubt, "{stderr}");
    }
}
