//! Paired tests, intervals and ranks. All functions of reals come from `libm`, so that unrounded
//! p-values are the same on every platform.

mod friedman;
mod interval;
mod likelihood;
#[cfg(test)]
mod tests;
mod wilcoxon;

pub(crate) use friedman::Friedman;
pub(crate) use interval::{FEWEST_FOR_INTERVAL, Interval, Intervals, student_quantile};
pub(crate) use wilcoxon::{SignedRank, fewest_for_significance, holm};

/// The level at which a difference is called significant.
pub(crate) const ALPHA: f64 = 0.05;

/// Ranks from 1 with ties averaged, and the sum of t^3 - t over the groups of t ties.
fn ranks(values: &[f64]) -> (Vec<f64>, f64) {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let mut ranks = vec![0.0; values.len()];
    let mut ties = 0.0;
    let mut before = 0.0;
    for group in order.chunk_by(|&a, &b| values[a] == values[b]) {
        let size = group.len() as f64;
        for &index in group {
            ranks[index] = before + (size + 1.0) / 2.0;
        }
        ties += size * size * size - size;
        before += size;
    }
    (ranks, ties)
}

/// The value below which `share` of the `sorted` ones lie, interpolating between neighbours.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> f64 {
    let at = share * (sorted.len() - 1) as f64;
    let below = sorted[at.floor() as usize];
    let above = sorted[at.ceil() as usize];
    below + (above - below) * at.fract()
}

/// Halves the range so many times around the point where `is_too_low` turns false, and returns
/// its upper end.
fn bisect(mut low: f64, mut high: f64, steps: usize, is_too_low: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..steps {
        let middle = (low + high) / 2.0;
        if is_too_low(middle) {
            low = middle;
        } else {
            high = middle;
        }
    }
    high
}

fn normal_tail(z: f64) -> f64 {
    libm::erfc(z / std::f64::consts::SQRT_2) / 2.0
}
