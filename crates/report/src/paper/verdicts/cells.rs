//! A verdict on each published cell, and how many misses are to be expected.

use super::model::Model;
use crate::paper::grid::{self, Grid};
use crate::paper::published;
use crate::verdicts::{DRAWS, Prediction, Tally, Verdict};

/// One method in one cell of one table.
pub(super) struct Judged {
    /// An index into the models.
    pub(super) table: usize,
    /// An index into the grid's cells.
    pub(super) cell: usize,
    pub(super) method: usize,
    /// `None` for a "-".
    pub(super) published: Option<f64>,
    /// Given that the cell is no "-".
    pub(super) prediction: Prediction,
}

impl Judged {
    pub(super) fn verdict(&self) -> Option<Verdict> {
        self.published.map(|value| self.prediction.verdict(value))
    }

    /// Whether this value of another table lies outside the interval; `None` for a "-".
    fn misses(&self, table: &Grid) -> Option<bool> {
        table.rows[self.cell]
            .map(|row| self.prediction.verdict(row[self.method]) != Verdict::Consistent)
    }
}

pub(super) fn judge(models: &[Model]) -> Vec<Judged> {
    let mut judged = Vec::new();
    for (table, model) in models.iter().enumerate() {
        let paper = published::table(model.jobs);
        for cell in 0..grid::cells().count() {
            for method in 0..grid::METHODS.len() {
                let value = |grid: &Grid| Some(grid.rows[cell]?[method]);
                judged.push(Judged {
                    table,
                    cell,
                    method,
                    published: value(&paper),
                    prediction: model.predict(value),
                });
            }
        }
    }
    judged
}

pub(super) fn tally(judged: &[Judged], models: &[Model]) -> Tally {
    let published = || judged.iter().filter(|value| value.published.is_some());
    let misses = |draw: usize| {
        published()
            .filter(|value| value.misses(&models[value.table].simulated[draw]) == Some(true))
            .count()
    };
    Tally::new(judged.iter().filter_map(Judged::verdict).collect(), DRAWS, misses)
}

/// How many values of our own held-out tables lie inside their intervals, and how many there are.
pub(super) fn coverage(judged: &[Judged], models: &[Model]) -> (usize, usize) {
    let outcomes = judged.iter().flat_map(|value| {
        models[value.table].held_out.iter().filter_map(|table| value.misses(table))
    });
    let outcomes: Vec<bool> = outcomes.collect();
    let inside = outcomes.iter().filter(|&&misses| !misses).count();
    (inside, outcomes.len())
}
