//! Prices in whole numbers, and the bound that they prove.
//!
//! The unit of time from t to t + 1 has a price that falls evenly between knots, and never rises.

use std::ops::RangeInclusive;

use crate::{Cost, Job, Search, Stop};

/// Finer prices gain nothing.
const MOST_FRACTION_BITS: u32 = 56;
/// The rent of the whole horizon at the highest price stays below this, so no sum overflows.
const MOST_RENT: f64 = (1u128 << 118) as f64;

#[derive(Clone, Copy, Debug)]
struct Knot {
    time: i64,
    price: i128,
    /// By how much the price falls in each unit of time until the next knot.
    fall: i128,
    /// Of all time before it.
    rent: i128,
}

#[derive(Clone, Debug)]
pub(super) struct Tariff {
    /// From time 0 to the horizon.
    knots: Vec<Knot>,
    fraction_bits: u32,
}

impl Tariff {
    /// Follows `wanted`, which are times and prices, as far as they make sense.
    pub(super) fn new(horizon: i64, wanted: &[(i64, f64)]) -> Self {
        let mut points = vec![(horizon, 0.0)];
        for &(time, price) in wanted.iter().rev().chain(&[(0, 0.0)]) {
            let (later, lower) = points[points.len() - 1];
            if (0..later).contains(&time) {
                let price = if price.is_finite() && price > lower { price } else { lower };
                points.push((time, price));
            }
        }
        let room = MOST_RENT / (points[points.len() - 1].1 * horizon as f64);
        let fraction_bits = (room as u64).max(1).ilog2().min(MOST_FRACTION_BITS);
        let scale = room.min((1u64 << fraction_bits) as f64);
        let mut knots = vec![Knot { time: horizon, price: 0, fall: 0, rent: 0 }];
        let mut price = 0;
        for pair in points.windows(2) {
            let (end, at_end) = pair[0];
            let (start, at_start) = pair[1];
            let length = end - start;
            let fall = ((at_start - at_end) * scale / length as f64) as i128;
            price += fall * i128::from(length);
            knots.push(Knot { time: start, price, fall, rent: 0 });
        }
        knots.reverse();
        for index in 1..knots.len() {
            knots[index].rent = knots[index - 1].rent_until(knots[index].time);
        }
        Self { knots, fraction_bits }
    }

    fn index_at(&self, time: i64) -> usize {
        self.knots.partition_point(|knot| knot.time <= time) - 1
    }

    fn price(&self, time: i64) -> i128 {
        let knot = &self.knots[self.index_at(time)];
        knot.price - knot.fall * i128::from(time - knot.time)
    }

    fn rent_until(&self, time: i64) -> i128 {
        self.knots[self.index_at(time)].rent_until(time)
    }

    /// What `job` pays in cost and rent if it ends at `end`.
    pub(super) fn charge(&self, job: &Job, end: i64) -> i128 {
        (i128::from(job.cost_at(end)) << self.fraction_bits) + self.rent_until(end)
            - self.rent_until(end - job.processing_time)
    }

    /// A lower bound on [`charge`](Self::charge), given the `price` at `end`: none before it is lower.
    #[inline]
    fn floor(&self, job: &Job, end: i64, price: i128) -> i128 {
        (i128::from(job.cost_at(end)) << self.fraction_bits)
            + price * i128::from(job.processing_time)
    }

    /// The least charge for an end from `first` to `last`, which have no knot or due date between.
    fn least_between(&self, job: &Job, mut first: i64, last: i64) -> i128 {
        let rises = |end: i64| {
            (i128::from(job.weight) << self.fraction_bits) + self.price(end)
                >= self.price(end - job.processing_time)
        };
        let mut least = self.charge(job, first);
        while first < last {
            // Until the job's start meets a knot the charge is a parabola.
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
                least = least.min(self.charge(job, rising));
            }
            least = least.min(self.charge(job, next));
            first = next;
        }
        least
    }

    /// The least charge of `job`, or less if over `most_tries` stretches come near it.
    pub(super) fn least_charge(
        &self,
        job: &Job,
        most_tries: usize,
        floors: &mut Vec<(i64, i128)>,
    ) -> i128 {
        // Rent never rises, so a job gains nothing by ending before it is due. It pays at least
        // the price at its end throughout, and that floor is linear between knots.
        let first = job.due_date.max(job.processing_time);
        let floor = |end: i64, price: i128| (end, self.floor(job, end, price));
        floors.clear();
        floors.push(floor(first, self.price(first)));
        floors.extend(
            self.knots[self.index_at(first) + 1..].iter().map(|knot| floor(knot.time, knot.price)),
        );
        let likeliest_end =
            floors.iter().min_by_key(|floor| floor.1).map_or(first, |floor| floor.0);
        let mut least = self.charge(job, likeliest_end);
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
    pub(super) fn bill(self, jobs: &[Job], search: &mut Search<'_>) -> Result<Bill, Stop> {
        let most_tries = (2_000_000 / jobs.len()).max(24);
        let mut floors = Vec::new();
        let mut charges = Vec::with_capacity(jobs.len());
        for job in jobs {
            search.charge(0, 4 * self.knots.len())?;
            charges.push(self.least_charge(job, most_tries, &mut floors));
        }
        let horizon_rent = self.knots[self.knots.len() - 1].rent;
        let total = charges.iter().sum::<i128>() - horizon_rent;
        Ok(Bill { tariff: self, charges, total })
    }
}

/// What each job pays at least under a tariff.
#[derive(Clone, Debug)]
pub(super) struct Bill {
    tariff: Tariff,
    charges: Vec<i128>,
    /// Their sum, less the rent of the horizon.
    total: i128,
}

impl Bill {
    /// Costs are whole numbers, so it is rounded up.
    pub(super) fn bound(&self) -> Cost {
        -(-self.total.max(0) >> self.tariff.fraction_bits) as Cost
    }

    pub(super) fn worth(&self, index: usize) -> f64 {
        self.charges[index] as f64 / (1u64 << self.tariff.fraction_bits) as f64
    }

    /// When `job`, at `index`, can end in a sequence that costs less than `cost`. What it pays above
    /// its least adds to the bound.
    pub(super) fn window(&self, index: usize, job: &Job, cost: Cost) -> RangeInclusive<i64> {
        let Tariff { knots, fraction_bits } = &self.tariff;
        let limit = self.charges[index] + (i128::from(cost - 1) << fraction_bits) - self.total;
        // The floor under its charge falls until it is due, and is linear from there to the next knot.
        let may_end = |pair: &&[Knot]| {
            let start = pair[0];
            let end = pair[1];
            let due = job.due_date.clamp(start.time, end.time);
            let price_when_due = start.price - start.fall * i128::from(due - start.time);
            let when_due = self.tariff.floor(job, due, price_when_due);
            let at_end = self.tariff.floor(job, end.time, end.price);
            when_due.min(at_end) <= limit
        };
        let first = knots.windows(2).find(may_end);
        let last = knots.windows(2).rfind(may_end);
        first.map_or(1, |pair| pair[0].time)..=last.map_or(0, |pair| pair[1].time)
    }
}

impl Knot {
    fn rent_until(&self, time: i64) -> i128 {
        let length = i128::from(time - self.time);
        self.rent + self.price * length - self.fall * (length * (length - 1) / 2)
    }
}
