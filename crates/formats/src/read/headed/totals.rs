//! Whether a row sums up the jobs above it. A job may be called "Total" too, so the numbers decide.

use crate::Decimal;
use crate::cells::{Cell, Formula, Notation, Row, is_number};
use crate::words::{SummaryLabel, summary_label};

/// The share by which a labelled total may miss, since a sheet adds up more digits than it shows.
const SHOWN_TOLERANCE: f64 = 0.005;
/// The share that adding floats can lose.
const FLOAT_TOLERANCE: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Job,
    /// It is read, with a warning.
    PerhapsJob,
    /// It is skipped, with a warning.
    PerhapsTotals,
    Totals,
}

/// The jobs so far.
pub(super) struct Totals<'a> {
    /// The columns of numbers, the processing times first.
    columns: &'a [usize],
    name_column: Option<usize>,
    notation: Notation,
    all: Sums,
    /// Since the last row of totals.
    group: Sums,
}

#[derive(Clone)]
struct Sums {
    jobs: usize,
    by_column: Vec<f64>,
    least: Vec<f64>,
    greatest: Vec<f64>,
}

impl<'a> Totals<'a> {
    pub(super) fn new(
        columns: &'a [usize],
        name_column: Option<usize>,
        notation: Notation,
    ) -> Self {
        let none = Sums::of_no_jobs(columns.len());
        Self { columns, name_column, notation, all: none.clone(), group: none }
    }

    pub(super) fn add_job(&mut self, row: &Row<'_>) {
        let values = self.values(row);
        self.all.add(&values);
        self.group.add(&values);
    }

    /// `is_last` says that no complete row follows.
    pub(super) fn judge(&mut self, row: &Row<'_>, is_last: bool) -> Verdict {
        if self.all.jobs == 0 {
            return Verdict::Job;
        }
        let verdict = match label(row) {
            _ if self.has_summary_formulas(row) => Verdict::Totals,
            Some(SummaryLabel::Extreme) => self.judge_extreme(row),
            Some(label) => self.judge_labelled(row, label, is_last),
            None if is_last => self.judge_unlabelled(row),
            None => Verdict::Job,
        };
        if matches!(verdict, Verdict::Totals | Verdict::PerhapsTotals) {
            self.group = Sums::of_no_jobs(self.columns.len());
        }
        verdict
    }

    fn values(&self, row: &Row<'_>) -> Vec<Option<Decimal>> {
        self.columns.iter().map(|&column| self.notation.guess(row.cell(column))).collect()
    }

    fn has_summary_formulas(&self, row: &Row<'_>) -> bool {
        let cells = || self.columns.iter().map(|&column| row.cell(column));
        let is_summary = |cell: &Cell<'_>| cell.uncalculated == Some(Formula::Summary);
        cells().any(is_summary) && cells().all(|cell| is_summary(cell) || cell.is_blank())
    }

    fn judge_extreme(&self, row: &Row<'_>) -> Verdict {
        match self.all.jobs {
            _ if !self.all.are_extremes(&self.values(row)) => Verdict::Job,
            1 => Verdict::Job,
            2 => Verdict::PerhapsTotals,
            _ => Verdict::Totals,
        }
    }

    fn judge_labelled(&self, row: &Row<'_>, label: SummaryLabel, is_last: bool) -> Verdict {
        let values = self.values(row);
        let numbers = values.iter().flatten().count();
        let is_complete = !row.is_ragged && numbers == values.len();
        let is_whole = label == SummaryLabel::Whole;
        let is_summed_up = |sums: &Sums| {
            let summed = sums.columns_summed(&values, SHOWN_TOLERANCE);
            let has_total_time = sums.is_sum(0, values[0], SHOWN_TOLERANCE);
            if is_whole {
                let is_borne_out = summed > 1 || (is_last && sums.jobs > 1);
                (has_total_time && is_borne_out)
                    || sums.are_means(&values)
                    || sums.are_counts(&values)
            } else {
                // A job may well repeat the one before it, or lie midway between two.
                let is_clear = summed == numbers || (is_last && has_total_time && summed > 1);
                sums.jobs > 1 && numbers > 0 && is_clear
            }
        };
        let summed_up = [&self.all, &self.group].into_iter().find(|sums| is_summed_up(sums));
        // The total of a single job looks like a second job with the same values.
        let is_sure = summed_up.is_some_and(|sums| sums.jobs > 1 || is_last);
        let is_closing_remark = is_last && !is_complete && (numbers <= 1 || row.is_ragged);
        let is_closing_mean = is_last && self.all.jobs > 2 && self.all.are_means(&values);
        if is_sure || (is_whole && !is_complete) {
            Verdict::Totals
        } else if summed_up.is_some() || is_closing_remark || is_closing_mean {
            Verdict::PerhapsTotals
        } else if is_whole || (is_last && self.all.is_sum(0, values[0], FLOAT_TOLERANCE)) {
            Verdict::PerhapsJob
        } else {
            Verdict::Job
        }
    }

    fn judge_unlabelled(&self, row: &Row<'_>) -> Verdict {
        let values = self.values(row);
        let numbers = values.iter().flatten().count();
        let adds_up = self.all.jobs > 1
            && values[0].is_some()
            && self.all.columns_summed(&values, FLOAT_TOLERANCE) == numbers;
        match self.name_column {
            _ if !adds_up => Verdict::Job,
            Some(column) if row.cell(column).is_blank() => Verdict::Totals,
            Some(_) => Verdict::Job,
            None if row.is_ragged || numbers < values.len() => Verdict::Totals,
            None if self.all.jobs > 2 => Verdict::PerhapsTotals,
            None => Verdict::Job,
        }
    }
}

/// A label stands in one of the first two cells. After other text it may be a job's customer.
fn label(row: &Row<'_>) -> Option<SummaryLabel> {
    let mut texts = row.filled().take(2).filter(|cell| !is_number(cell));
    summary_label(&texts.next()?.text)
        .or_else(|| summary_label(&texts.next()?.text).and(Some(SummaryLabel::Start)))
}

impl Sums {
    fn of_no_jobs(columns: usize) -> Self {
        Self {
            jobs: 0,
            by_column: vec![0.0; columns],
            least: vec![f64::INFINITY; columns],
            greatest: vec![f64::NEG_INFINITY; columns],
        }
    }

    fn add(&mut self, values: &[Option<Decimal>]) {
        self.jobs += 1;
        for (column, value) in values.iter().enumerate() {
            let value = value.map_or(0.0, Decimal::approximate);
            self.by_column[column] += value;
            self.least[column] = self.least[column].min(value);
            self.greatest[column] = self.greatest[column].max(value);
        }
    }

    fn are_extremes(&self, values: &[Option<Decimal>]) -> bool {
        let are = |extremes: &[f64]| {
            let mut pairs = values.iter().zip(extremes);
            pairs.all(|(value, &extreme)| value.is_none_or(|value| value.approximate() == extreme))
        };
        values.iter().any(Option::is_some) && (are(&self.least) || are(&self.greatest))
    }

    fn is_sum(&self, column: usize, value: Option<Decimal>, tolerance: f64) -> bool {
        let sum = self.by_column[column];
        value.is_some_and(|value| (value.approximate() - sum).abs() <= tolerance * sum.abs())
    }

    fn columns_summed(&self, values: &[Option<Decimal>], tolerance: f64) -> usize {
        (0..values.len()).filter(|&column| self.is_sum(column, values[column], tolerance)).count()
    }

    /// Each at the digits that it is written with.
    fn are_means(&self, values: &[Option<Decimal>]) -> bool {
        let is_mean = |value: Decimal, sum: f64| {
            let mean = sum / self.jobs as f64;
            let last_digit = Decimal::new(1, value.decimals()).approximate();
            (value.approximate() - mean).abs() <= 0.5 * last_digit + FLOAT_TOLERANCE * mean.abs()
        };
        let mut pairs = values.iter().zip(&self.by_column);
        self.jobs > 0 && pairs.all(|(value, &sum)| value.is_some_and(|value| is_mean(value, sum)))
    }

    fn are_counts(&self, values: &[Option<Decimal>]) -> bool {
        values.iter().all(|value| value.and_then(Decimal::count) == Some(self.jobs as u128))
    }
}
