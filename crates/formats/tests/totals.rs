//! A row is dropped as totals only if it is one, and a formula without a value is no number.

use std::io::{Cursor, Read, Write};

use smtwt_core::Rng;
use smtwt_formats::{ReadError, ReadOptions, Reading, read};

const TABLE: &str = "job,p,w,d\nA,2,3,4\nB,7,5,3\nC,3,1,6\n";

/// The number of jobs, and whether there is a warning.
fn outcome(file: impl AsRef<[u8]>) -> Result<(usize, bool), ReadError> {
    let Reading { problems, remarks, .. } = read(file.as_ref(), "", &ReadOptions::default())?;
    Ok((problems[0].instance.job_count(), remarks.iter().any(|remark| remark.is_warning)))
}

#[test]
fn rows_that_sum_up_the_jobs_are_skipped() {
    for rows in [
        "Total,12,9,13",
        "Total,12,,",
        "TOTAL:,12,9,6\nAverage,4,3,4.3",
        "Sum of weights,,9,",
        "Total for March,12,9,",
        "Count,3,3,3",
        "Min,2,1,3\nMax,7,5,6",
        "Makespan: 12",
        "Gesamt,12,9,13",
        "合计,12,9,13",
        "∑,12,9,13",
        ",12,9,13",
    ] {
        assert_eq!(outcome(format!("{TABLE}{rows}")), Ok((3, false)), "{rows}");
    }
    let groups = "Subtotal,12,9,13\nD,1,1,1\nE,4,2,2\nSubtotal,5,3,3\nGrand total,17,12,16";
    assert_eq!(outcome(format!("{TABLE}{groups}")), Ok((5, false)));
    assert_eq!(outcome("job;p;w;d\nA;600,5;1;9\nB;649,5;1;9\nTotal;1.250;2;18"), Ok((2, false)));
}

#[test]
fn a_row_that_could_be_either_gets_a_warning_or_an_error() {
    for (file, jobs) in [
        ("job,p,w,d\nA,2,3,4\nCount,2,3,4\nB,1,1,1".into(), 2),
        (format!("{TABLE}Total,15,9,13"), 4),
        (format!("{TABLE}Yhteensä,12,9,13"), 4),
        (format!("{TABLE}Total overhaul,5,,"), 3),
        ("p,w,d\n2,3,4\n7,5,3\n3,1,6\n12,9,13".into(), 3),
        ("20 3 40\n70 5 30\n30 1 60\n120 9 130".into(), 4),
    ] {
        assert_eq!(outcome(&file), Ok((jobs, true)), "{file}");
    }
    let error = outcome(format!("{TABLE}Count stock,2,,3")).unwrap_err();
    assert_eq!(error.to_string(), "line 5: the weight is missing");
}

#[test]
fn a_job_is_not_lost_unseen_for_its_name_or_its_scale() {
    let rng = &mut Rng::new(2005);
    let mut lost = Vec::new();
    for name in ["Count stock", "Total overhaul", "Mean Green", "Sum invoices", "Max", "Pack", ""] {
        for exponent in [0, -13] {
            for _ in 0..200 {
                let jobs = rng.between(2, 6);
                let named = rng.between(1, jobs);
                let mut file = "job,p,w,d\n".to_string();
                for job in 1..=jobs {
                    let [time, weight, due] = [9, 9, 30].map(|top| rng.between(1, top));
                    let name = if job == named { name } else { "A" };
                    file +=
                        &format!("{name},{time}e{exponent},{weight}e{exponent},{due}e{exponent}\n");
                }
                let (found, is_warned) = outcome(&file).unwrap();
                if found != jobs as usize && !is_warned {
                    lost.push(file);
                }
            }
        }
    }
    assert_eq!(lost, [""; 0]);
}

/// A workbook that asks for recalculation. `=F` is a formula without a value, and `=F>V` has one.
fn workbook(table: &str) -> Vec<u8> {
    let cell = |text: &str| match text.strip_prefix('=') {
        Some(rest) => {
            let (formula, value) = rest.split_once('>').unwrap_or((rest, ""));
            format!("<c><f>{formula}</f><v>{value}</v></c>")
        }
        None if text.parse::<f64>().is_ok() => format!("<c><v>{text}</v></c>"),
        None => format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>"),
    };
    let row = |line: &str| format!("<row>{}</row>", line.split(',').map(cell).collect::<String>());
    let rows: String = table.lines().map(row).collect();
    let template = include_bytes!("traps/row-of-formulas.xlsx");
    let mut template = zip::ZipArchive::new(Cursor::new(template)).unwrap();
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..template.len() {
        let mut part = template.by_index(index).unwrap();
        let mut text = String::new();
        part.read_to_string(&mut text).unwrap();
        let name = part.name().unwrap();
        if name.ends_with("sheet1.xml") {
            text = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        }
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn formulas_without_values_matter_only_where_a_job_needs_them() {
    for table in [
        "p,w,d,slack\n2,3,4,=C2-A2\n7,5,3,=C3-A3",
        "p,w,d\n2,3,4\n7,5,3\n=SUM(A2:A3),=SUM(B2:B3),=MAX(C2:C3)",
        "job,p,w,d\nA,2,3,4\nB,7,5,3\nTotal,=B2+B3>0,=C2+C3>0,",
        "job,p,w,d\n=ROW(),2,3,4\n=ROW(),7,5,3",
        "p,w,d\n2,=1+2>3,0\n7,=2+3>5,3",
    ] {
        assert_eq!(outcome(workbook(table)), Ok((2, false)), "{table}");
    }
    assert_eq!(outcome(workbook("p,w,d\n2,=1+2>3,=1-1>0\n7,5,3")), Ok((2, true)));
    for (table, cause) in [
        ("p,w,d\n2,3,4\n=A2*2,=B2,=C2+1", "cell A3: the processing time is a formula"),
        ("p,w,d\n=1+1,=1+2,=2+2", "cell A2: the processing time is a formula"),
        ("p,w,d\n2,3,=A2*2>0", "cell C2: the due date is a formula"),
        ("=1+1,=1+2,=20+2\n20,3,40\n70,5,30", "cell A1: the value is a formula"),
        ("instance,p,w,d\n=1+1,2,3,4", "cell A2: the instance is a formula"),
        ("p,d,value\n2,4,=A2*2", "`value` might be one"),
    ] {
        let error = outcome(workbook(table)).unwrap_err().to_string();
        assert!(error.contains(cause), "{table}: {error}");
    }
}
