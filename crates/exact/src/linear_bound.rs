//! A quick bound for any instance, after Potts and Van Wassenhove (1985).
//!
//! With a rate from 0 to the weight, rate times lateness never exceeds weighted tardiness, and
//! its sum is least in order of processing time per rate. Any rates give a bound.

use smtwt_core::{Cost, Job, Search, Stop};

/// A job's rate is its weight times a share, in this many parts.
const PARTS: i128 = 1 << 16;
const STEPS: usize = 120;

/// Records the best bound that a short search over rates finds, and returns it.
pub(crate) fn prove(search: &mut Search<'_>) -> Result<Cost, Stop> {
    let (jobs, horizon) = (search.instance().jobs(), search.instance().horizon());
    let unavoidable: Cost = jobs.iter().map(|job| job.cost_at(job.processing_time)).sum();
    let (mut best, mut shares, mut stride) = (unavoidable, vec![0.5; jobs.len()], 0.3);
    for _ in 0..STEPS {
        // Sorting takes many steps a job; the clock is read before it starts.
        search.spend(0, 20 * jobs.len())?;
        let Some((bound, lateness)) = relax(jobs, &shares) else { break };
        best = best.max(unavoidable + bound);
        search.prove_bound(best);
        for (share, lateness) in shares.iter_mut().zip(lateness) {
            let pull = (10.0 * lateness as f64 / horizon as f64).clamp(-1.0, 1.0);
            *share = f64::clamp(*share + stride * pull * (*share + 0.05), 0.0, 1.0);
        }
        stride *= 0.97;
    }
    Ok(best)
}

/// The bound on the cost beyond the unavoidable, and each job's lateness in the order that gives
/// it. `None` where the arithmetic would overflow.
fn relax(jobs: &[Job], shares: &[f64]) -> Option<(Cost, Vec<i64>)> {
    let rate = |(job, share): (&Job, &f64)| i128::from(job.weight) * (share * PARTS as f64) as i128;
    let rates: Vec<i128> = jobs.iter().zip(shares).map(rate).collect();
    let time = |job: usize| i128::from(jobs[job].processing_time);
    rates.iter().max()?.checked_mul((0..jobs.len()).map(time).max()?)?;
    let mut sequence: Vec<usize> = (0..jobs.len()).collect();
    sequence.sort_by(|&one, &other| (time(one) * rates[other]).cmp(&(time(other) * rates[one])));

    let (mut end, mut total, mut lateness) = (0, 0i128, vec![0; jobs.len()]);
    for job in sequence {
        end += jobs[job].processing_time;
        lateness[job] = end - jobs[job].due_date.max(jobs[job].processing_time);
        total = total.checked_add(rates[job].checked_mul(lateness[job].into())?)?;
    }
    Some((Cost::try_from((total.max(0) as u128).div_ceil(PARTS as u128)).ok()?, lateness))
}
