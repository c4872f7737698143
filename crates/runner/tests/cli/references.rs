//! Optima: computed for an experiment, built in for the paper's, and checked against a user's.

use crate::sandbox::{Sandbox, number, project, word};

fn experiment(top: &str, instances: &str) -> String {
    format!("name = \"e\"\n{top}\n[[instances]]\n{instances}\n[[algorithms]]\nname = \"wspt\"\n")
}

const GENERATED: &str = "generate = { jobs = 40, rdd = 0.4, tf = 0.6, replicates = 3 }";

#[test]
fn computed_references_set_the_gap_and_stay_out_of_the_runs() {
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", experiment("references = \"exact\"", GENERATED));
    assert!(sandbox.succeeds("run e.toml").stdout.contains("a proved optimum on 3 of the 3"));
    let runs = sandbox.rows("out/e/runs.csv");
    let bounds = sandbox.rows("out/e/bounds.csv");
    assert_eq!((runs.len(), bounds.len(), sandbox.rows("out/e/schedules.csv").len()), (3, 3, 3));
    assert!(bounds.iter().all(|row| row["optimal"] == "true" && row["cost"] == row["lower_bound"]));
    let gaps = runs
        .iter()
        .zip(&bounds)
        .map(|(run, bound)| number(run, "cost") / number(bound, "cost") - 1.0);
    assert!(
        (100.0 * gaps.sum::<f64>() / 3.0 - number(&sandbox.rows("out/e/summary.csv")[0], "gap"))
            .abs()
            < 1e-3
    );

    sandbox.succeeds("run e.toml --out sharded --shard 2/2");
    sandbox.succeeds("run e.toml --out sharded --shard 1/2");
    sandbox.succeeds("report sharded");
    sandbox.assert_same_bytes("out/e", "sharded");
    sandbox.succeeds("export sharded");
    assert_eq!(std::fs::read_dir(sandbox.path("sharded/iohprofiler")).unwrap().count(), 1);
}

#[test]
fn a_reference_without_a_proof_is_called_best_known() {
    for references in
        ["references = \"dynasearch\"", "[references]\nname = \"exact\"\nevaluations = 5000"]
    {
        let sandbox = Sandbox::new();
        sandbox.write("e.toml", experiment(references, GENERATED));
        assert!(
            sandbox.succeeds("run e.toml").stdout.contains("against a best-known cost on 3 of")
        );
    }
}

#[test]
fn a_run_that_beats_a_computed_reference_takes_its_place() {
    let strong = "[[algorithms]]\nname = \"dynasearch\"\n";
    let stopped_proof = "[[algorithms]]\nname = \"exact\"\nevaluations = 10\n";
    for (top, rival) in [("references = \"edd\"", ""), ("", stopped_proof)] {
        let sandbox = Sandbox::new();
        sandbox.write("plain.toml", experiment("", GENERATED) + strong);
        sandbox.succeeds("run plain.toml --out plain");
        sandbox.write("e.toml", experiment(top, GENERATED) + strong + rival);
        let printed = sandbox.succeeds("run e.toml").stdout;
        assert!(printed.contains("a best-known cost on 3") && !printed.contains("no optimum"));
        let summary = sandbox.rows("out/e/summary.csv");
        assert_eq!((number(&summary[1], "gap"), number(&summary[1], "hits")), (0.0, 3.0));
        assert_eq!(summary[..2], sandbox.rows("plain/summary.csv")[..2]);
    }
}

#[test]
fn csv_rows_come_with_a_note_of_what_was_proved() {
    let file = word(&project("examples/paper/example-5.csv"));
    let solve = format!("solve {file} --format csv --algorithm exact");
    Sandbox::new().succeeds(&solve).notes("cost 14410, proved optimal");
    Sandbox::new().succeeds(&format!("{solve} --set evaluations=10")).notes("not proved optimal");
}

#[test]
fn misshapen_references_are_refused() {
    for (references, cause) in [
        ("\"exakt\"", "did you mean `exact`"),
        ("\"known.csv\"", "a file of optima is the key `reference`"),
        ("true", "takes one algorithm"),
        ("{ name = \"exact\", memory = [1, 2] }", "takes one algorithm"),
        ("{ name = \"exact\", memory = 0 }", "memory"),
    ] {
        Sandbox::new()
            .write("e.toml", experiment(&format!("references = {references}"), GENERATED))
            .refuses("run e.toml", cause);
    }
}

#[test]
fn a_listed_optimum_that_a_proof_refutes_is_reported() {
    for (listed, finding) in [(219, "which is thus no optimum"), (217, "below a proved bound")] {
        let sandbox = Sandbox::new();
        sandbox.write("a.csv", std::fs::read(project("examples/paper/example-4.csv")).unwrap());
        sandbox.write("known.csv", format!("instance,optimum\na,{listed}\n"));
        sandbox.write(
            "e.toml",
            experiment("references = \"exact\"", "file = \"a.csv\"\nreference = \"known.csv\""),
        );
        let printed = sandbox.succeeds("run e.toml").stdout;
        assert!(
            printed.contains(finding) && printed.contains("a proved optimum on the one instance"),
            "{printed}"
        );
    }
}

#[test]
fn the_built_in_optima_are_those_of_the_papers_instances_and_of_no_other_seed() {
    let grid = "generate = { jobs = [50, 100], rdd = [0.2, 1.0], tf = [0.6, 1.0], replicates = 2 }";
    let sandbox = Sandbox::new();
    let mut summaries = Vec::new();
    for (top, proved) in [("", true), ("references = \"exact\"", true), ("seed = 2", false)] {
        sandbox.write("e.toml", experiment(top, grid));
        assert_eq!(
            sandbox.succeeds("run e.toml").stdout.contains("a proved optimum on 16"),
            proved
        );
        summaries.push(sandbox.read("out/e/summary.csv"));
    }
    assert_eq!(summaries[0], summaries[1]);
}

#[test]
fn solve_finds_the_examples_optima_by_default_and_exact_proves_them() {
    for (example, optimum) in (1..).zip([454, 4, 27, 218, 14_410]) {
        let solve = format!(
            "solve {} --format json",
            word(&project(&format!("examples/paper/example-{example}.csv")))
        );
        let found = Sandbox::new().succeeds(&solve).json().remove(0);
        assert_eq!((&found["algorithm"], &found["cost"]), (&"dynasearch".into(), &optimum.into()));
        assert_eq!((&found["lower_bound"], &found["optimal"]), (&optimum.into(), &true.into()));
        let proved =
            Sandbox::new().succeeds(&format!("{solve} --algorithm exact")).json().remove(0);
        assert_eq!((&proved["lower_bound"], &proved["optimal"]), (&optimum.into(), &true.into()));
    }
}
