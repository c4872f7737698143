//! A paired percentile bootstrap over instances.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::{ALPHA, quantile};

const RESAMPLES: usize = 2000;

/// Each algorithm's mean in each resample. All pairs share the resamples, so the cost grows with
/// the algorithms and not the pairs, and adding an algorithm moves no other interval.
pub(crate) struct Bootstrap(Vec<Vec<f64>>);

impl Bootstrap {
    /// `columns` hold one value for each instance.
    pub(crate) fn new(columns: &[Vec<f64>], seed: u64) -> Self {
        let (mut rng, count) = (Pcg64Mcg::seed_from_u64(seed), columns[0].len() as u32);
        let (mut means, mut drawn) =
            (vec![Vec::with_capacity(RESAMPLES); columns.len()], vec![0; count as usize]);
        for _ in 0..RESAMPLES {
            drawn.fill_with(|| rng.random_range(0..count));
            for (means, column) in means.iter_mut().zip(columns) {
                means.push(
                    drawn.iter().map(|&instance| column[instance as usize]).sum::<f64>()
                        / f64::from(count),
                );
            }
        }
        Self(means)
    }

    /// The 95% interval of the mean of column `a` less column `b`.
    pub(crate) fn interval(&self, a: usize, b: usize) -> [f64; 2] {
        let mut differences: Vec<f64> =
            self.0[a].iter().zip(&self.0[b]).map(|(a, b)| a - b).collect();
        differences.sort_unstable_by(f64::total_cmp);
        [ALPHA / 2.0, 1.0 - ALPHA / 2.0].map(|share| quantile(&differences, share))
    }
}
