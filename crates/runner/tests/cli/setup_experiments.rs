//! Setups and release dates in experiments, and in the choice of an algorithm.

use crate::sandbox::{Sandbox, number};

const PLAIN: &str = "job,processing_time,weight,due_date\nA,4,2,4\nB,3,1,7\n";
/// EDD ends A at 5 and B at 11, for a cost of 6.
const TIMED: &str = "job,processing_time,weight,due_date,release_date,initial_setup,setup_after_A,setup_after_B\n\
                     A,4,2,4,0,1,0,6\nB,3,1,7,5,2,3,0\n";
const GENERATED: &str = "[[instances]]\ngenerate = { jobs = 9, rdd = 0.4, tf = 0.6, \
                         setup_times = ['0', '0-50'], families = [2, 3], release_spread = [0, 0.5] }\n";

#[test]
fn a_grid_makes_the_instances_that_generate_makes_and_shards_merge() {
    let sandbox = Sandbox::new();
    let algorithms = "[[algorithms]]\nname = 'edd'\n[[algorithms]]\nname = 'ga'\ngenerations = 3\ntarget = 'reference'";
    sandbox.write("e.toml", format!("references = 'exact'\n{GENERATED}{algorithms}"));
    sandbox.succeeds("run e.toml --out whole").notes("18 runs");
    let generated = sandbox.succeeds(
        "generate --jobs 9 --rdd 0.4 --tf 0.6 --setup-times 0-50 --families 3 --release-spread 0.5",
    );
    assert!(generated.stdout.contains("release_date") && generated.stdout.contains("setup_after_"));
    assert_eq!(
        sandbox.read("whole/instances/n9-rdd0.4-tf0.6-1-s0-50-f3-r0.5.csv"),
        generated.stdout
    );
    for row in sandbox.rows("whole/runs.csv").iter().filter(|row| row["algorithm"] == "edd") {
        let solve = format!("solve whole/instances/{}.csv --format json", row["instance"]);
        let cost = |name| {
            sandbox.succeeds(&format!("{solve} --algorithm {name}")).json()[0]["cost"].clone()
        };
        assert_eq!(cost("edd"), number(row, "cost"));
        assert_eq!(cost("exact"), number(row, "reference"));
    }

    sandbox.succeeds("run e.toml --out parts --shard 1/2");
    sandbox.succeeds("run e.toml --out parts --shard 2/2");
    sandbox.succeeds("report parts");
    sandbox.assert_same_bytes("whole", "parts");
    sandbox.succeeds("diff whole parts");
    sandbox.succeeds("run e.toml --out parts").notes(" 0 to do");
    sandbox.succeeds("export parts");
    let last = sandbox.rows("parts/runs.csv").into_iter().rfind(|row| row["algorithm"] == "edd");
    let last = last.unwrap();
    let exported = format!("parts/iohprofiler/1-edd/IOHprofiler_f6_{}.json", last["instance"]);
    let exported: serde_json::Value = serde_json::from_str(&sandbox.read(&exported)).unwrap();
    assert_eq!(exported["scenarios"][0]["runs"][0]["best"]["y"], number(&last, "cost"));
    assert!(sandbox.succeeds("run e.toml --dry-run").stdout.contains("6 instances"));
}

#[test]
fn bad_recipes_are_refused_with_their_place() {
    let sandbox = Sandbox::new();
    for (keys, cause) in [
        ("families = 3", "families need setup times"),
        ("setup_times = '0-9', families = 10", "10 families is out of range"),
        ("setup_times = [0, 50]", "write a range of `setup_times` in quotes"),
        ("setup_times = '9-0'", "`9-0` is no range"),
        ("release_spread = -1", "`release_spread` must be a number from 0 to 10"),
    ] {
        let instances =
            format!("[[instances]]\ngenerate = {{ jobs = 9, rdd = 0.4, tf = 0.6, {keys} }}");
        sandbox.write("e.toml", instances + "\n[[algorithms]]\nname = 'edd'");
        sandbox.refuses("run e.toml", &format!("line 2: {cause}"));
    }
    let generate = "generate --jobs 9 --rdd 0.4 --tf 0.6";
    sandbox.refuses(&format!("{generate} --families 3"), "--families: families need setup times");
    sandbox.refuses(
        &format!("{generate} --release-spread -1"),
        "--release-spread: -1 is out of range",
    );
}

#[test]
fn an_algorithm_that_has_not_opted_in_is_refused_before_any_run() {
    let sandbox = Sandbox::new();
    let edd = "[[algorithms]]\nname = 'edd'\n";
    let program = "[[algorithms]]\nname = 'command'\ncommand = ['cargo', '{instance}']\n";
    for (top, algorithm, cause) in [
        (
            "",
            "[[algorithms]]\nname = 'dynasearch'",
            "dynasearch on n9-rdd0.4-tf0.6-1-r0.5: the instance has release dates",
        ),
        ("references = 'dynasearch'\n", "", "(references) on n9"),
        ("", "[[algorithms]]\nname = 'ga'\nlocal_search = 'dynasearch'", "its local search"),
        ("", program, "add this to its section: handles = \"release_dates\""),
        ("", &format!("{program}handles = 'release_dates'"), "handles = \"setups, release_dates\""),
        ("", &format!("{program}handles = 'setup'"), "`setup` is no feature"),
    ] {
        sandbox.write("e.toml", format!("{top}{GENERATED}{edd}{algorithm}"));
        sandbox.refuses("run e.toml", cause);
        sandbox.refuses("run e.toml --dry-run", cause);
    }
    assert!(!sandbox.path("out").exists());
    sandbox.write("timed.csv", TIMED);
    let printed = sandbox.run("solve timed.csv --algorithm dynasearch").exits(2);
    printed.notes("timed: the instance has setups and release dates");
}

#[cfg(unix)]
#[test]
fn a_program_that_opts_in_gets_the_added_columns_and_keeps_its_plain_runs() {
    let sandbox = Sandbox::new();
    sandbox.write("plain.csv", PLAIN).write("timed.csv", TIMED);
    let program = "[[algorithms]]\nname = 'command'\ncommand = ['sh', '-c', 'head -1 $0; echo 1 2', '{instance}']\n";
    sandbox.write("e.toml", format!("[[instances]]\nfile = 'plain.csv'\n{program}"));
    sandbox.succeeds("run e.toml");
    let handles = "handles = ['setups', 'release_dates']";
    sandbox.write(
        "e.toml",
        format!("[[instances]]\nfile = ['plain.csv', 'timed.csv']\n{program}{handles}"),
    );
    sandbox.succeeds("run e.toml").notes("1 reused, 1 to do");
    assert_eq!(sandbox.rows("out/e/runs.csv")[1]["cost"], "6");
    let log = sandbox.read("out/e/logs/1-command/2-timed-run1.log");
    assert!(log.contains("release_date") && log.contains("setup_after_2"), "{log}");
}

#[test]
fn an_instance_with_release_dates_gets_neither_the_runs_nor_the_optimum_of_the_plain_one() {
    let sandbox = Sandbox::new();
    // One of the paper's problems, whose optimum is built in.
    let plain = sandbox.succeeds("generate --jobs 50 --rdd 0.4 --tf 0.6").stdout;
    let with_column = |heading: &str| {
        let (header, rows) = plain.split_once('\n').unwrap();
        format!("{header},{heading}\n{}", rows.replace('\n', ",40\n"))
    };
    sandbox.write("e.toml", "[[instances]]\nfile = 'jobs.csv'\n[[algorithms]]\nname = 'edd'");
    let run = |jobs: &str| {
        sandbox.write("jobs.csv", jobs).succeeds("run e.toml").notes("0 reused, 1 to do");
        sandbox.rows("out/e/runs.csv").remove(0)
    };
    let before = run(&plain);
    assert!(number(&before, "reference") < number(&before, "baseline"));
    for heading in ["release_date", "initial_setup"] {
        let after = run(&with_column(heading));
        assert!(number(&after, "cost") > number(&before, "cost"));
        assert!(number(&after, "reference") >= number(&after, "baseline"));
        assert_eq!(after["rdd"], "");
    }
}

#[cfg(unix)]
#[test]
fn a_program_is_run_again_when_only_the_units_change() {
    let sandbox = Sandbox::new();
    let algorithms =
        "[[algorithms]]\nname = 'edd'\n[[algorithms]]\nname = 'command'\ncommand = ['echo', '1 2']";
    sandbox.write("e.toml", format!("[[instances]]\nfile = 'jobs.csv'\n{algorithms}"));
    let tenths_of_time = "processing_time,weight,due_date\n0.4,2,0.4\n0.3,1,0.5\n";
    let tenths_of_weight = "processing_time,weight,due_date\n4,0.2,4\n3,0.1,5\n";
    sandbox.write("jobs.csv", tenths_of_time).succeeds("run e.toml");
    sandbox.write("jobs.csv", tenths_of_weight).succeeds("run e.toml").notes("1 reused, 1 to do");
    sandbox.write("jobs.csv", tenths_of_time).succeeds("run e.toml").notes("2 reused, 0 to do");

    // A plan of format 2 has no such mark. Its instance goes on without one, and only that instance.
    let plan = "out/e/journal/plan.json";
    let mark = "\"is_keyed_by_units\":true,";
    sandbox.write(plan, sandbox.read(plan).replace(mark, "")).succeeds("run e.toml");
    assert!(!sandbox.read(plan).contains(mark));
    sandbox.write("jobs.csv", tenths_of_weight).succeeds("run e.toml");
    assert!(sandbox.read(plan).contains(mark));
}

#[test]
fn recorded_sequences_are_priced_with_their_setups() {
    let sandbox = Sandbox::new();
    sandbox.write("timed.csv", TIMED);
    sandbox.write(
        "e.toml",
        "[[instances]]\nfile = 'timed.csv'\n[[algorithms]]\nname = 'recorded'\nfile = 'old.csv'",
    );
    sandbox
        .write("old.csv", "instance,cost,sequence\ntimed,0,1 2\n")
        .run("run e.toml")
        .exits(2)
        .notes("costs 6, not 0");
    sandbox.write("old.csv", "instance,cost,sequence\ntimed,6,1 2\n").succeeds("run e.toml");
}

#[test]
fn published_values_are_held_against_the_costs_with_setups() {
    let sandbox = Sandbox::new();
    sandbox.write("timed.csv", TIMED);
    // Without its setups and release dates, EDD would cost 0.
    sandbox.write("table.csv", "algorithm,metric,value\nedd,cost,6\nedd,cost,0\n");
    let sections = "[[instances]]\nfile = 'timed.csv'\n[[algorithms]]\nname = 'edd'";
    sandbox.write("e.toml", format!("published = 'table.csv'\n{sections}")).succeeds("run e.toml");
    let rows = sandbox.rows("out/e/published.csv");
    let verdicts: Vec<&str> = rows.iter().map(|row| row["verdict"].as_str()).collect();
    assert_eq!(verdicts, ["consistent", "below"]);
}

#[test]
fn solve_picks_an_algorithm_that_suits_the_instance() {
    let sandbox = Sandbox::new();
    sandbox.write("plain.csv", PLAIN).write("timed.csv", TIMED);
    let plain = sandbox.succeeds("solve plain.csv --format json");
    assert_eq!(plain.json()[0]["algorithm"], "dynasearch");
    assert_eq!(plain.stderr, "");

    let timed =
        sandbox.succeeds("solve timed.csv --format json").notes("so the algorithm is exact");
    assert_eq!(timed.json()[0]["algorithm"], "exact");
    assert_eq!(timed.json()[0]["lower_bound"], 6);
}

#[test]
fn dropping_the_weights_keeps_the_setups_and_release_dates() {
    let sandbox = Sandbox::new();
    sandbox.write("timed.csv", TIMED);
    let instances = "[[instances]]\nfile = 'timed.csv'\nunweighted = true";
    sandbox.write("e.toml", format!("{instances}\n[[algorithms]]\nname = 'edd'"));
    sandbox.succeeds("run e.toml");
    // A is late by 1, and B by 4.
    assert_eq!(sandbox.rows("out/e/runs.csv")[0]["cost"], "5");
}
