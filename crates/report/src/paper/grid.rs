//! The shape of Tables 6-9: four sizes, 25 cells and three methods.

use crate::{ReportError, Results};

pub(super) const SIZES: [usize; 4] = [50, 100, 200, 500];
/// The labels that the experiment must give its algorithms.
pub(super) const METHODS: [&str; 3] = ["des", "deso", "ga"];
pub(super) const METHOD_NAMES: [&str; 3] = ["DES", "DESO", "GA"];

/// Each (RDD, TF), in the tables' order.
pub(super) fn cells() -> impl Iterator<Item = (f64, f64)> {
    const LEVELS: [f64; 5] = [0.2, 0.4, 0.6, 0.8, 1.0];
    LEVELS.into_iter().flat_map(|rdd| LEVELS.map(|tf| (rdd, tf)))
}

/// A cell's mean %Imp for each method; `None` is the paper's "-".
pub(super) type Row = Option<[f64; 3]>;

/// A line of a table.
#[derive(Clone, Copy)]
pub(super) enum Line {
    /// Its index in [`cells`].
    Cell(usize),
    Average,
}

/// One of the four tables.
#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub(super) jobs: usize,
    /// In the order of [`cells`].
    pub(super) rows: Vec<Row>,
}

impl Grid {
    pub(super) fn table_number(&self) -> usize {
        6 + SIZES.partition_point(|&size| size < self.jobs)
    }

    pub(super) fn line(&self, line: Line) -> Row {
        match line {
            Line::Cell(index) => self.rows[index],
            Line::Average => self.average(),
        }
    }

    /// The paper's "Average": the mean of the cells that are not "-".
    pub(super) fn average(&self) -> Row {
        mean(self.rows.iter().flatten())
    }

    /// The mean of the cells with TF of 0.6 or more, which vary least from seed to seed.
    pub(super) fn tight_average(&self) -> Row {
        mean(
            self.rows
                .iter()
                .zip(cells())
                .filter(|(_, cell)| cell.1 >= 0.6)
                .filter_map(|(row, _)| row.as_ref()),
        )
    }
}

pub(super) fn mean<'a>(rows: impl IntoIterator<Item = &'a [f64; 3]>) -> Row {
    let mut count = 0.0;
    let mut sums = [0.0; 3];
    for row in rows {
        count += 1.0;
        for (sum, value) in sums.iter_mut().zip(row) {
            *sum += value;
        }
    }
    (count > 0.0).then(|| sums.map(|sum| sum / count))
}

/// Where the three methods stand among the experiment's algorithms.
pub(super) fn method_indices(results: &Results) -> Result<[usize; 3], ReportError> {
    let index = |label| results.algorithms.iter().position(|other| other == label);
    match METHODS.map(index) {
        [Some(des), Some(deso), Some(ga)] => Ok([des, deso, ga]),
        _ => Err(ReportError::Unsuitable(
            "this study needs algorithms labelled des, deso and ga".into(),
        )),
    }
}

/// The instances of one table, cell by cell.
pub(super) struct Sample {
    pub(super) due_dates: &'static str,
    pub(super) jobs: usize,
    pub(super) cells: Vec<Vec<usize>>,
}

/// A sample for each due-date mode and paper's size in `results`, with `fewest` or more instances a cell.
pub(super) fn samples(results: &Results, fewest: usize) -> Result<Vec<Sample>, ReportError> {
    let mut samples: Vec<Sample> = Vec::new();
    for (index, info) in results.instances.iter().enumerate() {
        if !SIZES.contains(&info.jobs) {
            continue;
        }
        let Some(cell) = cells().position(|cell| Some(cell) == info.cell) else { continue };
        let Some(due_dates) = info.due_dates else { continue };
        let is_its_sample =
            |sample: &Sample| sample.due_dates == due_dates && sample.jobs == info.jobs;
        let at = samples.iter().position(is_its_sample).unwrap_or(samples.len());
        if at == samples.len() {
            let cells = vec![Vec::new(); cells().count()];
            samples.push(Sample { due_dates, jobs: info.jobs, cells });
        }
        samples[at].cells[cell].push(index);
    }
    if samples.is_empty()
        || samples.iter().flat_map(|sample| &sample.cells).any(|cell| cell.len() < fewest)
    {
        return Err(ReportError::Unsuitable(format!(
            "this study needs generated instances of 50, 100, 200 or 500 jobs, at least {fewest} for each RDD and TF of 0.2, 0.4, 0.6, 0.8 and 1.0"
        )));
    }
    samples.sort_by_key(|sample| (std::cmp::Reverse(sample.due_dates), sample.jobs));
    Ok(samples)
}
