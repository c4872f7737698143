//! Why a recipe is refused.

use smtwt_core::Instance;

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
}
