//! An algorithm under its label.

use smtwt_report::GridPoint;

use crate::methods::Method;

pub(crate) struct ListedAlgorithm {
    pub(crate) label: String,
    pub(crate) method: Method,
    /// On each instance, unless its runs are recorded.
    pub(crate) runs: u64,
    /// Whether it only supplies the references. Such an algorithm comes last.
    pub(crate) supplies_references: bool,
    pub(crate) grid_point: Option<GridPoint>,
}

impl ListedAlgorithm {
    pub(crate) fn runs_on(&self, instance: &str) -> u64 {
        if let Method::Recorded(recorded) = &self.method {
            recorded.runs(instance).len() as u64
        } else {
            self.runs
        }
    }
}
