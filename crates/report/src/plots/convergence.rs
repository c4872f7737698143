//! Mean %Imp against evaluations.

use super::{Axis, Mark, Panel, Series, panels};
use crate::curves::Point;
use crate::{Curves, ReportError};

/// With more sizes than this, they share one panel.
const MOST_PANELS: usize = 6;
/// A curve that ends below this %Imp would flatten all others, and is left out.
const LOWEST_END: f64 = -100.0;

/// One panel for each size. `algorithms` are indices with the labels to show.
pub(crate) fn convergence(
    title: &str,
    curves: &Curves<'_>,
    algorithms: &[(usize, &str)],
) -> Result<String, ReportError> {
    let sizes = curves.sizes();
    let sizes: Vec<Option<usize>> =
        if sizes.len() > MOST_PANELS { vec![None] } else { sizes.into_iter().map(Some).collect() };
    let panel = |&jobs: &Option<usize>| {
        let mut means: Vec<Vec<Point>> =
            algorithms.iter().map(|algorithm| curves.mean(algorithm.0, jobs)).collect();
        let is_far_off =
            |curve: &Vec<Point>| curve.last().is_some_and(|end| end.improvement[1] < LOWEST_END);
        if !means.iter().all(is_far_off) {
            means.iter_mut().filter(|curve| is_far_off(curve)).for_each(Vec::clear);
        }
        // First evaluations can be thousands of percent worse than the baseline, so the view
        // spans from the baseline to where the runs end.
        let y = Axis::linear(
            "mean %Imp of the best so far",
            means
                .iter()
                .filter_map(|curve| curve.last())
                .flat_map(|end| end.improvement)
                .chain([0.0]),
        );
        let in_view = means.iter().flatten().filter(|point| point.improvement[2] >= y.low);
        let x = Axis::logarithmic("evaluations", in_view.map(|point| point.evaluations as f64));
        let line = |curve: &[Point], which: usize| {
            curve
                .iter()
                .map(|point| (point.evaluations as f64, point.improvement[which]))
                .collect::<Vec<_>>()
        };
        let with_spread = algorithms.iter().zip(&means).filter(|(_, curve)| {
            curve.iter().any(|point| point.improvement[0] < point.improvement[2])
        });
        let bands = with_spread.map(|(&(style, _), curve)| {
            Series::new(
                "",
                style,
                Mark::Band,
                line(curve, 0).into_iter().chain(line(curve, 2).into_iter().rev()),
            )
        });
        let lines = algorithms
            .iter()
            .zip(&means)
            .map(|(&(style, label), curve)| Series::new(label, style, Mark::Line, line(curve, 1)));
        let series = bands.chain(lines).collect();
        Panel {
            title: jobs.map_or("all sizes".into(), |jobs| format!("{jobs} jobs")),
            x,
            y,
            series,
        }
    };
    panels(
        title,
        &sizes.iter().map(panel).collect::<Vec<_>>(),
        2,
        if sizes.len() > 1 { 320 } else { 440 },
    )
}
