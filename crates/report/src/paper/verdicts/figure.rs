//! The plot of intervals and published points.

use super::cells::Judged;
use super::model::Model;
use crate::ReportError;
use crate::paper::grid::{self, METHOD_NAMES};
use crate::plots::{self, Axis, Figure, Mark, Panel, Series, TWO_COLUMNS};
use crate::verdicts::Verdict;

pub(super) fn intervals(
    due_dates: &str,
    judged: &[Judged],
    models: &[Model],
) -> Result<Figure, ReportError> {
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
        let cell_names = grid::cells().map(|(_, tf)| format!("{tf:?}"));
        let top = values()
            .flat_map(|(value, published)| [value.prediction.high, published])
            .fold(0.0, f64::max)
            * 1.12;
        let firsts = grid::cells().enumerate().step_by(5);
        let blocks = firsts.flat_map(|(index, (rdd, _))| {
            let left = index as f64 - 0.5;
            [
                Series::new(format!("RDD {rdd:?}"), None, Mark::Name, [(left, top * 0.97)]),
                Series::new("", None, Mark::Segments, [(left, -1e9), (left, 1e9)]),
            ]
            .map(|series| series.named(""))
        });
        Panel {
            title: format!("{} jobs", model.jobs),
            x: Axis::categories("TF", cell_names),
            y: Axis::linear(
                "%Imp",
                values().flat_map(|(value, published)| {
                    [value.prediction.low, value.prediction.high, published, top]
                }),
            ),
            series: bars
                .chain(blocks)
                .chain([
                    points("published, inside", None, true),
                    points("published, outside", Some(3), false),
                ])
                .collect(),
        }
    };
    let title = format!("Published values and our 95% prediction intervals, {due_dates} due dates");
    plots::panels(
        &title,
        &models.iter().enumerate().map(panel).collect::<Vec<_>>(),
        TWO_COLUMNS,
        1,
        240,
    )
}
