//! Files of every kind give the same jobs, or a message that names the place and the cause.

use smtwt_formats::{ReadOptions, Reading, canonical_csv, read};

const JOBS: [&str; 4] = ["3,2,40", "2.8,1,15", "5,4,-2", "1,0,60"];

fn expected(names: [&str; 4]) -> String {
    names
        .iter()
        .zip(JOBS)
        .fold("job,processing_time,weight,due_date\n".into(), |text, (name, job)| {
            format!("{text}{name},{job}\n")
        })
}

/// `options` is such as `columns=p,d,w jobs=4`.
fn read_with(file: impl AsRef<[u8]>, options: &str) -> Result<Reading, String> {
    let mut settled = ReadOptions::default();
    for (key, value) in options.split_whitespace().filter_map(|option| option.split_once('=')) {
        match key {
            "columns" => settled.columns = Some(value.parse().unwrap()),
            "jobs" => settled.jobs = Some(value.parse().unwrap()),
            "layout" => settled.layout = Some(value.parse().unwrap()),
            "decimal" => settled.decimal = Some(value.parse().unwrap()),
            _ => settled.sheet = Some(value.into()),
        }
    }
    read(file.as_ref(), "file", &settled).map_err(|error| error.to_string())
}

fn as_csv(file: impl AsRef<[u8]>, options: &str) -> String {
    read_with(file, options).map_or_else(|error| error, |reading| canonical_csv(&reading.problems))
}

#[track_caller]
fn assert_all(files: &[&str], expected: &str) {
    let wrong: Vec<String> = files
        .iter()
        .map(|file| (file, as_csv(file, "")))
        .filter(|(_, found)| found != expected)
        .map(|(file, found)| format!("{file:?}\n  => {found:?}\n"))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.concat());
}

fn workbook(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/workbooks/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn tables_with_named_jobs() {
    let files = [
        "job,processing_time,weight,due_date\nA,3,2,40\nB,2.8,1,15\nC,5,4,-2\nD,1,0,60\n",
        "sep=;\r\nWeek 12;;;\r\n;;;\r\nDUE DATE (h);Name;Duration [h];Priority\r\n40;A;3;2\r\n15;B;2,8;1\r\n\r\n−2;C;5;4\r\n60;D;1,00;0\r\n;Total;11,8;7\r\n",
        "Processing times, weights, due dates\n\n,Job,p_j,w_j,d_j,\n,A,3,2,4e1,\n,B,\"2,8\",1,15,\n,C,5,4,-2,\n,D,1,0,60,\n,,11.8,7,113,\n\n,Source: the planning office",
        "\tjob\tstart time\tp\tr\tmachine\tw\td\n0\tA\t0\t3\t0\t7\t2\t40\n1\tB\t3\t2.8000000000000003\t0\t7\t1\t15\n2\tC\t6\t5\t0\t7\t4\t-2\n3\tD\t9\t1\t0\t7\t0\t60\n",
        "Job  Processing time  Tardiness cost  Due date\n---  ---------------  --------------  --------\nA    3   2   40\nB    2.8   1   15  # rush\nC 5 4 -2\nD    1   0   60\nTotal  11.8",
        "job processing time (h) weight due date (h)\nA 3 2 40\nB 2,8 1 15\nC 5 4 -2\nD 1 0 60",
        "  job    p  w   d\n0   A  3.0  2  40\n1   B  2.8  1  15\n2   C  5.0  4  -2\n3   D  1.0  0  60",
        "job\t\tp\tw\td\nA\t\t\t3\t2\t40\nB\t2.8\t1\t15\nC\t5\t4\t-2\nD\t1\t0\t60",
        "| Task | p | w | d |\n|---|--:|--:|--:|\n| A | 3 | 2 | 40 |\n| B | 2.8 | 1 | 15 |\n| C | 5 | 4 | -2 |\n| D | 1 | 0 | 60 |",
        "# made by hand\n\"job\", \"p\", \"w\", \"d\"\n,(h),,(h)\n\"A\", 3, 2, 40\n# E,9,9,9\nB, 2.8, 1, 15\n// more\nC, 5, 4, -2\nD, 1, 0, 60 # last\nAverage,2.95,1.75,28.25",
        "Week 12\nJobs,A,B,C,D,Total\nProcessing time,3,2.8,5,1,11.8\nDue date,40,15,-2,60,\nWeights,2,1,4,0,7",
        "Part,p,w,d,priority\nA,3,2,40,high\nB,2.8,1,15,low\nC,5,4,-2,high\nD,1,0,60,low",
        "Job A B C D\np_j 3 2.8 5 1\nw_j 2 1 4 0\nd_j 40 15 -2 60",
        "Week 12\nJob: A, Time: 3, Weight: 2, Due: 40\nJob: B, Time: 2,8, Weight: 1, Due: 15\nJob: C, Due: -2, Time: 5, Weight: 4\nJob: D, Time: 1, Weight: 0, Due: 60",
        "A: p=3 w=2 d=40\nB: p=2.8 w=1 d=15\n# E: p=1 w=1 d=1\nC: p = 5, w = 4, d = -2;\nD: p=1 w=0 d=60",
        "A 3 2 40\nB 2.8 1 15\nC 5 4 -2\nD 1 0 60",
        r#"[{"id":"A","p":3,"w":2,"d":40},{"d":15,"id":"B","p":2.8,"w":1},{"id":"C","p":"5","w":4,"d":-2},{"id":"D","p":1,"w":0,"d":6e1}]"#,
        r#"{"name":"week","n":4,"jobs":{"A":{"processingTime":3,"weight":2,"dueDate":40},"B":{"processingTime":2.8,"weight":1,"dueDate":15},
            "C":{"processingTime":5,"weight":4,"dueDate":-2},"D":{"processingTime":1,"weight":0,"dueDate":60}}}"#,
        r#"{"columns":["job","p","w","d"],"index":[0,1,2,3],"data":[["A",3,2,40],["B",2.8,1,15],["C",5,4,-2],["D",1,0,60]]}"#,
    ];
    assert_all(&files, &expected(["A", "B", "C", "D"]));
}

#[test]
fn files_without_job_names() {
    let files = [
        "3 2 40\n2.8 1 15\n5 4 -2\n1 0 60\n",
        "p,w,d\n３,2,４０\n２．８,1,15\n5,4,－２\n1,0,60\n",
        "4\n 3  40 2 \n 2,8  15 1\n 5  -2 4\n 1  60 0\n\n",
        "4 3\n3,2,40\n2.8,1,15\n5,4,-2\n1,0,60",
        "4,,\n3,2,40,\n2.8, 1, 15\n5,4,-2\n1,0,60\nEOF",
        "my test instance\n4\n3;2;40\n2,8;1;15\n5;4;-2\n1;0;60",
        "set 7\nn = 4\n1 3 2 40\n2 2.8 1 15\n3 5 4 -2\n4 1 0 60",
        "# p w d\n3 2 40\n2.8 1 15\n5 4 -2\n1 0 60",
        "# d,p,w\n40,3,2\n15,2.8,1\n-2,5,4\n60,1,0",
        "#,p,w,d\n1,3,2,40\n2,2.8,1,15\n#9,9,9,9\n3,5,4,-2\n4,1,0,60",
        "4\nw p d\n2 3 40\n1 2.8 15\n4 5 -2\n0 1 60",
        "3 2.8 5 1\n2 1 4 0\n40 15 -2 60",
        "4\n3 2.8 5 1\n40 15 -2 60\n2 1 4 0",
        "4\n3 2.8 5 1 2\n1 4 0 40 15\n-2 60",
        "4\n3 2.8 5\n1\n2 1 4\n0\n40 15 -2\n60",
        "3 2.8\n5 1\n2 1\n4 0\n40 15\n-2 60",
        "4\n3\n2.8\n5\n1\n2\n1\n4\n0\n40\n15\n-2\n60",
        "3\n2.8\n5\n1\n2\n1\n4\n0\n40\n15\n-2\n60",
        "data.40:\n4\n3 2 40\n2.8 1 15\n5 4 -2\n1 0 60\n\nopt:\n28\n3 2 1 4\n",
        "n = 4\nw = [2, 1, 4, 0]\np = [3, 2.8, 5, 1]\nd = [40, 15,\n  -2, 60]",
        "MAX_WEIGHT: 10\nProcess Times:\n3\n2.8\n5\n1\nWeights:\n2\n1\n4\n0\nDuedates:\n40\n15\n-2\n60",
        "Processing times: 3, 2.8, 5, 1\nWeights: 2, 1, 4, 0\nDue dates: 40, 15, -2, 60",
        "Problem Instance: 1\n3 2 40\n2.8 1 15\n5 4 -2\n1 0 60",
        "# weights\n2 1 4 0\n# processing times\n3 2.8 5 1\n# due dates\n40 15 -2 60",
        r#"{"processing_times":[3,2.8,5,1],"weights":[2,1,4,0],"due_dates":[40,15,-2,60],"release_dates":[0,0,0,0]}"#,
        r#"{"p":{"0":3,"1":2.8,"2":5,"3":1},"w":{"3":0,"2":4,"1":1,"0":2},"d":{"0":40,"1":15,"2":-2,"3":60}}"#,
        "{\"p\":3,\"w\":2,\"d\":40}\n{\"p\":2.8,\"w\":1,\"d\":15}\n{\"p\":5,\"w\":4,\"d\":-2}\n{\"p\":1,\"w\":0,\"d\":60}",
        "```json\n// by hand\n[[3,2,40],[2.8,1,15],[5,4,-2],[1,0,60]]\n```\n",
        "[[3,2,40],[2.8,1,15],[5,4,-2],[1,0,60]]",
    ];
    assert_all(&files, &expected(["1", "2", "3", "4"]));
}

#[test]
fn several_instances_in_one_file() {
    let files = [
        "data.1:\n2\n5 1 70\n6 2 80\nopt:\n0\n1 2\n\ndata.2:\n2\n7 1 90\n8 2 0\nopt:\n16\n2 1",
        "2\n5 1 70\n6 2 80\n2\n7 1 90\n8 2 0",
        "instance,p,w,d\na,5,1,70\nb,7,1,90\na,6,2,80\nb,8,2,0",
        r#"{"instances":[{"p":[5,6],"w":[1,2],"d":[70,80]},{"p":[7,8],"w":[1,2],"d":[90,0]}]}"#,
    ];
    let expected = "instance,job,processing_time,weight,due_date\n1,1,5,1,70\n1,2,6,2,80\n2,1,7,1,90\n2,2,8,2,0\n";
    assert_all(&files, expected);
    assert_eq!(as_csv("5 6 1 2 70 80 7 8 1 2 90 0", "jobs=2"), expected);
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_names() {
    let text = "job,p,w,d\n€Ä,3,2,40\nB,2.8,1,15\nC,5,4,-2\nD,1,0,60\n";
    let utf_16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{FEFF}{text}");
    let windows = encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let plain = [marked.clone(), text.replace('\n', "\r"), text.replace('\n', "\r\r\n") + "\u{1A}"]
        .map(String::into_bytes);
    for file in plain.into_iter().chain([
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        utf_16(text, u16::to_le_bytes),
        windows,
    ]) {
        assert_eq!(as_csv(file, ""), expected(["€Ä", "B", "C", "D"]));
    }
}

#[test]
fn headings_in_eight_languages_in_utf_8_and_in_their_own_code_pages() {
    use encoding_rs::{BIG5, GBK, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254};
    for (header, code_page) in [
        ("Tarea;Duración;Peso;Fecha límite", WINDOWS_1252),
        ("Tarefa;Duração;Penalidade;Data de entrega", WINDOWS_1252),
        ("Tâche;Durée;Poids;Échéance", WINDOWS_1252),
        ("Auftrag;Bearbeitungszeit;Gewicht;Fälligkeit", WINDOWS_1252),
        ("Lavoro;Tempo di processamento;Priorità;Data di consegna", WINDOWS_1252),
        ("Zadanie;Czas obróbki;Koszt opóźnienia;Termin zakończenia", WINDOWS_1250),
        ("İş;İşlem Süresi;Ağırlık;Teslim Tarihi", WINDOWS_1254),
        ("工件;加工时间;权重;交货期", GBK),
        ("工件;加工時間;權重;交期", BIG5),
    ] {
        let text = format!("{header}\nA;3;2;40\nB;2,8;1;15\nC;5;4;-2\nD;1;0;60\n");
        for file in [text.as_bytes(), &code_page.encode(&text).0] {
            assert_eq!(as_csv(file, ""), expected(["A", "B", "C", "D"]), "{header}");
        }
    }
}

#[test]
fn a_guessed_encoding_is_noted_and_a_stray_byte_spoils_no_other_name() {
    assert!(read_with(b"job,p,w,d\ncaf\xE9,1,1,1", "").unwrap().notes[0].contains("Windows-1252"));
    let stray =
        read_with(["job,p,w,d\nFôrö,1,1,1\n".as_bytes(), b"\xFF,1,1,1"].concat(), "").unwrap();
    assert_eq!((stray.problems[0].job_name(0), stray.notes.len()), ("Fôrö".into(), 1));
}

#[test]
fn workbooks_with_a_table_at_an_offset_on_a_later_sheet() {
    for name in ["later-sheet.xlsx", "later-sheet.xls", "later-sheet.ods"] {
        assert_eq!(as_csv(workbook(name), ""), expected(["A", "B", "C", "D"]), "{name}");
        assert!(read_with(workbook(name), "").unwrap().notes.contains(&"ignored `Colour`".into()));
    }
    assert_eq!(read_with(workbook("two-tables.xlsx"), "").unwrap().problems.len(), 2);
    assert_eq!(
        as_csv(workbook("two-tables.xlsx"), "sheet=tuesday"),
        "job,processing_time,weight,due_date\n1,4,1,6\n2,5,1,7\n"
    );
    assert!(
        as_csv(workbook("dates.xlsx"), "")
            .starts_with("sheet `Plan`: cell D2: the due date `2026-03-01` is a calendar date")
    );
}

#[test]
fn names_that_look_like_something_else_stay_jobs() {
    let file = "job,p,w,d\n#12,3,2,40\nTotal,2.8,1,15\n'=A1,5,4,-2\nMean Green,1,0,60\n";
    assert_eq!(as_csv(file, ""), expected(["\"#12\"", "Total", "'=A1", "Mean Green"]));
    assert_eq!(read_with(file, "").unwrap().problems[0].job_name(2), "=A1");
}

#[test]
fn options_settle_what_a_file_leaves_open() {
    for (file, question, options, jobs) in [
        ("5 6 7\n8 9 7\n", "no column looks like due dates", "columns=p,d,w", "1,5,7,6\n2,8,7,9\n"),
        ("A 5 20\nB 7 3\n", "--columns job,p,d ", "columns=job,p,d", "A,5,1,20\nB,7,1,3\n"),
        ("3\n5 20\n7 3\n4 9\n", "--columns p,d ", "columns=p,d", "1,5,1,20\n2,7,1,3\n3,4,1,9\n"),
        ("3\n5 7 4\n20 3 9\n", "--columns p,d ", "columns=p,d", "1,5,1,20\n2,7,1,3\n3,4,1,9\n"),
        ("1\n2\n5 6 7\n8 9 7\n", "common due date", "columns=p,d,w", "1,5,7,6\n2,8,7,9\n"),
        ("p,d,value\n5,6,7\n", "`value` might be one", "columns=w=value", "1,5,7,6\n"),
        ("p,d,value\n5,6,7\n", "--columns", "columns=w=none", "1,5,1,6\n"),
        ("job,p,d,value\nA,5,6,7\n", "--columns", "columns=p,d,w", "A,5,7,6\n"),
        (
            "Nr;Bis;Arbeit\n1;60;5\n",
            "headed as a processing time or a due date; name them, as in --columns p=HEADING,d=HEADING",
            "columns=p=Arbeit,d=Bis",
            "1,5,1,60\n",
        ),
        (
            "p,weight,priority,d\n5,6,7,8\n",
            "could each be the weight",
            "columns=w=priority",
            "1,5,7,8\n",
        ),
        ("p,w,d\n5,1,\"1,250\"\n", "could be 1250 or 1.25", "decimal=point", "1,5,1,1250\n"),
        ("p;w;d\n5;1;1.250\n", "could be 1.25 or 1250", "decimal=comma", "1,5,1,1250\n"),
        (
            "5 0 1 60\n7 9 2 80\n6 3 4 70\n9 9 9 90\n",
            "four values for each job",
            "columns=p,-,w,d",
            "1,5,1,60\n2,7,2,80\n3,6,4,70\n4,9,9,90\n",
        ),
        (
            "1 2 9\n2 1 9\n9 9 90\n",
            "three jobs or three vectors",
            "layout=vectors",
            "1,1,2,9\n2,2,1,9\n3,9,9,90\n",
        ),
    ] {
        assert!(as_csv(file, "").contains(question), "{file:?}: {}", as_csv(file, ""));
        assert_eq!(
            as_csv(file, options),
            format!("job,processing_time,weight,due_date\n{jobs}"),
            "{file:?}"
        );
    }
}

#[test]
fn what_cannot_be_read_is_refused_with_its_place_and_cause() {
    let cases = [
        ("", "no jobs"),
        ("job,p,w,d\n", "no jobs"),
        ("job,p,w,d\nA,3,2,40\n\nB,3,,40\n", "line 4: the weight is missing"),
        ("job,p,w,d\nA,3,2,40\nB,,,\n", "line 3: the processing time is missing"),
        ("job,p,w,d\nA,3,2,40\nB,3,2\n", "line 3: the due date is missing"),
        ("job,p,w,d\nA,x,y,z\nB,3,2,40\n", "line 2: the processing time `x` is not a number"),
        ("job,p,w,d\nA,0,2,40\n", "line 2: the processing time must be above 0"),
        ("job,p,w,d\nA,3,-2,40\n", "line 2: the weight must not be negative"),
        ("job,p,w,d\nA,3,2,40\nB,2,8,1,15\n", "line 3: its 5 values do not match"),
        ("job p w d\nA 3 2 40\nB 3 40\n", "line 3: its 3 values do not match"),
        ("job,p,w,d\nA,3,2,01/02/2026\n", "line 2: the due date `01/02/2026` is a calendar date"),
        ("job,p,w,d\nA,3,2,20260201\n", "calendar dates"),
        ("job,p (min),w,d (h)\nA,3,2,40\n", "in minutes but due dates in hours"),
        ("p,d,earliness penalty,tardiness penalty\n3,40,1,2\n", "earliness weights"),
        ("p,alpha,beta\n3,1,20\n", "earliness weights"),
        (
            "Process Times:\n3\n4\nWeights:\n1\n2\nDuedates:\n30\n40\nSetup Times:\n-1 0 7\n",
            "job 1: `1` is not in the matrix of setups",
        ),
        (r#"{"jobs":[{"p":3,"w":1,"d":9}],"setup_times":[[0,4]]}"#, "the setups have 1 rows of 2"),
        (r#"[{"p":3,"w":1,"d":9},{"p":3,"d":9}]"#, "job 2: the weight is missing"),
        (r#"{"p":[3,4],"w":[1,2],"d":[9]}"#, "job 2: the due date is missing"),
        ("{\"p\":[3,\n", "not valid JSON"),
        ("3\n3 2 40\n3 2 50\n", "line 1: it says 3 jobs, but 2 rows follow"),
        ("2\n3 2 40\n3 2 50\n3 2 60\n4 4 70\n", "line 1: it says 2 jobs, but 4 rows follow"),
        ("1000000000000\n3 2 40\n", "it says 1000000000000 jobs"),
        ("3\np w d\n3 2 40\n", "line 1: it says 3 jobs, but the table has 1"),
        ("2\n3 4 5 6\n1 2 1 2\n40 50 60 70\n", "line 1: it says 2 jobs, but its vectors have 4"),
        (
            "4\n30\n40\n50\n60\n1\n2\n1\n2\n400\n500\n600\n",
            "it says 4 jobs, but one value is missing",
        ),
        ("3 2 40\n3 50\n3 2 60\n4 4 70\n", "line 2: it has 2 values, not 3"),
        ("3,2,40\n3,,50\n", "line 2: the value is missing"),
        ("x 2 40\n3 2 50\n", "line 1: the value `x` is not a number"),
        ("3 2 40\n-3 2 50\n", "line 2: the processing time must be above 0"),
        ("3 4 5 6\n1 2 1\n40 50 60 70\n", "line 2: it has 3 values"),
        (
            "30 40 50 60 70 80\n400 500 600 700 800 900\n1 2 1 2 1 2\n3 4 3 4 3 4\n",
            "four values for each job",
        ),
        ("p = 3 4 5\nw = 1 2\nd = 30 40 50", "line 2: `w` has 2 values"),
        ("p,w,d\n9e18,2,0\n", "overflow"),
        ("\u{1F}\u{8B}\0\0binary", "neither a workbook nor text"),
    ];
    let wrong: Vec<String> = cases
        .iter()
        .filter(|(file, cause)| !read_with(file, "").is_err_and(|error| error.contains(cause)))
        .map(|(file, _)| format!("{file:?}\n  => {:?}\n", as_csv(file, "")))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.concat());
}

#[test]
fn a_file_past_a_limit_is_refused() {
    assert!(as_csv(vec![b'1'; smtwt_formats::MAX_FILE_BYTES + 1], "").contains("limit of 64 MiB"));
    assert!(as_csv(",".repeat(8_000_001), "").contains("8000000 values"));
    for name in ["stray-cell.xlsx", "repeated-cells.ods"] {
        assert!(as_csv(workbook(name), "").contains("past the limit of 8000000 cells"), "{name}");
    }
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive
        .start_file(
            "xl/sharedStrings.xml",
            zip::write::SimpleFileOptions::default().compression_level(Some(1)),
        )
        .unwrap();
    (0..257).for_each(|_| std::io::Write::write_all(&mut archive, &vec![b' '; 1 << 20]).unwrap());
    assert!(
        as_csv(archive.finish().unwrap().into_inner(), "")
            .contains("unpacks to more than the limit of 256 MiB")
    );
}
