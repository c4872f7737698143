//! Each algorithm's means: overall, by size, by group and by due dates.

use super::pair::{Pair, compare};
use crate::document::Document;
use crate::scores::{Factor, Group, Scores};
use crate::table::{Cell, Table};
use crate::{Metric, ReportError};

const MARKS: &str = "The best value is bold, and † marks a mean that is significantly worse than the best (Wilcoxon, Holm, 5%)";
const MAX_GAP: &str = "The max gap is the mean of the runs on the worst instance";

/// Each breakdown's name in `summary.csv`, its file, its columns and its factors.
const BREAKDOWNS: [(&str, &str, &[&str], &[Factor]); 6] = [
    ("all", "summary", &[], &[]),
    ("jobs", "by-size", &["jobs"], &[Factor::Jobs]),
    ("rdd", "by-rdd", &["RDD"], &[Factor::Rdd]),
    ("tf", "by-tf", &["TF"], &[Factor::Tf]),
    ("group", "by-group", &["group"], &[Factor::Group]),
    ("rdd_tf", "by-cell", &["RDD", "TF"], &[Factor::Rdd, Factor::Tf]),
];

/// Returns the tables by size, group and due dates, which are long and so end the page.
pub(super) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
) -> Result<Vec<Table>, ReportError> {
    document.heading("Each algorithm");
    document.paragraph(
        "Runs are averaged on each instance first. %Imp is the improvement on the cheaper of EDD and WSPT, and 0 where that costs 0. \
         The gap is the distance above the instance's reference. Where that is 0 a gap is undefined, so such instances are left out of \
         the mean and the max gap. The gap of the worst single run is worst_run_gap in summary.csv. A run that reaches the reference is a hit, and 3 of 10 runs on an instance count as 0.3.",
    );
    let mut data = Table::with_columns(
        "by,level,algorithm,instances,improvement,gap,hits,zero_optima,evaluations,max_gap,worst_run_gap",
    );
    let mut times = Table::with_columns("by,level,algorithm,seconds,seconds_to_best");
    let mut details = Vec::new();
    for (by, file, columns, factors) in BREAKDOWNS {
        let groups = scores.by(factors)?;
        let title = if columns.is_empty() {
            "over all instances".into()
        } else {
            format!("by {}", columns.join(" and "))
        };
        let measures = [
            "algorithm",
            "instances",
            "%Imp",
            "gap %",
            "max gap %",
            "hits",
            "ms a run",
            "ms to best",
        ];
        let mut table = Table::new(
            format!("Means {title}. {MAX_GAP}. {MARKS}"),
            columns.iter().copied().chain(measures),
        );
        for rivals in groups.chunk_by(|a, b| a.levels == b.levels) {
            let levels: Vec<Cell> = factors
                .iter()
                .zip(&rivals[0].levels)
                .map(|(&factor, &value)| level(scores, factor, value))
                .collect();
            let joined = match &levels[..] {
                [only] => only.clone(),
                several => {
                    Cell::text(several.iter().map(Cell::shown).collect::<Vec<_>>().join("/"))
                }
            };
            table.start_group();
            for (group, marked) in rivals.iter().zip(marked_measures(scores, rivals)) {
                let (label, instances) = (
                    Cell::text(&scores.results.algorithms[group.algorithm]),
                    Cell::count(group.instances.len()),
                );
                let key = [Cell::text(by), joined.clone(), label.clone()];
                let means = [Some(group.improvement), group.gap, Some(group.hits)]
                    .map(|mean| Cell::fixed(mean, 4));
                let rest = [
                    Cell::count(group.zero_optima),
                    Cell::fixed(group.evaluations, 1),
                    Cell::fixed(group.max_gap, 4),
                    Cell::fixed(group.worst_run_gap, 4),
                ];
                data.push(
                    key.clone().into_iter().chain([instances.clone()]).chain(means).chain(rest),
                );
                let seconds = [group.seconds, group.seconds_to_best];
                times.push(key.into_iter().chain(seconds.map(|seconds| Cell::fixed(seconds, 6))));
                let milliseconds =
                    seconds.map(|seconds| Cell::fixed(seconds.map(|seconds| seconds * 1e3), 3));
                table.push(
                    levels
                        .iter()
                        .cloned()
                        .chain([label, instances])
                        .chain(marked)
                        .chain(milliseconds),
                );
            }
        }
        if groups.is_empty() {
            continue;
        }
        // Only the files named `timings` may depend on the clock.
        document.typeset(
            &if factors.is_empty() { file.into() } else { format!("tables/{file}") },
            &table.without_last(2),
        );
        document.typeset(&format!("tables/timings-{file}"), &table);
        if factors.len() == 2 {
            let grid = grid(scores, &groups, &table);
            document.typeset("tables/grid", &grid);
            details.push(grid);
        }
        if factors.is_empty() {
            document.main_table(table);
        } else if !table.breaks.is_empty() {
            details.push(table);
        }
    }
    document.csv("summary", &data);
    document.csv("timings-summary", &times);
    Ok(details)
}

fn level(scores: &Scores<'_>, factor: Factor, value: f64) -> Cell {
    match factor {
        Factor::Jobs => Cell::fixed(value, 0),
        Factor::Group => Cell::text(scores.group_names[value as usize]),
        Factor::Rdd | Factor::Tf => Cell::exact(value),
    }
}

/// The %Imp, gap, largest gap and hits of each of `rivals`, which share their instances.
fn marked_measures(scores: &Scores<'_>, rivals: &[Group]) -> Vec<[Cell; 4]> {
    let (metric, pairs) = (scores.results.metric, compare(scores, &rivals[0].instances));
    let leader = rivals
        .iter()
        .rev()
        .max_by(|a, b| a.merit(metric).total_cmp(&b.merit(metric)))
        .map_or(0, |group| group.algorithm);
    let cell = |group: &Group,
                value: fn(&Group) -> Option<f64>,
                sign: f64,
                decimals,
                tested: Option<Metric>| {
        let best =
            rivals.iter().filter_map(|rival| Some(sign * value(rival)?)).fold(f64::MIN, f64::max);
        let is_worse = tested == Some(metric)
            && group.algorithm != leader
            && Pair::between(&pairs, leader, group.algorithm).significant_winner() == Some(leader);
        Cell::fixed(value(group), decimals).marked(
            rivals.len() > 1 && value(group).map(|value| sign * value) == Some(best),
            is_worse,
        )
    };
    let row = |group| {
        [
            cell(group, |group| Some(group.improvement), 1.0, 2, Some(Metric::Improvement)),
            cell(group, |group| group.gap, -1.0, 3, Some(Metric::Gap)),
            cell(group, |group| group.max_gap, -1.0, 3, None),
            cell(group, |group| Some(group.hits), 1.0, 2, None),
        ]
    };
    rivals.iter().map(row).collect()
}

/// The experiment's metric with RDD down and TF across, from the rows of `by_cell`, one for each of `groups`.
fn grid(scores: &Scores<'_>, groups: &[Group], by_cell: &Table) -> Table {
    let metric = scores.results.metric;
    let column = by_cell
        .header
        .iter()
        .position(|name| name == metric.label())
        .expect("each metric has a column");
    let mut tfs: Vec<f64> = groups.iter().map(|group| group.levels[1]).collect();
    tfs.sort_by(f64::total_cmp);
    tfs.dedup();
    let header = ["RDD".into(), "algorithm".into()]
        .into_iter()
        .chain(tfs.iter().map(|tf| format!("TF {tf:?}")));
    let mut table =
        Table::new(format!("Mean {} on the grid of RDD and TF. {MARKS}", metric.label()), header);
    let rows: Vec<_> = groups.iter().zip(&by_cell.rows).collect();
    for cells in rows.chunk_by(|a, b| a.0.levels[0] == b.0.levels[0]) {
        table.start_group();
        for (algorithm, label) in scores.results.algorithms.iter().enumerate() {
            let at = |&tf: &f64| {
                cells
                    .iter()
                    .find(|(group, _)| group.algorithm == algorithm && group.levels[1] == tf)
                    .map_or(Cell::Dash, |(_, row)| row[column].clone())
            };
            table.push(
                [Cell::exact(cells[0].0.levels[0]), Cell::text(label)]
                    .into_iter()
                    .chain(tfs.iter().map(at)),
            );
        }
    }
    table
}
