//! What setups and release dates mean for the choice of a scale.

use super::{Kind, Values, cost_ceiling, finest_units, usual, with_time_decimals};
use crate::read::timing::Timing;
use crate::{Decimal, Units};

/// All is 0 for a plain instance.
#[derive(Clone, Copy)]
pub(super) struct Delays {
    /// The most that they add to a schedule's length.
    pub(super) total: f64,
    /// The value with the most decimals.
    pub(super) finest: Decimal,
    /// The most decimals, once those that do not end are cut at six.
    pub(super) usual_decimals: u32,
}

impl Delays {
    pub(super) fn of(timing: &Timing) -> Self {
        let finest = timing.values().max_by_key(|value| value.decimals());
        let usual_decimals = timing.values().map(|value| usual::cut(value).decimals()).max();
        Self {
            total: timing.longest_delay(),
            finest: finest.unwrap_or(Decimal::ZERO),
            usual_decimals: usual_decimals.unwrap_or(0),
        }
    }

    pub(super) fn are_none(self) -> bool {
        self.total == 0.0
    }

    pub(super) fn finest_units(self, jobs: &[Values]) -> Units {
        with_time_decimals(finest_units(jobs), Some(self.finest.decimals()))
    }

    /// What no schedule's cost exceeds.
    pub(super) fn cost_ceiling(self, jobs: &[Values]) -> f64 {
        cost_ceiling(jobs) + Kind::Weight.sum(jobs) * self.total
    }
}

/// The values that a spreadsheet's floats stood for, beside jobs that take `horizon` in all.
pub(super) fn without_noise(timing: &Timing, horizon: f64) -> Timing {
    let mut denoised = timing.clone();
    for value in denoised.values_mut() {
        let is_zero = value.is_negative() || value.is_noise_beside(horizon);
        *value = if is_zero { Decimal::ZERO } else { value.denoised() };
    }
    denoised
}
