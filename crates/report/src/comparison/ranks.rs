//! The algorithms' mean ranks.

use crate::ReportError;
use crate::document::Document;
use crate::plots::{self, Axis, Mark, Series};
use crate::scores::Scores;
use crate::statistics::{ALPHA, Friedman};
use crate::table::{Cell, Table};

pub(super) fn write(document: &mut Document, scores: &Scores<'_>) -> Result<(), ReportError> {
    let labels = &scores.results.algorithms;
    let metric = scores.results.metric;
    let losses = |algorithm| {
        (0..scores.results.instances.len())
            .filter_map(|instance| {
                Some(-metric.sign() * scores.score(metric, instance, algorithm)?)
            })
            .collect()
    };
    let columns: Vec<Vec<f64>> = (0..labels.len()).map(losses).collect();
    if columns.len() < 2 || columns[0].is_empty() {
        return Ok(());
    }
    let friedman = Friedman::test(&columns);
    let mut data = Table::with_columns(
        "algorithm,mean_rank,friedman_p_value,critical_difference,friedman_method",
    );
    let mut ranked: Vec<(&str, f64)> =
        labels.iter().map(String::as_str).zip(friedman.mean_ranks).collect();
    for &(label, rank) in &ranked {
        data.push([
            Cell::text(label),
            Cell::fixed(rank, 4),
            Cell::exact(friedman.p_value),
            Cell::fixed(friedman.critical_difference, 4),
            Cell::text(if friedman.is_exact { "exact" } else { "chi-square" }),
        ]);
    }
    document.csv("ranks", &data);

    ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
    let is_significant = friedman.p_value < ALPHA;
    let reading = if is_significant {
        "Each bar is as long as Nemenyi's critical difference, so two ranks differ significantly where their bars do not overlap."
    } else {
        "That is not significant, so no two ranks are shown to differ."
    };
    let caption = format!(
        "Friedman's test of equal ranks has {} p-value of {}. {}",
        if friedman.is_exact { "an exact" } else { "an approximate" },
        Cell::p_value(friedman.p_value).shown(),
        reading
    );
    let reach = if is_significant { friedman.critical_difference / 2.0 } else { 0.0 };
    let row = |&(label, rank): &(&'_ str, f64)| {
        let bar = Series::new("", 0, Mark::Segments, [(rank - reach, 0.0), (rank + reach, 0.0)]);
        (label.to_string(), vec![bar, Series::new("", 0, Mark::Points, [(rank, 0.0)])])
    };
    let ends = ranked.iter().flat_map(|(_, rank)| [rank - reach, rank + reach]);
    let x = Axis::linear("mean rank (1 is best)", ends.chain([1.0, labels.len() as f64]));
    let figure = plots::rows("Mean ranks", x, ranked.iter().map(row).collect())?.with_data(data);
    document
        .folded("Mean ranks", |document| document.figure("critical-difference", caption, figure));
    Ok(())
}
