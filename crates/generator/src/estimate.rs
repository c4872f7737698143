//! The RDD and TF that an instance's due dates suggest.

use smtwt_core::Instance;

/// The RDD and the TF under which such due dates are likeliest, each from 0 to 1. Due dates of
/// exactly 0 are taken for negative ones that were raised to it, as in OR-Library.
pub fn estimate_cell(instance: &Instance) -> (f64, f64) {
    let shares: Vec<f64> =
        instance.jobs().iter().map(|job| job.due_date as f64 / instance.horizon() as f64).collect();
    let count = shares.len() as f64;
    let zeros = shares.iter().filter(|&&share| share == 0.0).count() as f64;
    let earliest = shares.iter().copied().fold(f64::MAX, f64::min);
    let latest = shares.iter().copied().fold(f64::MIN, f64::max);
    // Uniform draws leave equal gaps, on average, between them and to either end.
    let (gap, low) = if earliest == 0.0 && zeros < count {
        (latest / (count - zeros), -zeros * latest / (count - zeros))
    } else {
        let gap = (latest - earliest) / (count - 1.0).max(1.0);
        (gap, earliest - gap)
    };
    let high = latest + gap;
    // No TF is above 1, so the range reaches no further below 0 than above.
    let low = if earliest == 0.0 { low.max(-high) } else { low };
    let rdd = high - low;
    let tf = 1.0 - (low + high) / 2.0;
    (rdd.clamp(0.0, 1.0), tf.clamp(0.0, 1.0))
}

#[test]
fn the_estimates_are_near_the_cell_of_every_instance_of_the_grid() {
    use crate::{DueDates, Recipe, Share};
    for (rdd, tf) in
        (1..=5).flat_map(|rdd| (1..=5).map(move |tf| (f64::from(rdd) / 5.0, f64::from(tf) / 5.0)))
    {
        let mut recipe =
            Recipe::new(500, Share::new(rdd).unwrap(), Share::new(tf).unwrap()).unwrap();
        recipe.due_dates = DueDates::Orlib;
        let found = estimate_cell(&recipe.generate(1));
        assert!(
            (found.0 - rdd).abs() < 0.1 && (found.1 - tf).abs() < 0.05,
            "{found:?} for {rdd}, {tf}"
        );
    }
}
