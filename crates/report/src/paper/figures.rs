//! The plots that go with Tables 6-9.

use super::grid::{self, Grid, METHOD_NAMES};
use super::published;
use crate::curves::Effort;
use crate::document::Document;
use crate::plots::{self, Axis, COLUMN, Figure, HeatMap, Line, Mark, Panel, Series};
use crate::{Curves, ReportError};

/// `ga` is the GA's index among the algorithms.
pub(super) fn write(
    document: &mut Document,
    grids: &[Grid],
    curves: &Curves<'_>,
    ga: usize,
) -> Result<(), ReportError> {
    let papers: Vec<Grid> = grids.iter().map(|grid| published::table(grid.jobs)).collect();
    document.heading("Plots");
    document.figure(
        "ours-against-published",
        "Each point is one cell of one table. On the diagonal, we and the paper agree.",
        against_published(grids, &papers)?,
    );
    document.lead_with_last_figure();
    document.figure(
        "improvement-by-size",
        "Solid lines are ours and dashed lines the paper's.",
        by_size(grids, &papers)?,
    );
    document.figure(
        "heat-maps",
        "All maps share one colour scale. A dash marks a cell whose baselines are all 0.",
        heat_maps(grids)?,
    );
    let convergence = plots::convergence(
        "Convergence of the GA",
        curves,
        Effort::Evaluations,
        &[Line { algorithm: ga, label: "GA", style: Some(2) }],
    )?;
    document.figure("convergence", "Means over all instances of each size.", convergence);
    Ok(())
}

fn heat_maps(grids: &[Grid]) -> Result<Figure, ReportError> {
    let map = |grid: &Grid, method: usize| HeatMap {
        title: format!("{}, {} jobs", METHOD_NAMES[method], grid.jobs),
        cells: grid::cells().zip(grid.rows.iter().map(|row| row.map(|row| row[method]))).collect(),
    };
    let maps: Vec<_> =
        grids.iter().flat_map(|grid| (0..3).map(move |method| map(grid, method))).collect();
    plots::heat_maps("Improvement on the cheaper of EDD and WSPT", "mean %Imp", &maps, 3)
}

fn by_size(ours: &[Grid], papers: &[Grid]) -> Result<Figure, ReportError> {
    let panel = |title: &str, average: fn(&Grid) -> grid::Row| {
        let series = |method: usize, grids: &[Grid], source: &str, mark| {
            let points =
                grids.iter().filter_map(|grid| Some((grid.jobs as f64, average(grid)?[method])));
            Series::new(format!("{}, {source}", METHOD_NAMES[method]), method, mark, points)
        };
        let series: Vec<Series> = (0..3)
            .flat_map(|method| {
                [
                    series(method, ours, "ours", Mark::Line),
                    series(method, papers, "paper", Mark::Dashes),
                ]
            })
            .collect();
        let sizes = || ours.iter().map(|grid| grid.jobs as f64);
        let averages = ours
            .iter()
            .chain(papers)
            .flat_map(|grid| [grid.average(), grid.tight_average()])
            .flatten()
            .flatten();
        let y = Axis::linear("mean %Imp", averages.chain([0.0]));
        Panel {
            title: title.into(),
            x: Axis::logarithmic("jobs", sizes()).with_ticks(sizes()),
            y,
            series,
        }
    };
    let panels = [
        panel("All cells", Grid::average),
        panel("Cells with TF of 0.6 or more", Grid::tight_average),
    ];
    plots::panels("Mean improvement against size", &panels, COLUMN, 1, 220)
}

fn against_published(ours: &[Grid], papers: &[Grid]) -> Result<Figure, ReportError> {
    let values: Vec<f64> = ours
        .iter()
        .chain(papers)
        .flat_map(|grid| grid.rows.iter().flatten().flatten().copied())
        .collect();
    let axis = |title| Axis::linear(title, values.iter().copied());
    let panel = |(ours, paper): (&Grid, &Grid)| {
        let pairs =
            || paper.rows.iter().zip(&ours.rows).filter_map(|(paper, ours)| paper.zip(*ours));
        let methods = (0..3).map(|method| {
            Series::new(
                METHOD_NAMES[method],
                method,
                Mark::Points,
                pairs().map(|(paper, ours)| (paper[method], ours[method])),
            )
        });
        let diagonal =
            Series::new("ours = published", None, Mark::Dashes, [(-1e9, -1e9), (1e9, 1e9)])
                .named("");
        Panel {
            title: format!("{} jobs", ours.jobs),
            x: axis("published %Imp"),
            y: axis("our %Imp"),
            series: [diagonal].into_iter().chain(methods).collect(),
        }
    };
    plots::panels(
        "Our cells against the published ones",
        &ours.iter().zip(papers).map(panel).collect::<Vec<_>>(),
        COLUMN,
        2,
        200,
    )
}
