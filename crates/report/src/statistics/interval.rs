//! A confidence interval for a mean of skewed differences.

use std::f64::consts::FRAC_PI_2;

use super::likelihood::plausible_lower_end;
use super::{ALPHA, bisect};

/// With fewer values no method comes near its level on differences between algorithms.
pub(crate) const FEWEST_FOR_INTERVAL: usize = 10;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub(crate) ends: [f64; 2],
    /// Whether an end was drawn in to what the sample supports.
    is_limited: bool,
}

impl Interval {
    /// The interval of the same values with their signs changed.
    pub(crate) fn negated(self) -> Self {
        let [low, high] = self.ends;
        Self { ends: [-high, -low], ..self }
    }

    /// The name in `ci_method`.
    pub(crate) fn method(self) -> &'static str {
        if self.is_limited { "student-hall-limited" } else { "student-hall" }
    }
}

/// Intervals for samples of one size. Each spans both Student's interval and Hall's (1992),
/// which corrects it for skewness. Heavy tails make the spread uncertain, so the degrees of
/// freedom are half the sample's size.
///
/// Both go by the deviation, so a few huge values on one side push out the other end too, even past
/// all the values. On that short side the end is limited by empirical likelihood. The long side,
/// where the sample says least about the tail, is limited only by the most extreme value.
pub(crate) struct Intervals {
    quantile: f64,
}

impl Intervals {
    pub(crate) fn for_size(size: usize) -> Option<Self> {
        (size >= FEWEST_FOR_INTERVAL).then(|| Self { quantile: student_quantile(size / 2) })
    }

    pub(crate) fn of(&self, values: &[f64]) -> Interval {
        let size = values.len() as f64;
        let mean = values.iter().sum::<f64>() / size;
        let moment = |power: usize| {
            values
                .iter()
                .map(|value| std::iter::repeat_n(value - mean, power).product::<f64>())
                .sum::<f64>()
        };
        let deviation = (moment(2) / (size - 1.0)).sqrt();
        let skewness =
            moment(3) * size / ((size - 1.0) * (size - 2.0)) / (deviation * deviation * deviation);
        let [lows, highs] = [self.quantile, -self.quantile].map(|quantile| {
            let student = quantile / size.sqrt();
            let hall = if skewness.abs() > 1e-6 {
                3.0 / skewness
                    * (libm::cbrt(1.0 + skewness * (student - skewness / (6.0 * size))) - 1.0)
            } else {
                student
            };
            [mean - deviation * student, mean - deviation * hall]
        });
        let wide = [lows[0].min(lows[1]), highs[0].max(highs[1])];
        let ends = if skewness < 0.0 {
            let negated: Vec<f64> = values.iter().map(|value| -value).collect();
            let [low, high] = limited(&negated, [-wide[1], -wide[0]]);
            [-high, -low]
        } else {
            limited(values, wide)
        };
        Interval { ends, is_limited: ends != wide }
    }
}

/// Limits an interval for `values` whose long tail is the upper one.
fn limited(values: &[f64], [low, high]: [f64; 2]) -> [f64; 2] {
    let most = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let low = plausible_lower_end(values, low);
    // The mean of equal values may be off by a rounding error.
    [low, high.min(most).max(low)]
}

/// The distance from 0 within which Student's t lies 95% of the time.
pub(crate) fn student_quantile(freedom: usize) -> f64 {
    bisect(1.0, 13.0, 52, |t| student_within(t, freedom.max(1)) < 1.0 - ALPHA)
}

/// The chance that Student's t lies within `t` of 0, by the finite series for whole `freedom`.
fn student_within(t: f64, freedom: usize) -> f64 {
    let angle = libm::atan(t / (freedom as f64).sqrt());
    let sine = libm::sin(angle);
    let cosine = libm::cos(angle);
    let is_odd = freedom % 2 == 1;
    let mut term = if is_odd { cosine } else { 1.0 };
    let mut sum = 0.0;
    for power in (freedom % 2..freedom - 1).step_by(2) {
        sum += term;
        term *= cosine * cosine * (power + 1) as f64 / (power + 2) as f64;
    }
    if is_odd { (angle + sine * sum) / FRAC_PI_2 } else { sine * sum }
}
