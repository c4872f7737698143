//! The series that algorithms record themselves, averaged over runs.

use std::collections::BTreeMap;

/// By a number of evaluations, the sum of the runs' values there and their count.
pub(crate) type Sums = BTreeMap<u64, (f64, u32)>;

/// Each series' mean for each algorithm.
#[derive(Clone, Debug, Default)]
pub struct OwnSeries(pub(crate) BTreeMap<String, BTreeMap<usize, Sums>>);

/// The next number above `evaluations` with at most four significant binary digits. A run keeps its
/// last value before each.
fn next_checkpoint(evaluations: u64) -> Option<u64> {
    let next = evaluations.checked_add(1)?;
    next.checked_next_multiple_of(1 << next.ilog2().saturating_sub(3))
}

impl OwnSeries {
    /// Adds one run's `points`: evaluations, rising, and values.
    pub fn add(&mut self, name: &str, algorithm: usize, points: &[(u64, f64)]) {
        let sums = self.0.entry(name.into()).or_default().entry(algorithm).or_default();
        let Some((first, last)) = points.first().zip(points.last()) else { return };
        let mut checkpoint = next_checkpoint(first.0.saturating_sub(1));
        while let Some(at) = checkpoint {
            let latest = points.partition_point(|point| point.0 <= at) - 1;
            let (sum, count) = sums.entry(at).or_default();
            *sum += points[latest].1;
            *count += 1;
            if at >= last.0 {
                break;
            }
            checkpoint = next_checkpoint(at);
        }
    }
}

#[test]
fn a_mean_is_over_the_runs_that_have_begun_and_not_ended() {
    let mut series = OwnSeries::default();
    series.add("x", 0, &[(15, 1.0), (19, 3.0)]);
    series.add("x", 0, &[(16, 10.0), (22, 20.0)]);
    let sums: Vec<_> = series.0["x"][&0].iter().map(|(&at, &sum)| (at, sum)).collect();
    assert_eq!(
        sums,
        [(15, (1.0, 1)), (16, (11.0, 2)), (18, (11.0, 2)), (20, (13.0, 2)), (22, (20.0, 1))]
    );
}
