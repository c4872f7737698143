//! The plots of a comparison's final costs.

use crate::document::Document;
use crate::plots::{self, Axis, HeatMap, Mark, Series};
use crate::scores::{Factor, Group, Scores};
use crate::statistics::quantile;
use crate::table::{Cell, Table};
use crate::{Metric, ReportError};

const MOST_OUTLIERS: usize = 200;
const MOST_MAPS: usize = 12;
const MOST_LEVELS: usize = 11;

/// The figure that the page opens with. `standings` are the algorithms' overall means, best first.
pub(super) fn write_boxes(
    document: &mut Document,
    scores: &Scores<'_>,
    standings: &[Group],
) -> Result<(), ReportError> {
    let results = scores.results;
    let metric = results.metric;
    let shortfall = |instance: usize, algorithm: usize| {
        let reference = scores.references[instance].reference.cost;
        let best =
            metric.score(reference.into(), 1, results.instances[instance].baseline, reference)?;
        Some(metric.sign() * (best - scores.score(metric, instance, algorithm)?))
    };
    let mut data = Table::with_columns(
        "algorithm,low_whisker,first_quartile,median,third_quartile,high_whisker,largest",
    );
    let mut rows = Vec::new();
    for group in standings {
        let mut values: Vec<f64> = group
            .instances
            .iter()
            .filter_map(|&instance| shortfall(instance, group.algorithm))
            .collect();
        values.sort_by(f64::total_cmp);
        let Some(&largest) = values.last() else { return Ok(()) };
        let [low, median, high] = [0.25, 0.5, 0.75].map(|share| quantile(&values, share));
        let whisker = 1.5 * (high - low);
        let fences = low - whisker..=high + whisker;
        let (inside, outliers): (Vec<f64>, Vec<f64>) =
            values.iter().partition(|&&value| fences.contains(&value));
        let first = inside.first().map_or(low, |first| first.min(low));
        let last = inside.last().map_or(high, |last| last.max(high));
        let corners = [(low, -0.3), (high, -0.3), (high, 0.3), (low, 0.3)];
        let outline = (0..4).flat_map(|side| [corners[side], corners[(side + 1) % 4]]);
        let strokes =
            [(first, 0.0), (low, 0.0), (high, 0.0), (last, 0.0), (median, -0.3), (median, 0.3)];
        let thinned = outliers.iter().rev().step_by(outliers.len().div_ceil(MOST_OUTLIERS).max(1));
        let label = &results.algorithms[group.algorithm];
        let series = vec![
            Series::new("", 0, Mark::Band, corners),
            Series::new("", 0, Mark::Segments, outline.chain(strokes)),
            Series::new("", None, Mark::Points, thinned.map(|&value| (value, 0.0))),
        ];
        rows.push((label.clone(), series));
        data.push(
            [Cell::text(label)]
                .into_iter()
                .chain([first, low, median, high, last, largest].map(Cell::exact)),
        );
    }
    let (title, axis, value) = match metric {
        Metric::Gap => (
            "Gap on each instance",
            "gap %",
            "the mean run's gap to the reference, where that is above 0",
        ),
        _ => (
            "Shortfall on each instance",
            "points of %Imp short",
            "how many points of %Imp the mean run lacks to the reference",
        ),
    };
    let x = Axis::of_gaps(
        axis,
        rows.iter().flat_map(|row| &row.1).flat_map(|series| &series.points).map(|point| point.0),
    );
    let caption = format!(
        "One value for each instance: {value}. The best mean is at the top. A box spans the quartiles, and whiskers reach the \
         furthest value within 1.5 times its width. Up to {MOST_OUTLIERS} values beyond are dots."
    );
    document.figure("box-plots", caption, plots::rows(title, x, rows)?.with_data(data));
    Ok(())
}

/// Where several algorithms ran on a grid that fits a map.
pub(super) fn write_winners(
    document: &mut Document,
    scores: &Scores<'_>,
) -> Result<(), ReportError> {
    let groups = scores.by(&[Factor::Jobs, Factor::Rdd, Factor::Tf])?;
    let metric = scores.results.metric;
    let cell = |rivals: &[Group]| {
        let top = rivals.iter().map(|group| group.merit(metric)).fold(f64::MIN, f64::max);
        let leaders: Vec<usize> = rivals
            .iter()
            .filter(|group| group.merit(metric) == top)
            .map(|group| group.algorithm)
            .collect();
        let has_score = !rivals[0].all_baselines_zero && rivals[0].score(metric).is_some();
        let winner = match leaders[..] {
            [only] => Some(only),
            _ => None,
        };
        let rdd_and_tf = (rivals[0].levels[1], rivals[0].levels[2]);
        (rdd_and_tf, has_score.then_some(winner))
    };
    let map = |size: &[Group]| HeatMap {
        title: format!("{} jobs", size[0].levels[0]),
        cells: size.chunk_by(|a, b| a.levels == b.levels).map(cell).collect(),
    };
    let maps: Vec<_> = groups.chunk_by(|a, b| a.levels[0] == b.levels[0]).map(map).collect();
    let fits = (1..=MOST_MAPS).contains(&maps.len())
        && maps.iter().all(|map| map.levels().iter().all(|levels| levels.len() <= MOST_LEVELS));
    if fits && scores.results.algorithms.len() > 1 {
        let (best, blank) = if metric == Metric::Gap {
            ("lowest mean gap", "every reference is 0")
        } else {
            ("highest mean %Imp", "every baseline is 0")
        };
        let figure = plots::winner_maps(&maps, &scores.results.algorithms, blank)?;
        document.figure(
            "winners",
            format!("The {best} in each cell. A lead need not be significant."),
            figure,
        );
    }
    Ok(())
}
