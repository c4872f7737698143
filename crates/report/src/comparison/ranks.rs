//! The algorithms' mean ranks.

use crate::document::Document;
use crate::statistics::{ALPHA, Friedman};
use crate::table::{Cell, Table};
use crate::{ReportError, plots};

pub(super) fn write(
    document: &mut Document,
    labels: &[String],
    columns: &[Vec<f64>],
) -> Result<(), ReportError> {
    let friedman = Friedman::test(
        &columns.iter().map(|column| column.iter().map(|gain| -gain).collect()).collect::<Vec<_>>(),
    );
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
    let caption = format!(
        "Friedman's test of equal ranks has {} p-value of {}. {}",
        if friedman.is_exact { "an exact" } else { "an approximate" },
        Cell::p_value(friedman.p_value).shown(),
        match friedman.p_value < ALPHA {
            true =>
                "A thick bar joins algorithms whose mean ranks are closer than Nemenyi's critical difference.",
            false => "That is not significant, so one bar joins all algorithms.",
        }
    );
    document.figure(
        "critical-difference",
        caption,
        plots::critical_difference(
            &ranked,
            friedman.critical_difference,
            friedman.p_value < ALPHA,
        )?,
    );
    Ok(())
}
