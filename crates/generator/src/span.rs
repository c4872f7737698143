//! The range that weights or processing times are drawn from.

use serde::{Deserialize, Serialize};

use crate::RecipeError;

/// The whole numbers from a lowest to a highest, written as `1-100`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Span {
    pub(crate) lowest: i64,
    pub(crate) highest: i64,
}

impl Span {
    const MOST: i64 = 1_000_000_000;

    /// The paper's processing times, 1 to 100.
    pub const fn processing_times() -> Self {
        Self { lowest: 1, highest: 100 }
    }

    /// The paper's weights, 1 to 10.
    pub const fn weights() -> Self {
        Self { lowest: 1, highest: 10 }
    }
}

impl std::str::FromStr for Span {
    type Err = RecipeError;

    /// A single number is a span too.
    fn from_str(text: &str) -> Result<Self, RecipeError> {
        let (lowest, highest) = text.split_once(['-', '–']).unwrap_or((text, text));
        match (lowest.trim().parse(), highest.trim().parse()) {
            (Ok(lowest), Ok(highest))
                if 0 <= lowest && lowest <= highest && highest <= Self::MOST =>
            {
                Ok(Self { lowest, highest })
            }
            _ => Err(RecipeError::Span(text.into())),
        }
    }
}

impl std::fmt::Display for Span {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}-{}", self.lowest, self.highest)
    }
}

impl TryFrom<String> for Span {
    type Error = RecipeError;

    fn try_from(text: String) -> Result<Self, RecipeError> {
        text.parse()
    }
}

impl From<Span> for String {
    fn from(span: Span) -> Self {
        span.to_string()
    }
}
