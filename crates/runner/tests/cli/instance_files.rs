//! Users' files through `solve`, `evaluate`, `convert` and experiments.

use crate::sandbox::{Printed, Sandbox, number, project, rows};

const WEEK: &str =
    "Job;Duration (h);Weight;Due (h);Colour\n=SUM(A1);1,5;0,5;1;red\n<b>&;2;3;2;blue\n";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("week.csv", WEEK);
    sandbox
}

#[test]
fn a_schedule_is_shown_in_the_users_names_and_units() {
    let sandbox = sandbox();
    let printed = sandbox
        .succeeds("solve week.csv --algorithm wspt --gantt week.svg")
        .notes("week.csv: ignored `Colour`");
    let expected = "\
week: 2 jobs, solved by wspt
job       start  completion  due date  weighted tardiness
<b>&          0           2         2                   0
=SUM(A1)      2         3.5         1                1.25
cost 1.25
improvement 0.00% on the baseline 1.25 (the cheaper of EDD and WSPT)
";
    assert_eq!(printed.stdout, expected);
    assert!(sandbox.read("week.svg").contains("&lt;b&gt;&amp;"));
    let csv = "job,start,completion,due_date,weighted_tardiness,instance\n<b>&,0,2,2,0,week\n'=SUM(A1),2,3.5,1,1.25,week\n";
    assert_eq!(sandbox.succeeds("solve week.csv --format csv").stdout, csv);

    let from_pipe = Printed::of(
        sandbox
            .command("solve - --format json --set target=1.25")
            .stdin(std::fs::File::open(sandbox.path("week.csv")).unwrap()),
    );
    let line = from_pipe.exits(0).json().remove(0);
    assert_eq!(
        serde_json::json!([line["cost"], line["sequence"], line["names"]]),
        serde_json::json!([1.25, [2, 1], ["<b>&", "=SUM(A1)"]])
    );
}

#[test]
fn a_schedule_made_elsewhere_is_checked_and_costed() {
    let sandbox = sandbox();
    sandbox.write("order.txt", "1\r\n2\r\n").write("shuffled.csv", "job,p,w,d\n2,1,1,0\n1,5,1,0\n");
    for sequence in ["1,2", "1 2", "'[1, 2]'", "1-2", "'=SUM(A1),<b>&'", "@order.txt"] {
        assert_eq!(
            sandbox
                .succeeds(&format!("evaluate week.csv --format json --sequence {sequence}"))
                .json()[0]["cost"],
            4.75
        );
    }
    for (sequence, cause) in
        [("1,1", "job 1 occurs twice"), ("2", "job 1 is missing"), ("0,1", "there is no job `0`")]
    {
        sandbox.refuses(&format!("evaluate week.csv --sequence {sequence}"), cause);
    }
    sandbox.refuses("evaluate shuffled.csv --sequence 1,2", "--by number or --by name");
    assert_eq!(
        sandbox.succeeds("evaluate shuffled.csv --sequence 1,2 --by name --format json").json()[0]
            ["cost"],
        11
    );
}

#[test]
fn convert_writes_both_formats_and_never_over_its_input() {
    let sandbox = sandbox();
    assert_eq!(
        sandbox.succeeds("convert week.csv").stdout,
        "job,processing_time,weight,due_date\n'=SUM(A1),1.5,0.5,1\n<b>&,2,3,2\n"
    );
    sandbox
        .succeeds("convert week.csv --format orlib --out week.txt")
        .notes("--jobs 2 --columns p,w,d");
    assert_eq!(sandbox.read("week.txt"), "   1.5     2\n   0.5     3\n     1     2\n");
    sandbox.refuses("convert week.csv --out ./week.csv", "is the file being read");
    sandbox.refuses("solve week.csv --gantt nowhere/week.svg", "cannot write nowhere/week.svg");
    assert_eq!(sandbox.read("week.csv"), WEEK);
}

#[test]
fn an_experiment_reads_folders_globs_options_and_references() {
    let sandbox = Sandbox::new();
    sandbox
        .write("my [study]/set/a10.txt", "5 4 3\n6 7 8\n")
        .write("my [study]/set/a2.txt", "2 1 1\n")
        .write("my [study]/set/README.md", "About");
    sandbox
        .write("my [study]/set/optima.csv", "instance,optimum\na10,40\na2,1\n")
        .write("my [study]/more/a2.csv", WEEK)
        .write("my [study]/more/list.txt", " 1.00\n");
    let experiment = "[[instances]]\nfile = 'set'\ncolumns = 'p,d,w'\nreference = 'set/optima.csv'\n\
                      [[instances]]\nfile = 'm*/*.csv'\nreference = 'more/list.txt'\n[[algorithms]]\nname = 'wspt'";
    sandbox.write("my [study]/files.toml", experiment).succeeds("run 'my [study]/files.toml'");
    let costs: Vec<String> = sandbox
        .rows("out/files/runs.csv")
        .iter()
        .map(|run| format!("{} {}", run["instance"], run["cost"]))
        .collect();
    assert_eq!(costs, ["set/a2.txt 1", "a10 21", "more/a2.csv 1.25"]);
    let summary = sandbox.rows("out/files/summary.csv").remove(0);
    assert_eq!(
        (number(&summary, "gap"), number(&summary, "hits")),
        ((0.0 - 47.5 + 25.0) / 3.0, 2.0)
    );

    sandbox
        .write("my [study]/files.toml", experiment.replace("columns = 'p,d,w'", ""))
        .refuses("run 'my [study]/files.toml'", "the key `columns` beside `file`");
    sandbox
        .write("my [study]/files.toml", experiment.replace("set/optima.csv", "more/list.txt"))
        .refuses("run 'my [study]/files.toml'", "lists 1 cost, for 2 instances");
}

#[test]
fn a_time_limit_of_nothing_still_gives_a_schedule() {
    let sandbox = Sandbox::new();
    sandbox
        .write("large.csv", sandbox.succeeds("generate --jobs 100000 --rdd 0.4 --tf 0.6").stdout);
    let catalogue = sandbox.succeeds("list").stdout;
    let algorithms = catalogue
        .split("\n\n")
        .next()
        .unwrap()
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !name.is_empty());
    assert!(algorithms.clone().count() >= 10);
    sandbox.refuses("solve large.csv --algorithm aco", "needs too much memory");
    for algorithm in algorithms.filter(|&name| name != "aco") {
        let line = sandbox
            .succeeds(&format!(
                "solve large.csv --algorithm {algorithm} --time-limit 0 --format json"
            ))
            .json()
            .remove(0);
        assert_eq!(line["sequence"].as_array().unwrap().len(), 100_000);
        assert!(line["evaluations"].as_u64().unwrap() < 50_000, "{algorithm}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn limits_refuse_under_a_cap_on_memory() {
    let sandbox = Sandbox::new();
    sandbox
        .write("claim.txt", "1000000000000\n1 2 30\n")
        .write("lines.txt", "1 2 30\n".repeat(4_000_000));
    let workbook =
        |name: &str| crate::sandbox::project("crates/formats/tests/workbooks").join(name);
    for (file, cause) in [
        (sandbox.path("claim.txt"), "it says 1000000000000 jobs"),
        (sandbox.path("lines.txt"), "limit"),
        ("/dev/zero".into(), "limit of 64 MiB"),
        (workbook("stray-cell.xlsx"), "limit"),
        (workbook("repeated-cells.ods"), "limit"),
    ] {
        Printed::of(
            sandbox
                .program("sh", "-c 'ulimit -v 400000; exec \"$0\" solve \"$1\"'")
                .arg(env!("CARGO_BIN_EXE_smtwt"))
                .arg(file),
        )
        .exits(2)
        .notes(cause);
    }
}

#[test]
fn every_instance_of_a_file_is_solved_unless_one_is_picked() {
    let sandbox = Sandbox::new();
    sandbox.write("two.txt", "data.7:\n1\n5 1 70\ndata.8:\n1\n7 2 3\n");
    assert_eq!(
        rows(&sandbox.succeeds("solve two.txt --format csv").stdout)
            .iter()
            .map(|row| &*row["instance"])
            .collect::<Vec<_>>(),
        ["two-1", "two-2"]
    );
    assert_eq!(
        sandbox.succeeds("solve two.txt --instance 2 --format json").notes("read as p,w,d").json()
            [0]["cost"],
        8
    );
    sandbox.refuses("solve two.txt --gantt two.svg", "--instance");
}

#[test]
fn evaluate_reads_all_that_solve_writes() {
    let sandbox = sandbox();
    sandbox.write("twins.csv", "job,p,w,d\n\"a, b 3\",5,1,9\n2,4,2,1\n\"a, b 3\",5,7,9\n1,1,1,30\n\"#工件\t\",2,1,3\ncost,2,1,4\n");
    sandbox.write("two.csv", "instance,p,w,d\nx,5,1,9\nx,4,2,1\ny,1,1,9\ny,7,3,2\ny,2,9,1\n");
    for (file, pick) in [("week.csv", ""), ("twins.csv", ""), ("two.csv", "--instance 2")] {
        let solved =
            sandbox.succeeds(&format!("solve {file} {pick} --format json")).json().remove(0);
        for format in ["text", "csv", "json"] {
            sandbox
                .write("plan", sandbox.succeeds(&format!("solve {file} --format {format}")).stdout);
            let line = sandbox
                .succeeds(&format!("evaluate {file} {pick} --sequence @plan --format json"))
                .json()
                .remove(0);
            assert_eq!(
                (&line["sequence"], &line["cost"]),
                (&solved["sequence"], &solved["cost"]),
                "{file} as {format}"
            );
        }
    }
}

#[test]
fn a_proof_on_rounded_values_says_so_and_a_doubt_is_a_warning() {
    let sandbox = Sandbox::new();
    sandbox
        .write("thirds.csv", "job,p,w,d\n工件,0.3333333333333333,1,0\n")
        .write("loose.csv", "p,w,d\n1,1,9\n");
    let text = sandbox.succeeds("solve thirds.csv --algorithm exact").stdout;
    assert!(
        text.contains("proved optimal for the rounded values")
            && text.contains("\njob   start  completion")
            && text.contains("\n工件      0"),
        "{text}"
    );
    assert_eq!(
        sandbox.succeeds("solve thirds.csv --algorithm exact --format json").json()[0]["rounded"],
        true
    );
    sandbox.write("e.toml", "[[instances]]\nfile = 'thirds.csv'\n[[algorithms]]\nname = 'exact'");
    assert!(
        sandbox.succeeds("run e.toml").stdout.contains("were rounded")
            && sandbox.rows("out/e/bounds.csv")[0]["rounded"] == "true"
    );
    sandbox.succeeds("solve loose.csv").notes("warning: loose.csv: no job can ever be late");
}

#[test]
fn the_files_of_a_section_must_be_guessed_to_have_one_column_order() {
    let sandbox = Sandbox::new();
    let section = |file: &str| format!("[[instances]]\nfile = '{file}'\n");
    let algorithm = "[[algorithms]]\nname = 'edd'";
    sandbox
        .write("a.txt", "20 3 40\n70 5 30\n")
        .write("b.txt", "20 40 3\n70 35 5\n")
        .write("a.csv", "d,p,w\n40,20,4\n30,70,5\n")
        .write("one.toml", section("*.txt") + algorithm)
        .write("two.toml", section("a.*") + &section("b.txt") + algorithm);
    sandbox.refuses("run one.toml", "a.txt looks like p,w,d, but b.txt like p,d,w");
    sandbox.succeeds("run two.toml");
}

/// The sandbox has `shop/orders.csv` and its matrix, `shop/changeovers.csv`.
fn sandbox_with_setups() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in ["orders.csv", "changeovers.csv"] {
        let case = std::fs::read(project("crates/formats/tests/setups").join(name)).unwrap();
        sandbox.write(&format!("shop/{name}"), case);
    }
    sandbox
}

#[test]
fn setups_come_from_a_file_of_their_own_and_convert_keeps_them() {
    let sandbox = sandbox_with_setups();
    let both = "shop/orders.csv --setups shop/changeovers.csv";
    sandbox.succeeds(&format!("convert {both} --out all.csv")).notes("rows are \"from\"");
    for files in [both, "all.csv"] {
        let edd = sandbox.succeeds(&format!("solve {files} --algorithm edd --format json"));
        assert_eq!(edd.json()[0]["cost"], 105);
    }
    sandbox.refuses("convert all.csv --format orlib", "no place for setups or release dates");
    sandbox.refuses(&format!("convert {both} --out shop/changeovers.csv"), "the file being read");
    sandbox.refuses("solve shop/orders.csv --setups typo.csv", "no such file or sheet");
}

#[test]
fn an_experiment_reads_its_setups_again_when_they_change() {
    let sandbox = sandbox_with_setups();
    let experiment = "[[instances]]\nfile = 'shop'\nsetups = 'shop/changeovers.csv'\n[[algorithms]]\nname = 'edd'\n";
    sandbox.write("shop.toml", experiment);
    let edd_cost = || {
        sandbox.succeeds("run shop.toml --out out");
        number(&sandbox.rows("out/runs.csv")[0], "cost")
    };
    assert_eq!(edd_cost(), 105.0);
    sandbox
        .write("shop/changeovers.csv", ",Black,White,Blue\nWhite,0,0,0\nBlue,0,0,0\nBlack,0,0,0");
    assert_eq!(edd_cost(), 32.0);
}
