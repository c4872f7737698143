//! The three ways to draw due dates.

use serde::{Deserialize, Serialize};
use smtwt_core::Rng;

use crate::{RecipeError, Share};

/// How a due date is drawn from `P(1 - TF - RDD/2)` to `P(1 - TF + RDD/2)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DueDates {
    /// Uniformly, with the range cut off below 1, as the paper says.
    #[default]
    Uniform,
    /// Uniformly, with negative dates then raised to 0, as in OR-Library.
    Orlib,
    /// From the range of `Uniform` by C's `rand() % range` with a `RAND_MAX` of 32767.
    Rand15,
}

impl DueDates {
    /// Every mode.
    pub const ALL: &[Self] = &[Self::Uniform, Self::Orlib, Self::Rand15];

    /// The name that users type.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Orlib => "orlib",
            Self::Rand15 => "rand15",
        }
    }

    pub(crate) fn draw(self, (low, high): (i64, i64), rng: &mut Rng) -> i64 {
        let positive_low = low.max(1);
        let positive_high = high.max(1);
        match self {
            Self::Uniform => rng.between(positive_low, positive_high),
            Self::Orlib => rng.between(low, high).max(0),
            Self::Rand15 => {
                positive_low + rng.between(0, 32_767) % (positive_high - positive_low + 1)
            }
        }
    }
}

impl std::str::FromStr for DueDates {
    type Err = RecipeError;

    fn from_str(name: &str) -> Result<Self, RecipeError> {
        Self::ALL
            .iter()
            .copied()
            .find(|mode| mode.name() == name)
            .ok_or_else(|| RecipeError::DueDates(name.into()))
    }
}

/// The unclipped range, in integers so that no float error moves a bound. Halves round away from 0.
pub(crate) fn range(horizon: i64, rdd: Share, tf: Share) -> (i64, i64) {
    let bound = |half_range: i64| {
        let doubled =
            i128::from(horizon) * i128::from(2 * (Share::WHOLE - tf.millionths()) + half_range);
        ((doubled + doubled.signum() * i128::from(Share::WHOLE)) / i128::from(2 * Share::WHOLE))
            as i64
    };
    (bound(-rdd.millionths()), bound(rdd.millionths()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_that_fall_on_a_half_are_exact() {
        let range =
            |horizon, rdd, tf| range(horizon, Share::new(rdd).unwrap(), Share::new(tf).unwrap());
        // In floats, 2505 * (1 - 0.8 - 0.2 / 2) is 250.49999999999989.
        assert_eq!(range(2505, 0.2, 0.8), (251, 752));
        assert_eq!(range(2505, 0.2, 1.0), (-251, 251));
        assert_eq!(range(1000, 0.4, 0.8), (0, 400));
    }

    #[test]
    fn the_modes_differ_where_the_range_is_negative_or_wide() {
        let share = |mode: DueDates, range, counts: fn(i64) -> bool| {
            let mut rng = Rng::new(1);
            (0..20_000).filter(|_| counts(mode.draw(range, &mut rng))).count() as f64 / 20_000.0
        };
        assert_eq!(share(DueDates::Uniform, (-500, 500), |date| (1..=500).contains(&date)), 1.0);
        assert!((share(DueDates::Orlib, (-500, 500), |date| date == 0) - 0.5).abs() < 0.02);
        // 32,768 values wrap around 20,000, so the first 12,768 dates come up twice as often.
        assert!((share(DueDates::Rand15, (1, 20_000), |date| date <= 12_768) - 0.779).abs() < 0.02);
        assert_eq!(share(DueDates::Rand15, (0, 0), |date| date == 1), 1.0);
    }
}
