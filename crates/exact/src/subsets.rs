//! Dynamic programming over sets of jobs: O(n 2^n), whatever the size of the numbers.

use smtwt_core::{Cost, Job, JobId, Search, Stop};

const MOST_JOBS: usize = 30;

/// The size of the table, if it could ever be filled.
pub(crate) fn bytes(jobs: usize) -> Option<u64> {
    (jobs <= MOST_JOBS).then(|| (size_of::<Cost>() as u64) << jobs)
}

/// The steps of a proof by relaxations that take about half as long as filling the table.
pub(crate) fn steps(jobs: usize) -> u64 {
    (jobs as u64) << jobs.saturating_sub(4)
}

/// Hands in an optimal sequence and its proof.
pub(crate) fn solve(search: &mut Search<'_>) -> Result<(), Stop> {
    let jobs = search.instance().jobs();
    // The least cost of running each set first.
    let mut least: Vec<Cost> = Vec::new();
    if least.try_reserve_exact(1 << jobs.len()).is_err() {
        search.note("this machine has less memory than the `memory` limit");
        return Ok(());
    }
    least.push(0);
    let mut end = 0;
    for set in 1..1usize << jobs.len() {
        search.spend(1, jobs.len())?;
        // Counting up clears the low ones and sets the next bit.
        let added = set.trailing_zeros() as usize;
        end -= jobs[..added].iter().map(|job| job.processing_time).sum::<i64>();
        end += jobs[added].processing_time;
        least.push(best_last_job(jobs, &least, set, end).0);
    }

    let mut sequence = Vec::new();
    let mut set = least.len() - 1;
    while set != 0 {
        let last = best_last_job(jobs, &least, set, end).1;
        sequence.push(last as JobId);
        set ^= 1 << last;
        end -= jobs[last].processing_time;
    }
    let optimum = least[least.len() - 1];
    search.offer(sequence.into_iter().rev(), optimum);
    search.prove_bound(optimum);
    Ok(())
}

#[inline]
fn best_last_job(jobs: &[Job], least: &[Cost], set: usize, end: i64) -> (Cost, usize) {
    let mut best = (Cost::MAX, 0);
    let mut rest = set;
    while rest != 0 {
        let job = rest.trailing_zeros() as usize;
        rest &= rest - 1;
        let cost = least[set ^ 1 << job] + jobs[job].cost_at(end);
        best = std::hint::select_unpredictable(cost <= best.0, (cost, job), best);
    }
    best
}
