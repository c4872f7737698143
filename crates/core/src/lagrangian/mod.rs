//! The Lagrangian relaxation of the machine's capacity. It gives a lower bound and a good sequence at
//! any size and horizon.
//!
//! Each unit of time t has a multiplier u(t), and a job's *penalty* is the sum of the multipliers
//! while it runs. The jobs of any sequence fill the horizon, so their penalties add up to the sum of
//! all multipliers. Hence no sequence costs less than the sum of each job's least cost plus penalty,
//! less the sum of all multipliers (`docs/exact.md`, Lemma 5).
//!
//! That holds for any u. So `newton` looks for good multipliers in floating point, and `multipliers`
//! works out their bound in integers.

mod cholesky;
mod multipliers;
mod newton;
mod preemptive;
mod rounding;
mod subproblem;
mod tail;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use multipliers::{DualBound, Multipliers};
use newton::NewtonAscent;
use preemptive::PreemptiveRelaxation;
pub use tail::split_off_tail;

use crate::{Cost, Instance, Job, JobId, Rule, Search, Stop};

/// What the best Lagrangian multipliers on machine time say about each job.
#[derive(Clone, Debug)]
pub struct Prices {
    /// The jobs that cannot wait until last, and the highest bound on their cost.
    best: Option<(Vec<JobId>, DualBound)>,
}

impl Prices {
    /// For each job that [cannot wait until last](split_off_tail): the least that its cost plus the
    /// multipliers of its time can be, and when it can end if those jobs come first and cost less
    /// than `cost`.
    pub fn jobs(
        &self,
        instance: &Instance,
        cost: Cost,
    ) -> impl Iterator<Item = (JobId, f64, RangeInclusive<i64>)> {
        self.best.iter().flat_map(move |(pressing, dual)| {
            pressing.iter().enumerate().map(move |(index, &id)| {
                let job = &instance.jobs()[id as usize];
                (id, dual.least_penalised_cost(index), dual.window(index, job, cost))
            })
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
        let cost_of =
            |sequence: &[JobId]| instance.cost_of(sequence.iter().map(|&job| job as usize));
        let mut found = Self { best: None };
        let mut least_cost = cost_of(&sequence);
        let jobs: Vec<Job> = pressing.iter().map(|&job| instance.jobs()[job as usize]).collect();
        if jobs.is_empty() {
            if offers {
                search.evaluate(&tail)?;
            }
            return Ok(found);
        }
        let relaxation = PreemptiveRelaxation::new(&jobs);
        let mut ascent = NewtonAscent::new(&relaxation, least_cost);
        let mut bound = Cost::MIN;
        loop {
            let goes_on = ascent.advance(search)?;
            let order = rounding::sequence(&jobs, &relaxation, ascent.multipliers(), search)?;
            let sequence: Vec<JobId> = order
                .into_iter()
                .map(|index| pressing[index])
                .chain(tail.iter().copied())
                .collect();
            search.charge(1, jobs.len())?;
            let cost = cost_of(&sequence);
            if offers {
                search.offer(sequence.iter().copied(), cost);
            }
            least_cost = least_cost.min(cost);
            let knots = relaxation.in_own_units(ascent.multipliers());
            let dual = Multipliers::new(relaxation.horizon, &knots).dual_bound(&jobs, search)?;
            search.prove_bound(dual.bound());
            if dual.bound() > bound {
                bound = dual.bound();
                found.best = Some((pressing.clone(), dual));
            }
            if !goes_on || bound == least_cost {
                search.set_stage("");
                return Ok(found);
            }
        }
    }
}
