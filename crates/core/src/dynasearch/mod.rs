//! Iterated dynasearch: descents, each from a few random moves away from the last one's end.

mod descent;
mod lanes;
mod step;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

pub use descent::DynasearchDescent;

use crate::operators::LocalSearch;
use crate::{Budget, Cost, Features, Instance, JobId, Prices, Rng, Rule, Search, Solver, Stop};

// These were tuned on generated instances of 100 and 300 jobs, for the time to the optimum.
/// The random moves of a kick.
const KICK: RangeInclusive<i64> = 4..=9;
/// After this many descents without progress, the search goes back to its anchor: the best sequence
/// since the anchor was last reset.
const DESCENTS_PER_EXCURSION: usize = 4;
/// After this many, the anchor is reset to the current sequence, even a worse one.
const DESCENTS_PER_ANCHOR: usize = 300;

/// Up to this many jobs, local moves find out quickly enough which jobs should be tardy.
const MOST_JOBS_FOR_A_START_BY_RULE: usize = 500;

/// Iterated dynasearch with swaps and both insertions: the best heuristic for the plain problem.
///
/// ```
/// use smtwt_core::{Dynasearch, Instance, Job, RunOptions, solve};
///
/// let instance = Instance::new(vec![Job::new(12, 4, 16), Job::new(8, 5, 26), Job::new(15, 3, 25)])?;
/// assert_eq!(solve(&Dynasearch::default(), &instance, &RunOptions::seeded(1))?.cost, 30);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Dynasearch {
    /// Whether an instance of over 500 jobs starts from its [`Prices`], which also give a bound.
    /// Otherwise it starts from the best of three rules, as smaller ones do.
    pub priced_start: bool,
}

impl Default for Dynasearch {
    fn default() -> Self {
        Self { priced_start: true }
    }
}

impl Dynasearch {
    fn starts_from_multipliers(&self, instance: &Instance) -> bool {
        self.priced_start && instance.job_count() > MOST_JOBS_FOR_A_START_BY_RULE
    }

    /// Makes at most `descents` descents, as a part of another solver. It goes on from the
    /// search's best sequence if there is one, and returns early at a cost of 0.
    pub fn iterate(&self, descents: u64, search: &mut Search<'_>) -> Result<(), Stop> {
        search.require_plain("dynasearch")?;
        let instance = search.instance();
        if search.best().is_none() {
            for rule in [Rule::Atc(None), Rule::Edd, Rule::Wspt] {
                // Sorting takes many steps a job; the clock is read before it starts.
                search.spend(0, 20 * instance.job_count())?;
                search.evaluate(&rule.sequence(instance))?;
            }
        }
        let Some((start, cost)) = search.best() else { return Ok(()) };
        self.iterate_from(&mut start.to_vec(), cost, descents, search).map(drop)
    }

    /// The same from any `start` of the given `cost`. That becomes the best sequence which these
    /// descents meet, and its cost is returned.
    pub fn iterate_from(
        &self,
        start: &mut [JobId],
        mut cost: Cost,
        descents: u64,
        search: &mut Search<'_>,
    ) -> Result<Cost, Stop> {
        search.require_plain("dynasearch")?;
        let instance = search.instance();
        let mut least = cost;
        let mut sequence = start.to_vec();
        let mut anchor = start.to_vec();
        let mut anchor_cost = cost;
        let mut descent = DynasearchDescent::default();
        let mut stalled = 0;
        for _ in 0..descents {
            let bound = if self.starts_from_multipliers(instance) {
                search.lower_bound().unwrap_or(0)
            } else {
                0
            };
            if anchor_cost <= bound {
                break;
            }
            search.next_round()?;
            cost = descent.improve(&mut sequence, cost, search)?;
            if cost < least {
                least = cost;
                start.copy_from_slice(&sequence);
            }
            stalled = if cost < anchor_cost { 0 } else { (stalled + 1) % DESCENTS_PER_ANCHOR };
            if cost <= anchor_cost || stalled == 0 {
                anchor_cost = cost;
                anchor.copy_from_slice(&sequence);
            } else if stalled % DESCENTS_PER_EXCURSION == 0 {
                sequence.copy_from_slice(&anchor);
            }
            drift(&mut sequence, instance, search.rng());
            kick(&mut sequence, search.rng());
            cost = search.evaluate(&sequence)?;
        }
        Ok(least)
    }
}

impl Solver for Dynasearch {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        if self.starts_from_multipliers(search.instance()) {
            self.iterate(0, search)?;
            if search.best().is_some_and(|(_, cost)| cost > 0) {
                Prices::find(search, search.start().is_none())?;
            }
            search.prove_bound(0);
        }
        self.iterate(u64::MAX, search)
    }

    fn advice(&self, needed: Features) -> String {
        DynasearchDescent::default().advice(needed)
    }

    fn takes_start(&self) -> bool {
        true
    }

    fn wants_bound(&self, instance: &Instance) -> bool {
        !self.starts_from_multipliers(instance)
    }

    fn revision(&self, instance: &Instance) -> u8 {
        if self.starts_from_multipliers(instance) { 1 } else { 0 }
    }

    fn default_budget(&self, jobs: usize) -> Budget {
        // A descent takes time in the square of the jobs, and on a huge instance even one is long.
        let jobs = jobs.max(1) as u64;
        let mut rounds = (30 * jobs).min(500_000_000u64.div_ceil(jobs * jobs));
        let is_huge = jobs > 2 * step::REACH as u64;
        if is_huge && self.priced_start {
            // Most kicks then span more than a descent can undo, and the start is already good.
            rounds = rounds.div_ceil(5);
        }
        let evaluations = is_huge.then_some(5_000_000_000);
        Budget { rounds: Some(rounds), evaluations, ..Budget::default() }
    }

    fn rounds_name(&self) -> Option<&'static str> {
        Some("descents")
    }

    fn evaluation_kind(&self) -> &'static str {
        "moves"
    }

    fn expected_work(&self, jobs: usize, budget: &Budget) -> f64 {
        let per_descent = 3.0 * (jobs as f64 + 20.0).powi(2);
        let descents = budget.rounds.map_or(f64::INFINITY, |rounds| rounds as f64);
        budget.cap_evaluations(descents * per_descent)
    }
}

/// A few swaps and insertions between random positions.
fn kick(sequence: &mut [JobId], rng: &mut Rng) {
    for _ in 0..rng.between(*KICK.start(), *KICK.end()) {
        let from = rng.below(sequence.len());
        let to = rng.below(sequence.len());
        if rng.bits() & 1 == 1 {
            sequence.swap(from, to);
        } else if from < to {
            sequence[from..=to].rotate_left(1);
        } else {
            sequence[to..=from].rotate_right(1);
        }
    }
}

/// Exchanges neighbours at random where both stay on time. A descent never makes such a move,
/// yet it can open the way to a better one.
fn drift(sequence: &mut [JobId], instance: &Instance, rng: &mut Rng) {
    let mut start = 0;
    for position in 1..sequence.len() {
        let job = |position: usize| instance.jobs()[sequence[position] as usize];
        let mut first = job(position - 1);
        let second = job(position);
        let end = start + first.processing_time + second.processing_time;
        if end <= first.due_date.min(second.due_date) && rng.bits() & 1 == 1 {
            sequence.swap(position - 1, position);
            first = second;
        }
        start += first.processing_time;
    }
}
