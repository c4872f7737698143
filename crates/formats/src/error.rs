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
