//! When a run must stop.

use std::time::Duration;

/// Limits on a run; the first one reached stops it. The default has none.
///
/// ```
/// let mut budget = smtwt_core::Budget::default();
/// budget.evaluations = Some(50_000);
/// assert!(budget.limits_effort());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Budget {
    /// Never exceeded. A run always makes its first evaluation, so 0 acts as 1.
    pub evaluations: Option<u64>,
    /// Rounds of the solver's main loop, such as the GA's generations.
    pub rounds: Option<u64>,
    /// Wall-clock time, set-up included.
    pub time: Option<Duration>,
    /// Stop at this cost or below.
    pub target: Option<crate::Cost>,
}

impl Budget {
    /// Whether the run is sure to end. A target alone may never be reached.
    pub fn limits_effort(&self) -> bool {
        self.evaluations.is_some() || self.rounds.is_some() || self.time.is_some()
    }

    pub(crate) fn cap_evaluations(&self, wanted: f64) -> f64 {
        self.evaluations.map_or(wanted, |limit| wanted.min(limit as f64))
    }
}
