//! A sequence that prices and makes swaps and insertions, and pays for them.

use crate::{Cost, Job, JobId, Rng, Search, Stop};

/// A change to a sequence. The numbers are positions, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// The jobs at two positions change places.
    Swap(usize, usize),
    /// The job at the first position moves to the second, and those between close up.
    Insert(usize, usize),
}

impl Move {
    /// A swap or an insertion between two uniform positions among `jobs`, which may be the same.
    #[inline]
    pub fn random(jobs: usize, rng: &mut Rng) -> Self {
        let bits = rng.bits();
        // 31 bits a position leave a bias of under 0.05% at a million jobs.
        let position = |bits: u64| (((bits & 0x7FFF_FFFF) * jobs as u64) >> 31) as usize;
        let (from, to) = (position(bits), position(bits >> 31));
        if bits >> 63 == 0 { Self::Swap(from, to) } else { Self::Insert(from, to) }
    }

    /// Its two positions.
    #[inline]
    pub fn positions(self) -> (usize, usize) {
        let (Self::Swap(from, to) | Self::Insert(from, to)) = self;
        (from, to)
    }

    fn make<T>(self, items: &mut [T]) {
        match self {
            Self::Swap(first, second) => items.swap(first, second),
            Self::Insert(from, to) if from < to => items[from..=to].rotate_left(1),
            Self::Insert(from, to) => items[to..=from].rotate_right(1),
        }
    }
}

/// Totals over the jobs before a position.
#[derive(Clone, Copy, Debug, Default)]
struct Before {
    time: i64,
    cost: Cost,
    tardy_weight: i64,
}

/// A sequence with its completion times. Each move that is priced is one evaluation, and the
/// search is handed every new best. A position past the end panics.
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
    /// The move that was priced last, which can be made without paying again.
    paid: Option<Move>,
}

impl Schedule {
    /// Prices `sequence`, for one evaluation.
    pub fn new(sequence: Vec<JobId>, search: &mut Search<'_>) -> Result<Self, Stop> {
        search.evaluate(&sequence)?;
        let jobs = sequence.iter().map(|&job| search.instance().jobs()[job as usize]).collect();
        let mut schedule = Self {
            before: vec![Before::default(); sequence.len() + 1],
            sequence,
            jobs,
            paid: None,
        };
        schedule.add_up(0, schedule.jobs.len() - 1);
        Ok(schedule)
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
        let (from, to) = step.positions();
        let (first, last) = (from.min(to), from.max(to));
        let (start, end) = (self.before[first], self.before[last + 1]);
        let (head, tail) = (&self.jobs[first], &self.jobs[last]);
        let (sent_back, brought_forward) =
            (|| head.cost_at(end.time), || tail.cost_at(start.time + tail.processing_time));
        // The moved jobs' new cost, and the positions of the others, which all shift alike.
        let (moved, shifted, shift) = match step {
            _ if from == to => return Ok(Some(self.cost()).filter(|&cost| cost < limit)),
            Move::Swap(..) => (
                sent_back() + brought_forward(),
                first + 1..last,
                tail.processing_time - head.processing_time,
            ),
            Move::Insert(..) if from < to => {
                (sent_back(), first + 1..last + 1, -head.processing_time)
            }
            Move::Insert(..) => (brought_forward(), first..last, tail.processing_time),
        };
        let others = self.cost() - (end.cost - start.cost) + moved;
        // Cost is convex in time, so it changes by at least the shift times the tardy weight.
        let (low, high) = (self.before[shifted.start], self.before[shifted.end]);
        let least = (high.cost - low.cost)
            .saturating_add(shift.saturating_mul(high.tardy_weight - low.tardy_weight));
        if others + least.max(0) >= limit {
            return Ok(None);
        }
        // The move is paid for, so a clock that runs out here ends the run at the next one.
        let _ = search.charge(0, shifted.len());
        let ends = &self.before[shifted.start + 1..=shifted.end];
        let cost = others
            + self.jobs[shifted]
                .iter()
                .zip(ends)
                .map(|(job, end)| job.cost_at(end.time + shift))
                .sum::<Cost>();
        Ok((cost < limit).then_some(cost))
    }

    /// Makes `step`, for one evaluation unless it is the move that was priced last.
    pub fn apply(&mut self, step: Move, search: &mut Search<'_>) -> Result<(), Stop> {
        let (from, to) = step.positions();
        if self.paid.take() != Some(step) {
            search.charge(1, 1)?;
        }
        step.make(&mut self.sequence);
        step.make(&mut self.jobs);
        self.add_up(from.min(to), from.max(to));
        search.offer(self.sequence.iter().copied(), self.cost());
        search.charge(0, self.jobs.len() - from.min(to))
    }

    /// Brings the totals up to date after the positions `first` to `last` have changed.
    fn add_up(&mut self, first: usize, last: usize) {
        let (mut total, old) = (self.before[first], self.before[last + 1]);
        for (job, after) in self.jobs[first..=last].iter().zip(&mut self.before[first + 1..]) {
            total.time += job.processing_time;
            total.cost += job.cost_at(total.time);
            total.tardy_weight += job.weight * i64::from(total.time > job.due_date);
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
    use crate::strategies::{any_instance, config, permutation};
    use crate::{RunOptions, Solver, solve};

    struct Walk;

    impl Solver for Walk {
        fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
            let instance = search.instance();
            let mut schedule =
                Schedule::new(permutation(instance.job_count(), search.rng()), search)?;
            for _ in 0..100 {
                let (step, mut plain) = (
                    Move::random(instance.job_count(), search.rng()),
                    schedule.sequence().to_vec(),
                );
                match step {
                    Move::Swap(first, second) => plain.swap(first, second),
                    Move::Insert(from, to) => {
                        let job = plain.remove(from);
                        plain.insert(to, job);
                    }
                }
                let cost = instance.cost(&plain).unwrap();
                assert_eq!(schedule.price(step, search)?, cost);
                assert_eq!(schedule.price_below(step, cost, search)?, None);
                assert_eq!(schedule.price_below(step, cost + 1, search)?, Some(cost));
                schedule.apply(step, search)?;
                assert_eq!((schedule.sequence(), schedule.cost()), (&plain[..], cost));
            }
            schedule.apply(Move::Swap(0, 0), search)
        }
    }

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn moves_cost_what_the_plain_function_says_and_each_is_paid_once(instance in any_instance(1..40), seed: u64) {
            let solution = solve(&Walk, &instance, &RunOptions::seeded(seed)).unwrap();
            prop_assert_eq!((solution.evaluations, solution.uncounted), (302, 100));
        }
    }
}
