//! The plot of intervals and published points.

use super::cells::Judged;
use super::model::{Model, Verdict};
use crate::ReportError;
use crate::paper::grid::{self, METHOD_NAMES};
use crate::plots::{self, Axis, Mark, Panel, Series};

pub(super) fn intervals(
    due_dates: &str,
    judged: &[Judged],
    models: &[Model],
) -> Result<String, ReportError> {
    let panel = |(table, model): (usize, &Model)| {
        let values = || {
            judged
                .iter()
                .filter(move |value| value.table == table)
                .filter_map(|value| Some((value, value.published?)))
        };
        let x = |value: &Judged| value.cell as f64 + 0.26 * (value.method as f64 - 1.0);
        let bars = (0..3).map(|method| {
            let ends =
                values().filter(|(value, _)| value.method == method).flat_map(|(value, _)| {
                    [(x(value), value.prediction.low), (x(value), value.prediction.high)]
                });
            Series::new(
                format!("{}, our interval", METHOD_NAMES[method]),
                method,
                Mark::Segments,
                ends,
            )
        });
        let points = |label, style: Option<usize>, is_inside: bool| {
            let chosen = values()
                .filter(|(value, _)| (value.verdict() == Some(Verdict::Consistent)) == is_inside);
            Series::new(
                label,
                style,
                Mark::Points,
                chosen.map(|(value, published)| (x(value), published)),
            )
        };
        let cell_names = grid::cells()
            .map(|(rdd, tf)| if tf == 0.6 { format!("RDD {rdd:?}") } else { String::new() });
        Panel {
            title: format!("{} jobs", model.jobs),
            x: Axis::categories("cell: within each RDD, TF rises from 0.2 to 1.0", cell_names),
            y: Axis::linear(
                "%Imp",
                values().flat_map(|(value, published)| {
                    [value.prediction.low, value.prediction.high, published]
                }),
            ),
            series: bars
                .chain([
                    points("published, inside", None, true),
                    points("published, outside", Some(3), false),
                ])
                .collect(),
        }
    };
    let title = format!("Published values and our 95% prediction intervals, {due_dates} due dates");
    plots::panels(&title, &models.iter().enumerate().map(panel).collect::<Vec<_>>(), 1, 280)
}
