//! The mean score of the best sequence so far, against evaluations or time.

use super::axis::Axis;
use super::figure::{COLUMN, Figure};
use super::xy::{Mark, Panel, Series, panels};
use crate::curves::{Effort, Point};
use crate::{Curves, Metric, ReportError};

/// More lines than this cannot be told apart by their colours.
pub(crate) const COLOURED_LINES: usize = 7;
/// With more sizes than this, they share one panel.
const MOST_PANELS: usize = 4;
/// A curve that ends below this %Imp would flatten all others, and lies outside the view.
const LOWEST_END: f64 = -100.0;

/// An algorithm in a plot. Without a style it is drawn in the background.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) algorithm: usize,
    pub(crate) label: &'a str,
    pub(crate) style: Option<usize>,
}

impl Line<'_> {
    pub(crate) fn series(&self, points: impl IntoIterator<Item = (f64, f64)>) -> Series {
        match self.style {
            Some(style) => Series::new(self.label, style, Mark::Line, points),
            None => Series::new("the others", None, Mark::Trace, points).named(self.label),
        }
    }
}

/// The axis of evaluations is linear if the curves are about equally long, since a logarithmic one
/// would give most of its width to the first few evaluations.
pub(crate) fn effort_axis(effort: Effort, curves: &[Vec<f64>]) -> Axis {
    let all = curves.iter().flatten().copied();
    let ends = curves.iter().filter_map(|curve| curve.last().copied());
    match effort {
        Effort::Time => Axis::seconds(all),
        _ if ends.clone().fold(0.0, f64::max) < 4.0 * ends.fold(f64::MAX, f64::min) => {
            Axis::linear("evaluations", all.chain([0.0]))
        }
        _ => Axis::logarithmic("evaluations", all),
    }
}

/// One panel for each size.
pub(crate) fn convergence(
    title: &str,
    curves: &Curves<'_>,
    effort: Effort,
    lines: &[Line<'_>],
) -> Result<Figure, ReportError> {
    let sizes = curves.sizes(effort);
    let sizes: Vec<Option<usize>> =
        if sizes.len() > MOST_PANELS { vec![None] } else { sizes.into_iter().map(Some).collect() };
    let panel = |&jobs: &Option<usize>| {
        let scored = |line: &Line<'_>| {
            curves
                .mean(effort, line.algorithm, jobs)
                .into_iter()
                .filter(|point| point.scores[1].is_finite())
                .collect()
        };
        let means: Vec<Vec<Point>> = lines.iter().map(scored).collect();
        let y = score_axis(curves.metric(), &means);
        let is_in_view = |point: &&Point| (y.low..=y.high).contains(&point.scores[2]);
        let in_view: Vec<Vec<f64>> = means
            .iter()
            .map(|curve| curve.iter().filter(is_in_view).map(|point| point.effort).collect())
            .collect();
        let along = |curve: &[Point], which: usize| {
            curve.iter().map(|point| (point.effort, point.scores[which])).collect::<Vec<_>>()
        };
        let has_band = |(line, curve): &(&Line<'_>, &Vec<Point>)| {
            line.style.is_some() && curve.iter().any(|point| point.scores[0] != point.scores[2])
        };
        let bands = lines.iter().zip(&means).filter(has_band).map(|(line, curve)| {
            let outline = along(curve, 0).into_iter().chain(along(curve, 2).into_iter().rev());
            Series::new("", line.style, Mark::Band, outline)
                .named(format!("{} (worst runs, then best)", line.label))
        });
        Panel {
            title: jobs.map_or("all sizes".into(), |jobs| format!("{jobs} jobs")),
            x: effort_axis(effort, &in_view),
            series: bands
                .chain(lines.iter().zip(&means).map(|(line, curve)| line.series(along(curve, 1))))
                .collect(),
            y,
        }
    };
    let height = [290, 290, 230, 190, 180][sizes.len()];
    panels(title, &sizes.iter().map(panel).collect::<Vec<_>>(), COLUMN, 1, height)
}

/// First evaluations can be thousands of percent worse than the baseline, so the view goes by
/// where the runs end.
fn score_axis(metric: Metric, curves: &[Vec<Point>]) -> Axis {
    let ends = || curves.iter().filter_map(|curve| curve.last()).map(|end| end.scores);
    if metric == Metric::Gap {
        let starts =
            curves.iter().filter_map(|curve| curve.first()).map(|start| start.scores[1].min(100.0));
        return Axis::of_gaps("mean gap %", ends().flatten().chain(starts));
    }
    let is_near = |end: &[f64; 3]| end[1] >= LOWEST_END || ends().all(|end| end[1] < LOWEST_END);
    Axis::linear("mean %Imp", ends().filter(is_near).flatten().chain([0.0]))
}
