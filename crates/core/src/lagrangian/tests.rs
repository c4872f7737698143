//! The bound is held against the subset recurrence in `smtwt-exact`. These test its parts.

use super::Multipliers;
use crate::{Job, Rng};

#[test]
fn a_jobs_least_penalised_cost_is_that_of_a_scan_whatever_the_multipliers() {
    for seed in 0..5000 {
        let rng = &mut Rng::new(seed);
        let horizon = rng.between(1, 200);
        let height = [0.01, 10.0, 300.0, 1e40][rng.below(4)];
        let mut wanted: Vec<(i64, f64)> = (0..rng.below(20))
            .map(|_| (rng.between(-3, horizon + 3), height * rng.fraction()))
            .collect();
        wanted.sort_by_key(|knot| knot.0);
        wanted.iter_mut().for_each(|knot| {
            knot.1 =
                if rng.chance(0.02) { f64::NAN } else { knot.1 * (horizon - knot.0) as f64 / 20.0 }
        });
        let multipliers = Multipliers::new(horizon, &wanted);
        let longest = rng.between(1, horizon);
        let job =
            Job::new(rng.between(1, longest), rng.between(1, 300), rng.between(-10, horizon - 1));
        let least =
            (job.processing_time..=horizon).map(|end| multipliers.penalised_cost(&job, end)).min();
        assert_eq!(
            Some(multipliers.least_penalised_cost(&job, usize::MAX, &mut Vec::new())),
            least,
            "seed {seed}"
        );
        assert!(
            Some(multipliers.least_penalised_cost(&job, 0, &mut Vec::new())) <= least,
            "seed {seed}"
        );
    }
}
