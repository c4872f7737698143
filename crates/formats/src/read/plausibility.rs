//! The one check that every reading goes through, whatever its layout: do the jobs make sense?

use super::draft::Draft;
use super::fit::Fit;
use crate::ReadOption;
use crate::cells::DATES_ADVICE;
use crate::reader::Reader;

/// What a spreadsheet counts for the days from 1990 to 2100.
const DAY_NUMBERS: std::ops::Range<f64> = 32_874.0..73_051.0;

/// An instance's processing times, weights and due dates, job by job.
type Jobs = Vec<[f64; 3]>;

/// Warns of all that looks wrong in a file's instances.
pub(super) fn check(drafts: &[Draft], reader: &mut Reader<'_>) {
    let instances: Vec<Jobs> = drafts.iter().map(Draft::approximate_jobs).collect();
    // Setups and release dates push the end of a schedule back.
    let with_delay = |(jobs, draft): (&Jobs, &Draft)| {
        let mut jobs = jobs.clone();
        if let Some([time, ..]) = jobs.first_mut() {
            *time += draft.timing.longest_delay();
        }
        jobs
    };
    let delayed: Vec<Jobs> = instances.iter().zip(drafts).map(with_delay).collect();
    check_due_dates(&delayed, reader);
    check_weights(&instances, reader);
    check_exchange(&delayed, reader);
    check_last_job(&instances, reader);
}

/// The share of all due dates that are at least this many times their instance's total time.
pub(super) fn share_beyond(instances: &[Jobs], horizons: f64) -> f64 {
    let beyond = |jobs: &Jobs| {
        let horizon: f64 = jobs.iter().map(|[time, ..]| time).sum();
        jobs.iter().filter(|[.., due]| *due >= horizons * horizon).count()
    };
    instances.iter().map(beyond).sum::<usize>() as f64 / job_count(instances) as f64
}

fn job_count(instances: &[Jobs]) -> usize {
    instances.iter().map(Vec::len).sum()
}

fn check_due_dates(instances: &[Jobs], reader: &mut Reader<'_>) {
    let finding = if share_beyond(instances, 1.0) == 1.0 {
        "no job can ever be late, so every schedule costs 0"
    } else if share_beyond(instances, 2.0) > 0.5 {
        "most due dates lie far past the last job's end"
    } else {
        return;
    };
    if instances.iter().flatten().all(|[.., due]| DAY_NUMBERS.contains(due)) {
        let cause = "its due dates look like a spreadsheet's day numbers";
        reader.warn(None, format!("{finding}; {cause}, so {DATES_ADVICE}"));
    } else if reader.guessed_order.is_some() {
        let cause = "the values taken for due dates may be the weights";
        reader.warn(ReadOption::Columns, format!("{finding}; {cause}, so check with --columns"));
    } else {
        reader.warn(None, format!("{finding}; check the columns and their units"));
    }
}

fn check_weights(instances: &[Jobs], reader: &mut Reader<'_>) {
    let zeros = instances.iter().flatten().filter(|[_, weight, _]| *weight == 0.0).count();
    let jobs = job_count(instances);
    if zeros == jobs {
        reader.warn(None, "every weight is 0, so every schedule costs 0; check the columns");
    } else if 2 * zeros > jobs {
        reader.warn(None, format!("{zeros} of its {jobs} weights are 0; check the columns"));
    }
}

/// Headings can be wrong, and one `--columns` may be given for files of two orders.
fn check_exchange(instances: &[Jobs], reader: &mut Reader<'_>) {
    let fit = |arrange: fn(&[f64; 3]) -> [f64; 3]| {
        Fit::of(instances.iter().map(|jobs| jobs.iter().map(arrange)))
    };
    let as_read = fit(|&job| job);
    let exchanged = fit(|&[time, weight, due]| [time, due, weight]);
    if exchanged.contradicts(as_read) {
        reader.warn(
            ReadOption::Columns,
            "its weights look like due dates, and its due dates like weights; --columns says which is which",
        );
    }
}

/// Totals under bare numbers, or under a label that the lexicon lacks.
fn check_last_job(instances: &[Jobs], reader: &mut Reader<'_>) {
    let ends_in_totals = |jobs: &Jobs| {
        let [others @ .., last] = &jobs[..] else { return false };
        let adds_up = |column: usize| {
            let sum: f64 = others.iter().map(|job| job[column]).sum();
            (last[column] - sum).abs() <= 1e-9 * sum.abs()
        };
        // Without a column of weights, each is 1.
        let is_unweighted = jobs.iter().all(|[_, weight, _]| *weight == 1.0);
        others.len() >= 2 && adds_up(0) && (adds_up(1) || is_unweighted) && adds_up(2)
    };
    if instances.iter().any(ends_in_totals) {
        reader.warn(
            None,
            "the last job's values are the sums of the others'; remove it if it is a row of totals",
        );
    }
}
