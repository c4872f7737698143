//! `recorded`: results from elsewhere.

use crate::sandbox::Sandbox;

/// Two instances whose optima are 5 and 1.
fn with_table(table: &str, top: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("jobs/a.csv", "p,w,d\n3,1,3\n2,2,2\n4,1,20\n1,5,1\n")
        .write("jobs/b.csv", "p,w,d\n2,1,2\n1,3,1\n5,1,9\n");
    let sections = "[[instances]]\nfile = 'jobs'\n[[algorithms]]\nname = 'edd'\n[[algorithms]]\nname = 'recorded'\nlabel = 'old'\nfile = 'old.csv'\n";
    sandbox.write("old.csv", table).write("e.toml", format!("{top}\n{sections}"));
    sandbox
}

fn old_runs(sandbox: &Sandbox) -> Vec<String> {
    let runs = sandbox.rows("out/e/runs.csv").into_iter().filter(|run| run["algorithm"] == "old");
    runs.map(|run| ["instance", "run", "cost", "checked"].map(|column| &*run[column]).join(" "))
        .collect()
}

#[test]
fn sequences_are_priced_and_bare_costs_are_marked_unchecked() {
    let sandbox =
        with_table("instance,run,cost,sequence\na,2,,1 2 3 4\na,1,5,4 2 1 3\nb,1,3,\n", "");
    assert!(sandbox.succeeds("run e.toml").stdout.contains("unchecked"));
    assert_eq!(old_runs(&sandbox), ["a 1 5 true", "a 2 51 true", "b 1 3 false"]);
}

#[test]
fn an_edited_table_is_read_again() {
    let sandbox = with_table("instance;cost\na;6\nb;3\n", "");
    sandbox.succeeds("run e.toml");
    sandbox.write("old.csv", "instance;cost\na;7\nb;3\n").succeeds("run e.toml");
    assert_eq!(old_runs(&sandbox), ["a 1 7 false", "b 1 3 false"]);
}

#[test]
fn a_folders_own_schedules_can_be_entered_again() {
    let sandbox = with_table("instance,cost\na,6\nb,3\n", "");
    sandbox.succeeds("run e.toml");
    sandbox.write("old.csv", sandbox.read("out/e/schedules.csv")).refuses("run e.toml", "");
    sandbox.write("e.toml", sandbox.read("e.toml") + "algorithm = 'edd'\n");
    sandbox
        .write(
            "old.csv",
            sandbox
                .read("old.csv")
                .lines()
                .filter(|line| !line.contains(",old,"))
                .collect::<Vec<_>>()
                .join("\n"),
        )
        .succeeds("run e.toml");
    assert_eq!(old_runs(&sandbox), ["a 1 5 true", "b 1 1 true"]);
}

#[test]
fn a_table_that_cannot_be_true_or_is_not_whole_is_refused() {
    for (table, cause) in [
        ("instance,cost\na,6\n", "it has no run for 1 instance: b"),
        ("instance,cost,sequence\na,4,4 2 1 3\nb,3,\n", "the sequence for a costs 5, not 4"),
        ("instance,sequence\na,4 2 2 3\nb,1 2 3\n", "the sequence for a"),
        ("instance,run,cost\na,1,6\na,1,7\nb,1,3\n", "give the same run of a"),
        ("instance,cost\na,6000000\nb,3\n", "no schedule of a costs as much"),
    ] {
        with_table(table, "").run("run e.toml").exits(2).notes("old.csv").notes(cause);
    }
    let sandbox = with_table("instance,cost\na,4\nb,3\n", "references = 'exact'");
    sandbox.run("run e.toml").exits(1).notes("its recorded cost 4 is below the proved bound 5");
    assert!(!sandbox.path("out/e/summary.csv").exists());
}
