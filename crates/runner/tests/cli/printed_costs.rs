//! Real-valued references and recorded costs count at the digits that they were printed with.

use crate::sandbox::{Sandbox, number};

/// Its optimum is 0.4115 * 1.237 + 0.25 * 3.237 = 1.3182755, in the order 1 2.
const DECIMALS: &str = "p,w,d\n1.237,0.4115,0\n2,0.25,0\n";
/// Its optimum is 1000 / 3 + 7 / 3, but six decimals make that 335.666333.
const THIRDS: &str = "p,w,d\n0.3333333333333333,1000,0\n2,1,0\n";

fn with_reference(jobs: &str, cost: &str, algorithm: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let instances = "[[instances]]\nfile = 'a.csv'\nreference = 'known.csv'";
    sandbox.write("a.csv", jobs).write("known.csv", format!("instance,optimum\na,{cost}\n"));
    sandbox.write("e.toml", format!("{instances}\n[[algorithms]]\nname = '{algorithm}'"));
    sandbox
}

fn is_accepted(sandbox: &Sandbox) -> bool {
    let printed = sandbox.succeeds("run e.toml");
    let summary = &sandbox.rows("out/e/summary.csv")[0];
    !printed.stdout.contains("Warning")
        && !printed.stderr.contains("warning")
        && (number(summary, "hits"), number(summary, "gap")) == (1.0, 0.0)
}

#[test]
fn a_reference_is_the_optimum_if_its_digits_are() {
    for (jobs, cost, is_right) in [
        (DECIMALS, "1.3182755", true),
        (DECIMALS, "1.3182755000000002", true),
        (DECIMALS, "1.32", true),
        (DECIMALS, "1.318", true),
        (DECIMALS, "1.31828e+00", true),
        (DECIMALS, "1.320", false),
        (DECIMALS, "1.31", false),
        (DECIMALS, "1.3182754", false),
        (DECIMALS, "1", false),
        (THIRDS, "335.6666666666667", true),
        (THIRDS, "335.67", true),
        (THIRDS, "335.65", false),
        ("p,w,d\n100.25,1,0\n", "100.00", false),
        ("p,w,d\n1001,1,0\n", "1000", false),
    ] {
        for algorithm in ["exact", "wspt"] {
            let sandbox = with_reference(jobs, cost, algorithm);
            assert_eq!(is_accepted(&sandbox), is_right, "{cost} with {algorithm}");
        }
    }
}

#[test]
fn a_converted_file_accepts_the_optimum_of_its_source_and_stays_rounded() {
    let sandbox = with_reference(THIRDS, "335.6666666666667", "exact");
    sandbox.write("a.csv", sandbox.succeeds("convert a.csv").stdout);
    assert!(is_accepted(&sandbox));
    assert_eq!(sandbox.rows("out/e/bounds.csv")[0]["rounded"], "true");
}

#[test]
fn a_recorded_cost_counts_at_its_digits() {
    let with_rows = |rows: &str| {
        let sandbox = Sandbox::new();
        let sections = "[[instances]]\nfile = 'a.csv'\n[[algorithms]]\nname = 'recorded'";
        sandbox.write("e.toml", format!("references = 'exact'\n{sections}\nfile = 'old.csv'"));
        sandbox
            .write("a.csv", DECIMALS)
            .write("old.csv", format!("instance,cost,sequence\n{rows}"));
        sandbox
    };
    let sandbox = with_rows("a,1.318,\na,1.32,\na,1.3,1 2\na,1.33,\n");
    sandbox.succeeds("run e.toml");
    sandbox.succeeds("report out/e");
    let runs = sandbox.rows("out/e/runs.csv");
    let costs: Vec<&str> = runs.iter().map(|run| &*run["cost"]).collect();
    assert_eq!(costs, ["1.3182755", "1.3182755", "1.3182755", "1.33"]);
    assert_eq!(number(&sandbox.rows("out/e/summary.csv")[0], "hits"), 0.75);
    with_rows("a,1.31,1 2\n").refuses("run e.toml", "costs 1.3182755, not 1.31");
    with_rows("a,1.317,\n").run("run e.toml").exits(1).notes("below the proved bound");
}

#[test]
fn weights_of_many_decimals_can_be_dropped() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "p,w,d\n3,1.234567890123e-13,0\n1,9.876543210987e-13,0\n");
    let sections =
        "[[instances]]\nfile = 'a.csv'\nunweighted = true\n[[algorithms]]\nname = 'wspt'";
    sandbox.write("e.toml", sections).succeeds("run e.toml");
    assert_eq!(sandbox.rows("out/e/runs.csv")[0]["cost"], "5");
}
