//! A file that hints at setups or release dates is read with them, refused, or warned of.

use std::io::{Cursor, Write};

use smtwt_formats::{ReadError, ReadOptions, Reading, RecordedRuns, SetupSource, read};

const JOBS: &str = "job,p,w,d\nA,7,3,14\nB,4,1,9\nC,9,2,20\n";

fn read_text(file: &str) -> Result<Reading, ReadError> {
    read(file.as_bytes(), "file", &ReadOptions::default())
}

/// The error, the warnings, or else what the instance has.
fn outcome(reading: Result<Reading, ReadError>) -> String {
    let reading = match reading {
        Ok(reading) => reading,
        Err(error) => return format!("error: {error}"),
    };
    let warnings = reading.remarks.iter().filter(|remark| remark.is_warning);
    let warnings: String = warnings.map(|remark| format!("warning: {}\n", remark.text)).collect();
    let instance = &reading.problems[0].instance;
    if !warnings.is_empty() {
        warnings
    } else if instance.is_plain() {
        "plain".into()
    } else {
        format!("release {}, setup {}", instance.release_date(1), instance.setup(Some(0), 1))
    }
}

#[track_caller]
fn assert_outcome(input: &str, reading: Result<Reading, ReadError>, start: &str) {
    let found = outcome(reading);
    assert!(found.starts_with(start), "{input}\n{found}");
}

#[test]
fn a_heading_is_read_if_it_is_clear_and_warned_of_if_not() {
    for (headings, expected) in [
        ("Change-over|Change over time|Tiempo de cambio|Temps de changement", "release 0, setup 3"),
        ("Not before|rel_date|rdate|arr_time", "release 3, setup 0"),
        (
            "Cleaning time|Preparation time|Prep time|Transition time|Switching time|Tool change (min)|sdst",
            "warning: `HEADING` may hold setup times",
        ),
        ("Start after|rel|avail", "warning: `HEADING` may hold release dates"),
        ("Cleaning crew|rel. error|Change over last week", "plain"),
    ] {
        for heading in headings.split('|') {
            let file = format!("job,p,w,d,{heading}\nA,7,3,14,1\nB,4,1,9,3\nC,9,2,20,5\n");
            assert_outcome(&file, read_text(&file), &expected.replace("HEADING", heading));
            let zeros = format!("job,p,w,d,{heading}\nA,7,3,14,0\nB,4,1,9,0\nC,9,2,20,0\n");
            assert_outcome(&zeros, read_text(&zeros), "plain");
        }
    }
}

#[test]
fn lists_and_objects_within_json_jobs_are_looked_into() {
    for (member, expected) in [
        (r#""window":{"release":3}"#, "release 3, setup 0"),
        (r#""timing":{"setup":3,"note":"x"}"#, "release 0, setup 3"),
        (r#""s":[0,4,7]"#, "warning: `s` may hold setup times"),
        (r#""after":[0,4,7]"#, "warning: `after` may hold setup times"),
        (r#""erp":{"plan":{"release":3}}"#, "warning: `erp.plan.release` may hold release dates"),
        (r#""window":{"release":0}"#, "plain"),
        (r#""colour":{"r":255,"g":0,"b":0},"meta":{"release":"v2"},"s":[0,0,0]"#, "plain"),
    ] {
        let job = |(p, d)| format!(r#"{{"p":{p},"w":2,"d":{d},{member}}}"#);
        let file = format!("[{}]", [(7, 14), (4, 9), (9, 20)].map(job).join(","));
        assert_outcome(&file, read_text(&file), expected);
    }
    let beside = r#"{"jobs":[{"p":7,"d":8},{"p":4,"d":9}],"rel":[0,3]}"#;
    assert_outcome(beside, read_text(beside), "warning: `rel` may hold release dates");
    let nested = r#"{"p":[7,4],"d":[8,9],"extra":{"s":[[0,4],[2,0]]}}"#;
    assert_outcome(nested, read_text(nested), "warning: `s` may hold setup times");
}

const MATRIX: &str = ",A,B,C\nA,0,4,7\nB,2,0,9\nC,6,3,0\n";

#[test]
fn what_stands_above_the_header_is_not_dropped() {
    for (above, expected) in [
        (MATRIX, "error: line 1: a matrix of setup times stands above"),
        (&format!("Setup times\n{MATRIX}"), "error: line 2: a matrix of setup times stands above"),
        ("Release dates,0,3,5", "error: line 1: `Release dates` gives release dates"),
        ("Release dates\n0,3,5", "error: line 1: `Release dates` gives release dates"),
        ("job,release\nA,0\nB,3\nC,5", "error: line 1: `"),
        ("# release dates: 0 3 5", "error: line 1: `release dates` gives"),
        ("# n = 3, release dates: 0, 3, 5", "error: line 1: `release dates` gives"),
        ("# setup time: 5 min", "error: line 1: `setup time` gives"),
        ("# Setup times are in changeovers.csv", "warning: line 1: "),
        ("Available hours,8,8,6", "warning: line 1: `Available hours` may give release dates"),
        ("0,4,7\n2,0,9\n6,3,0", "warning: line 1: the table there may give setup times"),
        ("Release dates,0,0,0", "plain"),
        ("# no setups or release dates\n# Release 2.1\n# R = 0.2, 0.4", "plain"),
        ("Setup\nHorizon,40\nWeek,12", "plain"),
        ("Plant,Leeds\nLeeds,5", "plain"),
    ] {
        let file = format!("{above}\n\n{JOBS}");
        assert_outcome(&file, read_text(&file), expected);
        if expected.starts_with("error") {
            let aligned = file.replace(',', "  ").replace("n = 3", "");
            assert_outcome(&aligned, read_text(&aligned), expected);
        }
    }
}

#[test]
fn comments_and_footnotes_count_in_every_layout() {
    let comment = "# release dates: 0 3 5\n";
    for (file, expected) in [
        (format!("{comment}p = 7 4 9\nd = 14 9 20\n"), "error: line 1: `release dates`"),
        (format!("{comment}job,A,B,C\np,7,4,9\nd,14,9,20\n"), "error: line 1: `release dates`"),
        (format!("{JOBS}{comment}"), "error: line 5: `release dates`"),
        (format!("{JOBS}\nChangeover between any two jobs takes 2 h"), "warning: line 6: "),
        (",1,2\n1,0,0\n2,0,0\n\np,d\n7,8\n4,9\n".into(), "plain"),
        (format!("{JOBS}# Setup,3,1,4\n"), "plain"),
        (format!("{comment}p,d,release\n7,14,0\n4,9,3\n9,20,5\n"), "release 3, setup 0"),
    ] {
        assert_outcome(&file, read_text(&file), expected);
    }
}

/// An xlsx file with `JOBS` on its first sheet, and the values of the CSV `other` on a second.
fn workbook(name: &str, other: &str) -> Vec<u8> {
    let sheet = |csv: &str| {
        let cell = |text: &str| match text.parse::<f64>() {
            Ok(_) => format!("<c><v>{text}</v></c>"),
            Err(_) => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
        };
        let row =
            |line: &str| format!("<row>{}</row>", line.split(',').map(cell).collect::<String>());
        let rows: String = csv.lines().map(row).collect();
        format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")
    };
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{schema}/{kind}" Target="{target}"/>"#)
    };
    let links = |links: &[String]| format!("<Relationships>{}</Relationships>", links.concat());
    let sheet_links =
        [link("a", "worksheet", "worksheets/a.xml"), link("b", "worksheet", "worksheets/b.xml")];
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in [
        ("_rels/.rels", links(&[link("w", "officeDocument", "xl/workbook.xml")])),
        (
            "xl/workbook.xml",
            format!(
                r#"<workbook xmlns:r="{schema}"><sheets><sheet name="Jobs" r:id="a"/><sheet name="{name}" r:id="b"/></sheets></workbook>"#
            ),
        ),
        ("xl/_rels/workbook.xml.rels", links(&sheet_links)),
        ("xl/worksheets/a.xml", sheet(JOBS)),
        ("xl/worksheets/b.xml", sheet(other)),
    ] {
        archive.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn the_headings_of_spare_sheets_are_looked_at() {
    let setups = "job,setup time\nA,1\nB,3\nC,5";
    for (name, other, expected) in [
        ("Setup", setups, "error: sheet `Setup`: cell B1: `setup time` gives"),
        ("Sheet2", setups, "error: sheet `Sheet2`: cell B1: `setup time` gives"),
        ("Material", "job,release date\nA,0\nB,3\nC,5", "error: sheet `Material`: cell B1"),
        ("Settings", "Setup time,5", "error: sheet `Settings`: cell A1: `Setup time` gives"),
        ("Sheet2", "from,to,time\nA,B,1\nB,A,3", "warning: sheet `Sheet2`: cell A2"),
        ("Stock", "part,arrival\nbolt,3\nnut,5", "warning: sheet `Stock`: cell B1"),
        ("Setup", "Setup\nHorizon,40\nSetup time,0\nRelease,2", "plain"),
        ("Material", "job,release date\nA,0\nB,0\nC,0", "plain"),
        ("Notes", "Setups are ignored\nWeek,12\nShifts,2", "plain"),
    ] {
        let bytes = workbook(name, other);
        let mut options = ReadOptions::default();
        assert_outcome(other, read(&bytes, "file", &options), expected);
        options.sheet = Some("Jobs".into());
        let start = if expected == "plain" { "plain" } else { "warning: " };
        assert_outcome(other, read(&bytes, "file", &options), start);
    }
}

#[test]
fn a_matrix_is_read_as_its_own_labels_say() {
    let rows = "A,0,4,7\nB,2,0,9\nC,6,3,0\n";
    let upright = "release 0, setup 4";
    let turned = "release 0, setup 2";
    let minutes = "error: processing times are in hours but setup times in minutes";
    for (matrix, expected) in [
        (format!(",From,,\nTo,A,B,C\n{rows}"), turned),
        (format!(",To,,\nFrom,A,B,C\n{rows}"), upright),
        (",,A,B,C\nTo,A,0,4,7\n,B,2,0,9\n,C,6,3,0".into(), turned),
        (format!("Rows: to; columns: from\n{MATRIX}"), turned),
        (format!("From row to column\n{MATRIX}"), upright),
        (format!("Add rows to this table\n{MATRIX}"), upright),
        ("# rows are to\n0 4 7\n2 0 9\n6 3 0".into(), turned),
        (format!("to,A,B,C\n{rows}"), "warning: the matrix's corner says only"),
        (format!("Rows: to\nfrom \\ to,A,B,C\n{rows}"), "error: setups in m: line 1: its labels"),
        (format!("minutes{MATRIX}"), minutes),
        (format!("min{MATRIX}"), minutes),
        (format!("Unit: minutes\n{MATRIX}"), minutes),
        (format!("hours{MATRIX}"), upright),
        (format!("s{MATRIX}"), upright),
        (format!("Day shift\n{MATRIX}"), upright),
        (format!("Setup cost (EUR)\n{MATRIX}"), "error: setups in m: line 1: `Setup cost (EUR)`"),
        (format!("€{MATRIX}"), "error: setups in m: line 1: `€` says that these are costs"),
        ("from,to,cost\nA,B,1\nB,A,2".into(), "error: setups in m: line 1: `cost` says"),
        (format!("Changeovers of cost centre 12\n{MATRIX}"), upright),
    ] {
        let mut options = ReadOptions::default();
        options.setups = Some(SetupSource::File { name: "m".into(), bytes: matrix.clone().into() });
        let jobs = JOBS.replace("p,w,d", "p (h),w,d (h)");
        assert_outcome(&matrix, read(jobs.as_bytes(), "file", &options), expected);
    }
}

#[test]
fn a_run_time_that_was_not_measured_is_empty() {
    let file = b"instance,cost,seconds\na,10,n/a\nb,12,1.5\nc,9,NaN\nd,7,-\n";
    let runs = RecordedRuns::read(file, None, &ReadOptions::default()).unwrap();
    assert!(runs.rows.iter().map(|run| run.seconds).eq([None, Some(1.5), None, None]));
}

#[test]
fn a_minizinc_matrix_is_read() {
    for matrix in ["[|0,4,7|2,0,9|6,3,0|]", "[| 0, 4, 7\n | 2, 0, 9\n | 6, 3, 0 |]"] {
        let file = format!("n=3;\np = [7,4,9];\nw = [3,1,2];\nd = [14,9,20];\nsetup = {matrix};\n");
        assert_outcome(&file, read_text(&file), "release 0, setup 4");
    }
}
