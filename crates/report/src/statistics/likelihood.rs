//! Owen's (1988) empirical likelihood: the means that a sample can have once it is reweighted.

/// A weighting is plausible up to this -2 log likelihood ratio: the 99.9% point of chi-squared with
/// one degree of freedom. It is so far out that ruling out the rest costs almost no coverage.
const MOST_DEVIANCE: f64 = 10.828;

/// `end` if a plausible weighting of `values` has a mean that low, and otherwise the lowest mean
/// that one has. The result is never below all the values.
pub(super) fn plausible_lower_end(values: &[f64], end: f64) -> f64 {
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    let range = values.iter().copied().fold(least, f64::max) - least;
    if range == 0.0 {
        return least;
    }
    // The likeliest weights for a lower mean fall as 1 / (value - pole), with a pole below all
    // values. This bisects the logarithm of its distance: the nearer, the lower and less likely.
    let mut too_near = -60.0;
    let mut plausible = 20.0;
    let mut lowest_mean = f64::INFINITY;
    for _ in 0..50 {
        let middle = (too_near + plausible) / 2.0;
        let distance = range * libm::exp(middle);
        let weights: Vec<f64> =
            values.iter().map(|value| 1.0 / (value - least + distance)).collect();
        let total: f64 = weights.iter().sum();
        let even = total / values.len() as f64;
        let deviance = -2.0 * weights.iter().map(|weight| libm::log(weight / even)).sum::<f64>();
        if deviance > MOST_DEVIANCE {
            too_near = middle;
            continue;
        }
        plausible = middle;
        let excess: f64 =
            weights.iter().zip(values).map(|(weight, value)| weight * (value - least)).sum();
        lowest_mean = least + excess / total;
        if lowest_mean <= end {
            return end;
        }
    }
    lowest_mean
}
