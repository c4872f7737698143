//! The report on any experiment: which algorithm is better, where, and how surely.

mod summary;

use crate::document::Document;
use crate::scores::Scores;
use crate::{Curves, ReportError};

pub(crate) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    _: &Curves<'_>,
) -> Result<(), ReportError> {
    summary::write(document, scores)
}
