//! What can go wrong in a report.

/// Why a report cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReportError {
    /// The experiment lacks something that its study needs.
    #[error("{0}")]
    Unsuitable(String),
    /// A library failed to aggregate or draw.
    #[error("the report could not be made: {0}")]
    Rendering(String),
}

impl ReportError {
    pub(crate) fn rendering(cause: impl std::fmt::Display) -> Self {
        Self::Rendering(cause.to_string())
    }
}
