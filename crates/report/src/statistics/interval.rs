//! A confidence interval for a mean of skewed differences.

use std::f64::consts::FRAC_PI_2;

use super::ALPHA;

/// With fewer values no method comes near its level on differences between algorithms.
pub(crate) const FEWEST_FOR_INTERVAL: usize = 10;

/// Intervals for samples of one size. Each spans both Student's interval and Hall's (1992),
/// which corrects it for skewness. Heavy tails make the spread uncertain, so the degrees of
/// freedom are half the sample's size.
pub(crate) struct Intervals {
    quantile: f64,
}

impl Intervals {
    pub(crate) fn for_size(size: usize) -> Option<Self> {
        (size >= FEWEST_FOR_INTERVAL).then(|| Self { quantile: student_quantile(size / 2) })
    }

    pub(crate) fn of(&self, values: &[f64]) -> [f64; 2] {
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
        let ends = [self.quantile, -self.quantile].map(|quantile| {
            let student = quantile / size.sqrt();
            let hall = match skewness.abs() > 1e-6 {
                true => {
                    3.0 / skewness
                        * (libm::cbrt(1.0 + skewness * (student - skewness / (6.0 * size))) - 1.0)
                }
                false => student,
            };
            [mean - deviation * student, mean - deviation * hall]
        });
        [ends[0][0].min(ends[0][1]), ends[1][0].max(ends[1][1])]
    }
}

/// The distance from 0 within which Student's t lies 95% of the time.
pub(crate) fn student_quantile(freedom: usize) -> f64 {
    let halve =
        |(low, high): (f64, f64), _| match student_within((low + high) / 2.0, freedom.max(1))
            < 1.0 - ALPHA
        {
            true => ((low + high) / 2.0, high),
            false => (low, (low + high) / 2.0),
        };
    (0..52).fold((1.0, 13.0), halve).1
}

/// The chance that Student's t lies within `t` of 0, by the finite series for whole `freedom`.
fn student_within(t: f64, freedom: usize) -> f64 {
    let angle = libm::atan(t / (freedom as f64).sqrt());
    let (sine, cosine, is_odd) = (libm::sin(angle), libm::cos(angle), freedom % 2 == 1);
    let (mut term, mut sum) = (if is_odd { cosine } else { 1.0 }, 0.0);
    for power in (freedom % 2..freedom - 1).step_by(2) {
        sum += term;
        term *= cosine * cosine * (power + 1) as f64 / (power + 2) as f64;
    }
    if is_odd { (angle + sine * sum) / FRAC_PI_2 } else { sine * sum }
}
