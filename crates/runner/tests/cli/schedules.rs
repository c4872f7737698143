//! Schedules with setups and release dates: their rows, their chart, and reading them back.

use crate::sandbox::Sandbox;

const ORDERS: &str = "\
job,processing_time,weight,due_date,release_date,family,initial_setup,setup_after_white,setup_after_<b>
A 1,4,2,9,0,white,1,0,6
B,3,1,12,10.5,<b>,2,3,0
C,2,1,30,0,white,1,0,6
";

#[test]
fn rows_show_setups_and_idle_time() {
    let sandbox = Sandbox::new();
    sandbox.write("orders.csv", ORDERS);
    let text = sandbox.succeeds("evaluate orders.csv --sequence 1,2,3 --gantt plan.svg").stdout;
    let expected = "\
orders: 3 jobs
job  start  completion  due date  weighted tardiness  setup  release date  idle
A 1      1           5         9                   0      1             0     0
B     10.5        13.5        12                 1.5      3          10.5   2.5
C     19.5        21.5        30                   0      6             0     0
in all, setup time 10 and idle time 2.5
cost 1.5
";
    assert!(text.starts_with(expected), "{text}");
    let csv = "\
job,start,completion,due_date,weighted_tardiness,instance,setup,release_date,idle
A 1,1,5,9,0,orders,1,0,0
B,10.5,13.5,12,1.5,orders,3,10.5,2.5
C,19.5,21.5,30,0,orders,6,0,0
";
    assert_eq!(sandbox.succeeds("evaluate orders.csv --sequence 1,2,3 --format csv").stdout, csv);
    let json = &sandbox.succeeds("evaluate orders.csv --sequence 1,2,3 --format json").json()[0];
    assert_eq!([&json["setup_time"], &json["idle_time"]], [10.0, 2.5]);
    let chart = sandbox.read("plan.svg");
    for label in ["white", "&lt;b&gt;", "setup", "release date"] {
        assert!(chart.contains(label), "{label}");
    }
}

#[test]
fn every_output_is_read_back() {
    let sandbox = Sandbox::new();
    let setups = "--setup-times 1-30 --families 3";
    let releases = "--release-spread 1";
    for timing in [setups, releases, &format!("{setups} {releases}")] {
        let made = sandbox.succeeds(&format!("generate --jobs 9 --rdd 0.4 --tf 0.6 {timing}"));
        sandbox.write("jobs.csv", made.stdout);
        let solve = "solve jobs.csv --algorithm wspt --format";
        let sequence = sandbox.succeeds(&format!("{solve} json")).json()[0]["sequence"].clone();
        for format in ["text", "csv", "json"] {
            sandbox.write("plan", sandbox.succeeds(&format!("{solve} {format}")).stdout);
            let read = sandbox.succeeds("evaluate jobs.csv --sequence @plan --format json");
            assert_eq!(read.json()[0]["sequence"], sequence, "{timing} as {format}");
            sandbox.succeeds("solve jobs.csv --algorithm descent --start plan");
        }
    }
}

#[test]
fn the_rows_of_several_instances_are_equally_long() {
    let sandbox = Sandbox::new();
    let header = "instance,job,processing_time,weight,due_date,release_date";
    sandbox.write(
        "two.csv",
        format!("{header}\n1,1,4,1,9,0\n1,2,1,1,9,0\n2,1,4,1,9,2\n2,2,1,1,3,0\n"),
    );
    let csv = sandbox.succeeds("solve two.csv --algorithm edd --format csv").stdout;
    assert!(csv.lines().all(|line| line.split(',').count() == 8), "{csv}");
    assert!(csv.ends_with("1,2,6,9,0,two-2,2,1\n"), "{csv}");
}

#[test]
fn namesakes_that_differ_only_in_their_release_are_not_guessed() {
    let sandbox = Sandbox::new();
    let header = "job,processing_time,weight,due_date,release_date";
    sandbox.write("jobs.csv", format!("{header}\nA,2,1,20,7\nA,2,1,20,0\nB,1,1,1,0\n"));
    sandbox.write("plan", sandbox.succeeds("evaluate jobs.csv --sequence 2,1,3").stdout);
    sandbox.refuses("evaluate jobs.csv --sequence @plan", "list them by number");
}
