//! What an instance has beyond the plain problem, and what a method can handle.

use std::fmt;
use std::ops::BitOr;
use std::str::FromStr;

/// A set of the model's optional parts.
///
/// There is no constant for all of them: a method that names today's features must not be taken to
/// handle one that is added later.
///
/// ```
/// use smtwt_core::Features;
///
/// let both = Features::SETUPS | Features::RELEASE_DATES;
/// assert!(both.contains(Features::SETUPS));
/// assert_eq!("setups, release_dates".parse(), Ok(both));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Features(u8);

/// A word that names no feature.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "`{0}` is no feature of an instance; use \"setups\", \"release_dates\" or \"setups, release_dates\""
)]
pub struct UnknownFeature(String);

const NAMES: [(Features, &str); 2] =
    [(Features::SETUPS, "setups"), (Features::RELEASE_DATES, "release_dates")];

impl Features {
    /// The plain problem.
    pub const NONE: Self = Self(0);
    /// A job may need a setup, which depends on the job before it.
    pub const SETUPS: Self = Self(1);
    /// A job may not be available at time 0.
    pub const RELEASE_DATES: Self = Self(2);

    /// Whether this has every feature of `other`.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// The features of this that `other` lacks.
    #[must_use]
    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Whether this is the plain problem.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The features for use in a sentence, such as `setups and release dates`.
    #[doc(hidden)]
    pub fn in_words(self) -> String {
        self.names().join(" and ").replace('_', " ")
    }

    /// The features as a Rust expression, such as `Features::SETUPS`.
    pub(crate) fn in_rust(self) -> String {
        let constant = |name: &str| format!("Features::{}", name.to_uppercase());
        self.names().into_iter().map(constant).collect::<Vec<_>>().join(" | ")
    }

    fn names(self) -> Vec<&'static str> {
        NAMES.iter().filter(|(feature, _)| self.contains(*feature)).map(|&(_, name)| name).collect()
    }
}

impl BitOr for Features {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// As users type them, such as `setups, release_dates`.
impl fmt::Display for Features {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.names().join(", "))
    }
}

impl FromStr for Features {
    type Err = UnknownFeature;

    fn from_str(text: &str) -> Result<Self, UnknownFeature> {
        let mut features = Self::NONE;
        for word in text.split(',').map(str::trim).filter(|word| !word.is_empty()) {
            let name = word.to_lowercase().replace([' ', '-'], "_");
            match NAMES.iter().find(|(_, known)| *known == name) {
                Some(&(feature, _)) => features = features | feature,
                None => return Err(UnknownFeature(word.into())),
            }
        }
        Ok(features)
    }
}
