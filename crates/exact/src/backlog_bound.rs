//! A quick bound for any instance.
//!
//! The cost is the sum, over each unit of time, of the weight of the jobs that are due but not
//! done. Where more work is due than time has passed, the excess is such a backlog, and it weighs
//! at least as much as that amount of the lightest work.

use smtwt_core::{Cost, Job, Rule, Search, Stop};

/// Time is cut into so many spans that the bound takes about this many steps at most.
const MOST_STEPS: usize = 10_000_000;
const SPANS_PER_JOB: usize = 8;

/// Records the bound, and returns it.
pub(crate) fn prove(search: &mut Search<'_>) -> Result<Cost, Stop> {
    let instance = search.instance();
    let count = instance.job_count();
    // No job ends before its processing time, so the cost until then is counted apart.
    let mut bound: Cost = instance.jobs().iter().map(|job| job.cost_at(job.processing_time)).sum();
    search.prove_bound(bound);
    // Sorting takes many steps a job; the clock is read before it starts.
    search.spend(0, 20 * count)?;
    let lightest_first: Vec<Job> = Rule::Wspt
        .sequence(instance)
        .iter()
        .rev()
        .map(|&job| instance.jobs()[job as usize])
        .collect();

    let spans = (SPANS_PER_JOB * count).min(MOST_STEPS / count) as u64;
    let width = (instance.horizon() as u64).div_ceil(spans) as i64;
    let mut end = instance.horizon();
    while end > 0 {
        search.spend(0, count)?;
        let start = (end - width).max(0);
        bound += (end - start) * least_backlog(&lightest_first, start, end - 1);
        search.prove_bound(bound);
        end = start;
    }
    Ok(bound)
}

/// The least weight that is overdue at every time from `first` to `last`.
fn least_backlog(lightest_first: &[Job], first: i64, last: i64) -> i64 {
    let due = lightest_first.iter().filter(|job| job.due_date.max(job.processing_time) <= first);
    let mut excess = due.clone().map(|job| job.processing_time).sum::<i64>() - last;
    let mut weight = 0;
    for job in due {
        if excess <= job.processing_time {
            // Weights are whole numbers, so a share of one may be rounded up.
            let share = excess.max(0) as u128 * job.weight as u128;
            return weight + share.div_ceil(job.processing_time as u128) as i64;
        }
        excess -= job.processing_time;
        weight += job.weight;
    }
    weight
}
