//! RDD and TF values, held exactly.

use serde::{Deserialize, Serialize};

use crate::RecipeError;

/// A number from 0 to 1 with at most six decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "f64")]
pub struct Share(u32);

impl Share {
    pub(crate) const WHOLE: i64 = 1_000_000;

    /// Checks `value`.
    pub fn new(value: f64) -> Result<Self, RecipeError> {
        let millionths = value * Self::WHOLE as f64;
        if (0.0..=1.0).contains(&value) && (millionths - millionths.round()).abs() < 1e-6 {
            Ok(Self(millionths.round() as u32))
        } else {
            Err(RecipeError::Share(value))
        }
    }

    pub(crate) fn millionths(self) -> i64 {
        self.0.into()
    }
}

impl TryFrom<f64> for Share {
    type Error = RecipeError;

    fn try_from(value: f64) -> Result<Self, RecipeError> {
        Self::new(value)
    }
}

impl From<Share> for f64 {
    fn from(share: Share) -> Self {
        f64::from(share.0) / Share::WHOLE as f64
    }
}

impl std::fmt::Display for Share {
    /// Always with a decimal, as the paper prints it: `0.2`, `1.0`.
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let value = f64::from(*self);
        if value.fract() == 0.0 {
            write!(formatter, "{value:.1}")
        } else {
            write!(formatter, "{value}")
        }
    }
}
