//! Why values make no instance, and why a list of jobs is no sequence.

use super::{Instance, Setups};

/// Why a list of jobs is no instance. Jobs count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// The list is empty.
    #[error("there are no jobs")]
    Empty,
    /// The list is longer than [`Instance::MAX_JOBS`].
    #[error("{0} jobs are more than the limit of {limit}", limit = Instance::MAX_JOBS)]
    TooManyJobs(usize),
    /// This job takes no time, or less.
    #[error("the processing time of job {0} must be above 0")]
    ProcessingTime(usize),
    /// This job's weight is negative.
    #[error("the weight of job {0} must not be negative")]
    Weight(usize),
    /// A time or a cost might not fit in 64 bits.
    #[error("the values are so large that a cost could overflow 64 bits; use coarser units")]
    Overflow,
    /// This job's release date is negative.
    #[error("the release date of job {0} must not be negative")]
    ReleaseDate(usize),
    /// A setup before this job is negative.
    #[error("a setup before job {0} is negative")]
    Setup(usize),
    /// A list, or a row of a matrix, has the wrong length.
    #[error("there must be {expected} {what}, not {found}")]
    Count {
        /// What the list holds.
        what: &'static str,
        /// Its length.
        found: usize,
        /// The length that it needs.
        expected: usize,
    },
    /// The setups have no row for this job's family.
    #[error("the family of job {0} has no row of setups")]
    Family(usize),
    /// The table of setups would be larger than a full matrix of [`Setups::MAX_FAMILIES`] jobs.
    #[error(
        "the setups are more than the limit, a full matrix of {limit} jobs; give them between families",
        limit = Setups::MAX_FAMILIES
    )]
    TooManySetups,
}

/// Why a sequence is no permutation of an instance's jobs. Jobs count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SequenceError {
    /// The sequence is too long or too short.
    #[error("it has {found} jobs, not {expected}")]
    Length {
        /// The sequence's length.
        found: usize,
        /// The number of jobs.
        expected: usize,
    },
    /// This job does not exist.
    #[error("there is no job {0}")]
    Unknown(u64),
    /// This job occurs more than once.
    #[error("job {0} occurs twice")]
    Repeated(u64),
}

/// Refuses a list of `what` that has `found` items and needs `expected`.
pub(super) fn check_count(
    what: &'static str,
    found: usize,
    expected: usize,
) -> Result<(), InstanceError> {
    if found == expected { Ok(()) } else { Err(InstanceError::Count { what, found, expected }) }
}
