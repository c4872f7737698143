//! A plot of each series that the algorithms recorded.

use std::collections::BTreeMap;

use crate::document::Document;
use crate::own_series::Sums;
use crate::plots::{self, Axis, COLOURED_LINES, COLUMN, Figure, Line, Panel};
use crate::{ReportError, Results};

const MOST_FIGURES: usize = 16;

pub(crate) fn write(document: &mut Document, results: &Results) -> Result<(), ReportError> {
    if !results.series.0.is_empty() {
        document.heading("Recorded series");
    }
    for ((name, algorithms), number) in results.series.0.iter().zip(1..=MOST_FIGURES) {
        for part in 0..algorithms.len().div_ceil(COLOURED_LINES) {
            let figure = figure(results, name, algorithms, part)?;
            if part == 0 {
                let caption = format!(
                    "The mean of “{name}” over the runs that were recording it. series.csv has each run's values."
                );
                document.figure(&format!("series-{number}"), caption, figure);
            } else {
                document.save_figure(&format!("series-{number}-{}", part + 1), &figure);
            }
        }
    }
    Ok(())
}

/// In each `part`, other algorithms have the colours.
fn figure(
    results: &Results,
    name: &str,
    algorithms: &BTreeMap<usize, Sums>,
    part: usize,
) -> Result<Figure, ReportError> {
    let line = |(index, (&algorithm, sums)): (usize, (&usize, &Sums))| {
        let line = Line {
            algorithm,
            label: &results.algorithms[algorithm],
            style: (index / COLOURED_LINES == part).then_some(index % COLOURED_LINES),
        };
        line.series(sums.iter().map(|(&at, &(sum, count))| (at as f64, sum / f64::from(count))))
    };
    let series: Vec<_> = algorithms.iter().enumerate().map(line).collect();
    let points = || series.iter().flat_map(|series| &series.points);
    let x = Axis::linear("evaluations", points().map(|point| point.0).chain([0.0]));
    let y = Axis::linear("mean", points().map(|point| point.1));
    plots::panels(name, &[Panel { title: String::new(), x, y, series }], COLUMN, 1, 270)
}
