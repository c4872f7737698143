//! A run's best cost against its evaluations, thinned to a size that can be stored for each run.

use std::time::Duration;

use crate::Cost;

/// An improvement of a run's best cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// How many evaluations had been made.
    pub evaluations: u64,
    /// The new best cost.
    pub cost: Cost,
}

impl Progress {
    /// The first checkpoint at or after `evaluations`. Checkpoints are the numbers with at most
    /// four significant binary digits: 1 to 16, 18, 20, ... 32, 36, ... A trace holds the last
    /// improvement before each, so it gives the best cost at every checkpoint exactly.
    pub fn checkpoint(evaluations: u64) -> u64 {
        let step = 1 << evaluations.max(1).ilog2().saturating_sub(3);
        evaluations.checked_next_multiple_of(step).unwrap_or(u64::MAX)
    }
}

pub(super) fn extend(trace: &mut Vec<Progress>, evaluations: u64, cost: Cost) {
    trace.pop_if(|last| Progress::checkpoint(last.evaluations) >= evaluations);
    trace.push(Progress { evaluations, cost });
}

/// The same, with checkpoints in microseconds. The first sequence is always kept.
pub(super) fn extend_timed(trace: &mut Vec<(Duration, Cost)>, time: Duration, cost: Cost) {
    let microseconds = |time: Duration| (time.as_nanos() as u64).div_ceil(1000);
    if trace.len() > 1 {
        trace.pop_if(|last| Progress::checkpoint(microseconds(last.0)) >= microseconds(time));
    }
    trace.push((time, cost));
}

#[test]
fn a_trace_is_exact_at_every_checkpoint_and_short() {
    let mut trace = Vec::new();
    (1..=100_000).for_each(|evaluations| extend(&mut trace, evaluations, -(evaluations as Cost)));
    let counts: Vec<u64> = trace.iter().map(|point| point.evaluations).collect();
    assert_eq!(counts[13..20], [14, 15, 16, 18, 20, 22, 24]);
    assert_eq!((counts.len(), counts.last()), (117, Some(&100_000)));
}
