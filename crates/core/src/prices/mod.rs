//! Pricing machine time, which gives a lower bound and a good sequence at any size and horizon.
//!
//! Let time t cost u(t), with integral U, and let the jobs take P in all. Their intervals tile 0 to
//! P, so the rents that they pay add up to U(P) in every sequence. Hence no sequence costs less than
//! the sum of each job's least cost plus rent, less U(P). That holds for any u: floating point
//! looks for a good one (`steering`), and the bound is worked out in integers (`tariff`).

mod cholesky;
mod fluid;
mod menu;
mod rounding;
mod steering;
mod tail;
mod tariff;
#[cfg(test)]
mod tests;

use fluid::Fluid;
use steering::Steering;
pub use tail::split_off_tail;
use tariff::Tariff;

use crate::{Cost, Job, JobId, Rule, Search, Stop};

/// What pricing found out about each job.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Prices {
    /// By job: the least cost plus rent that it can have. It is 0 for a job that can wait until last.
    pub worth: Vec<f64>,
    /// The cheapest sequence that the prices led to.
    pub sequence: Vec<JobId>,
    /// Its cost.
    pub cost: Cost,
}

impl Prices {
    /// Proves a bound to `search`, and hands it the sequences on the way if `offers`. It returns with
    /// what it has once half of the budget is used. `search` must hold a sequence.
    pub fn find(search: &mut Search<'_>, offers: bool) -> Result<Self, Stop> {
        let instance = search.instance();
        search.set_stage("pricing machine time");
        search.prove_bound(0);
        search.charge(0, 40 * instance.job_count())?;
        let ((pressing, tail), sequence) =
            (split_off_tail(instance), Rule::Atc(None).sequence(instance));
        let price = |sequence: &[JobId]| instance.cost_of(sequence.iter().map(|&job| job as usize));
        let mut prices =
            Self { worth: vec![0.0; instance.job_count()], cost: price(&sequence), sequence };
        let jobs: Vec<Job> = pressing.iter().map(|&job| instance.jobs()[job as usize]).collect();
        if jobs.is_empty() {
            (prices.sequence, prices.cost) = (tail, 0);
            if offers {
                search.evaluate(&prices.sequence)?;
            }
            return Ok(prices);
        }
        let fluid = Fluid::new(&jobs);
        let (mut steering, mut bound) = (Steering::new(&fluid, prices.cost), Cost::MIN);
        loop {
            let goes_on = steering.advance(search)?;
            let order = rounding::sequence(&jobs, &fluid, steering.prices(), search)?;
            let sequence: Vec<JobId> = order
                .into_iter()
                .map(|index| pressing[index])
                .chain(tail.iter().copied())
                .collect();
            search.charge(1, jobs.len())?;
            let cost = price(&sequence);
            if offers {
                search.offer(sequence.iter().copied(), cost);
            }
            if cost < prices.cost {
                (prices.sequence, prices.cost) = (sequence, cost);
            }
            let (own, worth) = Tariff::new(fluid.horizon, &fluid.in_own_units(steering.prices()))
                .bound(&jobs, search)?;
            search.prove_bound(own);
            if own > bound {
                bound = own;
                pressing
                    .iter()
                    .zip(worth)
                    .for_each(|(&job, worth)| prices.worth[job as usize] = worth);
            }
            if !goes_on || bound == prices.cost {
                search.set_stage("");
                return Ok(prices);
            }
        }
    }
}
