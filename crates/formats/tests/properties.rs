//! Writing then reading is the identity, and no bytes make a reader panic.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use smtwt_core::{Instance, Job, Rng};
use smtwt_formats::{
    Decimal, Problem, ReadOptions, References, canonical_csv, csv_field, orlib_text, read,
};

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2005),
        failure_persistence: None,
        ..Default::default()
    }
}

fn job_line() -> impl Strategy<Value = (String, String)> {
    let decimal = |digits: std::ops::Range<i128>| {
        (digits, 0..4u32).prop_map(|(digits, decimals)| Decimal::new(digits, decimals))
    };
    let name = "[-=+@#%/'\"a-zé<&0-9]([-=,;|\t\n '\"#a-z0-9]{0,6}[a-z\"])?";
    (name, decimal(1..99_999), decimal(0..999), decimal(-9_999..999_999)).prop_map(
        |(name, time, weight, due)| (format!("{},{time},{weight},{due}\n", csv_field(&name)), name),
    )
}

const PIECES: [&str; 40] = [
    "\n",
    "\n",
    "\n",
    "\r",
    " ",
    "  ",
    ",",
    ";",
    "\t",
    "|",
    "\"",
    "#",
    "p",
    "w",
    "d",
    "job",
    "n",
    "due date",
    "setup",
    "Total",
    "data.1:",
    "opt:",
    "=",
    ":",
    "0",
    "1",
    "2",
    "3",
    "40",
    "-",
    ".",
    "e",
    "99999999999999999999",
    "é",
    "{",
    "}",
    "[",
    "]",
    "(",
    "\0",
];

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn canonical_csv_reads_back_as_it_was_written(jobs in prop::collection::vec(job_line(), 1..12)) {
        let text = jobs.iter().fold("job,processing_time,weight,due_date\n".to_string(), |text, job| text + &job.0);
        let problems = read(text.as_bytes(), "file", &ReadOptions::default())?.problems;
        prop_assert_eq!(canonical_csv(&problems), text);
        prop_assert!(jobs.iter().zip(0..).all(|(job, id)| problems[0].job_name(id) == job.1));
    }

    #[test]
    fn orlib_text_reads_back_with_options_and_is_never_misread_without(jobs in 1..70usize, instances in 1..6usize, seed: u64) {
        let rng = &mut Rng::new(seed);
        let mut job = || Job::new(rng.between(1, 100), rng.between(1, 10), rng.between(0, 60 * jobs as i64 + 200));
        let problems: Vec<Problem> = (0..instances).map(|_| Problem::new("", Instance::new((0..jobs).map(|_| job()).collect()).unwrap())).collect();
        let text = orlib_text(&problems).unwrap();
        let mut options = ReadOptions::default();
        let inferred = read(text.as_bytes(), "", &options).map(|reading| canonical_csv(&reading.problems));
        if jobs >= 10 || (jobs >= 4 && inferred.is_ok()) {
            prop_assert_eq!(inferred?, canonical_csv(&problems));
        }
        options.jobs = Some(jobs);
        options.columns = "p,w,d".parse().ok();
        options.layout = "vectors".parse().ok();
        prop_assert_eq!(canonical_csv(&read(text.as_bytes(), "", &options)?.problems), canonical_csv(&problems));
    }
}

proptest! {
    #![proptest_config(config(20_000))]

    #[test]
    fn no_text_makes_a_reader_panic(pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..30), start in 0..6usize, option in 0..8usize) {
        let text = ["", "", "job,p,w,d\n", "job  p  w  d\n", "2\n1 2 30\n", "p = 1 2\nd = 3 4\n"][start].to_string() + &pieces.concat();
        let mut options = ReadOptions::default();
        options.columns = ["p,d", "job,p,w,d", "p=n,w=none"].get(option).map(|columns| columns.parse().unwrap());
        options.jobs = (option == 3).then_some(start);
        options.layout = (option == 4).then(|| "rows".parse().unwrap());
        prop_assert!(read(text.as_bytes(), "", &options).ok().is_none_or(|reading| !reading.problems.is_empty()));
        prop_assert!(References::read(text.as_bytes()).err().is_none_or(|error| !error.to_string().is_empty()));
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn no_damage_to_a_workbook_makes_a_reader_panic(kind in prop::sample::select(&["xlsx", "xls", "ods"][..]), damage in prop::collection::vec(any::<(usize, u8)>(), 1..9)) {
        let mut bytes = std::fs::read(format!("{}/tests/workbooks/later-sheet.{kind}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let length = bytes.len();
        damage.into_iter().for_each(|(at, byte)| bytes[at % length] = byte);
        prop_assert!(read(&bytes, "", &ReadOptions::default()).ok().is_none_or(|reading| !reading.problems.is_empty()));
    }
}
