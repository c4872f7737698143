//! Files that invite a wrong reading give the right costs, a warning or a refusal.

use smtwt_core::Rule;
use smtwt_formats::{ReadError, ReadErrorKind, ReadOption, ReadOptions, Reading, read};

/// `file` is a name in `tests/cases`, or else the content itself.
fn read_case(file: &str, columns: &str) -> Result<Reading, ReadError> {
    let bytes = std::fs::read(format!("{}/tests/cases/{file}", env!("CARGO_MANIFEST_DIR")));
    let mut options = ReadOptions::default();
    options.columns = columns.parse().ok();
    read(&bytes.unwrap_or(file.into()), "file", &options)
}

/// Of EDD and WSPT.
fn costs(reading: &Reading) -> [f64; 2] {
    let problem = &reading.problems[0];
    [Rule::Edd, Rule::Wspt]
        .map(|rule| problem.units.cost(rule.cost(&problem.instance)).approximate())
}

fn warnings(reading: &Reading) -> String {
    reading.remarks.iter().filter(|remark| remark.is_warning).map(|remark| &*remark.text).collect()
}

#[test]
fn what_ordinary_tools_write_is_read_without_a_warning() {
    let same_four_jobs = [
        "spanish.csv",
        "pandas-default.csv",
        "r-write-table.txt",
        "comment-then-count.txt",
        ",0,1,2\n0,4,3,9\n1,7,1,12\n2,3,5,6\n3,6,2,15\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",4,3,9\n\"2\",7,1,12\n\"3\",3,5,6\n\"4\",6,2,15\n",
        "V1 V2 V3\n4 3 9\n7 1 12\n3 5 6\n6 2 15\n",
        "\"job\",\"p\",\"w\",\"d\"\n\"3\",\"A\",4,3,9\n\"5\",\"B\",7,1,12\n\"6\",\"C\",3,5,6\n\"9\",\"D\",6,2,15\n",
        "\"job\" \"p\" \"w\" \"due date\"\n\"1\" \"a b\" 4 3 9\n\"2\" \"c\" 7 1 12\n\"3\" \"d\" 3 5 6\n\"4\" \"e\" 6 2 15\n",
        "p\tw\td\n1\t4\t3\t9\n2\t7\t1\t12\n3\t3\t5\t6\n4\t6\t2\t15\n",
        "[[ 4  3  9]\n [ 7  1 12]\n [ 3  5  6]\n [ 6  2 15]]\n",
        "101 4 3 9\n102 7 1 12\n103 3 5 6\n104 6 2 15\n",
        "w p d\n4\n3 4 9\n1 7 12\n5 3 6\n2 6 15\n",
        "data;\nparam n := 4;\nset J := a b c d;\nparam p := a 4 b 7 c 3 d 6;\nparam w default 1 := d 2, a 3, c 5;\nparam d :=\na 9\nb 12 # late\nc 6\nd 15;\nend;",
        "param : JOBS : p w d r :=\n1 4 3 9 0\n2 7 1 12 0\n3 3 5 6 0\n4 6 2 15 0\n;",
        r#"{"machines":1,"start_time":0,"jobs":{"A":{"p":4,"d":9},"B":{"p":7,"d":12},"C":{"p":3,"d":6},"D":{"p":6,"d":15}},"weights":{"D":2,"C":5,"B":1,"A":3}}"#,
        r#"{"p":[4,7,3,6],"w":[3,1,5,2],"d":[9,12,6,15],"max_weight":10,"tags":["a","b"],"generator":{"seed":1,"alpha":0.5}}"#,
    ];
    let others = [
        ("transposed-spanish.csv", [9.0, 17.0]),
        ("weights-beside.json", [46.0, 46.0]),
        (r#"{"weight":2,"jobs":[{"p":4,"d":2},{"p":7,"d":3}]}"#, [20.0, 20.0]),
        ("p-times.csv", [7.0, 8.0]),
        ("ampl.dat", [7.0, 8.0]),
        ("lekin.job", [11.0, 11.0]),
    ];
    for (file, expected) in same_four_jobs.map(|file| (file, [12.0, 8.0])).into_iter().chain(others)
    {
        let reading = read_case(file, "").unwrap_or_else(|error| panic!("{file}: {error}"));
        assert_eq!((costs(&reading), warnings(&reading)), (expected, String::new()), "{file}");
    }
}

#[test]
fn a_doubtful_guess_asks_and_the_advised_option_reads_the_file_right() {
    for (file, advice, columns, expected) in [
        ("heavy-weights.txt", "p,w,d", "p,w,d", [23750.0, 26700.0]),
        ("order-numbers.txt", "job,p,d", "job,p,d", [27.0, 51.0]),
        ("weight-kg.csv", "w=none", "w=none", [8.0, 8.0]),
        ("9 20 1\n12 25 2\n8 31 3\n14 18 4\n11 52 5\n", "p,d,-", "p,d,-", [27.0, 51.0]),
        // The error cannot know which label is which, so it gives only the option's form.
        (
            "Työ,1,2,3\nKesto,4,5,8\nPaino,3,1,2\nRaja,2,6,30\n",
            "p=LABEL,w=LABEL,d=LABEL",
            "p=Kesto,w=Paino,d=Raja",
            [9.0, 17.0],
        ),
    ] {
        let error = read_case(file, "").unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::Needs(ReadOption::Columns), "{error}");
        assert!(error.to_string().contains(advice), "{error}");
        assert_eq!(costs(&read_case(file, columns).unwrap()), expected, "{file}");
    }
}

#[test]
fn a_reading_that_looks_wrong_gets_a_warning() {
    for (file, doubt) in [
        ("rpq.txt", "release, processing and delivery times"),
        ("serial-dates.csv", "no job can ever be late"),
        ("serial-dates.csv", "day numbers"),
        ("9 500 10\n12 800 18\n8 30 25\n14 900 30\n", "may be the weights"),
        ("p,w,d\n4,0,2\n5,0,3\n", "every weight is 0"),
        ("p,w,d\n4,0,20\n5,0,3\n6,2,1\n", "2 of its 3 weights are 0"),
        ("p,w,d\n40,120,2\n50,90,3\n60,170,7\n30,105,1\n", "weights look like due dates"),
        ("p,w,d\n4,1,240\n5,1,3\n6,2,300\n", "far past the last job's end"),
        ("20 9 3\n12 8 5\n8 10 1\n14 9 4\n", "read as p,d,w, but it could be p,w,d"),
        (
            "job,p,priority,d\nA,4,1,2\nB,5,3,2\n\nPriority: 1 is highest",
            "small numbers are urgent",
        ),
        ("p (h),penalty per day,d (h)\n4,3,2\n", "weights go by days but the times are in hours"),
        ("machine,p,w,d\nM1,4,3,2\nM2,4,3,2\n", "several machines"),
        (
            "Job: A\nDue: 1\nWeight: 1\nOper: W;6;A\nJob: B\nDue: 1\nWeight: 1\nOper: W;6;B",
            "setup times",
        ),
    ] {
        assert!(warnings(&read_case(file, "").unwrap()).contains(doubt), "{file}");
    }
}

#[test]
fn nothing_that_changes_the_problem_is_dropped() {
    let units = "processing times are in hours but due dates in days";
    for (file, cause) in [
        ("extra-keys.json", "`start_time` gives start times"),
        ("# release, processing time, due date\n2\n1 4 9\n2 7 12\n", "release dates"),
        (r#"{"shop":{"num_machines":3},"jobs":[{"p":4,"d":2}]}"#, "several machines"),
        (r#"{"p":[4,5],"d":[2,3],"machines":["a","b","c"]}"#, "several machines"),
        (r#"{"p":[4,5],"d":[2,3],"setup_time":2}"#, "setup times"),
        (r#"{"jobs":[{"p":4,"d":2}],"precedences":[["a","b"]]}"#, "precedence"),
        (r#"{"jobs":[{"p":4,"d":2}],"weights":[3,5]}"#, "`weights` has 2 values, for 1 jobs"),
        ("machines = 2\np = 4 5\nd = 2 3\n", "several machines"),
        ("Machines,2\np,w,d\n4,3,2\n", "several machines"),
        ("# setup time: 5\n4 1 2\n6 1 9\n", "setup times"),
        (
            "param p := 1 4 2 7;\nparam d := 1 4 2 7;\nparam s : 1 2 :=\n1 0 3\n2 4 0;",
            "setup times",
        ),
        ("Job: A\nDue: 1\nWeight: 1\nOper: W1;6;A\nOper: W2;6;A\n", "several operations"),
        ("hours-days.csv", units),
        ("p (h),Due date (d)\n4,2\n", units),
        ("job,p,d\n,h,days\nA,4,2\n", units),
        ("Dauer in Stunden;Termin (Tage)\n4;2\n", units),
        ("Processing times in hours and due dates in days\np,d\n4,2\n", units),
        ("p (h),d\n4,2\n5,3\n\nDue dates are in days.\n", units),
        (r#"[{"duration_hours":4,"dueDays":2}]"#, units),
        (r#"{"time_unit":"hours","due_date_unit":"days","jobs":[{"p":4,"d":2}]}"#, units),
        (r#"{"units":{"p":"h","d":"days"},"jobs":[{"p":4,"d":2}]}"#, units),
    ] {
        let error = read_case(file, "").map(drop).expect_err(file).to_string();
        assert!(error.contains(cause) && !error.contains("--"), "{file}: {error}");
    }
}

#[test]
fn real_values_keep_as_many_digits_as_fit_and_say_how_many() {
    for file in ["float32.csv", "savetxt.txt"] {
        let reading = read_case(file, "").unwrap();
        let [edd, wspt] = costs(&reading);
        assert!(
            (edd / 0.3975015 - 1.0).abs() < 1e-5 && (wspt / 37.563603 - 1.0).abs() < 1e-6,
            "{file}"
        );
        assert!(
            reading.problems[0].is_rounded() && reading.problems[0].units.cost_decimals() == 15
        );
        assert!(
            reading.notes.concat().contains("keeps 7 significant digits"),
            "{:?}",
            reading.notes
        );
    }
    let tiny = read_case("p,w,d\n3.333333333333333e-07,1,0\n", "").unwrap();
    assert!((costs(&tiny)[0] * 3e6 - 1.0).abs() < 1e-12);
    let thirds = read_case("p,w,d\n0.3333333333333333,1,0\n", "").unwrap();
    assert!(costs(&thirds)[0] == 0.333333 && thirds.problems[0].is_rounded());
    assert!(!read_case("p,w,d\n2.8000000000000003,1,0\n", "").unwrap().problems[0].is_rounded());
}
