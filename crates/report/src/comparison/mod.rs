//! The report on any experiment: which algorithm is better, where, and how surely.

mod conclusion;
mod figures;
mod pair;
mod pairs;
mod ranks;
mod references;
mod summary;

use crate::document::Document;
use crate::scores::Scores;
use crate::{Curves, ReportError};

pub(crate) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    curves: &Curves<'_>,
) -> Result<(), ReportError> {
    if !scores.is_complete() {
        return Err(ReportError::Unsuitable(
            "every algorithm needs a run on every instance".into(),
        ));
    }
    let mut standings = scores.by(&[])?;
    standings.sort_by(|a, b| b.improvement.total_cmp(&a.improvement));
    let details = summary::write(document, scores)?;
    pairs::write(document, scores, &standings)?;
    references::write(document, scores.results);
    figures::write(document, scores, curves, &standings)?;
    if !details.is_empty() {
        document.heading("By size and due dates");
    }
    details.into_iter().for_each(|table| document.table(table));
    Ok(())
}
