//! The columns that a summary table can have.

use crate::Metric;
use crate::scores::Group;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Instances,
    Improvement,
    Gap,
    MaxGap,
    WorstRunGap,
    Hits,
    Cost,
    GapOfMeans,
    Evaluations,
    Seconds,
    SecondsToBest,
}

impl Measure {
    pub(crate) const ALL: [Self; 11] = [
        Self::Instances,
        Self::Improvement,
        Self::Gap,
        Self::MaxGap,
        Self::WorstRunGap,
        Self::Hits,
        Self::Cost,
        Self::GapOfMeans,
        Self::Evaluations,
        Self::Seconds,
        Self::SecondsToBest,
    ];

    pub(crate) fn named(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|measure| measure.key() == key)
    }

    pub(crate) fn of(metric: Metric) -> Self {
        match metric {
            Metric::Improvement => Self::Improvement,
            Metric::Gap => Self::Gap,
        }
    }

    /// Its name in the CSV files, and in a layout.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Instances => "instances",
            Self::Improvement => "improvement",
            Self::Gap => "gap",
            Self::MaxGap => "max_gap",
            Self::WorstRunGap => "worst_run_gap",
            Self::Hits => "hits",
            Self::Cost => "cost",
            Self::GapOfMeans => "gap_of_means",
            Self::Evaluations => "evaluations",
            Self::Seconds => "seconds",
            Self::SecondsToBest => "seconds_to_best",
        }
    }

    pub(crate) fn heading(self) -> &'static str {
        match self {
            Self::Instances => "instances",
            Self::Improvement => "%Imp",
            Self::Gap => "gap %",
            Self::MaxGap => "max gap %",
            Self::WorstRunGap => "worst run %",
            Self::Hits => "hits",
            Self::Cost => "cost",
            Self::GapOfMeans => "gap of means %",
            Self::Evaluations => "evaluations",
            Self::Seconds => "ms a run",
            Self::SecondsToBest => "ms to best",
        }
    }

    /// In the unit that its heading names.
    pub(crate) fn value(self, group: &Group) -> Option<f64> {
        let milliseconds = |seconds: f64| seconds * 1e3;
        match self {
            Self::Instances => Some(group.instances.len() as f64),
            Self::Improvement => Some(group.improvement),
            Self::Gap => group.gap,
            Self::MaxGap => group.max_gap,
            Self::WorstRunGap => group.worst_run_gap,
            Self::Hits => Some(group.hits),
            Self::Cost => Some(group.cost),
            Self::GapOfMeans => group.gap_of_means(),
            Self::Evaluations => Some(group.evaluations),
            Self::Seconds => group.seconds.map(milliseconds),
            Self::SecondsToBest => group.seconds_to_best.map(milliseconds),
        }
    }

    /// The decimals of a column that shows `rivals`.
    pub(crate) fn decimals(self, rivals: &[Group]) -> usize {
        match self {
            Self::Instances | Self::Evaluations => 0,
            Self::Improvement | Self::Hits => 2,
            Self::Cost => {
                let decimals = rivals.iter().map(|group| decimals_for(group.cost, 4));
                decimals.fold(1, usize::max)
            }
            _ => 3,
        }
    }

    /// Turns a value into one of which more is better. `None` where no value is the best.
    pub(crate) fn sign(self) -> Option<f64> {
        match self {
            Self::Improvement | Self::Hits => Some(1.0),
            Self::Gap | Self::MaxGap | Self::WorstRunGap | Self::Cost | Self::GapOfMeans => {
                Some(-1.0)
            }
            Self::Instances | Self::Evaluations | Self::Seconds | Self::SecondsToBest => None,
        }
    }
}

/// The decimals that show so many `significant` digits of `value`.
pub(crate) fn decimals_for(value: f64, significant: i32) -> usize {
    if value <= 0.0 {
        return 0;
    }
    let whole_digits = libm::log10(value).floor() as i32 + 1;
    (significant - whole_digits).max(0) as usize
}
