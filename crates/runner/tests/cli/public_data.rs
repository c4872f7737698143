//! Other people's instances, from the folder that `SMTWT_DATA` names.

use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;

use crate::sandbox::{Printed, Sandbox, files_under, number, project, rows, word};

pub(crate) fn data(name: &str) -> PathBuf {
    PathBuf::from(
        std::env::var_os("SMTWT_DATA").expect("SMTWT_DATA names the folder of public data"),
    )
    .join(name)
}

#[test]
#[ignore = "needs SMTWT_DATA"]
fn the_first_wt40_instance_has_its_known_values() {
    let file = word(&data("orlib/wt40.txt"));
    let rules = [("edd", 1588), ("wspt", 3066), ("spt", 7755), ("bwf", 3224)];
    let from_au = [("au --set k=2", 1220), ("des --set k=2", 1012), ("deso --set k=2", 1058)];
    for (algorithm, cost) in rules.into_iter().chain(from_au) {
        let lines = Sandbox::new()
            .succeeds(&format!("solve {file} --instance 1 --format json --algorithm {algorithm}"))
            .json();
        assert_eq!((lines.len(), &lines[0]["cost"]), (1, &cost.into()), "{algorithm}");
    }
}

#[test]
#[ignore = "needs SMTWT_DATA"]
fn every_user_file_is_read_or_refused_as_expected() {
    let sandbox = Sandbox::new();
    let expected = rows(&std::fs::read_to_string(data("user-files/expected.csv")).unwrap());
    assert_eq!(expected.len() + 1, files_under(&data("user-files")).len());
    for row in expected {
        let solve = format!(
            "solve {} --instance 1 --format json",
            word(&data("user-files").join(&row["file"]))
        );
        if row["outcome"] == "refuse" {
            let causes = [
                ("vectors", "earliness weights"),
                ("headerless", "no column looks like due dates"),
            ];
            sandbox.refuses(
                &solve,
                causes.iter().find(|cause| row["file"].contains(cause.0)).unwrap().1,
            );
            continue;
        }
        for (algorithm, column) in [("edd", "edd_cost"), ("wspt", "wspt_cost"), ("ga", "optimum")]
            .into_iter()
            .filter(|pair| !row[pair.1].is_empty())
        {
            let line =
                sandbox.succeeds(&format!("{solve} --algorithm {algorithm}")).json().remove(0);
            assert_eq!(
                (&line["jobs"].to_string(), &line["cost"].to_string()),
                (&row["jobs"], &row[column]),
                "{}",
                row["file"]
            );
        }
    }
}

/// Against the layout as its author describes it, with none of the reader's inference.
#[test]
#[ignore = "needs SMTWT_DATA"]
fn every_file_of_cicirellos_set_is_read_right() {
    for number in 1..=120 {
        let text = std::fs::read_to_string(data(&format!("cicirello/wt_sds_{number}.instance")));
        let text = text.unwrap();
        let reading = smtwt_formats::read(text.as_bytes(), "", &Default::default()).unwrap();
        assert!(reading.remarks.iter().all(|remark| !remark.is_warning), "{:?}", reading.notes);
        let instance = &reading.problems[0].instance;
        let section = |label: &str| -> Vec<i64> {
            let words = text.split_once(label).unwrap().1.split_whitespace();
            words.map_while(|word| word.parse().ok()).collect()
        };
        let [times, weights, due_dates] = ["Process Times:", "Weights:", "Duedates:"].map(section);
        let job = |job: usize| smtwt_core::Job::new(times[job], weights[job], due_dates[job]);
        assert_eq!(instance.jobs(), Vec::from_iter((0..60).map(job)));
        let setups = section("Setup Times:");
        assert_eq!(setups.len(), 3 * 60 * 60);
        for setup in setups.chunks(3) {
            assert_eq!(instance.setup(setup[0].try_into().ok(), setup[1] as u32), setup[2]);
        }
    }
    let file = word(&data("cicirello/wt_sds_41.instance"));
    let edd = Sandbox::new().succeeds(&format!("solve {file} --algorithm edd --format json"));
    assert_eq!(edd.json()[0]["cost"], 498_751);
}

#[test]
#[ignore = "needs SMTWT_DATA"]
fn the_instances_with_release_dates_convert_to_themselves() {
    let optima = rows(&std::fs::read_to_string(data("release/optima.csv")).unwrap());
    assert_eq!(optima.len(), 18);
    for row in optima {
        let file = data(&format!("release/{}.csv", row["instance"]));
        let printed = Sandbox::new().succeeds(&format!("convert {}", word(&file)));
        assert_eq!(printed.stdout, std::fs::read_to_string(&file).unwrap());
        assert_eq!(printed.stderr, "");
    }
}

/// Against the layouts as the sets' authors describe them, with none of the reader's inference.
#[test]
#[ignore = "needs SMTWT_DATA"]
fn every_benchmark_file_is_read_right() {
    let mut files = 0;
    for set in ["orlib", "tanaka", "geiger"] {
        for name in
            files_under(&data(set)).iter().map(|name| name.to_str().unwrap()).filter(|name| {
                name.starts_with("wt") && !name.contains("opt") && !name.contains("best")
            })
        {
            let text = std::fs::read_to_string(data(set).join(name)).unwrap();
            let numbers: Vec<&str> = text.split_whitespace().collect();
            let vectors = |values: &[&str]| {
                (0..values.len() / 3)
                    .map(|job| {
                        [0, 1, 2].map(|vector| values[vector * values.len() / 3 + job]).join(",")
                    })
                    .collect::<Vec<_>>()
            };
            let expected: Vec<String> = match set {
                "orlib" => numbers.chunks(numbers.len() / 125).flat_map(vectors).collect(),
                "geiger" => vectors(&numbers[1..]),
                _ => numbers[1..].chunks(3).map(|job| [job[0], job[2], job[1]].join(",")).collect(),
            };
            let read = rows(
                &Sandbox::new()
                    .succeeds(&format!("convert {}", word(&data(set).join(name))))
                    .stdout,
            );
            assert!(
                read.iter()
                    .map(|job| format!(
                        "{},{},{}",
                        job["processing_time"], job["weight"], job["due_date"]
                    ))
                    .eq(expected),
                "{name}"
            );
            assert_eq!(
                read.last().unwrap().get("instance").map(String::as_str),
                (set == "orlib").then_some("125")
            );
            files += 1;
        }
    }
    assert_eq!(files, 108);
}

#[test]
#[ignore = "needs SMTWT_DATA"]
fn every_list_of_optima_is_matched_to_its_instances() {
    let sandbox = Sandbox::new();
    for (instances, optima, count, zeros) in [
        ("orlib/wt40.txt", "orlib/wtopt40.txt", 125.0, 18.0),
        ("orlib/wt50.txt", "orlib/wtopt50.txt", 125.0, 17.0),
        ("orlib/wt100.txt", "orlib/wtbest100a.txt", 125.0, 18.0),
        ("orlib/wt100.txt", "orlib/wtbest100b.txt", 125.0, 18.0),
        ("tanaka", "tanaka/optima.csv", 100.0, 16.0),
        ("geiger/*.txt", "geiger/optima.csv", 5.0, 0.0),
    ] {
        sandbox.write(
            "set.toml",
            format!(
                "[[instances]]\nfile = {:?}\nreference = {:?}\n[[algorithms]]\nname = 'wspt'",
                data(instances),
                data(optima)
            ),
        );
        let printed = sandbox.succeeds("run set.toml");
        assert!(
            !printed.stderr.contains("has no cost") && !printed.stdout.contains("Warning"),
            "{printed:#?}"
        );
        let summary = sandbox.rows("out/set/summary.csv").remove(0);
        assert_eq!(
            (number(&summary, "instances"), number(&summary, "zero_optima")),
            (count, zeros),
            "{optima}"
        );
        assert!(number(&summary, "gap") > 0.0);
    }
}

#[test]
#[ignore = "needs SMTWT_DATA"]
fn the_shipped_optima_are_matched_to_cicirellos_instances() {
    let shipped = std::fs::read_to_string(project("experiments/cicirello.toml")).unwrap();
    let (instances, _) = shipped.split_once("[[algorithms]]").unwrap();
    let instances = instances.replace("../data/cicirello", data("cicirello").to_str().unwrap());
    let optima = "cicirello-optima.csv";
    let sandbox = Sandbox::new();
    sandbox.write(optima, std::fs::read(project("experiments").join(optima)).unwrap());
    sandbox.write("e.toml", instances + "[[algorithms]]\nname = 'edd'");
    let printed = sandbox.succeeds("run e.toml");
    assert!(!printed.stderr.contains("has no cost"), "{printed:#?}");

    let runs = sandbox.rows("out/cicirello/runs.csv");
    assert_eq!(runs.len(), 120);
    assert_eq!(runs.iter().filter(|run| run["reference"] == "0").count(), 22);
    let known = runs.iter().find(|run| run["instance"] == "wt_sds_41").unwrap();
    assert_eq!([&known["cost"], &known["reference"]], ["498751", "69102"]);
}

/// Downloads `set` into `my data` from a mirror on this machine: first a bad one, then a good one.
fn fetched(set: &'static str, first_file: &str, files: usize) -> Sandbox {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let request: Vec<String> = BufReader::new(&stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .collect();
            let (mirror, name) =
                request[0].split(' ').nth(1).unwrap()[1..].split_once('/').unwrap();
            let body = std::fs::read_to_string(data(set).join(name)).unwrap();
            let body = if mirror == "bad" {
                body.replacen("26", "27", 1)
            } else {
                body.replace('\n', "\r\n")
            };
            write!(stream, "HTTP/1.0 200 OK\r\nContent-Length: {}\r\n\r\n{body}", body.len())
                .unwrap();
        }
    });
    let sandbox = Sandbox::new();
    let fetch = |mirror: &str| {
        Printed::of(
            sandbox
                .program(project(&format!("scripts/fetch-{set}")), "'my data'")
                .env(format!("{}_URL", set.to_uppercase()), format!("http://{address}/{mirror}"))
                .env("no_proxy", "*"),
        )
    };
    fetch("bad").exits(1).notes(&format!("{first_file} has the wrong checksum"));
    assert_eq!(files_under(&sandbox.path("my data")).len(), 0);
    fetch("good").exits(0);
    assert_eq!(files_under(&sandbox.path("my data")).len(), files);
    sandbox
}

#[test]
#[ignore = "needs SMTWT_DATA"]
fn the_download_scripts_keep_only_files_with_the_right_checksum() {
    fetched("cicirello", "wt_sds_1.instance", 120);
    assert_eq!(
        fetched("orlib", "wt40.txt", 6)
            .succeeds("solve 'my data/wt40.txt' --instance 1 --algorithm edd --format json")
            .json()[0]["cost"],
        1588
    );
}

#[test]
#[ignore = "needs SMTWT_DATA"]
fn exact_proves_every_published_optimum_up_to_200_jobs() {
    let sets = [
        ("orlib/wt40.txt", "orlib/wtopt40.txt"),
        ("orlib/wt50.txt", "orlib/wtopt50.txt"),
        ("orlib/wt100.txt", "orlib/wtbest100b.txt"),
        ("tanaka/wt150_*.dat", "tanaka/optima.csv"),
        ("tanaka/wt200_*.dat", "tanaka/optima.csv"),
    ];
    let section = |(file, reference)| {
        format!("[[instances]]\nfile = {:?}\nreference = {:?}\n", data(file), data(reference))
    };
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", sets.map(section).concat() + "[[algorithms]]\nname = \"exact\"\n");
    let printed = sandbox.succeeds("run e.toml").stdout;
    assert!(
        printed.contains("a proved optimum on 425 of the 425") && !printed.contains("Warning"),
        "{printed}"
    );
}

/// Runs `exact` on `names` of `set` for few evaluations and for many, and holds each cost and each
/// bound against the known optimum. Returns how many of the longer runs were proofs.
fn proofs_within_a_budget(set: &str, extension: &str, names: &[String]) -> usize {
    let optima = rows(&std::fs::read_to_string(data(set).join("optima.csv")).unwrap());
    let sandbox = Sandbox::new();
    let mut proofs = 0;
    for name in names {
        let known = optima.iter().find(|row| row["instance"] == *name).unwrap();
        let optimum: i64 = known["optimum"].parse().unwrap();
        let file = word(&data(set).join(format!("{name}.{extension}")));
        let gap_after = |evaluations: u64| {
            let options =
                format!("--algorithm exact --set evaluations={evaluations} --format json");
            let line = sandbox.succeeds(&format!("solve {file} {options}")).json().remove(0);
            let [cost, bound] = ["cost", "lower_bound"].map(|key| line[key].as_i64().unwrap());
            assert!(bound <= optimum && optimum <= cost, "{name}, of optimum {optimum}: {line}");
            cost - bound
        };
        gap_after(20_000_000);
        if gap_after(150_000_000) == 0 {
            proofs += 1;
        }
    }
    proofs
}

/// One instance of each of the set's twelve classes.
#[test]
#[ignore = "needs SMTWT_DATA"]
fn exact_agrees_with_the_published_optima_with_setups() {
    let names: Vec<String> = (1..=120).step_by(10).map(|id| format!("wt_sds_{id}")).collect();
    let proofs = proofs_within_a_budget("cicirello", "instance", &names);
    assert!(proofs >= names.len() / 2, "{proofs}");
}

#[test]
#[ignore = "needs SMTWT_DATA"]
fn exact_agrees_with_the_known_optima_with_release_dates() {
    let names = [
        "n50-a0.5-b0.05",
        "n50-a0.5-b0.5",
        "n50-a1.0-b0.05",
        "n50-a1.0-b0.25",
        "n50-a1.5-b0.05",
        "n100-a0.5-b0.25",
        "n100-a1.0-b0.05",
        "n100-a1.5-b0.05",
    ];
    let proofs = proofs_within_a_budget("release", "csv", &names.map(String::from));
    assert!(proofs >= names.len() / 2, "{proofs}");
}
