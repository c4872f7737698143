//! Bad input gets one clear message before any work starts.

use crate::sandbox::{Printed, SMALL_EXPERIMENT, Sandbox};

#[test]
fn a_bad_experiment_is_refused_with_its_line_and_leaves_no_folder() {
    let sandbox = Sandbox::new();
    for (good, bad, message) in [
        ("runs = 3", "rnus = 3", "small.toml, line 2: unknown key `rnus`; did you mean `runs`?"),
        ("runs = 3", "runs = 0", "line 2: `runs` must be a whole number, at least 1, not 0"),
        ("runs = 3", "runs = ", "line 2: not valid TOML"),
        ("runs = 3", "runs = 2_000_000", "16000016 runs are more than the limit of 10000000"),
        ("runs = 3", "study = \"tables\"", "needs algorithms labelled des, deso and ga"),
        ("replicates = 2", "replicates = 8e18", "more than the limit"),
        (
            "replicates = 2",
            "replicate = 2",
            "line 5: unknown key `replicate`; did you mean `replicates`?",
        ),
        ("rdd = 0.4", "rdd = 1.4", "line 5: `rdd` must be a number from 0 to 1"),
        ("[0.4, 0.8]", "[0.4, nan]", "line 5: `tf` must be a number from 0 to 1"),
        ("[0.4, 0.8]", "[0.4, 0.4]", "`n12-rdd0.4-tf0.4-1` is listed twice"),
        ("[12, 35]", "[12, 0]", "line 5: 0 jobs is out of range"),
        ("[12, 35]", "[]", "line 5: `jobs` is an empty list"),
        ("population = 11", "population = 1", "line 9: `population` must be a whole number from 2"),
        (
            "population = 11",
            "populaton = 11",
            "line 9: unknown ga setting `populaton`; did you mean `population`?",
        ),
        (
            "population = 11",
            "crossover = \"positon\"",
            "line 9: unknown crossover `positon`; did you mean `position`?",
        ),
        ("\"deso\"", "\"deso0\"", "line 13: unknown algorithm `deso0`; did you mean `deso`?"),
        ("population = 11", "references = \"exact\"", "belongs at the top of the file"),
        (
            "\n\n[[algorithms]]\nname = \"ga\"",
            "\nseed = 2\n[[algorithms]]\nname = \"ga\"",
            "belongs at the top",
        ),
        ("\"deso\"", "\"wspt\"", "two algorithms are labelled `wspt`"),
    ] {
        sandbox
            .write("small.toml", SMALL_EXPERIMENT.replace(good, bad))
            .refuses("run small.toml", message);
    }
    sandbox.refuses("run missing.toml", "cannot read missing.toml");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn bad_arguments_are_refused() {
    let sandbox = Sandbox::new();
    sandbox
        .write("jobs.csv", "job,processing_time,weight,due_date\n1,3,2,1\n")
        .write("empty.csv", "");
    sandbox.write("bad.csv", "job,processing_time,weight,due_date\n1,3,2,1\n2,3,x,1\n");
    sandbox.refuses("generate --jobs 5 --rdd -0.1 --tf 0.2", "--rdd: -0.1 is out of range");
    sandbox.refuses("generate --jobs 5 --rdd 0.1 --tf 2", "--tf: 2 is out of range");
    sandbox.refuses("solve empty.csv", "empty.csv: ");
    sandbox.refuses("solve bad.csv", "bad.csv: line 3");
    sandbox.refuses("solve jobs.csv --algorithm ga --set population=1", "`population` must be");
    sandbox.refuses("solve jobs.csv --algorithm edd --set k=2", "unknown edd setting `k`");
    sandbox.refuses("solve jobs.csv --set evaluations", "write KEY=VALUE");
    sandbox.refuses("solve jobs.csv --time-limit nan", "must be a number from 0");
    sandbox.refuses("solve jobs.csv --instance 2", "instance");
    sandbox.refuses("reproduce --out jobs.csv/results", "cannot write jobs.csv/results");
    sandbox.refuses("reproduce --shard 3/2", "write I/N");
    Printed::of(sandbox.command("solve jobs.csv").env("SMTWT_SIMD", "avx"))
        .exits(2)
        .notes("unknown vector path `avx`");
}
