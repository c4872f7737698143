//! Each algorithm's best, mean and worst cost on each instance.

use polars::prelude::*;

use crate::document::Document;
use crate::scores::{Scores, floats};
use crate::table::{Cell, Table};
use crate::{ReportError, Results};

/// The spread of one algorithm's runs on one instance.
struct Spread {
    instance: usize,
    algorithm: usize,
    best: i64,
    worst: i64,
    /// The sample standard deviation, which one run does not have.
    deviation: Option<f64>,
}

#[expect(deprecated, reason = "the lazy engine would double the first build")]
fn spreads(results: &Results) -> PolarsResult<Vec<Spread>> {
    if results.runs.is_empty() {
        return Ok(Vec::new());
    }
    let column = |name: &str, value: &dyn Fn(&crate::Run) -> i64| {
        Column::new(name.into(), results.runs.iter().map(value).collect::<Vec<_>>())
    };
    let runs = DataFrame::new_infer_height(vec![
        column("pair", &|run| (run.instance * results.algorithms.len() + run.algorithm) as i64),
        column("cost", &|run| run.cost),
    ])?;
    let grouped = runs.group_by_stable(["pair"])?.select(["cost"]);
    let whole = |frame: &DataFrame, name: &str| {
        PolarsResult::Ok(frame.column(name)?.i64()?.iter().flatten().collect::<Vec<i64>>())
    };
    let lowest = grouped.min()?;
    let deviations = floats(&grouped.std(1)?, "cost_agg_std")?;
    let pairs = whole(&lowest, "pair")?;
    let best = whole(&lowest, "cost_min")?;
    let worst = whole(&grouped.max()?, "cost_max")?;
    let spread = |(row, &pair): (usize, &i64)| Spread {
        instance: pair as usize / results.algorithms.len(),
        algorithm: pair as usize % results.algorithms.len(),
        best: best[row],
        worst: worst[row],
        deviation: deviations[row].filter(|deviation| deviation.is_finite()),
    };
    let mut spreads: Vec<Spread> = pairs.iter().enumerate().map(spread).collect();
    spreads.sort_by_key(|spread| (spread.instance, spread.algorithm));
    Ok(spreads)
}

/// Saves `by-instance.csv`, and returns the same as a table for people.
pub(crate) fn write(document: &mut Document, scores: &Scores<'_>) -> Result<Table, ReportError> {
    let results = scores.results;
    let mut data = Table::with_columns("instance,algorithm,runs,reference,best,mean,worst,sd,hits");
    let mut table = Table::new(
        "Costs on each instance; the lowest mean is bold",
        ["instance", "reference", "algorithm", "best", "mean", "worst", "sd", "hits"],
    );
    for rivals in
        spreads(results).map_err(ReportError::rendering)?.chunk_by(|a, b| a.instance == b.instance)
    {
        let instance = rivals[0].instance;
        let info = &results.instances[rivals[0].instance];
        let cost = |cost| Cell::Number(info.shown(cost));
        let unit = libm::exp10(info.cost_decimals.into());
        let mean = |spread: &Spread| {
            let tally = scores.tally(instance, spread.algorithm);
            tally.total_cost as f64 / tally.runs as f64 / unit
        };
        let lowest = rivals.iter().map(mean).fold(f64::MAX, f64::min);
        table.start_group();
        for spread in rivals {
            let tally = scores.tally(instance, spread.algorithm);
            let name = Cell::text(&info.name);
            let label = Cell::text(&results.algorithms[spread.algorithm]);
            let reference = cost(scores.references[instance].reference.cost);
            let deviation = spread.deviation.map(|deviation| deviation / unit);
            let [runs, hits] = [tally.runs, tally.hits].map(|count| Cell::count(count as usize));
            let decimals = info.cost_decimals as usize + 4;
            let shown = info.cost_decimals.min(5) as usize + 1;
            data.push([
                name.clone(),
                label.clone(),
                runs,
                reference.clone(),
                cost(spread.best),
                Cell::fixed(mean(spread), decimals),
                cost(spread.worst),
                Cell::fixed(deviation, decimals),
                hits.clone(),
            ]);
            let marked = Cell::fixed(mean(spread), shown)
                .marked(rivals.len() > 1 && mean(spread) == lowest, false);
            table.push([
                name,
                reference,
                label,
                cost(spread.best),
                marked,
                cost(spread.worst),
                Cell::fixed(deviation, shown),
                hits,
            ]);
        }
    }
    document.csv("by-instance", &data);
    Ok(table)
}
