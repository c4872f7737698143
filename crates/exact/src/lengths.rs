//! How costs become the lengths of paths, in fixed point.

use smtwt_core::{Cost, Job};

/// No path of a network is longer than this, so sums are exact in an `f64` and a label has room for a rank.
/// A path of a coarse grid can have twice the nodes, which an `f64` still holds.
const PATH_BITS: u32 = 48;
/// Finer multipliers gain nothing.
const MOST_FRACTION_BITS: u32 = 12;
/// Where paths may be longer, those of real sequences stay below this. A rounding then errs by at most 1/8.
const SEQUENCE_BITS: i32 = 50;

#[derive(Clone, Copy)]
pub(crate) struct Lengths {
    /// A unit of cost is 2 to this power long.
    exponent: i32,
    /// Multipliers stay within this of 0.
    pub(crate) multiplier_limit: i64,
    /// The most that rounding in an `f64` can add to the path of a real sequence. Rounding keeps
    /// order, so a shortest path exceeds no real sequence's by more. It is 0 where all is exact.
    pub(crate) margin: i64,
}

impl Lengths {
    pub(crate) fn new(jobs: &[Job], horizon: i64) -> Self {
        // No multiplier need exceed the job's own cost plus that of delaying all others.
        let weight: i128 = jobs.iter().map(|job| i128::from(job.weight)).sum();
        let worth =
            |job: &Job| i128::from(job.cost_at(horizon)) + i128::from(job.processing_time) * weight;
        let limit = jobs.iter().map(worth).max().unwrap_or(0).max(1);
        let shortest = jobs.iter().map(|job| job.processing_time).min().unwrap_or(1);
        // A path has at most `horizon / shortest` nodes, each within twice the limit of 0.
        let longest_path = limit.saturating_mul(2 * i128::from(horizon / shortest).max(1));
        if let Some(spare_bits) = PATH_BITS.checked_sub(longest_path.ilog2() + 1) {
            let exponent = spare_bits.min(MOST_FRACTION_BITS);
            return Self {
                exponent: exponent as i32,
                multiplier_limit: (limit as i64) << exponent,
                margin: 0,
            };
        }
        let largest = weight as f64 * horizon as f64 + jobs.len() as f64 * limit as f64;
        let bits = (largest.to_bits() >> 52) as i32 - 1022;
        // Each node takes at most nine roundings, and the margin allows for sixteen.
        let mut lengths = Self {
            exponent: SEQUENCE_BITS - bits,
            multiplier_limit: 0,
            margin: 2 * (jobs.len() as i64 + 2),
        };
        lengths.multiplier_limit = (limit as f64 * lengths.factor()) as i64;
        lengths
    }

    /// The length of a unit of cost.
    pub(crate) fn factor(&self) -> f64 {
        f64::from_bits(((1023 + self.exponent) as u64) << 52)
    }

    /// The same as a whole number, where there is no margin.
    #[inline(always)]
    pub(crate) fn scale(&self) -> i64 {
        1 << self.exponent.max(0)
    }

    /// Rounded up.
    pub(crate) fn of_cost(&self, cost: Cost) -> i64 {
        shifted_up(cost, self.exponent)
    }

    /// The least cost whose exact length is at least `length`.
    pub(crate) fn least_cost(&self, length: i64) -> Cost {
        shifted_up(length.max(0), -self.exponent)
    }
}

/// `value` times 2 to the `exponent`, rounded up.
fn shifted_up(value: i64, exponent: i32) -> i64 {
    let value = i128::from(value);
    let shifted = if exponent >= 0 { value << exponent.min(63) } else { -(-value >> -exponent) };
    shifted.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}
