//! Experiment files and the folders that they fill.

use crate::sandbox::{SMALL_EXPERIMENT, Sandbox};

#[test]
fn every_row_can_be_made_again_from_its_instance_and_seed() {
    let sandbox = Sandbox::new();
    sandbox.write("small.toml", SMALL_EXPERIMENT).succeeds("run small.toml");
    let runs = sandbox.rows("out/small/runs.csv");
    let schedules = sandbox.rows("out/small/schedules.csv");
    assert_eq!(
        (runs.len(), schedules.len(), sandbox.rows("out/small/timings.csv").len()),
        (40, 40, 40)
    );
    // A file's k follows its own due dates, so only tight instances are sure to keep the nominal one.
    for (run, schedule) in runs
        .iter()
        .zip(&schedules)
        .filter(|(run, _)| run["algorithm"] == "ga" && run["tf"] == "0.8")
    {
        let file = format!("out/small/instances/{}.csv", run["instance"]);
        let generated = sandbox.succeeds(&format!(
            "generate --jobs {} --rdd 0.4 --tf 0.8 --replicate {}",
            run["jobs"], run["replicate"]
        ));
        assert_eq!(generated.stdout, sandbox.read(&file));
        let options = format!(
            "--algorithm ga --set population=11 --set generations=15 --seed {} --format json",
            run["seed"]
        );
        let line = sandbox.succeeds(&format!("solve {file} {options}")).json().remove(0);
        let sequence: Vec<String> =
            line["sequence"].as_array().unwrap().iter().map(ToString::to_string).collect();
        assert_eq!(
            (&line["cost"].to_string(), &sequence.join(" ")),
            (&run["cost"], &schedule["sequence"])
        );
    }
}

#[test]
fn a_generated_instance_never_changes() {
    let printed = Sandbox::new().succeeds("generate --jobs 3 --rdd 0.6 --tf 0.4 --seed 7");
    assert_eq!(
        printed.stdout,
        "job,processing_time,weight,due_date\n1,31,7,45\n2,9,8,94\n3,88,5,47\n"
    );
}

#[test]
fn the_manifest_holds_the_resolved_experiment() {
    let sandbox = Sandbox::new();
    sandbox.write("small.toml", SMALL_EXPERIMENT).succeeds("run small.toml");
    let manifest: serde_json::Value =
        serde_json::from_str(&sandbox.read("out/small/manifest.json")).unwrap();
    assert_eq!(manifest["format_version"], 3);
    assert_eq!(manifest["experiment"]["algorithms"][0]["settings"]["crossover"], "position");
    assert_eq!(manifest["experiment"]["instances"][0]["generate"]["due_dates"][0], "uniform");
}

#[test]
fn a_reader_that_goes_away_is_no_error() {
    let sandbox = Sandbox::new();
    for arguments in ["generate --jobs 100000 --rdd 0.2 --tf 0.2", "list"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command(arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
    }
}
