//! The flags, experiment keys, JSON keys and CSV columns that the release added.

use std::process::Command;

use serde_json::{Value, json};

struct Shell(tempfile::TempDir);

impl Shell {
    fn new() -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        shell.write("week.csv", "job,p,w,d\nA,1.5,2,1\nB,2,3,2\nC,4,1,3\n");
        shell
    }

    fn write(&self, name: &str, content: &str) {
        std::fs::write(self.0.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).expect(name)
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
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

#[test]
fn the_commands_on_single_instances_take_the_same_flags() {
    let shell = Shell::new();
    let line =
        shell.run("solve week.csv --algorithm exact --start 3,2,1 --threads 2 --format json");
    let solved: Value = serde_json::from_str(&line).unwrap();
    assert_eq!([&solved["cost"], &solved["stop"]], [&json!(9.5), &json!("optimal")]);
    shell.write("plan.json", &line);
    for chart in ["plan.pdf", "plan.png"] {
        shell.run(&format!("solve week.csv --start plan.json --gantt {chart}"));
        assert!(shell.has(chart));
    }
    shell.run("solve week.csv --set priced_start=false");
    assert_eq!(
        shell.run("generate --jobs 2 --rdd 0.6 --tf 0.4 --weights 50-99 --processing-times 5-9"),
        "job,processing_time,weight,due_date\n1,7,84,9\n2,5,92,11\n"
    );
    shell.write("fine.csv", "p,w,d\n0.1234567890123456,0.7654321098765432,0.05\n0.9876543210987654,0.1234567890123456,0.5\n");
    let rounded: Value = serde_json::from_str(&shell.run("solve fine.csv --format json")).unwrap();
    assert_eq!(rounded["rounded"], json!(true));
}

const EVERY_KEY: &str = r#"
name = "all"
runs = 2
metric = "gap"
control = "wmdd"
figures = ["pdf"]
figure_titles = false
published = "table.csv"
references = "exact"
[[instances]]
group = "made"
generate = { jobs = 12, rdd = 0.4, tf = 0.6, replicates = 2, weights = "1-100", processing_times = "1-10" }
[[instances]]
file = "week.csv"
unweighted = true
[[algorithms]]
name = "ga"
population = 8
generations = 3
kernels = false
initialisation = "random"
replacement = ["elitist", "generational", "crowding"]
elites = 2
window = 4
[[algorithms]]
name = "wmdd"
[[algorithms]]
name = "covert"
k = 2.0
[[algorithms]]
name = "sa"
hot = 1.0
cold = 0.1
cycles = 2
kick = 1
evaluations = 50
[[algorithms]]
name = "tabu"
tenure = 2
sample = 5
patience = 3
kick = 1
near_share = 0.5
evaluations = 50
target = "reference"
[[algorithms]]
name = "ils"
kick = 2
tolerance = 0.1
evaluations = 50
seconds_per_job = 60
[[algorithms]]
name = "aco"
ants = 2
q0 = 0.5
rho = 0.2
summation = false
modified_heuristic = false
weigh_plain_heuristic = true
swaps = false
generations = 2
"#;

#[test]
fn an_experiment_takes_the_same_keys_and_writes_the_same_columns_and_costs() {
    let shell = Shell::new();
    shell.write("table.csv", "algorithm,metric,value,group\nsa,gap,1.50,made\n");
    shell.write("all.toml", EVERY_KEY);
    shell.run("run all.toml");
    shell.assert_columns(
        "out/all",
        "bounds.csv instance,digest,algorithm,run,cost,lower_bound,optimal,repeatable,rounded
         by-instance.csv instance,algorithm,runs,reference,best,mean,worst,sd,hits
         comparisons.csv a,b,instances,wins,ties,losses,mean_difference,ci_low,ci_high,p_value,p_holm,effect_size,ci_method,metric
         published.csv algorithm,metric,value,group,jobs,rdd,tf,runs,instances,mean,low,high,verdict,probability
         ranks.csv algorithm,mean_rank,friedman_p_value,critical_difference,friedman_method
         runs.csv instance,jobs,rdd,tf,replicate,algorithm,run,seed,cost,baseline,improvement,evaluations,repeatable,group,reference,gap,stop,checked
         series.csv instance,algorithm,run,series,evaluations,value
         summary.csv by,level,algorithm,instances,improvement,gap,hits,zero_optima,evaluations,max_gap
         timings-summary.csv by,level,algorithm,seconds,seconds_to_best
         timings-targets.csv algorithm,runs,successes,success_rate,median_seconds,mean_seconds_of_successes
         timings-traces.csv instance,algorithm,run,seconds,cost
         timings.csv instance,algorithm,run,seconds,seconds_to_best,host,cpu",
    );
    let runs = shell.read("out/all/runs.csv");
    let costs = runs.lines().skip(1).map(|row| row.split(',').nth(8).unwrap());
    assert_eq!(costs.map(|cost| cost.parse::<f64>().unwrap()).sum::<f64>(), 74_359.0);
    assert!(shell.has("out/all/plots/box-plots.pdf"));
    shell.run("report out/all --figures png --no-titles");
    assert!(shell.has("out/all/plots/box-plots.png"));
}

#[test]
#[cfg(unix)]
fn programs_and_recorded_results_take_the_same_keys() {
    let shell = Shell::new();
    shell.write("reverse.sh", "test -f \"$1\" && test \"$2 $4 $6\" = '3 1 7' && echo 3 2 1\n");
    shell.write("old.csv", "instance,algorithm,twt,seconds\nweek,first,11,0.5\nweek,second,12,1\n");
    shell.write(
        "outside.toml",
        r#"
        [[instances]]
        file = "week.csv"
        [[algorithms]]
        name = "command"
        command = ["sh", "reverse.sh", "{instance}", "{jobs}", "{seed}", "{run}", "{seconds}", "{tenure}"]
        tenure = 7
        seconds = 60
        grace = 1
        [[algorithms]]
        name = "recorded"
        file = "old.csv"
        column = "twt"
        algorithm = "second"
        decimal = "point"
        "#,
    );
    shell.run("run outside.toml");
    let runs = shell.read("out/outside/runs.csv");
    let costs: Vec<_> = runs.lines().skip(1).map(|row| row.split(',').nth(8).unwrap()).collect();
    assert_eq!(costs, ["26", "12"]);

    shell.write("reverse.sh", "exit 3\n");
    shell.exits(1, "run outside.toml");
    shell.assert_columns("out/outside", "failures.csv instance,algorithm,run,seed,cause");
}
