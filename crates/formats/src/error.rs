//! Why a file was refused.

/// The place in a file, where there is one, the cause and the way out. It does not name the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(pub(crate) String);

pub(crate) type Result<T> = std::result::Result<T, ReadError>;

/// Returns a [`ReadError`] with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => { return Err($crate::ReadError(format!($($message)*))) };
}

pub(crate) use refuse;

impl ReadError {
    /// Adds the part of the file in which the error lies.
    pub(crate) fn within(self, part: impl std::fmt::Display) -> Self {
        Self(format!("{part}: {}", self.0))
    }
}

/// A user's text in backticks, cut to a length that fits a message.
pub(crate) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    format!("`{start}{}`", if start.len() < text.len() { "…" } else { "" })
}
