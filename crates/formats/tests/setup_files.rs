//! Release dates and setups in every layout: read right, written without loss, or refused.

use proptest::prelude::*;
use smtwt_core::{Instance, Job, JobId, Rule, Setups};
use smtwt_formats::{
    Problem, ReadError, ReadErrorKind, ReadOptions, Reading, SetupSource, Units, canonical_csv,
    read,
};

/// `file` is a path below `tests` or `tests/setups`, or else the content itself.
fn bytes(file: &str) -> Vec<u8> {
    let below = |folder| std::fs::read(format!("{}/{folder}/{file}", env!("CARGO_MANIFEST_DIR")));
    below("tests/setups").or_else(|_| below("tests")).unwrap_or(file.into())
}

fn read_with(file: &str, settle: impl FnOnce(&mut ReadOptions)) -> Result<Reading, ReadError> {
    let mut options = ReadOptions::default();
    settle(&mut options);
    read(&bytes(file), "file", &options)
}

/// `setups` is empty, or what `--setups` names.
fn read_both(file: &str, setups: &str) -> Result<Reading, ReadError> {
    let source = SetupSource::File { name: "matrix.csv".into(), bytes: bytes(setups) };
    read_with(file, |options| options.setups = (!setups.is_empty()).then_some(source))
}

#[track_caller]
fn instance(file: &str, setups: &str) -> Instance {
    let reading = read_both(file, setups).unwrap_or_else(|error| panic!("{file}{setups}: {error}"));
    reading.problems[0].instance.clone()
}

fn warnings(reading: &Reading) -> String {
    reading.remarks.iter().filter(|remark| remark.is_warning).map(|remark| &*remark.text).collect()
}

/// By `[from][to]`, with the initial setups on top, and 0 from a job to itself.
fn setups_of(instance: &Instance) -> Vec<Vec<i64>> {
    let jobs = || 0..instance.job_count() as JobId;
    let row = |from: Option<JobId>| {
        jobs().map(|to| if from == Some(to) { 0 } else { instance.setup(from, to) }).collect()
    };
    [None].into_iter().chain(jobs().map(Some)).map(row).collect()
}

fn optimum(instance: &Instance, left: &[JobId], previous: Option<JobId>, now: i64) -> i64 {
    let cost_if_next = |&next: &JobId| {
        let job = instance.jobs()[next as usize];
        let start = instance.release_date(next).max(now + instance.setup(previous, next));
        let end = start + job.processing_time;
        let rest: Vec<JobId> = left.iter().copied().filter(|&other| other != next).collect();
        job.weight * (end - job.due_date).max(0) + optimum(instance, &rest, Some(next), end)
    };
    left.iter().map(cost_if_next).min().unwrap_or(0)
}

#[test]
fn every_case_has_its_costs_and_is_written_without_loss() {
    let expected = bytes("expected.csv");
    let rows: Vec<_> = csv::Reader::from_reader(&expected[..]).records().flatten().collect();
    assert_eq!(rows.len(), 10);
    for row in rows {
        let file = &row[0];
        let reading = read_both(file, row[1].trim_start_matches("--setups ")).expect(file);
        let found = &reading.problems[0].instance;
        let jobs: Vec<JobId> = (0..found.job_count() as JobId).collect();
        let costs = [Rule::Edd.cost(found), optimum(found, &jobs, None, 0)];
        assert_eq!(costs.map(|cost| cost.to_string()), [&row[2], &row[3]], "{file}");
        // Its weight of 0 leaves a doubt about the order of the vectors.
        assert_eq!(warnings(&reading).is_empty(), file != "vectors-then-matrix.txt", "{file}");
        let written = canonical_csv(&reading.problems);
        assert_eq!(read_both(&written, "").unwrap().problems, reading.problems, "{file}");
    }
}

#[test]
fn a_matrix_is_matched_by_its_labels_however_it_is_saved() {
    let expected = instance("orders.csv", "changeovers.csv");
    assert_eq!(setups_of(&expected)[1], [0, 2, 0, 9, 2]);
    for matrix in [
        ",Black,White,Blue\nWhite,7,0,4\nBlue,9,2,0\nBlack,0,6,3\n",
        "sep=;\r\nChangeovers in hours;;;\r\n\r\n;black;WHITE;Blue\r\nWhite;7,0;-;4\r\nBlue;9;2;\r\nBlack;x;6;3\r\n\r\nAs measured in May",
        "      Black White Blue\nWhite     7     0    4\nBlue      9     2    0\nBlack     0     6    3",
        "\"Black\",\"White\",\"Blue\"\n\"White\",7,0,4\n\"Blue\",9,2,0\n\"Black\",0,6,3\n",
        "| | Black | White | Blue |\n|---|---|---|---|\n| White | 7 | 0 | 4 |\n| Blue | 9 | 2 | 0 |\n| Black | 0 | 6 | 3 |",
        "to \\ from\tWhite\tBlue\tBlack\nBlack\t7\t9\t0\nWhite\t0\t2\t6\nBlue\t4\t0\t3\n",
        ",Black,Red,White,Blue\nWhite,7,1,0,4\nBlue,9,1,2,0\nBlack,0,1,6,3\nRed,1,0,1,1\n",
        "To,From,Hours\nBlack,White,7\nBlue,White,4\nBlack,Blue,9\nWhite,Blue,2\nWhite,Black,6\nBlue,Black,3\n",
        "Blue,White,Black,from\n4,0,7,White\n0,2,9,Blue\n3,6,0,Black\n",
        ",Black,White,Blue,Remarks\nWhite,7,0,4,rinse\nBlue,9,2,0\nBlack,0,6,3,rinse twice\n",
        "orders.xlsx",
        "workbooks/unnamed-matrix.xlsx",
    ] {
        assert_eq!(instance("orders.csv", matrix), expected, "{matrix}");
    }
    let shouted = String::from_utf8(bytes("orders.csv")).unwrap().replacen("Blue", "BLUE", 1);
    assert_eq!(instance(&shouted, "changeovers.csv"), expected);
    let notes = read_both("orders.csv", "changeovers.csv").unwrap().notes.concat();
    assert!(notes.contains("between families, rows are \"from\""), "{notes}");
}

#[test]
fn a_workbooks_matrix_is_used_whatever_its_sheet_is_called() {
    let expected = instance("orders.xlsx", "");
    let unnamed = read_both("workbooks/unnamed-matrix.xlsx", "").unwrap();
    assert_eq!(unnamed.problems[0].instance, expected);
    assert!(warnings(&unnamed).contains("took the sheet `Sheet2` for the setups"));
    let picked = read_with("orders.xlsx", |options| options.sheet = Some("Orders".into()));
    assert_eq!(picked.unwrap().problems[0].instance, expected);

    let two = "workbooks/two-matrices.xlsx";
    assert!(read_both(two, "").unwrap_err().to_string().contains("`Old`, `New` could each hold"));
    let new = read_with(two, |options| options.setups = Some(SetupSource::Sheet("new".into())));
    assert_eq!(new.unwrap().problems[0].instance, expected);
}

const JOBS: &str = "job,p,w,d\nA,4,2,9\nB,3,1,12\nC,5,3,8\n";
const NUMBERED: &str = "p,w,d\n4,2,9\n3,1,12\n5,3,8\n";
const VECTORS: &str = "p = 4 3 5\nw = 2 1 3\nd = 9 12 8\n";
const KEYS: &str = r#""p":[4,3,5],"w":[2,1,3],"d":[9,12,8]"#;
const RECORDS: &str = r#""jobs":[{"job":"A","p":4,"w":2,"d":9},{"job":"B","p":3,"w":1,"d":12},{"job":"C","p":5,"w":3,"d":8}]"#;

#[test]
fn every_layout_gives_the_same_setups_between_jobs() {
    let rows = "[0,4,5],[6,0,7],[8,9,0]";
    let list = "-1 0 1\n-1 1 2\n-1 2 3\n0 1 4\n0 2 5\n1 0 6\n1 2 7\n2 0 8\n2 1 9\n";
    for (file, matrix) in [
        (JOBS, ",C,B,A\nstart,3,2,1\nA,5,4,0\nB,7,0,6\nC,0,9,8\n"),
        (JOBS, "1 2 3\n0 4 5\n6 0 7\n8 9 0\n"),
        (NUMBERED, ",1,2,3\n0,1,2,3\n1,0,4,5\n2,6,0,7\n3,8,9,0\n"),
        (NUMBERED, ",0,1,2,3\n0,0,1,2,3\n1,0,0,4,5\n2,0,6,0,7\n3,0,8,9,0\n"),
        (NUMBERED, ",0,1,2\n-1,1,2,3\n0,0,4,5\n1,6,0,7\n2,8,9,0\n"),
        (&format!("{VECTORS}Setup Times:\n{list}End Problem Specification\n"), ""),
        (&format!("{VECTORS}setups = [[1,2,3], {rows}]"), ""),
        (&format!("{VECTORS}Initial setups: 1 2 3\ns:\n0 4 5\n6 0 7\n8 9 0"), ""),
        (&format!("{VECTORS}Setups: 1 2 3 0 4 5 6 0 7 8 9 0"), ""),
        (&format!(r#"{{{KEYS},"setup_times":[[1,2,3],{rows}]}}"#), ""),
        (&format!(r#"{{{RECORDS},"initial_setups":[1,2,3],"s":[{rows}]}}"#), ""),
        (&format!(r#"{{{KEYS},"families":[2,1,0],"s":[[3,2,1],[0,9,8],[7,0,6],[5,4,0]]}}"#), ""),
        (
            &format!(
                r#"{{{RECORDS},"setups":{{"start":{{"A":1,"B":2,"C":3}},"C":{{"A":8,"B":9}},"A":{{"B":4,"C":5}},"B":{{"A":6,"C":7}}}}}}"#
            ),
            "",
        ),
        ("3\nA 4 2 9\nB 3 1 12\nC 5 3 8\n1 2 3\n-1 4 5\n6 -1 7\n8 9 -1\n", ""),
        ("3\n4 2 9\n3 1 12\n5 3 8\nSetup times:\n1 2 3\n0 4 5\n6 0 7\n8 9 0\n", ""),
        ("3 20 0\n4 3 5\n9 12 8\n1 2 3\n0 4 5\n6 0 7\n8 9 0\n", ""),
    ] {
        let found = instance(file, matrix);
        assert_eq!(
            setups_of(&found),
            [[1, 2, 3], [0, 4, 5], [6, 0, 7], [8, 9, 0]],
            "{file}{matrix}"
        );
        assert!(found.jobs().iter().map(|job| job.due_date).eq([9, 12, 8]), "{file}");
    }
}

#[test]
fn every_layout_gives_the_same_families_and_release_dates() {
    let expected = instance(
        "p,w,d,release_date,family,initial_setup,SETUP_AFTER_A,setup_after_b\n4,2,9,0,a,1,0,6\n3,1,12,5,b,2,4,0\n5,3,8,2,a,1,0,6\n",
        "",
    );
    assert_eq!(setups_of(&expected), [[1, 2, 1], [0, 4, 0], [6, 0, 6], [0, 4, 0]]);
    let job = |name, [p, w, d, r]: [u8; 4], state| {
        format!("Job: {name}\n Release: {r}\n Due: {d}\n Weight: {w}\n Oper: W1;{p};{state}\n")
    };
    let lekin = [job(1, [4, 2, 9, 0], "A"), job(2, [3, 1, 12, 5], "B"), job(3, [5, 3, 8, 2], "A")];
    let keys = r#""release_dates":[0,5,2],"initial_setups":[1,2],"setup_times":[[0,4],[6,0]]"#;
    for (file, matrix) in [
        (format!(r#"{{{KEYS},"families":[0,1,0],{keys}}}"#), ""),
        (format!(r#"{{{RECORDS},"families":[1,2,1],{keys}}}"#), ""),
        (format!(r#"{{{KEYS},"families":["x","y","x"],"family_names":["x","y"],{keys}}}"#), ""),
        (
            format!(
                "{VECTORS}r = 0 5 2\nfamily = 1 2 1\nfirst setup = 1 2\nsetup = [[0,4], [6,0]]"
            ),
            "",
        ),
        (lekin.concat(), ",A,B\nidle,1,2\nA,0,4\nB,6,0"),
    ] {
        assert_eq!(instance(&file, matrix), expected, "{file}");
    }
}

#[test]
fn release_dates_in_a_row_and_two_jobs_above_a_matrix_are_read() {
    assert_eq!(
        instance(",1,2,3\np,4,5,3\nd,3,7,9\nr,1,2,4\n", "").release_dates(),
        Some(&[1, 2, 4][..])
    );
    assert_eq!(setups_of(&instance("cases/setup-matrix.txt", "")), [[1, 2], [0, 3], [4, 0]]);
}

#[test]
fn a_faulty_matrix_is_refused_with_its_place() {
    let families = "job,family,p,w,d\nA,red,4,2,9\nB,blue,3,1,12\n";
    let square = ",red,blue\nred,0,4\nblue,6,0\n";
    for (file, matrix, cause) in [
        (
            families,
            ",red,blue\nred,0,-4\nblue,6,0",
            "matrix.csv: line 2: the setup must not be neg",
        ),
        (families, ",red,blue\nred,0,4\nblue,,0", "line 3: the setup is missing"),
        (families, ",red,blue\nred,0,4,5\nblue,6,0", "line 2: it has 3 setups, for 2 columns"),
        (families, ",red,blue\nred,0,4\n", "line 1: the column `blue` has no row"),
        (families, &format!("{square}green,1,1"), "line 4: the row `green` has no column"),
        (families, &format!("{square}red,0,1"), "line 4: two rows are labelled `red`"),
        (families, "red,blue\n0,4\n6,0", "it holds no setups"),
        (families, "from,to,time\nred,blue,4", "from `blue` to `red`: the setup is missing"),
        (&format!("{families}C,green,1,1,1"), square, "line 4: `green` is not in the matrix"),
        (&format!("{families}C,red,1,1,1"), "0,4\n6,0", "line 2: the family `red` is no number"),
        (JOBS, square, "head the jobs' column of them `family`"),
        (JOBS, "0,4\n6,0", "line 1: the matrix of setups has 2 columns, but there are 3 jobs"),
        ("own-setup.csv", square, "give only one"),
        (
            "orders.csv",
            "minutes (min),Black,White,Blue\nWhite,7,0,4\nBlue,9,2,0\nBlack,0,6,3",
            "setup times in minutes",
        ),
        (
            &format!(r#"{{{KEYS},"setup_times":[[0,1,2],[1,0],[1,2,0]]}}"#),
            "",
            "setup_times[1][0]: it has 2",
        ),
        (
            &format!(r#"{{{KEYS},"setup_times":[[0,1,2],[1,0,-1],[1,2,0]]}}"#),
            "",
            "setup_times[1][2]: the setup must not",
        ),
        (
            &format!(r#"{{{KEYS},"families":[0,2,1],"setup_times":[[0,1],[1,0]]}}"#),
            "",
            "job 2: the family is 2",
        ),
        (&format!(r#"{{{RECORDS},"release_dates":[0,2]}}"#), "", "has 2 values, for 3 jobs"),
        (&format!("{VECTORS}release = 1 2"), "", "line 4: `release` has 2 values, for 3 jobs"),
        (&format!("{VECTORS}Setups:\n0 1 2\n1 0 -3\n2 2 0"), "", "line 6: the setup must not"),
        (&format!("{VECTORS}Setups:\n0 1 2\n1 0 3\n"), "", "line 5: the setups have 2 rows of 3"),
        ("4 9 0 X\n1 2 3 4\n5 6 7 8\n1 1 1 1\n2 2 2 2\n3 3 3 3\n", "", "line 1: it says 4 jobs"),
        ("p,d,release\n4,9,0\n3,8,-2", "", "line 3: the release date must not be negative"),
    ] {
        let error = read_both(file, matrix).map(drop).expect_err(file).to_string();
        assert!(error.contains(cause), "{file}{matrix}: {error}");
    }
}

#[test]
fn a_hint_at_setups_is_never_passed_over() {
    for (file, cause) in [
        ("job,p,w,d,A,B\nA,4,2,9,0,3\nB,3,1,12,5,0\n", "`A`, `B` look like setup times"),
        ("job,p,w,d,s1,s2\n1,4,2,9,0,3\n2,3,1,12,5,0\n", "look like setup times"),
        ("job,p,w,d,,,A,B\nA,4,2,9,,A,0,3\nB,3,1,2,,B,4,0\nTotal,7,3,11", "look like setup times"),
        (
            "job,p,w,d\nA,4,2,9\n,,,,,Setups\n,,,,,,A,B\n,,,,,A,0,3\n,,,,,B,4,0",
            "line 3: `Setups` stands",
        ),
        ("p = 4 3\nd = 9 5\nfamily = 1 1 2\nsetup = [[0,1],[2,0]]", "`family` has 3 values"),
        ("p,w,d,Setup group\n4,2,9,a\n3,1,12,b\n", "--setups FILE"),
        ("p,w,d,Setup cost\n4,2,9,1\n3,1,12,2\n", "gives setup times"),
        ("cases/transposed-release.csv", "is headed as a due date"),
        ("5 6 7\n1 2 3\n20 9 30\n0 3 4\n2 0 1\n5 5 0\n", "matrix of setup times"),
        (&format!("{JOBS}\nSetups\n,A,B,C\nA,0,1,2\nB,1,0,2\nC,1,2,0\n"), "line "),
    ] {
        let error = read_both(file, "").map(drop).expect_err(file).to_string();
        assert!(error.contains(cause), "{file}: {error}");
    }
    assert!(warnings(&read_both("orders.csv", "").unwrap()).contains("they have no setups"));

    for file in [
        "p,w,d,s_j\n4,2,9,1\n3,1,2,4\n",
        r#"{"p":[4,3],"d":[9,5],"transitions":[[0,3],[4,0]]}"#,
        "p = 4 3\nd = 9 5\ntransitions = 0 3 4 0",
    ] {
        assert!(warnings(&read_both(file, "").unwrap()).contains("may hold setup times"), "{file}");
    }

    let table = "p,x,w,d,release\n4,7,2,9,0\n3,8,1,12,5\n";
    let in_order = |order: &str| read_with(table, |options| options.columns = order.parse().ok());
    assert_eq!(in_order("p,-,w,d").unwrap().problems[0].instance.release_date(1), 5);
    assert!(warnings(&in_order("p,-,w,d,-").unwrap()).contains("release dates are left out"));
}

#[test]
fn a_line_that_could_be_weights_or_initial_setups_is_asked_about() {
    let file = "4\n7 4 9 5\n14 9 30 12\n3 1 2 4\n0 6 2 9\n3 0 1 7\n1 2 0 1\n8 4 1 0\n";
    assert!(read_both(file, "").unwrap_err().to_string().starts_with("line 4: "));
    for (order, weight, initial) in [("p,d,w", 3, 0), ("p,d", 1, 3)] {
        let reading = read_with(file, |options| options.columns = order.parse().ok()).unwrap();
        let found = &reading.problems[0].instance;
        assert_eq!((found.jobs()[0].weight, found.setup(None, 0)), (weight, initial));
    }
}

#[test]
fn a_square_that_may_be_something_else_is_not_silently_read_as_setups() {
    let answer = "3\n4 2 9\n3 1 12\n5 3 8\nsolution:\n0 1 0\n0 0 1\n1 0 0\n";
    assert!(instance(answer, "").is_plain());
    let instances = format!("5\n{}", "7 4 9 5 6\n3 1 2 4 2\n14 9 30 12 21\n".repeat(3));
    assert!(warnings(&read_both(&instances, "").unwrap()).contains("its diagonal is not 0"));
}

#[test]
fn a_matrix_past_the_limit_is_refused_by_its_header() {
    let labels: Vec<String> = (1..=Setups::MAX_FAMILIES + 1).map(|job| job.to_string()).collect();
    let error = read_both(NUMBERED, &format!(",{}\n1,0,1\n2,1,0", labels.join(","))).unwrap_err();
    assert_eq!(error.kind(), ReadErrorKind::TooLarge, "{error}");
}

/// Jobs, each with its family, release date and initial setup, and the setups between 4 families.
fn problems() -> impl Strategy<Value = Problem> {
    let job = (1..50i64, 0..9i64, 0..200i64, 0..4u32, 0..3i64, 0..3i64);
    let times = prop::collection::vec(prop::collection::vec(0..20i64, 4), 4);
    (prop::collection::vec(job, 1..7), times, 0..3u32).prop_map(|(drawn, times, decimals)| {
        let mut jobs: Vec<Job> = drawn.iter().map(|job| Job::new(job.0, job.1, job.2)).collect();
        // The file must need all its decimals.
        jobs[0].processing_time = 7;
        let families: Vec<u32> = drawn.iter().map(|job| job.3).collect();
        let setups = Setups::between_families(&families, &times).unwrap();
        let setups = setups.with_initial(drawn.iter().map(|job| job.5).collect()).unwrap();
        let instance = Instance::new(jobs).unwrap().with_setups(setups).unwrap();
        let instance = instance.with_release_dates(drawn.iter().map(|job| job.4).collect());
        Problem::in_units("", instance.unwrap(), Units::with_decimals(decimals, 0))
    })
}

proptest! {
    #[test]
    fn the_canonical_csv_loses_nothing(problems in prop::collection::vec(problems(), 1..4)) {
        let text = canonical_csv(&problems);
        let found = read(text.as_bytes(), "", &ReadOptions::default()).unwrap().problems;
        prop_assert_eq!(found.len(), problems.len());
        for (found, written) in found.iter().zip(&problems) {
            prop_assert_eq!((&found.instance, found.units), (&written.instance, written.units));
        }
    }

    #[test]
    fn a_symmetric_matrix_without_labels_keeps_its_first_row(
        times in prop::collection::vec(0..4i64, 6),
        top in 0..2usize,
    ) {
        let [a, b, c, x, y, z] = times[..] else { unreachable!() };
        let initial = if top == 0 { [x, y, z] } else { [0; 3] };
        let rows = [initial, [0, a, b], [a, 0, c], [b, c, 0]];
        let text: String = rows[top..].iter().map(|[a, b, c]| format!("{a},{b},{c}\n")).collect();
        prop_assert_eq!(setups_of(&instance(NUMBERED, &text)), rows);
    }
}
