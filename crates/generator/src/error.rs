//! Why a recipe is refused.

use smtwt_core::{Instance, Setups};

/// Why an instance cannot be generated.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RecipeError {
    /// An RDD or TF is out of range.
    #[error("{0} is out of range: RDD and TF go from 0 to 1, with at most six decimals")]
    Share(f64),
    /// The number of jobs is out of range.
    #[error("{0} jobs is out of range: an instance has from 1 to {limit}", limit = Instance::MAX_JOBS)]
    Jobs(usize),
    /// No due-date mode has this name.
    #[error("`{0}` is no due-date mode: use uniform, orlib or rand15")]
    DueDates(String),
    /// This text is no range.
    #[error(
        "`{0}` is no range: write the lowest and the highest whole number, as 1-100, from 0 up to a billion"
    )]
    Span(String),
    /// The processing times could be 0, or a cost could overflow.
    #[error(
        "processing times must start at 1 or more, and with the weights be small enough for costs to fit in 64 bits"
    )]
    Values,
    /// A spread of release dates is out of range.
    #[error(
        "{0} is out of range: the spread of release dates goes from 0 to 10, with at most six decimals"
    )]
    Spread(f64),
    /// The number of families is out of range.
    #[error("{0} families is out of range: there are from 1 to {limit}, and no more than jobs", limit = Setups::MAX_FAMILIES)]
    Families(u32),
    /// There are families, and no setups between them.
    #[error("families need setup times; give a range for them, as 0-50")]
    FamiliesWithoutSetups,
    /// This many jobs are too many for a setup between each two.
    #[error("setups between {0} jobs are more than the limit of {limit}; give a number of families", limit = Setups::MAX_FAMILIES)]
    Matrix(usize),
}
