//! Pairwise interchange: the paper's DES and DESO, and descent to a local optimum.

use std::hint::select_unpredictable;

use crate::operators::LocalSearch;
use crate::{Budget, Cost, Features, Job, JobId, Move, Rule, Schedule, Search, Solver, Stop};

/// Which exchanges of two jobs are made, and for how long. Each pair tried is one evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interchange {
    /// DES: one pass over all pairs, exchanging where the cost falls.
    Strict,
    /// DESO: one pass, exchanging where the cost does not rise.
    WithTies,
    /// Strict passes until one finds nothing.
    ToConvergence,
}

impl LocalSearch for Interchange {
    fn improve(
        &mut self,
        sequence: &mut [JobId],
        cost: Cost,
        search: &mut Search<'_>,
    ) -> Result<Cost, Stop> {
        let worst_change = if *self == Self::WithTies { 0 } else { -1 };
        let (cost, outcome) = if search.instance().is_plain() {
            let jobs = sequence.iter().map(|&job| search.instance().jobs()[job as usize]).collect();
            let mut plain = PlainInterchange { sequence, jobs, cost, worst_change };
            let outcome = self.repeat(cost, || plain.pass(search).map(|()| plain.cost));
            (plain.cost, outcome)
        } else {
            search.check(sequence, "the start of a descent")?;
            let mut schedule = Schedule::unpaid(sequence.into(), search.instance());
            let outcome = self.repeat(cost, || pass(&mut schedule, worst_change, search));
            sequence.copy_from_slice(schedule.sequence());
            (schedule.cost(), outcome)
        };
        search.keep(sequence, cost);
        outcome.map(|()| cost)
    }

    fn handles(&self) -> Features {
        Features::SETUPS | Features::RELEASE_DATES
    }
}

impl Interchange {
    /// Makes as many passes as the method has. Each returns the cost that it ends with.
    fn repeat(
        self,
        mut cost: Cost,
        mut pass: impl FnMut() -> Result<Cost, Stop>,
    ) -> Result<(), Stop> {
        loop {
            let before = cost;
            cost = pass()?;
            if self != Self::ToConvergence || cost == before {
                return Ok(());
            }
        }
    }
}

/// A pass on any instance. [`PlainInterchange`] is quicker where an exchange leaves later jobs alone.
fn pass(
    schedule: &mut Schedule,
    worst_change: Cost,
    search: &mut Search<'_>,
) -> Result<Cost, Stop> {
    let jobs = schedule.sequence().len();
    for first in 0..jobs {
        for second in first + 1..jobs {
            let swap = Move::Swap(first, second);
            let limit = schedule.cost().saturating_add(worst_change + 1);
            if schedule.price_below(swap, limit, search)?.is_some() {
                schedule.apply(swap, search)?;
            }
        }
    }
    Ok(schedule.cost())
}

/// An interchange method started from the AU sequence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Descent {
    interchange: Interchange,
    look_ahead: Option<f64>,
}

impl Descent {
    /// `look_ahead` is the k of [`Rule::Au`].
    pub fn new(interchange: Interchange, look_ahead: Option<f64>) -> Self {
        Self { interchange, look_ahead }
    }
}

impl Solver for Descent {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let mut sequence = match search.start() {
            Some(start) => start.to_vec(),
            None => Rule::Au(self.look_ahead).sequence(search.instance()),
        };
        let cost = search.evaluate(&sequence)?;
        let mut interchange = self.interchange;
        interchange.improve(&mut sequence, cost, search).map(drop)
    }

    fn handles(&self) -> Features {
        self.interchange.handles()
    }

    fn takes_start(&self) -> bool {
        true
    }

    fn is_stochastic(&self) -> bool {
        false
    }

    fn default_budget(&self, _: usize) -> Budget {
        Budget::default()
    }

    fn evaluation_kind(&self) -> &'static str {
        "moves"
    }

    fn expected_work(&self, jobs: usize, budget: &Budget) -> f64 {
        let passes = if self.interchange == Interchange::ToConvergence {
            2.0 * libm::log(jobs as f64)
        } else {
            1.0
        };
        10.0 * budget.cap_evaluations(passes * (jobs as f64).powi(2) / 2.0)
    }
}

struct PlainInterchange<'a> {
    sequence: &'a mut [JobId],
    /// The jobs of `sequence`, in its order.
    jobs: Vec<Job>,
    cost: Cost,
    /// The largest change in cost that is accepted.
    worst_change: Cost,
}

/// The jobs strictly between the two positions of a pair.
#[derive(Clone, Copy)]
struct Between {
    end: i64,
    cost: Cost,
    tardy_weight: i64,
    /// They can all end up to this much later, and no punctual one becomes tardy.
    least_slack: i64,
    /// They can all end less than this much earlier, and no tardy one becomes punctual.
    least_tardiness: i64,
}

impl Between {
    fn of(jobs: &[Job], start: i64) -> Self {
        let mut between = Self {
            end: start,
            cost: 0,
            tardy_weight: 0,
            least_slack: i64::MAX,
            least_tardiness: i64::MAX,
        };
        jobs.iter().for_each(|job| between.push(job));
        between
    }

    #[inline]
    fn push(&mut self, job: &Job) {
        self.end += job.processing_time;
        let lateness = self.end - job.due_date;
        let tardy_weight = select_unpredictable(lateness > 0, job.weight, 0);
        self.cost += tardy_weight * lateness;
        self.tardy_weight += tardy_weight;
        self.least_slack =
            self.least_slack.min(select_unpredictable(lateness > 0, i64::MAX, -lateness));
        self.least_tardiness =
            self.least_tardiness.min(select_unpredictable(lateness > 0, lateness, i64::MAX));
    }

    /// The same jobs `shift` later, if none of them crosses its due date: then it takes no loop.
    #[inline]
    fn shifted(self, shift: i64) -> Option<Self> {
        (shift <= self.least_slack && -shift < self.least_tardiness).then(|| Self {
            end: self.end + shift,
            cost: self.cost + shift * self.tardy_weight,
            tardy_weight: self.tardy_weight,
            least_slack: self.least_slack.saturating_sub(shift),
            least_tardiness: self.least_tardiness.saturating_add(shift),
        })
    }
}

impl PlainInterchange<'_> {
    fn pass(&mut self, search: &mut Search<'_>) -> Result<(), Stop> {
        let mut start = 0;
        for first in 0..self.jobs.len() {
            let mut between = Between::of(&[], start + self.jobs[first].processing_time);
            for second in first + 1..self.jobs.len() {
                search.spend(1, 1)?;
                let early = self.jobs[first];
                let late = self.jobs[second];
                let end = between.end + late.processing_time;
                let new_start = start + late.processing_time;
                let pair_change = early.cost_at(end) - early.cost_at(start + early.processing_time)
                    + (late.cost_at(new_start) - late.cost_at(end));
                // Cost is convex in time, so shifting the jobs between saves at most their
                // tardy weight per unit, and never more than they cost.
                let shift = late.processing_time - early.processing_time;
                let least_change = shift.saturating_mul(between.tardy_weight).max(-between.cost);
                if pair_change + least_change <= self.worst_change {
                    let shifted = match between.shifted(shift) {
                        Some(shifted) => shifted,
                        None => {
                            search.spend(0, second - first)?;
                            Between::of(&self.jobs[first + 1..second], new_start)
                        }
                    };
                    let change = pair_change + (shifted.cost - between.cost);
                    if change <= self.worst_change {
                        self.jobs.swap(first, second);
                        self.sequence.swap(first, second);
                        self.cost += change;
                        search.reached(self.cost);
                        between = shifted;
                    }
                }
                between.push(&self.jobs[second]);
            }
            start += self.jobs[first].processing_time;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::strategies::{config, instance_of_any_kind};
    use crate::{Instance, RunOptions, solve};

    fn reference_descent(instance: &Instance, interchange: Interchange) -> Vec<JobId> {
        let mut sequence = Rule::Au(None).sequence(instance);
        loop {
            let before = sequence.clone();
            for first in 0..sequence.len() {
                for second in first + 1..sequence.len() {
                    let old = instance.cost(&sequence).unwrap();
                    sequence.swap(first, second);
                    let new = instance.cost(&sequence).unwrap();
                    if new > old || (new == old && interchange != Interchange::WithTies) {
                        sequence.swap(first, second);
                    }
                }
            }
            if interchange != Interchange::ToConvergence || sequence == before {
                return sequence;
            }
        }
    }

    proptest! {
        #![proptest_config(config(1200))]

        #[test]
        fn pruned_passes_equal_passes_that_cost_every_pair(instance in instance_of_any_kind(1..30)) {
            for interchange in [Interchange::Strict, Interchange::WithTies, Interchange::ToConvergence] {
                let solution = solve(&Descent::new(interchange, None), &instance, &RunOptions::seeded(0));
                prop_assert_eq!(solution.unwrap().sequence, reference_descent(&instance, interchange));
            }
        }
    }
}
