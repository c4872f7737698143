//! Each algorithm's means: overall, by size, by group and by due dates.

use super::pair::{Pair, compare};
use crate::ReportError;
use crate::document::Document;
use crate::measure::{Measure, decimals_for};
use crate::scores::{Factor, Group, Scores};
use crate::table::{Cell, Table};

const BOLD: &str = "The best value is bold";
const DAGGER: &str =
    ", and † marks a mean that is significantly worse than the best (Wilcoxon, Holm, 5%)";
const MAX_GAP: &str = "The max gap is the mean of the runs on the worst instance. ";

const USUAL_COLUMNS: [Measure; 5] =
    [Measure::Instances, Measure::Improvement, Measure::Gap, Measure::MaxGap, Measure::Hits];
/// The page has room for these too.
const COST_COLUMNS: [Measure; 2] = [Measure::Cost, Measure::GapOfMeans];
const TIME_COLUMNS: [Measure; 2] = [Measure::Seconds, Measure::SecondsToBest];

/// Each breakdown's name in `summary.csv`, its file, its columns and its factors.
const BREAKDOWNS: [(&str, &str, &[&str], &[Factor]); 6] = [
    ("all", "summary", &[], &[]),
    ("jobs", "by-size", &["jobs"], &[Factor::Jobs]),
    ("rdd", "by-rdd", &["RDD"], &[Factor::Rdd]),
    ("tf", "by-tf", &["TF"], &[Factor::Tf]),
    ("group", "by-group", &["group"], &[Factor::Group]),
    ("rdd_tf", "by-cell", &["RDD", "TF"], &[Factor::Rdd, Factor::Tf]),
];

/// The algorithms at one level of a breakdown, which share their instances.
struct Level<'a> {
    cells: Vec<Cell>,
    rivals: &'a [Group],
    /// For each of `rivals`, whether it is significantly worse than the best.
    are_worse: Vec<bool>,
}

/// Returns the tables by size, group and due dates, which are long and so end the page.
pub(super) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
) -> Result<Vec<Table>, ReportError> {
    document.heading("Each algorithm");
    document.paragraph(
        "Runs are averaged on each instance first. %Imp is the improvement on the cheaper of EDD and WSPT, and 0 where that costs 0. \
         The gap is the distance above the instance's reference. Where that is 0 a gap is undefined, so such instances are left out of \
         the mean and the max gap. The gap of the worst single run is worst_run_gap in summary.csv. A run that reaches the reference is a hit, and 3 of 10 runs on an instance count as 0.3. \
         The gap of means is that of the mean cost to the mean reference, so costly instances count more in it.",
    );
    let mut data = Table::with_columns(
        "by,level,algorithm,instances,improvement,gap,hits,zero_optima,evaluations,max_gap,cost,gap_of_means,worst_run_gap",
    );
    let mut times = Table::with_columns("by,level,algorithm,seconds,seconds_to_best");
    let mut details = Vec::new();
    let [saved_columns, timed_columns, page_columns] = chosen_columns(scores);
    for (by, file, headings, factors) in BREAKDOWNS {
        let groups = scores.by(factors)?;
        if groups.is_empty() {
            continue;
        }
        let levels: Vec<Level<'_>> = groups
            .chunk_by(|a, b| a.levels == b.levels)
            .map(|rivals| Level::new(scores, factors, rivals))
            .collect();
        for level in &levels {
            level.add_rows(scores, by, &mut data, &mut times);
        }
        let table = |columns: &[Measure]| table(scores, headings, &levels, columns);
        if factors.is_empty() {
            document.typeset(file, &table(&saved_columns).for_one_column());
            document.main_table(table(&page_columns));
        } else {
            document.typeset(&format!("tables/{file}"), &table(&saved_columns));
        }
        document.typeset(&format!("tables/timings-{file}"), &table(&timed_columns));
        if factors.len() == 2 {
            let grid = grid(scores, &levels);
            document.typeset("tables/grid", &grid);
            details.push(grid);
        }
        if levels.len() > 1 {
            details.push(table(&page_columns));
        }
    }
    document.csv("summary", &data);
    document.csv("timings-summary", &times);
    Ok(details)
}

/// Those of the saved tables, of the tables named `timings`, and of the page. Only those of the
/// second kind depend on the clock, unless the user asks for a time.
fn chosen_columns(scores: &Scores<'_>) -> [Vec<Measure>; 3] {
    let keys = &scores.results.layout.columns;
    if keys.is_empty() {
        let timed = [&USUAL_COLUMNS[..], &TIME_COLUMNS].concat();
        let all = [&USUAL_COLUMNS[..], &COST_COLUMNS, &TIME_COLUMNS].concat();
        return [USUAL_COLUMNS.into(), timed, all];
    }
    let chosen: Vec<Measure> = keys.iter().filter_map(|key| Measure::named(key)).collect();
    let mut timed = chosen.clone();
    timed.extend(TIME_COLUMNS.iter().filter(|measure| !chosen.contains(measure)));
    [chosen.clone(), timed, chosen]
}

impl<'a> Level<'a> {
    fn new(scores: &Scores<'_>, factors: &[Factor], rivals: &'a [Group]) -> Self {
        let cell = |(&factor, &value): (&Factor, &f64)| match factor {
            Factor::Jobs => Cell::fixed(value, 0),
            Factor::Group => Cell::text(scores.group_names[value as usize]),
            Factor::Rdd | Factor::Tf => Cell::exact(value),
        };
        let metric = scores.results.metric;
        let pairs = compare(scores, &rivals[0].instances);
        let best = rivals.iter().rev().max_by(|a, b| a.merit(metric).total_cmp(&b.merit(metric)));
        let leader = best.map_or(0, |group| group.algorithm);
        let is_worse = |group: &Group| {
            group.algorithm != leader
                && Pair::between(&pairs, leader, group.algorithm).significant_winner()
                    == Some(leader)
        };
        Self {
            cells: factors.iter().zip(&rivals[0].levels).map(cell).collect(),
            rivals,
            are_worse: rivals.iter().map(is_worse).collect(),
        }
    }

    /// The value of the rival at `index`, marked if it is the best or significantly worse.
    fn cell(&self, scores: &Scores<'_>, index: usize, measure: Measure) -> Cell {
        let value = measure.value(&self.rivals[index]);
        let cell = Cell::fixed(value, measure.decimals(self.rivals));
        let Some(sign) = measure.sign() else { return cell };
        let merits = self.rivals.iter().filter_map(|rival| Some(sign * measure.value(rival)?));
        let best = merits.clone().fold(f64::MIN, f64::max);
        let are_all_equal = merits.clone().all(|merit| merit == best);
        let is_best = !are_all_equal && value.map(|value| sign * value) == Some(best);
        let is_tested = measure == Measure::of(scores.results.metric);
        cell.marked(is_best, is_tested && self.are_worse[index])
    }

    fn add_rows(&self, scores: &Scores<'_>, by: &str, data: &mut Table, times: &mut Table) {
        let level = match &self.cells[..] {
            [only] => only.clone(),
            several => Cell::text(several.iter().map(Cell::shown).collect::<Vec<_>>().join("/")),
        };
        for group in self.rivals {
            let label = Cell::text(&scores.results.algorithms[group.algorithm]);
            let key = [Cell::text(by), level.clone(), label];
            data.push(key.clone().into_iter().chain([
                Cell::count(group.instances.len()),
                Cell::fixed(group.improvement, 4),
                Cell::fixed(group.gap, 4),
                Cell::fixed(group.hits, 4),
                Cell::count(group.zero_optima),
                Cell::fixed(group.evaluations, 1),
                Cell::fixed(group.max_gap, 4),
                Cell::fixed(group.cost, decimals_for(group.cost, 8).max(4)),
                Cell::fixed(group.gap_of_means(), 4),
                Cell::fixed(group.worst_run_gap, 4),
            ]));
            let seconds = [group.seconds, group.seconds_to_best];
            times.push(key.into_iter().chain(seconds.map(|seconds| Cell::fixed(seconds, 6))));
        }
    }
}

/// `headings` are those of the columns that name a level.
fn table(
    scores: &Scores<'_>,
    headings: &[&str],
    levels: &[Level<'_>],
    columns: &[Measure],
) -> Table {
    let results = scores.results;
    let mut caption = match headings {
        [] => "Means over all instances. ".into(),
        _ => format!("Means by {}. ", headings.join(" and ")),
    };
    if columns.contains(&Measure::MaxGap) {
        caption += MAX_GAP;
    }
    caption += BOLD;
    if columns.contains(&Measure::of(results.metric)) {
        caption += DAGGER;
    }
    let names = columns.iter().map(|column| results.layout.shown(column.key(), column.heading()));
    let mut table = Table::new(caption, headings.iter().copied().chain(["algorithm"]).chain(names));
    for level in levels {
        table.start_group();
        for (index, group) in level.rivals.iter().enumerate() {
            let label = Cell::text(&results.algorithms[group.algorithm]);
            let values = columns.iter().map(|&measure| level.cell(scores, index, measure));
            table.push(level.cells.iter().cloned().chain([label]).chain(values));
        }
    }
    table
}

/// The experiment's metric with RDD down and TF across. `levels` are the cells of that grid.
fn grid(scores: &Scores<'_>, levels: &[Level<'_>]) -> Table {
    let metric = scores.results.metric;
    let rdd_of = |level: &Level<'_>| level.rivals[0].levels[0];
    let tf_of = |level: &Level<'_>| level.rivals[0].levels[1];
    let mut tfs: Vec<f64> = levels.iter().map(tf_of).collect();
    tfs.sort_by(f64::total_cmp);
    tfs.dedup();
    let tf_headings = tfs.iter().map(|tf| format!("TF {tf:?}"));
    let mut table = Table::new(
        format!("Mean {} on the grid of RDD and TF. {BOLD}{DAGGER}", metric.label()),
        ["RDD".into(), "algorithm".into()].into_iter().chain(tf_headings),
    );
    for row in levels.chunk_by(|a, b| rdd_of(a) == rdd_of(b)) {
        table.start_group();
        for (algorithm, label) in scores.results.algorithms.iter().enumerate() {
            let at = |&tf: &f64| match row.iter().find(|level| tf_of(level) == tf) {
                Some(level) => level.cell(scores, algorithm, Measure::of(metric)),
                None => Cell::Dash,
            };
            let key = [Cell::exact(rdd_of(&row[0])), Cell::text(label)];
            table.push(key.into_iter().chain(tfs.iter().map(at)));
        }
    }
    table
}
