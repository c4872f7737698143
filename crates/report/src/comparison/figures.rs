//! The plots of a comparison.

use crate::curves::TARGET_SHARES;
use crate::document::Document;
use crate::plots::{self, Axis, HeatMap, Mark, Panel, Series};
use crate::scores::{Factor, Group, Scores};
use crate::statistics::quantile;
use crate::{Curves, ReportError};

/// More lines than this cannot be told apart.
const MOST_CURVES: usize = 14;
const MOST_OUTLIERS: usize = 200;
const MOST_MAPS: usize = 12;
const MOST_LEVELS: usize = 11;

/// `standings` are the algorithms' overall means, best first.
pub(super) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    curves: &Curves<'_>,
    standings: &[Group],
) -> Result<(), ReportError> {
    let mut shown: Vec<(usize, &str)> = standings
        .iter()
        .take(MOST_CURVES)
        .map(|group| (group.algorithm, &*scores.results.algorithms[group.algorithm]))
        .collect();
    shown.sort_unstable();
    let limit = if shown.len() < standings.len() {
        format!(" Only the best {MOST_CURVES} algorithms are drawn.")
    } else {
        String::new()
    };
    document.heading("Plots");
    let caption = "One value for each instance: how many points of %Imp the mean run lacks to the reference, or to the best run. \
                   A box spans the quartiles, and whiskers reach the furthest value within 1.5 times its width. Up to 200 values beyond are dots.";
    document.figure("box-plots", caption, boxes(scores, standings)?);
    let caption = format!(
        "A line is the mean over instances. Its band spans each instance's worst to best run. A method that has stopped ends its line, and one that ends below -100% is left out unless all do.{limit}"
    );
    document.figure("convergence", caption, plots::convergence("Convergence", curves, &shown)?);
    let caption = format!(
        "Each instance has {} targets, from half-way between its baseline and its reference, or best run, to that cost itself. \
         An evaluation is a whole sequence for the GA, but a single move for a descent or dynasearch.{limit}",
        TARGET_SHARES.len()
    );
    document.figure("ecdf", caption, ecdf(curves, &shown)?);
    if let Some(svg) = winners(scores)? {
        document.figure(
            "winners",
            "The highest mean %Imp in each cell. A lead need not be significant.",
            svg,
        );
    }
    Ok(())
}

fn boxes(scores: &Scores<'_>, standings: &[Group]) -> Result<String, ReportError> {
    let (results, mut series) = (scores.results, Vec::new());
    let best: Vec<f64> = results
        .instances
        .iter()
        .zip(results.yardsticks())
        .map(|(info, cost)| info.improvement(cost.into(), 1))
        .collect();
    for (group, row) in standings.iter().rev().zip((0..).map(f64::from)) {
        let mut values: Vec<f64> = best
            .iter()
            .enumerate()
            .map(|(instance, best)| best - scores.improvement(instance, group.algorithm))
            .collect();
        values.sort_by(f64::total_cmp);
        let [low, median, high] = [0.25, 0.5, 0.75].map(|share| quantile(&values, share));
        let (inside, outliers): (Vec<f64>, Vec<f64>) = values.iter().partition(|&&value| {
            (low - 1.5 * (high - low)..=high + 1.5 * (high - low)).contains(&value)
        });
        let (first, last) = (
            inside.first().map_or(low, |first| first.min(low)),
            inside.last().map_or(high, |last| last.max(high)),
        );
        let corners = [(low, row - 0.3), (high, row - 0.3), (high, row + 0.3), (low, row + 0.3)];
        let outline = (0..4).flat_map(|side| [corners[side], corners[(side + 1) % 4]]);
        let strokes = [
            (first, row),
            (low, row),
            (high, row),
            (last, row),
            (median, row - 0.3),
            (median, row + 0.3),
        ];
        let thinned = outliers.iter().rev().step_by(outliers.len().div_ceil(MOST_OUTLIERS).max(1));
        series.extend([
            Series::new("", group.algorithm, Mark::Band, corners),
            Series::new("", group.algorithm, Mark::Segments, outline.chain(strokes)),
            Series::new("", None, Mark::Points, thinned.map(|&value| (value, row))),
        ]);
    }
    let x = Axis::compressed(
        "points of %Imp short of the best (logarithmic away from 0)",
        series.iter().flat_map(|series| &series.points).map(|point| point.0),
    );
    let y = Axis::names(standings.iter().rev().map(|group| &*results.algorithms[group.algorithm]));
    plots::panels(
        "Shortfall on each instance",
        &[Panel { title: String::new(), x, y, series }],
        1,
        60 + 32 * standings.len() as u32,
    )
}

fn ecdf(curves: &Curves<'_>, algorithms: &[(usize, &str)]) -> Result<String, ReportError> {
    let line = |&(algorithm, label): &(usize, &str)| {
        Series::new(
            label,
            algorithm,
            Mark::Line,
            curves
                .mean(algorithm, None)
                .into_iter()
                .map(|point| (point.evaluations as f64, 100.0 * point.reached)),
        )
    };
    let series: Vec<Series> = algorithms.iter().map(line).collect();
    let x = Axis::logarithmic(
        "evaluations",
        series.iter().flat_map(|series| &series.points).map(|point| point.0),
    );
    let panel = Panel {
        title: String::new(),
        x,
        y: Axis::linear("% of runs and targets", [0.0, 100.0]),
        series,
    };
    plots::panels("Targets reached (ECDF)", &[panel], 1, 420)
}

/// `None` unless several algorithms ran on a generated grid that fits a map.
fn winners(scores: &Scores<'_>) -> Result<Option<String>, ReportError> {
    let groups = scores.by(&[Factor::Jobs, Factor::Rdd, Factor::Tf])?;
    let cell = |rivals: &[Group]| {
        let top = rivals.iter().map(|group| group.improvement).fold(f64::MIN, f64::max);
        let leaders: Vec<usize> = rivals
            .iter()
            .filter(|group| group.improvement == top)
            .map(|group| group.algorithm)
            .collect();
        (
            (rivals[0].levels[1], rivals[0].levels[2]),
            (!rivals[0].all_baselines_zero)
                .then_some(Some(leaders[0]).filter(|_| leaders.len() == 1)),
        )
    };
    let map = |size: &[Group]| HeatMap {
        title: format!("{} jobs", size[0].levels[0]),
        cells: size.chunk_by(|a, b| a.levels == b.levels).map(cell).collect(),
    };
    let maps: Vec<_> = groups.chunk_by(|a, b| a.levels[0] == b.levels[0]).map(map).collect();
    let fits = (1..=MOST_MAPS).contains(&maps.len())
        && maps.iter().all(|map| map.levels().iter().all(|levels| levels.len() <= MOST_LEVELS));
    (fits && scores.results.algorithms.len() > 1)
        .then(|| plots::winner_maps(&maps, &scores.results.algorithms))
        .transpose()
}
