//! The one message that a failed command ends with.

use std::fmt::Display;
use std::path::Path;

/// Names the file, the place, the cause and the way out, as far as each applies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Error(pub(crate) String);

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

impl Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(formatter)
    }
}

/// Returns an [`Error`] with a formatted message.
macro_rules! fail {
    ($($message:tt)*) => { return Err($crate::error::Error(format!($($message)*))) };
}

pub(crate) use fail;

/// Says where an error happened.
pub(crate) trait Context<T>: Sized {
    fn at(self, place: impl Display) -> Result<T>;

    fn reading(self, path: &Path) -> Result<T> {
        self.at(format_args!("cannot read {}", path.display()))
    }

    fn writing(self, path: &Path) -> Result<T> {
        self.at(format_args!("cannot write {}", path.display()))
    }
}

impl<T, E: Display> Context<T> for std::result::Result<T, E> {
    fn at(self, place: impl Display) -> Result<T> {
        self.map_err(|cause| Error(format!("{place}: {cause}")))
    }
}

/// The message for a `kind` of name that is not among the `known` ones.
pub(crate) fn unknown<'a>(
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let likeness = |other: &str| {
        strsim::jaro_winkler(&name.to_lowercase(), other)
            + strsim::normalized_damerau_levenshtein(&name.to_lowercase(), other)
    };
    match known.iter().copied().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if likeness(nearest) > 1.0 => format!(
            "unknown {kind} `{name}`; did you mean `{nearest}`? (known: {})",
            known.join(", ")
        ),
        _ => format!("unknown {kind} `{name}` (known: {})", known.join(", ")),
    }
}
