//! The report on any experiment: which algorithm is better, where, and how surely.

mod conclusion;
mod curve_figures;
mod figures;
mod pair;
mod pairs;
mod parameters;
mod ranks;
mod references;
mod summary;
mod targets;

use crate::document::Document;
use crate::scores::Scores;
use crate::table::Table;
use crate::{Curves, ReportError};

/// A longer table is only in its files.
const MOST_ROWS_ON_THE_PAGE: usize = 2000;

pub(crate) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    curves: &Curves<'_>,
    by_instance: Table,
) -> Result<(), ReportError> {
    if !scores.is_complete() {
        return Err(ReportError::Unsuitable(
            "every algorithm needs a run on every instance".into(),
        ));
    }
    let mut standings = scores.by(&[])?;
    let metric = scores.results.metric;
    standings.sort_by(|a, b| b.merit(metric).total_cmp(&a.merit(metric)));
    let pairs = pair::compare(scores, &standings[0].instances);
    conclusion::write(document, scores, &standings, &pairs);
    references::write(document, scores);
    if let Some(mixture) = crate::features::mixture(scores.results) {
        document.paragraph(mixture);
    }

    figures::write_boxes(document, scores, &standings)?;
    crate::verdicts::write(document, scores)?;
    let mut details = summary::write(document, scores)?;
    pairs::write(document, scores, &standings, &pairs);
    ranks::write(document, scores)?;
    parameters::write(document, scores, &standings)?;
    targets::write(document, scores, &standings)?;
    curve_figures::write(document, scores, curves, &standings)?;

    crate::series_figures::write(document, scores.results)?;

    document.heading("By size, due dates and instance");
    if scores.results.instances.iter().any(|info| info.cell.is_some() && info.due_dates.is_none()) {
        document.paragraph("For instances from files, RDD and TF are estimated from the due dates, to the nearest 0.2.");
    }
    if scores.results.instances.iter().any(|info| info.cell.is_none() && !info.features.is_empty())
    {
        document.paragraph("Files with setups or release dates get no RDD or TF, and are left out of the breakdowns by those.");
    }
    figures::write_winners(document, scores)?;
    document.typeset("tables/by-instance", &by_instance);
    details.push(by_instance);
    for table in details.into_iter().filter(|table| table.rows.len() <= MOST_ROWS_ON_THE_PAGE) {
        let summary = table.caption.split([';', '.']).next().unwrap_or_default().to_string();
        document.folded(summary, |document| document.table(table));
    }
    Ok(())
}
