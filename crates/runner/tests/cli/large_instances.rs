//! Schedules and bounds on many jobs and on real values.

use crate::sandbox::Sandbox;

fn generated(jobs: usize) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "jobs.csv",
        sandbox.succeeds(&format!("generate --jobs {jobs} --rdd 0.6 --tf 0.6 --seed 5")).stdout,
    );
    sandbox
}

fn solved(sandbox: &Sandbox, options: &str) -> serde_json::Value {
    sandbox.succeeds(&format!("solve jobs.csv --format json {options}")).json().remove(0)
}

#[test]
fn ten_thousand_jobs_end_near_their_bound_on_every_vector_path_and_the_old_start_is_a_setting() {
    let sandbox = generated(10_000);
    let priced = solved(&sandbox, "--set descents=1");
    let [cost, bound] = ["cost", "lower_bound"].map(|key| priced[key].as_f64().unwrap());
    assert!(cost < 1.001 * bound, "{cost} against {bound}");
    let portable = crate::sandbox::Printed::of(
        sandbox
            .command("solve jobs.csv --format json --set descents=1")
            .env("SMTWT_SIMD", "scalar"),
    )
    .json()
    .remove(0);
    assert_eq!(
        [&portable["sequence"], &portable["lower_bound"]],
        [&priced["sequence"], &priced["lower_bound"]]
    );
    assert!(
        solved(&sandbox, "--set descents=1 --set priced_start=false")["cost"].as_f64().unwrap()
            > 1.1 * bound
    );
}

#[test]
fn json_has_the_bound_of_the_text_unless_a_loop_would_wait_for_it() {
    let sandbox = generated(40);
    let default = solved(&sandbox, "");
    assert_eq!(default["lower_bound"], default["cost"]);
    assert!(solved(&sandbox, "--algorithm dynasearch")["lower_bound"].is_null());
    assert_eq!(solved(&sandbox, "--algorithm edd --bound")["lower_bound"], default["cost"]);
}

#[test]
fn solve_says_how_good_its_answer_is() {
    assert!(generated(40).succeeds("solve jobs.csv").stdout.contains("\nproved optimal\n"));
    let text = generated(2000).succeeds("solve jobs.csv --set descents=1").stdout;
    assert!(text.contains("lower bound") && text.contains("so within 0."), "{text}");
}

#[test]
fn a_search_begins_from_the_users_schedule_in_any_form_that_solve_writes() {
    let sandbox = generated(60);
    let optimum = solved(&sandbox, "--algorithm exact")["cost"].clone();
    for (format, algorithm) in [
        ("text", "dynasearch"),
        ("csv", "ga"),
        ("json", "sa"),
        ("csv", "descent"),
        ("text", "exact"),
    ] {
        sandbox.write(
            "start",
            sandbox.succeeds(&format!("solve jobs.csv --algorithm exact --format {format}")).stdout,
        );
        assert_eq!(
            solved(
                &sandbox,
                &format!("--algorithm {algorithm} --start start --set evaluations=300")
            )["cost"],
            optimum
        );
    }
    sandbox.write("start", sandbox.succeeds("solve jobs.csv").stdout);
    assert_eq!(solved(&sandbox, "--start start --set descents=0")["cost"], optimum);
    sandbox.refuses(
        "solve jobs.csv --algorithm edd --start start",
        "edd cannot begin from a given schedule",
    );
    sandbox.write("start", "1 2 3").refuses("solve jobs.csv --start start", "--start: start");
    sandbox.write("jobs.csv", "p,w,d\n12,4,16\n8,5,26\n15,3,25\n");
    assert_eq!(solved(&sandbox, "--algorithm sa --start 3,2,1 --set evaluations=1")["cost"], 76);
    sandbox.refuses("solve jobs.csv --start a,b.csv", "--start names no file");
}

#[test]
fn a_hundred_jobs_with_six_decimals_are_proved() {
    let sandbox = Sandbox::new();
    let mut rng = smtwt_core::Rng::new(1);
    let rows: String = (0..100)
        .map(|_| {
            format!("{:.6},{:.6},{:.6}\n", rng.fraction(), rng.fraction(), 40.0 * rng.fraction())
        })
        .collect();
    sandbox.write("jobs.csv", format!("p,w,d\n{rows}"));
    let proof = solved(&sandbox, "--algorithm exact");
    assert!(
        proof["optimal"] == true && proof["cost"].as_f64() <= solved(&sandbox, "")["cost"].as_f64()
    );
}

#[test]
fn only_the_runs_that_a_revision_changes_have_another_key() {
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", "[[instances]]\ngenerate = { jobs = [500, 501], rdd = 0.4, tf = 0.6 }\n[[algorithms]]\nname = 'dynasearch'\ndescents = 1\n").succeeds("run e.toml");
    let manifest: serde_json::Value =
        serde_json::from_str(&sandbox.read("out/e/manifest.json")).unwrap();
    let fingerprint = manifest["experiment"]["algorithms"][0]["fingerprint"].as_str().unwrap();
    assert_eq!(sandbox.read("out/e/journal/1-of-1.runs").matches(fingerprint).count(), 1);
    assert_eq!(
        sandbox.rows("out/e/bounds.csv").iter().map(|row| &*row["instance"]).collect::<Vec<_>>(),
        ["n501-rdd0.4-tf0.6-1"]
    );
}
