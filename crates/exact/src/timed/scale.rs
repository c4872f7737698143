//! The whole numbers in which the lengths of paths are added, so that no bound rests on rounding.

use smtwt_core::Cost;

use super::model::Model;

/// A cost, a multiplier or a sum of them, in the units of a [`Scale`].
pub(super) type Length = i32;

/// No cost below the upper bound is longer, and neither are all multipliers together.
pub(super) const MOST_LENGTH: Length = 1 << 27;
/// Lemma 11: two of these and the multipliers still add up without overflow.
pub(super) const NO_PATH: Length = 1 << 29;

/// Makes a length of a cost by a power of two, and rounds down.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    shift: i32,
}

impl Scale {
    /// The finest in which `upper` fits, and multipliers whose sizes add up to `multipliers`.
    pub(super) fn new(upper: Cost, multipliers: f64) -> Self {
        let magnitude = (upper as u128).max(multipliers as u128).max(1);
        Self { shift: MOST_LENGTH.ilog2() as i32 - 1 - magnitude.ilog2() as i32 }
    }

    /// Never above the true length.
    #[inline(always)]
    pub(super) fn length(self, cost: Cost) -> Length {
        let length = match self.shift {
            0.. => cost.min(NO_PATH.into()) << self.shift,
            _ => cost >> (-self.shift).min(63),
        };
        length.min(NO_PATH.into()) as Length
    }

    /// The highest bound that a plan can have if it costs less than `upper`.
    pub(super) fn cutoff(self, upper: Cost) -> Length {
        self.length(upper - 1)
    }

    /// The least cost of a plan that has this bound.
    pub(super) fn least_cost(self, bound: Length) -> Cost {
        let bound = bound.max(0) as u128;
        let cost = match self.shift {
            0.. => bound.div_ceil(1 << self.shift),
            _ => bound << -self.shift,
        };
        Cost::try_from(cost).unwrap_or(Cost::MAX)
    }

    /// The length of a cost of 1.
    pub(super) fn factor(self) -> f64 {
        libm::ldexp(1.0, self.shift)
    }
}

/// The Lagrangian multipliers: each visit to a job takes its multiplier off a path's length.
#[derive(Clone)]
pub(super) struct Multipliers {
    /// By job, with 0 for the start.
    pub(super) values: Vec<Length>,
    /// By job, what the bound adds back: its multiplier, but at most 0 if a plan may leave it out.
    pub(super) refunds: Vec<Length>,
    /// The sum of the refunds.
    pub(super) total: Length,
}

impl Multipliers {
    /// Any multipliers give a valid bound, so `lengths` may be rounded and shrunk to fit.
    pub(super) fn near(lengths: &[f64], model: &Model<'_>) -> Self {
        let size: f64 = lengths.iter().map(|length| length.abs()).sum();
        let shrinking = (f64::from(MOST_LENGTH - 1) / size).min(1.0);
        // The limit is kept in whole numbers, so that it holds even if a length is not a number.
        let mut room = MOST_LENGTH;
        let mut values = Vec::with_capacity(lengths.len() + 1);
        for length in lengths {
            let value = ((length * shrinking) as Length).clamp(-room, room);
            room -= value.abs();
            values.push(value);
        }
        let refund = |(job, &value): (usize, &Length)| {
            if model.is_optional(job) { value.min(0) } else { value }
        };
        let refunds: Vec<Length> = values.iter().enumerate().map(refund).collect();
        values.push(0);
        Self { values, total: refunds.iter().sum(), refunds }
    }
}
