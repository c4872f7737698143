//! Each file in `tests/traps` gives what its row of `expected.csv` says.

use smtwt_core::{Instance, JobId, Rule};
use smtwt_formats::{ReadOptions, read};

/// For each file that is refused, what the error must say.
const CAUSES: [(&str, &str); 7] = [
    ("count-two-vectors.txt", "--columns p,d "),
    ("priority-rank.csv", "is a rank"),
    (
        "formulas-stored-as-0.xlsx",
        "cell C2: the weight is a formula that was never calculated; open",
    ),
    ("row-of-formulas.xlsx", "cell A5: the processing time is a formula"),
    ("names-four-values.csv", "--columns with - for the one to skip, such as job,p,w,d,-"),
    ("common-due-date.txt", "earliness and tardiness with a common due date"),
    ("ragged-rows.txt", "line 3: it has 5 values, where line 2 has 6"),
];

fn trap(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/traps/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The least cost of the jobs that are `left`, from time `now`.
fn optimum(instance: &Instance, left: &[JobId], now: i64) -> i64 {
    let cost_if_next = |&next: &JobId| {
        let job = instance.jobs()[next as usize];
        let end = now + job.processing_time;
        let rest: Vec<JobId> = left.iter().copied().filter(|&other| other != next).collect();
        job.weight * (end - job.due_date).max(0) + optimum(instance, &rest, end)
    };
    left.iter().map(cost_if_next).min().unwrap_or(0)
}

#[track_caller]
fn assert_costs(name: &str, options: &ReadOptions, expected: [&str; 2]) {
    let problem = read(&trap(name), "", options).expect(name).problems.remove(0);
    let instance = &problem.instance;
    let jobs: Vec<JobId> = (0..instance.job_count() as JobId).collect();
    let costs = [Rule::Edd.cost(instance), optimum(instance, &jobs, 0)];
    for (cost, expected) in costs.into_iter().zip(expected) {
        let found = problem.units.cost(cost).approximate();
        let ratio = found / expected.parse::<f64>().unwrap();
        assert!((ratio - 1.0).abs() < 1e-7, "{name}: {found}, not {expected}");
    }
}

#[test]
fn every_trap_is_read_right_or_refused_with_its_cause() {
    let expected = trap("expected.csv");
    let rows: Vec<_> = csv::Reader::from_reader(&expected[..]).records().flatten().collect();
    assert_eq!(rows.len(), 16);
    for row in rows {
        let name = &row[0];
        match CAUSES.iter().find(|cause| cause.0 == name) {
            Some((_, cause)) => {
                let error = read(&trap(name), "", &ReadOptions::default()).unwrap_err().to_string();
                assert!(&row[1] != "read" && error.contains(cause), "{name}: {error}");
            }
            None => assert_costs(name, &ReadOptions::default(), [&row[2], &row[3]]),
        }
    }
}

#[test]
fn the_advised_columns_read_the_file() {
    let mut options = ReadOptions::default();
    options.columns = "p,d".parse().ok();
    assert_costs("count-two-vectors.txt", &options, ["22", "22"]);
    options.columns = "job,p,w,d,-".parse().ok();
    let reading = read(&trap("names-four-values.csv"), "", &options).unwrap();
    assert_eq!(reading.problems[0].job_name(3), "Lot 4");
}
