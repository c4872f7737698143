//! A square of setups.

use super::{Families, Labels, SetupTable, Timing, check_side, not_negative};
use crate::error::{Result, refuse};
use crate::{Decimal, ReadError};

/// Setups by `[from][to]`, between jobs or between families.
#[derive(Debug, Default)]
pub(in crate::read) struct Matrix {
    pub(in crate::read) labels: Option<Labels>,
    /// The unit of time, if its file states one.
    pub(in crate::read) unit: Option<&'static str>,
    /// Its file names both ends of each setup, so no direction was assumed.
    pub(in crate::read) is_list: bool,
    /// Its file has it transposed.
    pub(super) columns_are_from: bool,
    /// Its corner says only "to", which may speak of the rows or of the columns.
    pub(super) is_direction_in_doubt: bool,
    /// Where it starts.
    pub(super) place: String,
    times: Vec<Vec<Decimal>>,
    /// Empty, or each column's setup on the idle machine.
    initial: Vec<Decimal>,
    /// By row, what is wrong with the diagonal. It matters only in a family of several jobs.
    diagonal_faults: Vec<Option<ReadError>>,
}

impl Matrix {
    /// `lengths` are those of the rows; one more than a square has is on top, and holds the initial
    /// setups. `value` and `place` take a row and a column.
    pub(in crate::read) fn new(
        lengths: &[usize],
        mut value: impl FnMut(usize, usize) -> Result<Decimal>,
        place: impl Fn(usize, usize) -> String,
    ) -> Result<Self> {
        let Some(&side) = lengths.first().filter(|&&side| side > 0) else {
            refuse!("the matrix of setups is empty");
        };
        check_side(side)?;
        if let Some(row) = lengths.iter().position(|&length| length != side) {
            refuse!(
                "{}: it has {} setups, where the first row has {side}",
                place(row, 0),
                lengths[row]
            );
        }
        let Some(top @ 0..=1) = lengths.len().checked_sub(side) else {
            refuse!(
                "{}: the setups have {} rows of {side}; they need {side} rows, or one more on top for the initial setups",
                place(0, 0),
                lengths.len()
            );
        };
        let mut matrix = Self { place: place(0, 0), ..Self::default() };
        for row in 0..lengths.len() {
            let mut times = Vec::with_capacity(side);
            for column in 0..side {
                let time = value(row, column)
                    .and_then(|time| not_negative(time, "setup"))
                    .map_err(|error| error.within(place(row, column)));
                if row == column + top {
                    matrix.diagonal_faults.push(time.as_ref().err().cloned());
                    times.push(time.unwrap_or(Decimal::ZERO));
                } else {
                    times.push(time?);
                }
            }
            if row < top {
                matrix.initial = times;
            } else {
                matrix.times.push(times);
            }
        }
        Ok(matrix)
    }

    pub(in crate::read) fn side(&self) -> usize {
        self.times.len()
    }

    pub(super) fn row(&self, row: usize) -> &[Decimal] {
        &self.times[row]
    }

    pub(super) fn initial(&self) -> &[Decimal] {
        &self.initial
    }

    /// Gives `timing` the setups of its `jobs`, which have a row each, in their order.
    pub(in crate::read) fn give_to_jobs(&self, jobs: usize, timing: &mut Timing) -> Result<()> {
        if self.side() != jobs {
            refuse!(
                "the matrix of setups has {} columns, but there are {jobs} jobs and no families",
                self.side()
            );
        }
        self.give_to_families(&Families::numbered(1, jobs), &Vec::from_iter(0..jobs), timing)
    }

    /// Gives `timing` the setups of `families`, each of which has one of `rows`.
    pub(in crate::read) fn give_to_families(
        &self,
        families: &Families,
        rows: &[usize],
        timing: &mut Timing,
    ) -> Result<()> {
        self.give_with_initial(families, rows, &self.initial, timing)
    }

    /// `initial` is empty, or has each column's setup on the idle machine.
    pub(super) fn give_with_initial(
        &self,
        families: &Families,
        rows: &[usize],
        initial: &[Decimal],
        timing: &mut Timing,
    ) -> Result<()> {
        let mut times = Vec::with_capacity(rows.len());
        for (family, (&from, size)) in rows.iter().zip(families.sizes()).enumerate() {
            let mut row: Vec<Decimal> = rows.iter().map(|&to| self.times[from][to]).collect();
            if size == 1 {
                row[family] = Decimal::ZERO;
            } else if let Some(fault) = &self.diagonal_faults[from] {
                return Err(fault.clone());
            }
            times.push(row);
        }
        if !initial.is_empty() {
            let of_job = |&family: &u32| initial[rows[family as usize]];
            let initial: Vec<Decimal> = families.numbers.iter().map(of_job).collect();
            let has_own = timing.initial_setups.iter().any(|&time| time != Decimal::ZERO);
            if has_own && timing.initial_setups != initial {
                refuse!(
                    "the matrix has a row of initial setups, and the jobs have others; give only one"
                );
            }
            timing.initial_setups = initial;
        }
        timing.setups = Some(SetupTable {
            families: families.numbers.clone(),
            columns: families.numbers.clone(),
            times,
            family_names: families.names.clone(),
        });
        Ok(())
    }
}
