//! The Wilcoxon signed-rank test, and Holm's correction.

use super::{ALPHA, normal_tail, ranks};

/// Counting takes time in the cube of this.
const MOST_EXACT: usize = 100;

#[derive(Clone, Copy)]
pub(crate) struct SignedRank {
    /// Two-sided.
    pub(crate) p_value: f64,
    /// The rank-biserial correlation, from -1 to 1.
    pub(crate) effect_size: f64,
}

impl SignedRank {
    /// Zero differences are dropped. Exact for up to 100 others, tied or not; otherwise the
    /// tie-corrected normal approximation, with no continuity correction.
    pub(crate) fn test(differences: &[f64]) -> Self {
        let differences: Vec<f64> =
            differences.iter().copied().filter(|&difference| difference != 0.0).collect();
        if differences.is_empty() {
            return Self { p_value: 1.0, effect_size: 0.0 };
        }
        let sizes: Vec<f64> = differences.iter().map(|difference| difference.abs()).collect();
        let (ranks, ties) = ranks(&sizes);
        let positive: f64 =
            ranks.iter().zip(&differences).filter(|pair| *pair.1 > 0.0).map(|pair| pair.0).sum();
        let count = differences.len() as f64;
        let total = count * (count + 1.0) / 2.0;
        let smaller = positive.min(total - positive);
        let tail = if differences.len() <= MOST_EXACT {
            exact_tail(&ranks, smaller)
        } else {
            let variance = total * (2.0 * count + 1.0) / 12.0 - ties / 48.0;
            normal_tail((total / 2.0 - smaller) / variance.sqrt())
        };
        Self { p_value: (2.0 * tail).min(1.0), effect_size: (2.0 * positive - total) / total }
    }
}

/// The chance that a random subset of `ranks` sums to at most `sum`. Doubled, tied ranks are whole.
fn exact_tail(ranks: &[f64], sum: f64) -> f64 {
    let sum = (2.0 * sum) as usize;
    let mut subsets = vec![0u128; sum + 1];
    subsets[0] = 1;
    for rank in ranks.iter().map(|rank| (2.0 * rank) as usize) {
        for total in (rank..=sum).rev() {
            subsets[total] += subsets[total - rank];
        }
    }
    subsets.iter().sum::<u128>() as f64 / (1u128 << ranks.len()) as f64
}

/// The fewest differences with which one of `tests` tests can be significant, all having one sign.
pub(crate) fn fewest_for_significance(tests: usize) -> usize {
    (1..64).find(|&count| 2.0 * (tests as f64) < ALPHA * (1u64 << count) as f64).unwrap_or(64)
}

/// Each p-value adjusted for the whole family, in the order given.
pub(crate) fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut adjusted = vec![1.0; p_values.len()];
    let mut highest = 0.0f64;
    for (smaller, index) in order.into_iter().enumerate() {
        highest = highest.max(p_values[index] * (p_values.len() - smaller) as f64).min(1.0);
        adjusted[index] = highest;
    }
    adjusted
}
