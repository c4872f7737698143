//! The effect of each parameter of a grid.

use crate::document::Document;
use crate::plots::{self, Axis, HeatMap, Mark, Series};
use crate::scores::{Group, Scores};
use crate::table::{Cell, Table};
use crate::{GridPoint, Metric, ReportError};

const MOST_MAPS: usize = 6;
const MOST_VALUES_ON_A_MAP: usize = 10;

/// The points of one grid, each with its mean score.
struct Grid<'a> {
    label: &'a str,
    points: Vec<(&'a GridPoint, f64)>,
}

/// A parameter with its values, in the experiment's order.
type Parameter<'a> = (&'a str, Vec<&'a str>);

impl<'a> Grid<'a> {
    /// Those that have at least two values among the points.
    fn parameters(&self) -> Vec<Parameter<'a>> {
        let mut parameters: Vec<Parameter<'a>> = Vec::new();
        for (name, value) in self.points.iter().flat_map(|(point, _)| &point.values) {
            match parameters.iter_mut().find(|parameter| parameter.0 == name) {
                Some((_, values)) if values.contains(&value.as_str()) => {}
                Some((_, values)) => values.push(value),
                None => parameters.push((name, vec![value])),
            }
        }
        parameters.retain(|(_, values)| values.len() > 1);
        parameters
    }

    /// The scores of the points that have all of these `settings`.
    fn scores_with(&self, settings: &[(&str, &str)]) -> Vec<f64> {
        let has_all = |point: &GridPoint| {
            settings.iter().all(|&setting| {
                point.values.iter().any(|(name, value)| (name.as_str(), value.as_str()) == setting)
            })
        };
        self.points.iter().filter(|(point, _)| has_all(point)).map(|&(_, score)| score).collect()
    }
}

fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

/// `standings` are the algorithms' overall means.
pub(super) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    standings: &[Group],
) -> Result<(), ReportError> {
    let results = scores.results;
    let mut data = Table::with_columns("algorithm,parameter,value");
    let mut grids: Vec<Grid<'_>> = Vec::new();
    for (algorithm, info) in results.details.iter().enumerate() {
        let Some(point) = &info.grid_point else { continue };
        for (name, value) in &point.values {
            data.push([Cell::text(&results.algorithms[algorithm]), Cell::text(name), shown(value)]);
        }
        let standing = standings.iter().find(|group| group.algorithm == algorithm);
        let Some(score) = standing.and_then(|group| group.score(results.metric)) else { continue };
        match grids.iter_mut().find(|grid| grid.points[0].0.grid == point.grid) {
            Some(grid) => grid.points.push((point, score)),
            None => grids.push(Grid { label: &point.label, points: vec![(point, score)] }),
        }
    }
    if !data.rows.is_empty() {
        document.csv("parameters", &data);
    }
    grids.retain(|grid| !grid.parameters().is_empty());
    for (grid, number) in grids.iter().zip(1..) {
        document.heading(format!("The parameters of “{}”", grid.label));
        write_effects(document, grid, number, results.metric)?;
        write_maps(document, grid, number, results.metric)?;
    }
    Ok(())
}

/// A negative number is no formula, and so needs no guard in CSV.
fn shown(value: &str) -> Cell {
    match value.parse::<f64>() {
        Ok(number) if number.is_finite() && !value.starts_with('+') => Cell::Number(value.into()),
        _ => Cell::text(value),
    }
}

fn write_effects(
    document: &mut Document,
    grid: &Grid<'_>,
    number: usize,
    metric: Metric,
) -> Result<(), ReportError> {
    let quantity = format!("mean {}", metric.label());
    let mut table = Table::new(
        format!("The {quantity} of “{}”, over the grid's points that have each value", grid.label),
        ["parameter", "value", "points", &quantity],
    );
    let mut data = Table::with_columns("parameter,value,points,mean");
    let mut rows = Vec::new();
    for (name, values) in grid.parameters() {
        table.start_group();
        for value in values {
            let scores = grid.scores_with(&[(name, value)]);
            let mean = mean(&scores);
            let count = Cell::count(scores.len());
            let rounded = Cell::fixed(mean, metric.decimals());
            table.push([Cell::text(name), Cell::text(value), count.clone(), rounded]);
            data.push([Cell::text(name), shown(value), count, Cell::exact(mean)]);
            let points = Series::new("", None, Mark::Points, scores.iter().map(|&x| (x, 0.0)));
            let stroke = mean.into_iter().flat_map(|mean| [(mean, -0.35), (mean, 0.35)]);
            let stroke = Series::new("", 0, Mark::Segments, stroke);
            rows.push((format!("{name}={value}"), vec![points, stroke]));
        }
    }
    document.typeset(&format!("tables/parameters-{number}"), &table);
    document.table(table);
    let x = Axis::linear(&quantity, grid.points.iter().map(|&(_, score)| score));
    let figure = plots::rows("The effect of each parameter", x, rows)?.with_data(data);
    let caption = "A dot is one point of the grid, and the stroke is the mean of those in its row.";
    document.figure(&format!("parameters-{number}"), caption, figure);
    Ok(())
}

fn write_maps(
    document: &mut Document,
    grid: &Grid<'_>,
    number: usize,
    metric: Metric,
) -> Result<(), ReportError> {
    let mut parameters = grid.parameters();
    let has_others = parameters.len() > 2;
    parameters.retain(|(_, values)| values.len() <= MOST_VALUES_ON_A_MAP);
    // Long values have more room beside a map than below it.
    let longest = |parameter: &Parameter<'_>| parameter.1.iter().map(|value| value.len()).max();
    parameters.sort_by_key(|parameter| std::cmp::Reverse(longest(parameter)));
    let count = parameters.len();
    let pairs = (0..count).flat_map(|down| (down + 1..count).map(move |across| (down, across)));
    for ((down, across), map_number) in pairs.zip(1..=MOST_MAPS) {
        let down = &parameters[down];
        let across = &parameters[across];
        let mut cells = Vec::new();
        for (row, &first) in down.1.iter().enumerate() {
            for (column, &second) in across.1.iter().enumerate() {
                let scores = grid.scores_with(&[(down.0, first), (across.0, second)]);
                cells.push(((row as f64, column as f64), mean(&scores)));
            }
        }
        let map = HeatMap { title: String::new(), cells };
        let figure = plots::parameter_map(&map, [down, across], metric)?;
        let mut caption = format!("The mean {} by {} and {}", metric.label(), down.0, across.0);
        caption += if has_others { ", over the values of the other parameters." } else { "." };
        document.figure(&format!("parameters-{number}-map-{map_number}"), caption, figure);
    }
    Ok(())
}
