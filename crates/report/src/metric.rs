//! What a comparison goes by.

use serde::{Deserialize, Serialize};

/// How one run is scored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Metric {
    /// %Imp: the percentage by which its cost is below the cheaper of EDD and WSPT.
    #[default]
    Improvement,
    /// The percentage by which its cost is above the reference. There is none where that is 0.
    Gap,
}

impl Metric {
    /// Every metric, under the name that experiment files use.
    pub const ALL: &[(&str, Self)] = &[("improvement", Self::Improvement), ("gap", Self::Gap)];

    pub(crate) fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Improvement => "%Imp",
            Self::Gap => "gap %",
        }
    }

    /// Turns a score into one of which more is better.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Improvement => 1.0,
            Self::Gap => -1.0,
        }
    }

    pub(crate) fn decimals(self) -> usize {
        match self {
            Self::Improvement => 2,
            Self::Gap => 3,
        }
    }

    /// The score of the mean of `count` costs that sum to `total`.
    pub(crate) fn score(
        self,
        total: i128,
        count: u64,
        baseline: i64,
        reference: i64,
    ) -> Option<f64> {
        let [baseline, reference] =
            [baseline, reference].map(|cost| i128::from(cost) * i128::from(count));
        match self {
            Self::Improvement if baseline == 0 => Some(0.0),
            Self::Improvement => Some((100 * (baseline - total)) as f64 / baseline as f64),
            Self::Gap => {
                (reference > 0).then(|| (100 * (total - reference)) as f64 / reference as f64)
            }
        }
    }
}
