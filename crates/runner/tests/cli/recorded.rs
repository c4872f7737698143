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

fn with_keys(table: &str, keys: &str) -> Sandbox {
    let sandbox = with_table(table, "");
    sandbox.write("e.toml", sandbox.read("e.toml") + keys);
    sandbox
}

fn old_seconds(sandbox: &Sandbox) -> Vec<String> {
    let runs = sandbox.rows("out/e/timings.csv").into_iter();
    runs.filter(|run| run["algorithm"] == "old").map(|run| run["seconds"].clone()).collect()
}

#[test]
fn rows_that_a_text_column_tells_apart_are_not_pooled_unasked() {
    for (heading, way_out) in [("alg", "the key `algorithm`"), ("Verfahren", "\"Verfahren=A\"")] {
        let table = format!("instance,{heading},cost\na,A,9\nb,A,8\na,B,7\nb,B,6\n");
        with_keys(&table, "").refuses("run e.toml", way_out);
        let sandbox = with_keys(&table, "algorithm = 'B'");
        sandbox.succeeds("run e.toml").notes("used 2 of its 4 rows");
        assert_eq!(old_runs(&sandbox), ["a 1 7 false", "b 1 6 false"]);
    }
    let table = "instance,variant,cost\na,x,9\nb,x,8\na,y,7\nb,y,6\n";
    for (keys, runs) in [("where = 'variant=x'", 2), ("pool = 'variant'", 4)] {
        let sandbox = with_keys(table, keys);
        assert!(!sandbox.succeeds("run e.toml").stderr.contains("warning"));
        assert_eq!(old_runs(&sandbox).len(), runs);
    }
    with_keys(table, "where = 'variant=z'").refuses("run e.toml", "there are: `x`, `y`");
}

#[test]
fn a_setting_that_differs_is_warned_of_and_a_seed_or_a_host_is_not() {
    for (heading, values, is_warned) in
        [("population", [50, 100], true), ("seed", [1, 2], false), ("host", [1, 2], false)]
    {
        let [first, second] = values;
        let table = format!(
            "instance,{heading},cost\na,{first},9\nb,{first},8\na,{second},7\nb,{second},6"
        );
        let printed = with_keys(&table, "").succeeds("run e.toml");
        assert_eq!(printed.stderr.contains("tells the rows of an instance apart"), is_warned);
    }
}

#[test]
fn every_row_is_used_or_named() {
    let sandbox = with_keys("instance,run,cost\na,1,9\na,2,8\na.csv,3,7\nb,1,9\nbb,2,5\n", "");
    sandbox.succeeds("run e.toml").notes("line 6 (`bb`)").notes("used 4 of its 5 rows");
    assert_eq!(old_runs(&sandbox), ["a 1 9 false", "a 2 8 false", "a 3 7 false", "b 1 9 false"]);
    let table = "instance,algorithm,cost\na,x,9\nb,x,8\nb,,7\na,X.,7\na,y,7\nb,y,7\n";
    with_keys(table, "algorithm = 'x'")
        .succeeds("run e.toml")
        .notes("left out 2 rows that may be meant as `x` too: line 4 (blank), line 5 (`X.`)");
}

#[test]
fn a_time_limit_is_no_run_time() {
    let sandbox = with_keys("instance,cost,time_limit,cpu_s\na,9,60,1.5\nb,9,60,2\n", "");
    sandbox
        .succeeds("run e.toml")
        .notes("the times from `cpu_s`, in seconds; ignored `time_limit`");
    assert_eq!(old_seconds(&sandbox), ["1.500000000", "2.000000000"]);
    let sandbox = with_keys("instance,cost,time_limit\na,9,60\nb,9,60\n", "");
    sandbox.succeeds("run e.toml").notes("it gives no run times");
    assert_eq!(old_seconds(&sandbox), ["", ""]);
}

#[test]
fn times_are_read_in_their_units() {
    for table in [
        "instance,cost,time_us\na,9,1500\nb,9,90000000\n",
        "instance,cost,Time (ns)\na,9,1500000\nb,9,9e10\n",
        "instance,cost,time\n,,[ms]\na,9,1.5\nb,9,90000\n",
        "instance;cost;time\na;9;1,5 ms\nb;9;1,5min\n",
        "instance,cost,elapsed\na,9,0:00:00.0015\nb,9,0:01:30\n",
    ] {
        let sandbox = with_keys(table, "");
        sandbox.succeeds("run e.toml");
        assert_eq!(old_seconds(&sandbox), ["0.001500000", "90.000000000"], "{table}");
    }
}

#[test]
fn no_input_is_overwritten_by_the_results() {
    let sandbox = Sandbox::new();
    let generated = "[[instances]]\ngenerate = { jobs = 5, rdd = 0.4, tf = 0.6 }\n";
    let edd = "[[algorithms]]\nname = 'edd'\n";
    sandbox.write("e.toml", format!("{generated}{edd}")).succeeds("run e.toml");
    sandbox.write("a.csv", "p,w,d\n3,1,1\n");
    sandbox.write("out/e/published.csv", "algorithm,metric,value\nedd,cost,2\n");
    sandbox.write("out/e/bounds.csv", "instance,cost\na,2\n");
    let before = sandbox.deterministic_files("out/e");
    for experiment in [
        format!(
            "{generated}{edd}[[algorithms]]\nname = 'recorded'\nfile = 'out/../out/e/runs.csv'"
        ),
        format!("[[instances]]\nfile = 'out/e/instances'\n{edd}"),
        format!("[[instances]]\nfile = 'a.csv'\nreference = 'out/e/bounds.csv'\n{edd}"),
        format!("published = 'out/e/published.csv'\n{generated}{edd}"),
    ] {
        sandbox.write("e.toml", experiment);
        sandbox.refuses("run e.toml", "would overwrite");
        sandbox.refuses("run e.toml --overwrite --fresh", "would overwrite");
        assert_eq!(sandbox.deterministic_files("out/e"), before);
    }
    sandbox.write("out/e/mine.csv", "p,w,d\n3,1,1\n");
    sandbox.write("e.toml", format!("[[instances]]\nfile = 'out/e/mine.csv'\n{edd}"));
    sandbox.succeeds("run e.toml");
}
