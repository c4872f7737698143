//! Tables 6-9 on our instances, beside the published ones.

use super::best_possible::BestPossible;
use super::grid::{self, Grid, Line, METHOD_NAMES, Row};
use super::{figures, published};
use crate::document::Document;
use crate::scores::{Factor, Scores};
use crate::table::{Cell, Table};
use crate::{Curves, ReportError, Results};

pub(crate) fn check(results: &Results) -> Result<(), ReportError> {
    grid::method_indices(results)?;
    let samples = grid::samples(results, 1)?;
    if samples.iter().any(|sample| sample.due_dates != samples[0].due_dates) {
        return Err(ReportError::Unsuitable(
            "this study needs one due-date mode for all instances".into(),
        ));
    }
    Ok(())
}

pub(crate) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    curves: &Curves<'_>,
) -> Result<(), ReportError> {
    let grids = our_grids(scores)?;
    let best = BestPossible::new(scores)?;
    figures::write(document, &grids, curves, grid::method_indices(scores.results)?[2])?;
    document.heading("The tables");
    document.paragraph(
        "Each value is the mean improvement, in percent, on the cheaper of EDD and WSPT over a cell's instances. \
         A dash means that this baseline is 0 on all of them. RDD is the range of due dates and TF their tightness. \
         Where the optima are known, the last column is their improvement, which no method can pass on our instances.",
    );
    for grid in &grids {
        let name = format!("table-{}", grid.table_number());
        let mut data = Table::with_columns("rdd,tf,des,deso,ga");
        for ((rdd, tf), row) in grid::cells().zip(&grid.rows) {
            data.push([Cell::exact(rdd), Cell::exact(tf)].into_iter().chain(values(*row, 4)));
        }
        document.csv(&name, &data);
        let caption =
            format!("Computational results for general problems with {} jobs (%Imp)", grid.jobs);
        document.typeset(
            &name,
            &layout(caption, &METHOD_NAMES, &|line| values(grid.line(line), 2).into()),
        );

        let paper = published::table(grid.jobs);
        let caption = format!("Table {}: mean %Imp with {} jobs", grid.table_number(), grid.jobs);
        let best = best.iter().find(|best| best.jobs == grid.jobs);
        let columns: Vec<&str> =
            BESIDE_PAPER.into_iter().chain(best.map(BestPossible::heading)).collect();
        document.main_table(layout(caption, &columns, &|line| {
            let mut cells = beside(grid.line(line), paper.line(line));
            cells.extend(best.map(|best| Cell::fixed(best.line(line), 2)));
            cells
        }));
    }
    summarise(document, &grids);
    super::best_possible::write(document, scores, &grids, &best)
}

fn our_grids(scores: &Scores<'_>) -> Result<Vec<Grid>, ReportError> {
    let methods = grid::method_indices(scores.results)?;
    let groups = scores.by(&[Factor::Jobs, Factor::Rdd, Factor::Tf])?;
    let row =
        |jobs: usize, (rdd, tf): (f64, f64)| {
            let group = |method: usize| {
                groups.iter().find(|group| {
                    group.algorithm == method && group.levels == [jobs as f64, rdd, tf]
                })
            };
            match methods.map(group) {
                [Some(des), Some(deso), Some(ga)] => Ok((!ga.all_baselines_zero)
                    .then_some([des, deso, ga].map(|group| group.improvement))),
                _ => Err(ReportError::Unsuitable(format!(
                    "runs are missing at {jobs} jobs, RDD {rdd}, TF {tf}"
                ))),
            }
        };
    let grid = |jobs| {
        Ok(Grid {
            jobs,
            rows: grid::cells().map(|cell| row(jobs, cell)).collect::<Result<_, _>>()?,
        })
    };
    grid::samples(scores.results, 1)?.iter().map(|sample| grid(sample.jobs)).collect()
}

const BESIDE_PAPER: [&str; 6] = ["DES", "paper", "DESO", "paper", "GA", "paper"];

fn values(row: Row, decimals: usize) -> [Cell; 3] {
    std::array::from_fn(|method| Cell::fixed(row.map(|row| row[method]), decimals))
}

fn beside(ours: Row, paper: Row) -> Vec<Cell> {
    values(ours, 2).into_iter().zip(values(paper, 2)).flat_map(<[Cell; 2]>::from).collect()
}

/// The paper's layout: RDD once for each five rows, and the average last.
fn layout(caption: String, columns: &[&str], cells: &dyn Fn(Line) -> Vec<Cell>) -> Table {
    let mut table = Table::new(caption, ["RDD", "TF"].iter().chain(columns).copied());
    for (index, (rdd, tf)) in grid::cells().enumerate() {
        if index % 5 == 0 {
            table.start_group();
        }
        let rdd = if index % 5 == 0 { Cell::exact(rdd) } else { Cell::text("") };
        table.push([rdd, Cell::exact(tf)].into_iter().chain(cells(Line::Cell(index))));
    }
    table.start_group();
    table.push([Cell::text("Average"), Cell::text("")].into_iter().chain(cells(Line::Average)));
    table
}

fn summarise(document: &mut Document, grids: &[Grid]) {
    let mut table = Table::new(
        "Mean %Imp over the cells with TF of 0.6 or more",
        ["jobs"].into_iter().chain(BESIDE_PAPER),
    );
    let mut distances = Vec::new();
    let mut ga_leads = 0;
    for grid in grids {
        let ours = grid.tight_average();
        let paper = published::table(grid.jobs).tight_average();
        table.push([Cell::count(grid.jobs)].into_iter().chain(beside(ours, paper)));
        if let (Some(ours), Some(paper)) = (ours, paper) {
            let distance =
                (0..3).map(|method| (ours[method] - paper[method]).abs()).fold(0.0, f64::max);
            distances.push(format!("{distance:.1} at {} jobs", grid.jobs));
        }
        if grid.average().is_some_and(|[des, deso, ga]| ga > des.max(deso)) {
            ga_leads += 1;
        }
    }
    document.typeset("tight-cells", &table);
    document.main_table(table);
    document.conclude(format!("The GA has the highest average improvement in {ga_leads} of {} tables; in the paper it does in all.", grids.len()));
    document.conclude(format!("Among the methods' means over the cells with TF of 0.6 or more, the largest distance from the paper, in points, is {}.", distances.join(", ")));
    document.conclude("These are not the authors' instances, so single cells differ by chance: “smtwt replicate” tests each one.");
}
