//! What a second run in the same folder computes, and what it refuses.

use crate::sandbox::{SMALL_EXPERIMENT, Sandbox, files_under, project};

#[test]
fn only_what_is_new_is_computed_and_the_bytes_are_those_of_a_fresh_run() {
    let sandbox = Sandbox::new();
    sandbox
        .write("small.toml", SMALL_EXPERIMENT)
        .succeeds("run small.toml")
        .notes("40 runs, 0 reused");
    let reordered = SMALL_EXPERIMENT
        .replace("deso", "other")
        .replace("wspt", "deso")
        .replace("other", "wspt")
        .replace("[12, 35]", "[35, 12]");
    for (experiment, counts) in [
        (reordered, "40 reused, 0 to do"),
        (
            SMALL_EXPERIMENT
                .replace("population", "label = 'mine'\ncrossover_rate = 1\npopulation"),
            "40 reused, 0 to do",
        ),
        (format!("{SMALL_EXPERIMENT}[[algorithms]]\nname = 'atc'"), "40 reused, 8 to do"),
        (SMALL_EXPERIMENT.replace("[12, 35]", "[12, 20, 35]"), "40 reused, 20 to do"),
        (SMALL_EXPERIMENT.replace("runs = 3", "runs = 4"), "40 reused, 8 to do"),
        (SMALL_EXPERIMENT.replace("generations = 15", "generations = 16"), "16 reused, 24 to do"),
        (SMALL_EXPERIMENT.replace("runs = 3", "runs = 3\nseed = 2"), " 0 reused, 40 to do"),
        (SMALL_EXPERIMENT.replace("[12, 35]", "12"), "20 reused, 0 to do"),
    ] {
        sandbox.write("small.toml", experiment).succeeds("run small.toml").notes(counts);
        sandbox.succeeds("run small.toml --fresh --out fresh").notes(" 0 reused");
        sandbox.assert_same_bytes("out/small", "fresh");
    }
    assert_eq!(files_under(&sandbox.path("out/small/instances")).len(), 4);
}

#[test]
fn an_algorithm_that_is_run_again_is_named_with_what_changed() {
    let sandbox = Sandbox::new();
    let explanations = |experiment: &str| {
        let stderr = sandbox.write("small.toml", experiment).succeeds("run small.toml").stderr;
        let lines = stderr.lines().filter(|line| line.contains("run again"));
        lines.map(String::from).collect::<Vec<_>>()
    };
    assert!(explanations(SMALL_EXPERIMENT).is_empty());
    assert_eq!(
        explanations(&SMALL_EXPERIMENT.replace("generations = 15", "generations = 16")),
        ["note: “ga” is run again: `generations` was 15 and is 16"]
    );
    // The journal still has these runs.
    assert!(explanations(SMALL_EXPERIMENT).is_empty());
    assert_eq!(
        explanations(&SMALL_EXPERIMENT.replace("\"wspt\"", "'edd'\nlabel = 'wspt'")),
        ["note: “wspt” is run again: it was `wspt` and is `edd`"]
    );
}

#[test]
fn a_changed_instance_file_is_solved_again() {
    let sandbox = Sandbox::new();
    sandbox.write("in/shop.toml", "[[instances]]\nfile = 'jobs.csv'\n[[algorithms]]\nname = 'edd'");
    for (weight, counts, cost) in
        [(2, "0 reused", "4"), (2, "1 reused", "4"), (5, "0 reused", "10")]
    {
        sandbox
            .write("in/jobs.csv", format!("job,processing_time,weight,due_date\n1,3,{weight},1\n"))
            .succeeds("run in/shop.toml")
            .notes(counts);
        assert_eq!(sandbox.rows("out/shop/runs.csv")[0]["cost"], cost);
    }
}

#[test]
fn a_folder_that_is_not_ours_is_never_overwritten_unasked() {
    let sandbox = Sandbox::new();
    sandbox
        .write("small.toml", SMALL_EXPERIMENT)
        .write("other.toml", SMALL_EXPERIMENT.replace("small", "other"));
    for other_file in ["runs.csv", "manifest.json", "journal/diary.txt"] {
        let folder = format!("thesis-{}", other_file.len());
        sandbox
            .write(&format!("{folder}/{other_file}"), "mine")
            .refuses(&format!("run small.toml --fresh --out {folder}"), "holds other files");
        assert_eq!(files_under(&sandbox.path(&folder)), [std::path::Path::new(other_file)]);
    }
    sandbox.succeeds("run small.toml --out taken");
    sandbox
        .write("taken/plots/mine.svg", "mine")
        .refuses("run other.toml --out taken", "another experiment, `small`");
    sandbox.succeeds("run other.toml --out taken --overwrite --fresh");
    assert_eq!(sandbox.read("taken/plots/mine.svg"), "mine");
}

#[test]
fn another_seed_says_what_it_replaces_and_the_journal_keeps_the_first() {
    let sandbox = Sandbox::new();
    sandbox.write("one.toml", SMALL_EXPERIMENT).succeeds("run one.toml");
    assert!(!sandbox.succeeds("run one.toml").stderr.contains("replaces"));
    sandbox.write("two.toml", format!("seed = 2\n{SMALL_EXPERIMENT}"));
    sandbox.succeeds("run two.toml").notes("replaces the results of seed 1");
    sandbox.succeeds("run one.toml").notes(" 0 to do");
}

#[test]
fn a_damaged_or_torn_record_is_redone() {
    let sandbox = Sandbox::new();
    sandbox.write("small.toml", SMALL_EXPERIMENT).succeeds("run small.toml --out clean");
    sandbox.succeeds("run small.toml");
    let journal = sandbox.read("out/small/journal/1-of-1.runs");
    for damaged in [
        &journal[..journal.len() - 1],
        &journal[..journal.len() - 9],
        &journal.replacen("done\t", "done\t1", 1),
    ] {
        sandbox
            .write("out/small/journal/1-of-1.runs", damaged)
            .run("report out/small")
            .exits(1)
            .notes("1 run missing");
        sandbox.succeeds("run small.toml").notes("39 reused, 1 to do");
        sandbox.succeeds("run small.toml").notes("40 reused");
        sandbox.assert_same_bytes("out/small", "clean");
    }
}

/// The fixture was written by format version 1. It is never regenerated.
#[test]
fn a_folder_of_format_1_opens_whole_and_a_newer_one_is_refused() {
    let sandbox = Sandbox::new();
    let fixture = project("crates/runner/tests/fixtures/format-1");
    for name in files_under(&fixture) {
        sandbox.write(
            &format!("stored/{}", name.display()),
            std::fs::read(fixture.join(&name)).unwrap(),
        );
        sandbox.write(
            &format!("opened/{}", name.display()),
            std::fs::read(fixture.join(&name)).unwrap(),
        );
    }
    std::fs::remove_file(sandbox.path("opened/out/runs.csv")).unwrap();
    sandbox.succeeds("report opened/out");
    sandbox.succeeds("diff stored/out opened/out");
    assert_eq!(sandbox.read("opened/out/timings.csv"), sandbox.read("stored/out/timings.csv"));
    sandbox.succeeds("run opened/experiment.toml --out opened/out").notes(" 0 to do");

    sandbox.write(
        "opened/out/manifest.json",
        sandbox
            .read("stored/out/manifest.json")
            .replace("\"format_version\": 1", "\"format_version\": 99"),
    );
    sandbox.refuses("report opened/out", "format version 99");
    sandbox.refuses("run opened/experiment.toml --out opened/out --overwrite", "format version 99");
}

/// Removes `results` and the times from a copy of a fixture, and has them made again from its journal.
/// A fixture was written by its format version, and is never regenerated.
fn assert_opens_whole(fixture: &str, results: &[&str]) {
    let sandbox = Sandbox::new();
    let fixture = project("crates/runner/tests/fixtures").join(fixture);
    for (name, copy) in
        files_under(&fixture).iter().flat_map(|name| [(name, "stored"), (name, "opened")])
    {
        sandbox.write(
            &format!("{copy}/{}", name.display()),
            std::fs::read(fixture.join(name)).unwrap(),
        );
    }
    let timed = ["timings.csv", "timings-traces.csv"];
    for name in results.iter().chain(&timed) {
        std::fs::remove_file(sandbox.path(&format!("opened/out/{name}"))).unwrap();
    }
    sandbox.succeeds("report opened/out");
    sandbox.succeeds("diff stored/out opened/out");
    for name in timed {
        assert_eq!(
            sandbox.read(&format!("opened/out/{name}")),
            sandbox.read(&format!("stored/out/{name}"))
        );
    }
    sandbox.succeeds("run opened/experiment.toml --out opened/out").notes(" 0 to do");
    // The releases refuse this version, and so cannot write `instances/` without the setups.
    assert!(sandbox.read("opened/out/manifest.json").contains("\"format_version\": 3"));
}

#[test]
fn a_folder_of_format_2_opens_whole() {
    assert_opens_whole("format-2", &["runs.csv", "published.csv"]);
}

#[test]
fn a_folder_of_format_3_opens_whole() {
    let instances = [
        "instances/n12-rdd0.4-tf0.6-1-s0-50.csv",
        "instances/n12-rdd0.4-tf0.6-1-s5-30-f3-r0.5.csv",
    ];
    assert_opens_whole("format-3", &[&["runs.csv"], &instances[..]].concat());
}

#[test]
fn a_first_format_ga_run_that_ended_at_cost_0_is_made_again_with_its_true_count() {
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", "[[instances]]\ngenerate = { jobs = 30, rdd = 1, tf = [0, 0.8] }\n[[algorithms]]\nname = 'ga'\n[[algorithms]]\nname = 'edd'");
    sandbox.succeeds("run e.toml");
    let first_format = |line: &str| {
        let body = line
            .split('\t')
            .skip(1)
            .take(11)
            .collect::<Vec<_>>()
            .join("\t")
            .replace("done\t0\t5\t", "done\t0\t20905\t");
        format!("{:08x}\t{body}\n", crc32fast::hash(body.as_bytes()))
    };
    let journal = "out/e/journal/1-of-1.runs";
    sandbox
        .write(journal, sandbox.read(journal).lines().map(first_format).collect::<String>())
        .succeeds("report out/e");
    assert_eq!(sandbox.rows("out/e/runs.csv")[0]["evaluations"], "20905");
    sandbox.succeeds("run e.toml").notes("3 reused, 1 to do");
    assert_eq!(sandbox.rows("out/e/runs.csv")[0]["evaluations"], "5");
}
