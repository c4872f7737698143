//! Multipliers in fixed point, and the bound that they prove.
//!
//! The unit of time from t to t + 1 has a multiplier that falls evenly between knots, and never rises.

use std::ops::RangeInclusive;

use crate::{Cost, Job, Search, Stop};

/// Finer multipliers gain nothing.
const MOST_FRACTION_BITS: u32 = 56;
/// The horizon times the highest multiplier stays below this, so no sum overflows.
const MOST_PENALTY: f64 = (1u128 << 118) as f64;

#[derive(Clone, Copy, Debug)]
struct Knot {
    time: i64,
    multiplier: i128,
    /// By how much the multiplier falls in each unit of time until the next knot.
    fall: i128,
    /// The sum of the multipliers of all time before it.
    penalty: i128,
}

#[derive(Clone, Debug)]
pub(super) struct Multipliers {
    /// From time 0 to the horizon.
    knots: Vec<Knot>,
    fraction_bits: u32,
}

impl Multipliers {
    /// Rounds `wanted`, which are times and multipliers. Times out of order or out of range are dropped.
    /// A multiplier that is not finite, or is below the next, takes the next one's value.
    pub(super) fn new(horizon: i64, wanted: &[(i64, f64)]) -> Self {
        let mut points = vec![(horizon, 0.0)];
        for &(time, multiplier) in wanted.iter().rev().chain(&[(0, 0.0)]) {
            let (later, lower) = points[points.len() - 1];
            if (0..later).contains(&time) {
                let multiplier =
                    if multiplier.is_finite() && multiplier > lower { multiplier } else { lower };
                points.push((time, multiplier));
            }
        }
        let room = MOST_PENALTY / (points[points.len() - 1].1 * horizon as f64);
        let fraction_bits = (room as u64).max(1).ilog2().min(MOST_FRACTION_BITS);
        let scale = room.min((1u64 << fraction_bits) as f64);
        let mut knots = vec![Knot { time: horizon, multiplier: 0, fall: 0, penalty: 0 }];
        let mut multiplier = 0;
        for pair in points.windows(2) {
            let (end, at_end) = pair[0];
            let (start, at_start) = pair[1];
            let length = end - start;
            let fall = ((at_start - at_end) * scale / length as f64) as i128;
            multiplier += fall * i128::from(length);
            knots.push(Knot { time: start, multiplier, fall, penalty: 0 });
        }
        knots.reverse();
        for index in 1..knots.len() {
            knots[index].penalty = knots[index - 1].penalty_until(knots[index].time);
        }
        Self { knots, fraction_bits }
    }

    fn index_at(&self, time: i64) -> usize {
        self.knots.partition_point(|knot| knot.time <= time) - 1
    }

    fn multiplier(&self, time: i64) -> i128 {
        let knot = &self.knots[self.index_at(time)];
        knot.multiplier - knot.fall * i128::from(time - knot.time)
    }

    fn penalty_until(&self, time: i64) -> i128 {
        self.knots[self.index_at(time)].penalty_until(time)
    }

    /// The cost of `job` plus its penalty, if it ends at `end`.
    pub(super) fn penalised_cost(&self, job: &Job, end: i64) -> i128 {
        (i128::from(job.cost_at(end)) << self.fraction_bits) + self.penalty_until(end)
            - self.penalty_until(end - job.processing_time)
    }

    /// A lower bound on the penalised cost. It takes `multiplier`, which is that at `end`, for all of
    /// the job's time, as no earlier one is lower.
    #[inline]
    fn floor(&self, job: &Job, end: i64, multiplier: i128) -> i128 {
        (i128::from(job.cost_at(end)) << self.fraction_bits)
            + multiplier * i128::from(job.processing_time)
    }

    /// The least penalised cost for an end from `first` to `last`, with no knot or due date between.
    fn least_between(&self, job: &Job, mut first: i64, last: i64) -> i128 {
        let rises = |end: i64| {
            (i128::from(job.weight) << self.fraction_bits) + self.multiplier(end)
                >= self.multiplier(end - job.processing_time)
        };
        let mut least = self.penalised_cost(job, first);
        while first < last {
            // Until the job's start meets a knot the penalised cost is a parabola.
            let next_knot = &self.knots[self.index_at(first - job.processing_time) + 1];
            let next = last.min(next_knot.time.saturating_add(job.processing_time));
            let mut falling = first;
            let mut rising = next - 1;
            if !rises(falling) && rises(rising) {
                while rising - falling > 1 {
                    let middle = falling + (rising - falling) / 2;
                    if rises(middle) {
                        rising = middle;
                    } else {
                        falling = middle;
                    }
                }
                least = least.min(self.penalised_cost(job, rising));
            }
            least = least.min(self.penalised_cost(job, next));
            first = next;
        }
        least
    }

    /// The least penalised cost of `job`. After `most_tries` pieces between knots have been searched, the
    /// floor stands in for the others, so the result may be lower. `floors` is scratch space.
    pub(super) fn least_penalised_cost(
        &self,
        job: &Job,
        most_tries: usize,
        floors: &mut Vec<(i64, i128)>,
    ) -> i128 {
        // Multipliers never rise, so a job gains nothing by ending before it is due. The floor
        // under its penalised cost is linear between knots.
        let first = job.due_date.max(job.processing_time);
        let floor = |end: i64, multiplier: i128| (end, self.floor(job, end, multiplier));
        floors.clear();
        floors.push(floor(first, self.multiplier(first)));
        floors.extend(
            self.knots[self.index_at(first) + 1..]
                .iter()
                .map(|knot| floor(knot.time, knot.multiplier)),
        );
        let likeliest_end =
            floors.iter().min_by_key(|floor| floor.1).map_or(first, |floor| floor.0);
        let mut least = self.penalised_cost(job, likeliest_end);
        let mut tries = 0;
        for pair in floors.windows(2) {
            let floor = pair[0].1.min(pair[1].1);
            if floor < least {
                tries += 1;
                let on_piece = if tries > most_tries {
                    floor
                } else {
                    self.least_between(job, pair[0].0, pair[1].0)
                };
                least = least.min(on_piece);
            }
        }
        least
    }

    /// `jobs` fill the horizon and are due before it.
    pub(super) fn dual_bound(
        self,
        jobs: &[Job],
        search: &mut Search<'_>,
    ) -> Result<DualBound, Stop> {
        let most_tries = (2_000_000 / jobs.len()).max(24);
        let mut floors = Vec::new();
        let mut least_costs = Vec::with_capacity(jobs.len());
        for job in jobs {
            search.charge(0, 4 * self.knots.len())?;
            least_costs.push(self.least_penalised_cost(job, most_tries, &mut floors));
        }
        let horizon_penalty = self.knots[self.knots.len() - 1].penalty;
        let total = least_costs.iter().sum::<i128>() - horizon_penalty;
        Ok(DualBound { multipliers: self, least_costs, total })
    }
}

/// The bound that some multipliers prove, with each job's term of it.
#[derive(Clone, Debug)]
pub(super) struct DualBound {
    multipliers: Multipliers,
    least_costs: Vec<i128>,
    /// Their sum, less that of all multipliers.
    total: i128,
}

impl DualBound {
    /// Costs are whole numbers, so it is rounded up.
    pub(super) fn bound(&self) -> Cost {
        -(-self.total.max(0) >> self.multipliers.fraction_bits) as Cost
    }

    pub(super) fn least_penalised_cost(&self, index: usize) -> f64 {
        self.least_costs[index] as f64 / (1u64 << self.multipliers.fraction_bits) as f64
    }

    /// When `job`, at `index`, can end in a sequence that costs less than `cost`. If its penalised
    /// cost is x above its least, the sequence costs at least x more than the bound.
    pub(super) fn window(&self, index: usize, job: &Job, cost: Cost) -> RangeInclusive<i64> {
        let Multipliers { knots, fraction_bits } = &self.multipliers;
        let limit = self.least_costs[index] + (i128::from(cost - 1) << fraction_bits) - self.total;
        // Between two knots the floor falls until the job is due, and is linear from there on.
        let may_end = |pair: &&[Knot]| {
            let start = pair[0];
            let end = pair[1];
            let due = job.due_date.clamp(start.time, end.time);
            let multiplier_when_due = start.multiplier - start.fall * i128::from(due - start.time);
            let when_due = self.multipliers.floor(job, due, multiplier_when_due);
            let at_end = self.multipliers.floor(job, end.time, end.multiplier);
            when_due.min(at_end) <= limit
        };
        let first = knots.windows(2).find(may_end);
        let last = knots.windows(2).rfind(may_end);
        first.map_or(1, |pair| pair[0].time)..=last.map_or(0, |pair| pair[1].time)
    }
}

impl Knot {
    fn penalty_until(&self, time: i64) -> i128 {
        let length = i128::from(time - self.time);
        self.penalty + self.multiplier * length - self.fall * (length * (length - 1) / 2)
    }
}
