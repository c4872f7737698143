//! What the paper could not know: the optimum's %Imp, and each method's distance from it.

use super::grid::{self, Grid, Line, METHOD_NAMES};
use crate::document::Document;
use crate::scores::{Factor, Scores};
use crate::table::{Cell, Table};
use crate::{InstanceInfo, ReportError};

/// The references of one table.
pub(super) struct BestPossible {
    pub(super) jobs: usize,
    /// Each cell's mean %Imp; `None` where every baseline is 0.
    cells: Vec<Option<f64>>,
    /// For each cell, how many of its instances have a proof, and how many there are.
    proofs: Vec<(usize, usize)>,
}

impl BestPossible {
    /// One for each table whose instances all have a reference.
    pub(super) fn new(scores: &Scores<'_>) -> Result<Vec<Self>, ReportError> {
        let results = scores.results;
        let of_sample = |sample: &grid::Sample| {
            let mut best = Self { jobs: sample.jobs, cells: Vec::new(), proofs: Vec::new() };
            for cell in &sample.cells {
                let infos: Vec<&InstanceInfo> =
                    cell.iter().map(|&index| &results.instances[index]).collect();
                let mut total = 0.0;
                let mut proved = 0;
                for (info, &index) in infos.iter().zip(cell) {
                    let chosen = scores.references[index];
                    if chosen.is_best_run {
                        return None;
                    }
                    let reference = chosen.reference;
                    total += info.improvement(reference.cost.into(), 1);
                    if reference.is_proved() {
                        proved += 1;
                    }
                }
                let has_baseline = infos.iter().any(|info| info.baseline > 0);
                best.cells.push(has_baseline.then_some(total / infos.len() as f64));
                best.proofs.push((proved, infos.len()));
            }
            Some(best)
        };
        Ok(grid::samples(results, 1)?.iter().filter_map(of_sample).collect())
    }

    pub(super) fn heading(&self) -> &'static str {
        if self.proofs.iter().all(|(proved, all)| proved == all) { "optimum" } else { "best known" }
    }

    pub(super) fn line(&self, line: Line) -> Option<f64> {
        match line {
            Line::Cell(index) => self.cells[index],
            Line::Average => {
                let count = self.cells.iter().flatten().count();
                (count > 0).then(|| self.cells.iter().flatten().sum::<f64>() / count as f64)
            }
        }
    }
}

pub(super) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    grids: &[Grid],
    tables: &[BestPossible],
) -> Result<(), ReportError> {
    if tables.is_empty() {
        document.conclude(format!(
            "The optima of these instances are not built in. To compute them, copy the experiment file from the end of report.html, \
             add the line references = \"exact\" at its top, set its seed to {}, and give it to {} run. \
             The paper's 500 problems take about a quarter of an hour of one core.",
            scores.results.seed, scores.results.program()
        ));
        return Ok(());
    }
    let methods = grid::method_indices(scores.results)?;
    let by_size = scores.by(&[Factor::Jobs])?;
    let mut data =
        Table::with_columns("jobs,rdd,tf,instances,proved,best,des_short,deso_short,ga_short");
    let mut summary = Table::new(
        "The best possible average %Imp, and how many points each method falls short of it",
        ["jobs", "proved", "best"].into_iter().chain(METHOD_NAMES).chain(["GA's hits"]),
    );
    let mut ga_shortfalls = Vec::new();
    for best in tables {
        let Some(grid) = grids.iter().find(|grid| grid.jobs == best.jobs) else { continue };
        let shortfall = |line, method: usize| Some(best.line(line)? - grid.line(line)?[method]);
        let figures = |line, decimals| {
            let shortfalls = (0..methods.len()).map(move |method| shortfall(line, method));
            [best.line(line)]
                .into_iter()
                .chain(shortfalls)
                .map(move |value| Cell::fixed(value, decimals))
        };
        for (index, ((rdd, tf), &(proved, all))) in grid::cells().zip(&best.proofs).enumerate() {
            let key = [
                Cell::count(best.jobs),
                Cell::exact(rdd),
                Cell::exact(tf),
                Cell::count(all),
                Cell::count(proved),
            ];
            data.push(key.into_iter().chain(figures(Line::Cell(index), 4)));
        }
        let proved: usize = best.proofs.iter().map(|cell| cell.0).sum();
        let all: usize = best.proofs.iter().map(|cell| cell.1).sum();
        let ga = by_size
            .iter()
            .find(|group| group.algorithm == methods[2] && group.levels == [best.jobs as f64]);
        let key = [Cell::count(best.jobs), Cell::text(format!("{proved} of {all}"))];
        summary.push(
            key.into_iter()
                .chain(figures(Line::Average, 2))
                .chain([Cell::fixed(ga.map(|group| group.hits), 0)]),
        );
        if let Some(points) = shortfall(Line::Average, 2) {
            ga_shortfalls.push(format!("{points:.1} at {} jobs", best.jobs));
        }
    }
    document.heading("The best possible");
    document.paragraph(
        "An instance counts with its optimum where that is proved, and otherwise with its best known cost. \
         Averages leave out the cells with a dash. Hits are the instances on which the GA reaches that cost, those that cost 0 included; one of several runs counts as its share.",
    );
    document.csv("best-possible", &data);
    document.typeset("best-possible", &summary);
    document.main_table(summary);
    document.conclude(format!(
        "The GA's average falls short of the {}, in points, by {}.",
        if tables.iter().all(|best| best.heading() == "optimum") {
            "best possible"
        } else {
            "best known"
        },
        ga_shortfalls.join(", ")
    ));
    Ok(())
}
