//! How often and how soon runs reach their instance's reference, where they were told to stop there.

use super::curve_figures::lines;
use crate::ReportError;
use crate::document::Document;
use crate::plots::{self, Axis, COLUMN, Line, Panel};
use crate::scores::{Group, Scores};
use crate::table::{Cell, Table};

const MOST_POINTS: usize = 200;

/// One algorithm's runs.
#[derive(Clone, Default)]
struct Attempts {
    runs: usize,
    successes: usize,
    /// Of the successes that have one, in order.
    seconds: Vec<f64>,
}

pub(super) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    standings: &[Group],
) -> Result<(), ReportError> {
    let results = scores.results;
    if !results.details.iter().any(|info| info.has_target) {
        return Ok(());
    }
    let mut all = vec![Attempts::default(); results.algorithms.len()];
    for run in &results.runs {
        let attempts = &mut all[run.algorithm];
        let is_success = run.cost <= scores.references[run.instance].reference.cost;
        attempts.runs += 1;
        if is_success {
            attempts.successes += 1;
            attempts.seconds.extend(run.seconds_to_best);
        }
    }
    for attempts in &mut all {
        attempts.seconds.sort_by(f64::total_cmp);
    }

    let mut data = Table::with_columns(
        "algorithm,runs,successes,success_rate,median_seconds,mean_seconds_of_successes",
    );
    let mut table = Table::new(
        "Reaching the reference",
        ["algorithm", "runs", "success %", "median ms", "mean ms of successes"],
    );
    for (Attempts { runs, successes, seconds }, label) in all.iter().zip(&results.algorithms) {
        let rate = *successes as f64 / *runs as f64;
        let has_times = seconds.len() == *successes && *successes > 0;
        // The median is over all runs, with a failure counted as infinitely slow.
        let median = seconds
            .get((runs - 1) / 2)
            .zip(seconds.get(runs / 2))
            .map(|(low, high)| (low + high) / 2.0);
        let mean = seconds.iter().sum::<f64>() / *successes as f64;
        let times = if has_times { [median, Some(mean)] } else { [None, None] };
        let label = Cell::text(label);
        let runs = Cell::count(*runs);
        data.push(
            [label.clone(), runs.clone(), Cell::count(*successes), Cell::fixed(rate, 6)]
                .into_iter()
                .chain(times.map(|time| Cell::fixed(time, 6))),
        );
        table.push(
            [label, runs, Cell::fixed(100.0 * rate, 1)]
                .into_iter()
                .chain(times.map(|time| Cell::fixed(time.map(|time| time * 1e3), 3))),
        );
    }
    document.heading("Time to target");
    document.csv("timings-targets", &data);
    document.typeset("tables/timings-targets", &table);
    document.main_table(table);

    let steps =
        |line: &Line<'_>| {
            let Attempts { runs, seconds, .. } = &all[line.algorithm];
            let points = seconds
                .iter()
                .enumerate()
                .rev()
                .step_by(seconds.len().div_ceil(MOST_POINTS).max(1))
                .rev();
            line.series(points.map(|(before, &time)| {
                (time.max(1e-6), 100.0 * (before + 1) as f64 / *runs as f64)
            }))
        };
    let series: Vec<_> =
        lines(results, standings, 0, |algorithm| !all[algorithm].seconds.is_empty())
            .iter()
            .map(steps)
            .collect();
    let x = Axis::seconds(series.iter().flat_map(|series| &series.points).map(|point| point.0));
    let panel =
        Panel { title: String::new(), x, y: Axis::linear("% of runs", [0.0, 100.0]), series };
    let caption = "The share of all runs that had reached their instance's reference by each time. The median is a dash unless over half succeed.";
    document.figure(
        "timings-to-target",
        caption,
        plots::panels("Time to target", &[panel], COLUMN, 1, 270)?,
    );
    Ok(())
}
