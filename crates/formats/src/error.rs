//! Why a file was refused.

use crate::words::{RELEASE_DATES, SETUP_TIMES};

/// The place in a file, where there is one, the cause and the way out. It does not name the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    kind: ReadErrorKind,
    message: String,
}

/// What a caller can do about a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// A value is missing, wrong or at odds with another.
    Malformed,
    /// The file is past a limit on size.
    TooLarge,
    /// The file describes another scheduling problem.
    AnotherProblem,
    /// The file can be read in several ways, or not in the way that this option says.
    Needs(ReadOption),
}

/// A field of [`ReadOptions`](crate::ReadOptions). Messages spell it as a flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ReadOption {
    Columns,
    Jobs,
    Layout,
    Decimal,
    Sheet,
    Setups,
}

impl ReadOption {
    /// The field's name.
    pub fn name(self) -> &'static str {
        ["columns", "jobs", "layout", "decimal", "sheet", "setups"][self as usize]
    }
}

pub(crate) type Result<T> = std::result::Result<T, ReadError>;

/// Returns a [`ReadError`] with a formatted message. It is `Malformed` unless a kind comes first.
macro_rules! refuse {
    (Needs($option:ident), $($message:tt)*) => {
        return Err($crate::ReadError::new($crate::ReadErrorKind::Needs($crate::ReadOption::$option), format!($($message)*)))
    };
    ($kind:ident, $($message:tt)*) => {
        return Err($crate::ReadError::new($crate::ReadErrorKind::$kind, format!($($message)*)))
    };
    ($($message:tt)*) => { $crate::error::refuse!(Malformed, $($message)*) };
}

pub(crate) use refuse;

impl ReadError {
    pub(crate) fn new(kind: ReadErrorKind, message: String) -> Self {
        Self { kind, message }
    }

    /// `label` heads data, described as `what`, that cannot be read into an instance.
    pub(crate) fn another_problem(label: &str, what: &str) -> Self {
        let cause = match what {
            SETUP_TIMES => {
                " in a form that is not read; give a column `setup_time`, columns `setup_after_NAME` or a labelled matrix, or remove them to solve it without"
            }
            RELEASE_DATES => {
                " in a form that is not read; give one column headed `release_date`, or remove them to solve it without"
            }
            _ => {
                ", which make this another problem than total weighted tardiness; remove them to solve it as that"
            }
        };
        let message = format!("{} gives {what}{cause}", quoted(label));
        Self::new(ReadErrorKind::AnotherProblem, message)
    }

    /// The kind of fault.
    pub fn kind(&self) -> ReadErrorKind {
        self.kind
    }

    /// The option that would settle it, if any.
    pub fn option(&self) -> Option<ReadOption> {
        if let ReadErrorKind::Needs(option) = self.kind { Some(option) } else { None }
    }

    /// Adds a further way out.
    pub(crate) fn followed_by(self, advice: impl std::fmt::Display) -> Self {
        Self::new(self.kind, format!("{}; {advice}", self.message))
    }

    /// Adds the part of the file in which the error lies.
    pub(crate) fn within(self, part: impl std::fmt::Display) -> Self {
        Self::new(self.kind, format!("{part}: {}", self.message))
    }
}

/// A user's text in backticks, cut to a length that fits a message.
pub(crate) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    format!("`{start}{}`", if start.len() < text.len() { "…" } else { "" })
}

/// The first few of `texts`, each [`quoted`].
pub(crate) fn listed<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    texts.into_iter().take(30).map(quoted).collect::<Vec<_>>().join(", ")
}
