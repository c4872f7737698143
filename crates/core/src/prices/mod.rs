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

use std::ops::RangeInclusive;

use fluid::Fluid;
use steering::Steering;
pub use tail::split_off_tail;
use tariff::{Bill, Tariff};

use crate::{Cost, Instance, Job, JobId, Rule, Search, Stop};

/// What pricing found out about each job.
#[derive(Clone, Debug)]
pub struct Prices {
    /// The jobs that cannot wait until last, and their best bill.
    billed: Option<(Vec<JobId>, Bill)>,
}

impl Prices {
    /// For each job that [cannot wait until last](split_off_tail): the least cost plus rent that it can
    /// have, and when it can end if those jobs come first and cost less than `cost`.
    pub fn jobs(
        &self,
        instance: &Instance,
        cost: Cost,
    ) -> impl Iterator<Item = (JobId, f64, RangeInclusive<i64>)> {
        self.billed.iter().flat_map(move |(pressing, bill)| {
            let priced = move |(index, &id): (usize, &JobId)| {
                (id, bill.worth(index), bill.window(index, &instance.jobs()[id as usize], cost))
            };
            pressing.iter().enumerate().map(priced)
        })
    }

    /// Proves a bound to `search`, and hands it the sequences on the way if `offers`. It returns with
    /// what it has once half of the budget is used. `search` must hold a sequence, and its instance
    /// be plain.
    pub fn find(search: &mut Search<'_>, offers: bool) -> Result<Self, Stop> {
        search.require_plain("the bound from prices of machine time")?;
        let instance = search.instance();
        search.set_stage("pricing machine time");
        search.prove_bound(0);
        search.charge(0, 40 * instance.job_count())?;
        let (pressing, tail) = split_off_tail(instance);
        let sequence = Rule::Atc(None).sequence(instance);
        let price = |sequence: &[JobId]| instance.cost_of(sequence.iter().map(|&job| job as usize));
        let mut prices = Self { billed: None };
        let mut least_cost = price(&sequence);
        let jobs: Vec<Job> = pressing.iter().map(|&job| instance.jobs()[job as usize]).collect();
        if jobs.is_empty() {
            if offers {
                search.evaluate(&tail)?;
            }
            return Ok(prices);
        }
        let fluid = Fluid::new(&jobs);
        let mut steering = Steering::new(&fluid, least_cost);
        let mut bound = Cost::MIN;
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
            least_cost = least_cost.min(cost);
            let bill = Tariff::new(fluid.horizon, &fluid.in_own_units(steering.prices()))
                .bill(&jobs, search)?;
            search.prove_bound(bill.bound());
            if bill.bound() > bound {
                bound = bill.bound();
                prices.billed = Some((pressing.clone(), bill));
            }
            if !goes_on || bound == least_cost {
                search.set_stage("");
                return Ok(prices);
            }
        }
    }
}
