//! `reference = FILE`: each instance gets its own row's cost, from the right column.

use crate::sandbox::{Sandbox, number, project};

const FIRST: &str = "job,p,w,d\nA,400,3,500\nB,700,1,600\nC,300,5,400\nD,600,2,900\n";
const SECOND: &str = "job,p,w,d\nA,500,2,300\nB,200,4,600\nC,800,3,700\nD,400,1,500\n";

fn workbook(name: &str) -> Vec<u8> {
    std::fs::read(project("crates/formats/tests/workbooks").join(name)).unwrap()
}

fn experiment(files: &str, known: impl AsRef<[u8]>, keys: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("set/line1.csv", FIRST)
        .write("set/line2.csv", SECOND)
        .write("north/week.csv", FIRST)
        .write("south/week.csv", SECOND);
    sandbox.write("known", known).write("e.toml", format!("[[instances]]\nfile = {files}\nreference = 'known'\n{keys}\n[[algorithms]]\nname = 'edd'"));
    sandbox
}

fn gap(sandbox: &Sandbox) -> f64 {
    number(&sandbox.rows("out/e/summary.csv")[0], "gap")
}

#[test]
fn every_form_of_one_table_gives_one_gap_and_names_its_column() {
    for (files, known, keys, column) in [
        ("'set'", b"instance,n,objective\nline1,4,2800\nline2,4,4600".into(), "", "`objective`"),
        ("'set'", b"instance,LB,UB\nLine1.csv,1500,2800\nline2.csv,2000,4600".into(), "", "`UB`"),
        (
            "'set'",
            b"instance;optimum\nline1;2.800\nline2;4.600".into(),
            "reference_decimal = 'comma'",
            "`optimum`",
        ),
        (
            "'set'",
            b"instance,GA,SA\nline1,1,2800\nline2,1,4600".into(),
            "reference_column = 'SA'",
            "`SA`",
        ),
        ("'set'", b"n,instance,opt\n4,001,2800\n4,002,4600\n5,001,1".into(), "", "`opt`"),
        ("'set'", workbook("optima.xlsx"), "", ""),
        ("'*/week.csv'", b"north/week,2800\nsouth\\week.csv,4600".into(), "", "column 2"),
    ] {
        let sandbox = experiment(files, known, keys);
        let printed =
            sandbox.succeeds("run e.toml").notes(&format!("took the costs from {column}"));
        assert!(
            (gap(&sandbox) - 33.851).abs() < 1e-3 && !printed.stdout.contains("Warning"),
            "{printed:#?}"
        );
    }
}

#[test]
fn a_sheet_for_each_size_is_matched_by_size_and_number() {
    let sandbox = experiment("'*.txt'", workbook("optima-by-size.xlsx"), "columns = 'p,w,d'");
    sandbox.write("a.txt", "data.1:\n2\n4 1 0\n5 1 0\ndata.2:\n2\n1 1 0\n1 1 0\n");
    sandbox.write("b.txt", "data.1:\n3\n4 1 0\n4 1 0\n6 1 0\ndata.2:\n3\n1 1 0\n1 1 0\n4 1 0\n");
    assert!(sandbox.succeeds("run e.toml").stdout.contains("a best-known cost on 4 of"));
    assert_eq!((gap(&sandbox), number(&sandbox.rows("out/e/summary.csv")[0], "hits")), (0.0, 4.0));
}

#[test]
fn what_is_open_is_refused_with_the_key_that_settles_it() {
    for (files, known, cause) in [
        (
            "'set'",
            "instance;optimum\nline1;2.800",
            "decimal mark of this file is the key `reference_decimal`",
        ),
        (
            "'set'",
            "instance,GA,SA\nline1,1,2800",
            "could each be the costs; name the column [with the key `reference_column`",
        ),
        ("'set'", "line1,2800\nline1,2900", "line 1 and line 2 give different costs for `line1`"),
        (
            "'*/week.csv'",
            "instance,optimum\nweek,2800",
            "fits both north/week.csv and south/week.csv",
        ),
    ] {
        experiment(files, known, "").refuses("run e.toml", cause);
    }
}

#[test]
fn a_cost_that_cannot_be_right_is_flagged_first() {
    for (cost, doubt) in [
        ("2.8", "Every run and both EDD and WSPT cost over 50 times"),
        ("99000", "A run is below the reference"),
    ] {
        let sandbox = experiment("'set'", format!("line1,{cost}\nline2,4600"), "");
        let printed = sandbox.succeeds("run e.toml");
        let first = printed.stdout.lines().next().unwrap();
        assert!(
            first.starts_with(&format!("Warning: {doubt}"))
                && first.ends_with("on 1 of the instances: line1."),
            "{first}"
        );
        assert_eq!(
            printed.stderr.contains("warning: known: line 1: 2.8 has more decimals"),
            cost == "2.8"
        );
        assert!(sandbox.read("out/e/report.html").split("<table").next().unwrap().contains(doubt));
    }
}
