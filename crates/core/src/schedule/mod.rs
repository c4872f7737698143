//! A sequence that evaluates and makes swaps, insertions and block moves, and pays for them.

mod moves;
mod pieces;

use std::hint::select_unpredictable;

pub use moves::Move;
use pieces::Link;

use crate::{Cost, Instance, Job, JobId, Search, Stop};

/// Totals over the jobs before a position.
#[derive(Clone, Copy, Debug, Default)]
struct Before {
    time: i64,
    cost: Cost,
    tardy_weight: i64,
}

/// A sequence with its completion times. Each move that is evaluated is one evaluation, and the
/// search is handed every new best. Costs count setups and release dates. A position past the end
/// panics.
///
/// ```
/// use smtwt_core::{Move, Rule, Schedule, Search, Solver, Stop};
///
/// struct Climber;
///
/// impl Solver for Climber {
///     fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
///         let mut schedule = Schedule::new(Rule::Edd.sequence(search.instance()), search)?;
///         loop {
///             let step = Move::random(schedule.sequence().len(), search.rng());
///             if schedule.price(step, search)? <= schedule.cost() {
///                 schedule.apply(step, search)?;
///             }
///         }
///     }
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Schedule {
    sequence: Vec<JobId>,
    /// The jobs of `sequence`, in its order.
    jobs: Vec<Job>,
    /// One for each position, and one for the end.
    before: Vec<Before>,
    /// One for each position, or none if the instance is plain.
    links: Vec<Link>,
    /// The move that was evaluated last, which can be made without paying again. Functions that are
    /// not inlined read it from here: as an argument it would be copied through memory for every
    /// move, which costs `sa` a quarter of its speed.
    paid: Option<Move>,
}

impl Schedule {
    /// Evaluates `sequence`, for one evaluation.
    pub fn new(sequence: Vec<JobId>, search: &mut Search<'_>) -> Result<Self, Stop> {
        search.evaluate(&sequence)?;
        Ok(Self::unpaid(sequence, search.instance()))
    }

    /// For a permutation whose evaluation is paid for already.
    pub(crate) fn unpaid(sequence: Vec<JobId>, instance: &Instance) -> Self {
        let count = sequence.len();
        let mut schedule = Self {
            jobs: sequence.iter().map(|&job| instance.jobs()[job as usize]).collect(),
            sequence,
            before: vec![Before::default(); count + 1],
            links: vec![Link::default(); if instance.is_plain() { 0 } else { count }],
            paid: None,
        };
        schedule.update(0, count - 1, instance);
        schedule
    }

    /// The jobs in order.
    #[inline]
    pub fn sequence(&self) -> &[JobId] {
        &self.sequence
    }

    /// The total weighted tardiness.
    #[inline]
    pub fn cost(&self) -> Cost {
        self.before[self.jobs.len()].cost
    }

    /// When the job at `position` ends.
    #[inline]
    pub fn completion(&self, position: usize) -> i64 {
        self.before[position + 1].time
    }

    /// Whether the job at `position` ends after its due date.
    #[inline]
    pub fn is_tardy(&self, position: usize) -> bool {
        self.completion(position) > self.jobs[position].due_date
    }

    /// The cost after `step`, which is not made.
    #[inline]
    pub fn price(&mut self, step: Move, search: &mut Search<'_>) -> Result<Cost, Stop> {
        Ok(self.price_below(step, Cost::MAX, search)?.unwrap_or(Cost::MAX))
    }

    /// The cost after `step` if it is below `limit`. A bound refuses most bad moves in constant time.
    #[inline(always)]
    pub fn price_below(
        &mut self,
        step: Move,
        limit: Cost,
        search: &mut Search<'_>,
    ) -> Result<Option<Cost>, Stop> {
        search.charge(1, 4)?;
        self.paid = Some(step);
        let (from, to) = match step {
            Move::Swap(from, to) | Move::Insert(from, to) if self.links.is_empty() => (from, to),
            _ => return Ok(self.evaluate_paid_move(limit, search)),
        };
        let first = from.min(to);
        let last = from.max(to);
        let start = self.before[first];
        let end = self.before[last + 1];
        let head = &self.jobs[first];
        let tail = &self.jobs[last];
        let sent_back = || head.cost_at(end.time);
        let brought_forward = || tail.cost_at(start.time + tail.processing_time);
        // The moved jobs' new cost, and the positions of the others, which all shift alike.
        let (moved, shifted, shift) = match step {
            _ if from == to => return Ok(Some(self.cost()).filter(|&cost| cost < limit)),
            Move::Swap(..) => (
                sent_back() + brought_forward(),
                first + 1..last,
                tail.processing_time - head.processing_time,
            ),
            _ if from < to => (sent_back(), first + 1..last + 1, -head.processing_time),
            _ => (brought_forward(), first..last, tail.processing_time),
        };
        let others = self.cost() - (end.cost - start.cost) + moved;
        // Cost is convex in time, so it changes by at least the shift times the tardy weight.
        let low = self.before[shifted.start];
        let high = self.before[shifted.end];
        let least = (high.cost - low.cost)
            .saturating_add(shift.saturating_mul(high.tardy_weight - low.tardy_weight));
        if others + least.max(0) >= limit {
            return Ok(None);
        }
        // The move is paid for, so a clock that runs out here ends the run at the next one.
        let _ = search.charge(0, shifted.len());
        let ends = &self.before[shifted.start + 1..=shifted.end];
        let jobs = self.jobs[shifted].iter().zip(ends);
        let shifted_cost: Cost = jobs.map(|(job, end)| job.cost_at(end.time + shift)).sum();
        let cost = others + shifted_cost;
        Ok((cost < limit).then_some(cost))
    }

    /// Makes `step`, for one evaluation unless it is the move that was evaluated last.
    #[inline(always)]
    pub fn apply(&mut self, step: Move, search: &mut Search<'_>) -> Result<(), Stop> {
        if self.paid.take() != Some(step) {
            search.charge(1, 1)?;
        }
        self.paid = Some(step);
        self.make_paid_move(search)
    }

    fn make_paid_move(&mut self, search: &mut Search<'_>) -> Result<(), Stop> {
        let step = self.paid.take().expect("a move is paid for");
        let changed = step.changed();
        step.make(&mut self.sequence);
        step.make(&mut self.jobs);
        if !changed.is_empty() {
            self.update(changed.start, changed.end - 1, search.instance());
        }
        search.offer(self.sequence.iter().copied(), self.cost());
        search.charge(0, self.jobs.len() - changed.start)
    }

    /// Brings the totals up to date after the positions `first` to `last` have changed.
    #[inline]
    fn update(&mut self, first: usize, last: usize, instance: &Instance) {
        if self.links.is_empty() {
            self.add_up(first, last);
        } else {
            self.retime(first, last, instance);
        }
    }

    /// On a plain instance, the jobs after `last` keep their times.
    fn add_up(&mut self, first: usize, last: usize) {
        let mut total = self.before[first];
        let old = self.before[last + 1];
        for (job, after) in self.jobs[first..=last].iter().zip(&mut self.before[first + 1..]) {
            total.time += job.processing_time;
            total.cost += job.cost_at(total.time);
            total.tardy_weight += select_unpredictable(total.time > job.due_date, job.weight, 0);
            *after = total;
        }
        if (total.cost, total.tardy_weight) != (old.cost, old.tardy_weight) {
            for later in &mut self.before[last + 2..] {
                later.cost += total.cost - old.cost;
                later.tardy_weight += total.tardy_weight - old.tardy_weight;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::strategies::{config, instance_of_any_kind, permutation};
    use crate::{Features, RunOptions, Solver, solve};

    struct Walk;

    impl Solver for Walk {
        fn handles(&self) -> Features {
            Features::SETUPS | Features::RELEASE_DATES
        }

        fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
            let instance = search.instance();
            let mut schedule =
                Schedule::new(permutation(instance.job_count(), search.rng()), search)?;
            for _ in 0..100 {
                let step = if search.rng().chance(0.5) {
                    Move::random(instance.job_count(), search.rng())
                } else {
                    Move::random_block(instance.job_count(), 9, search.rng())
                };
                let mut expected = schedule.sequence().to_vec();
                match step {
                    Move::Swap(first, second) => expected.swap(first, second),
                    Move::Insert(from, to) => {
                        let job = expected.remove(from);
                        expected.insert(to, job);
                    }
                    Move::Block(from, length, to) => {
                        let block: Vec<JobId> = expected.drain(from..from + length).collect();
                        expected.splice(to..to, block);
                    }
                }
                let cost = instance.cost(&expected).unwrap();
                assert_eq!(schedule.price(step, search)?, cost);
                assert_eq!(schedule.price_below(step, cost, search)?, None);
                assert_eq!(schedule.price_below(step, cost + 1, search)?, Some(cost));
                schedule.apply(step, search)?;
                assert_eq!((schedule.sequence(), schedule.cost()), (&expected[..], cost));
            }
            schedule.apply(Move::Swap(0, 0), search)
        }
    }

    proptest! {
        #![proptest_config(config(600))]

        #[test]
        fn moves_cost_what_the_reference_function_says_and_each_is_paid_once(instance in instance_of_any_kind(1..40), seed: u64) {
            let solution = solve(&Walk, &instance, &RunOptions::seeded(seed)).unwrap();
            prop_assert_eq!((solution.evaluations, solution.uncounted), (302, 100));
        }
    }
}
