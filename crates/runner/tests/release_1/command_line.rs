//! The release's flags, experiment keys, JSON keys and CSV columns, as scripts use them.

use std::process::Command;

use serde_json::{Value, json};

struct Shell(tempfile::TempDir);

impl Shell {
    fn new() -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        shell.write("week.csv", "job;p;w;d\nA;1,5;2;1\nB;2;3;2\nC;4;1;3\n");
        shell.write("bare.txt", "5 6 1 2 7 8 7 8 1 2 9 0\n");
        shell.write("known.csv", "instance,optimum\nweek,9.5\n");
        shell
    }

    fn write(&self, name: &str, content: &str) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).expect(name)
    }

    #[track_caller]
    fn exits(&self, code: i32, line: &str) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_smtwt"));
        let output = command.args(line.split(' ')).current_dir(&self.0).output().unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(code), "smtwt {line}\n{complaint}");
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn run(&self, line: &str) -> String {
        self.exits(0, line)
    }

    /// `columns` has a line for each file: its name, then its header.
    #[track_caller]
    fn assert_columns(&self, folder: &str, columns: &str) {
        for (name, header) in columns.lines().map(|line| line.trim().split_once(' ').unwrap()) {
            let text = self.read(&format!("{folder}/{name}"));
            let found = format!("{},", text.lines().next().unwrap());
            assert!(found.starts_with(&format!("{header},")), "{name}: {found}");
        }
    }
}

/// Keys may be added. `null` stands for any value.
#[track_caller]
fn assert_holds(found: &Value, promised: &Value) {
    match promised {
        Value::Object(members) => members.iter().for_each(|(key, promised)| {
            assert_holds(
                found.get(key).unwrap_or_else(|| panic!("no `{key}` in {found}")),
                promised,
            )
        }),
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(index, item)| assert_holds(&found[index], item))
        }
        Value::Null => {}
        _ => assert_eq!(found, promised),
    }
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn every_flag_is_still_there() {
    let reading = "instance columns jobs layout decimal sheet";
    let running = "out fresh overwrite threads shard dry-run";
    for (command, flags) in [
        ("reproduce", format!("seed {running}")),
        ("replicate", format!("seed {running}")),
        ("run", running.into()),
        ("submit", "shards threads partition time account out fresh overwrite".into()),
        ("export", "out".into()),
        ("generate", "jobs rdd tf seed replicate due-dates".into()),
        ("solve", format!("algorithm set seed time-limit format gantt {reading}")),
        ("evaluate", format!("sequence by format gantt {reading}")),
        ("convert", format!("format out {reading}")),
        ("check", "set".into()),
    ] {
        let help = Shell::new().run(&format!("{command} --help"));
        for flag in flags.split(' ').map(|flag| format!("--{flag}")) {
            let is_listed = |line: &str| line.split_whitespace().next() == Some(&flag);
            assert!(help.lines().any(is_listed), "{command} {flag}");
        }
    }
}

#[test]
fn the_commands_on_single_instances_print_the_same() {
    let shell = Shell::new();
    assert_holds(
        &parsed(&shell.run("solve week.csv --algorithm exact --seed 3 --time-limit 60 --decimal comma --format json")),
        &json!({
            "instance": "week", "jobs": 3, "algorithm": "exact", "seed": 3, "cost": 9.5, "baseline": 9.5, "improvement": 0.0,
            "sequence": [2, 1, 3], "names": ["B", "A", "C"], "evaluations": null, "seconds": null, "lower_bound": 9.5, "optimal": true,
        }),
    );
    shell.write("plan.csv", &shell.run("solve week.csv --format csv --gantt plan.svg"));
    shell.assert_columns(".", "plan.csv job,start,completion,due_date,weighted_tardiness,instance");
    assert!(shell.read("plan.svg").contains("<svg"));
    assert!(shell.run("solve week.csv --format text").contains("\ncost 9.5\n"));
    for sequence in ["C,B,A --by name", "3,2,1 --by number", "3-2-1", "3 2 1"] {
        let line = shell.run(&format!("evaluate week.csv --format json --sequence {sequence}"));
        assert_holds(&parsed(&line), &json!({ "cost": 26 }));
    }
    assert_eq!(
        shell.run(
            "convert bare.txt --jobs 2 --layout vectors --columns p,w,d --instance 2 --format csv"
        ),
        "job,processing_time,weight,due_date\n1,7,1,9\n2,8,2,0\n"
    );
    shell.run("convert week.csv --columns p=p,w=none --format orlib --out week.txt");
    assert_eq!(
        shell.read("week.txt"),
        "   1.5     2     4\n     1     1     1\n     1     2     3\n"
    );
    assert_eq!(
        shell.run("generate --jobs 2 --rdd 0.6 --tf 0.4 --seed 7 --replicate 2 --due-dates orlib"),
        "job,processing_time,weight,due_date\n1,34,2,40\n2,90,5,105\n"
    );
    assert!(
        shell.run("list").contains("dynasearch") && shell.run("completions bash").contains("smtwt")
    );
    assert!(shell.run("--version").starts_with("smtwt "));
    shell.run("check tournament --set tournament_size=3");
    shell.exits(2, "solve missing.csv");
}

const EVERY_KEY: &str = r#"
name = "all"
seed = 5
runs = 2
study = "comparison"
references = { name = "exact", seconds = 60, memory = 100 }
[[instances]]
generate = { jobs = [12], rdd = 0.4, tf = [0.6], replicates = 2, due_dates = ["uniform", "rand15"] }
[[instances]]
file = "week.csv"
reference = "known.csv"
decimal = "comma"
sheet = "unused"
[[instances]]
file = "bare.txt"
instance = 2
columns = "p,w,d"
jobs = 2
layout = "vectors"
[[algorithms]]
name = "ga"
label = "mine"
population = 6
crossover = ["position", "ox", "obx", "pmx", "cycle", "edge"]
crossover_rate = 0.9
mutation_rate = 0.5
seed_with_rules = false
remove_duplicates = true
generations = 4
[[algorithms]]
name = "ga"
population = 6
mutation = ["swap", "insertion", "inversion", "scramble"]
selection = ["uniform", "rank", "tournament", "roulette"]
tournament_size = 3
k = 0.1
evaluations = 50
[[algorithms]]
name = "ga"
population = 4
local_search = ["none", "des", "descent", "dynasearch"]
generations = 1
[[algorithms]]
name = "dynasearch"
descents = 2
target = 1
"#;

#[test]
fn an_experiment_takes_the_same_keys_and_writes_the_same_columns_and_costs() {
    let shell = Shell::new();
    let plain = ["edd", "wspt", "spt", "bwf", "au", "des", "deso", "atc", "descent", "exact"];
    let plain = plain.map(|name| format!("[[algorithms]]\nname = '{name}'\n")).concat();
    shell.write("all.toml", &format!("{EVERY_KEY}{plain}"));
    shell.run("run all.toml --dry-run");
    shell.run("run all.toml --threads 1 --fresh --overwrite");
    shell.run("run all.toml --out parts --shard 1/2");
    shell.exits(1, "report parts");
    shell.run("run all.toml --out parts --shard 2/2");
    shell.run("report parts");
    shell.run("diff out/all parts");
    shell.run("export parts --out ioh");
    shell.assert_columns(
        "out/all",
        "runs.csv instance,jobs,rdd,tf,replicate,algorithm,run,seed,cost,baseline,improvement,evaluations,repeatable
         schedules.csv instance,algorithm,run,sequence
         timings.csv instance,algorithm,run,seconds
         timings-summary.csv by,level,algorithm,seconds
         traces.csv instance,algorithm,run,evaluations,cost
         bounds.csv instance,digest,algorithm,run,cost,lower_bound,optimal,repeatable
         summary.csv by,level,algorithm,instances,improvement,gap,hits,zero_optima,evaluations
         comparisons.csv a,b,instances,wins,ties,losses,mean_difference,ci_low,ci_high,p_value,p_holm,effect_size
         ranks.csv algorithm,mean_rank,friedman_p_value,critical_difference
         instances/n12-rdd0.4-tf0.6-2-rand15.csv job,processing_time,weight,due_date",
    );
    let pages = "report.html summary.md summary.tex comparisons.md comparisons.tex plots/box-plots.svg plots/convergence.svg plots/ecdf.svg plots/winners.svg plots/critical-difference.svg";
    assert!(pages.split(' ').all(|name| !shell.read(&format!("out/all/{name}")).is_empty()));

    let runs = shell.read("out/all/runs.csv");
    let costs = runs.lines().skip(1).map(|row| row.split(',').nth(8).unwrap());
    assert_eq!(costs.map(|cost| cost.parse::<f64>().unwrap()).sum::<f64>(), 879_947.0);
    let algorithm =
        json!({ "label": null, "name": null, "settings": null, "runs": null, "fingerprint": null });
    assert_holds(
        &parsed(&shell.read("out/all/manifest.json")),
        &json!({
            "format_version": null, "product_version": null,
            "experiment": {
                "name": "all", "seed": 5, "study": "comparison", "algorithms": [algorithm], "references": algorithm,
                "instances": [
                    { "generate": { "jobs": [12], "rdd": [0.4], "tf": [0.6], "replicates": 2, "due_dates": ["uniform"] } },
                    { "files": { "file": ["week.csv"] } },
                ],
            },
            "machine": { "os": null, "architecture": null, "cpu": null, "threads": 1, "vector_path": null },
        }),
    );
    assert_holds(
        &parsed(&shell.read("ioh/1-mine_crossover_position/IOHprofiler_f5_week.json")),
        &json!({ "function_id": 5, "function_name": "week", "scenarios": [{ "dimension": 3, "runs": [{ "best": { "y": 9.5 } }] }] }),
    );
}

#[test]
fn the_papers_studies_write_the_same_columns() {
    let shell = Shell::new();
    shell.run("reproduce --seed 1");
    shell.assert_columns(
        "out/paper",
        "table-6.csv rdd,tf,des,deso,ga
         table-9.csv rdd,tf,des,deso,ga
         best-possible.csv jobs,rdd,tf,instances,proved,best,des_short,deso_short,ga_short",
    );
    shell.write(
        "v.toml",
        "study = 'verdicts'\n[[instances]]\ngenerate = { jobs = 50, rdd = [0.2, 0.4, 0.6, 0.8, 1.0], tf = [0.2, 0.4, 0.6, 0.8, 1.0], replicates = 100 }\n\
         [[algorithms]]\nname = 'des'\n[[algorithms]]\nname = 'deso'\n[[algorithms]]\nname = 'ga'\nevaluations = 5",
    );
    shell.run("run v.toml");
    shell.assert_columns(
        "out/v",
        "verdicts.csv due_dates,jobs,rdd,tf,algorithm,published,mean,low,high,verdict,probability
         averages.csv due_dates,jobs,algorithm,published,mean,low,high,verdict,probability
         claims.csv due_dates,claim,measure,published,mean,low,high,verdict,probability,chance_it_holds
         calibration.csv due_dates,published,misses,chance_misses,chance_low,chance_high,held_out,held_out_inside",
    );
}
