//! Release dates and setups as a layout's reader found them.

mod captions;
mod families;
mod hint;
mod labelled;
mod matching;
mod matrix;
mod shape;
pub(super) mod table;

pub(super) use families::Families;
pub(super) use hint::{Hint, holds_times};
pub(super) use labelled::{Changeover, Labels};
pub(super) use matrix::Matrix;
use smtwt_core::{Instance, InstanceError, Setups};

use crate::Decimal;
use crate::error::{Result, refuse};
use crate::reader::Reader;
use crate::words::SETUP_TIMES;

/// What an instance has beyond its jobs, in its file's units. Each list is empty, or goes by job.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Timing {
    pub(super) release_dates: Vec<Decimal>,
    pub(super) initial_setups: Vec<Decimal>,
    pub(super) setups: Option<SetupTable>,
}

/// The setups between jobs. Those that cannot occur are 0, so that they decide no scale.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct SetupTable {
    /// Each job's row, numbered in the order of the jobs.
    pub(super) families: Vec<u32>,
    /// Each job's column.
    pub(super) columns: Vec<u32>,
    pub(super) times: Vec<Vec<Decimal>>,
    /// Empty, or one for each row.
    pub(super) family_names: Vec<String>,
}

impl SetupTable {
    /// Each job has one setup, whatever ran before it.
    pub(super) fn of_own_setups(setups: Vec<Decimal>) -> Self {
        let jobs = setups.len();
        Self {
            families: vec![0; jobs],
            columns: (0..jobs as u32).collect(),
            times: vec![if jobs > 1 { setups } else { vec![Decimal::ZERO] }],
            family_names: Vec::new(),
        }
    }
}

impl Timing {
    pub(super) fn values(&self) -> impl Iterator<Item = Decimal> {
        self.release_dates.iter().copied().chain(self.setup_values())
    }

    pub(super) fn values_mut(&mut self) -> impl Iterator<Item = &mut Decimal> {
        let between = self.setups.iter_mut().flat_map(|table| &mut table.times).flatten();
        self.release_dates.iter_mut().chain(&mut self.initial_setups).chain(between)
    }

    fn setup_values(&self) -> impl Iterator<Item = Decimal> {
        let between = self.setups.iter().flat_map(|table| &table.times).flatten();
        self.initial_setups.iter().chain(between).copied()
    }

    pub(super) fn has_setups(&self) -> bool {
        self.setup_values().any(|time| time != Decimal::ZERO)
    }

    pub(super) fn has_release_dates(&self) -> bool {
        self.release_dates.iter().any(|&date| date != Decimal::ZERO)
    }

    /// The most by which a schedule can outlast its processing times.
    pub(super) fn longest_delay(&self) -> f64 {
        let dates = self.release_dates.iter().map(|date| date.approximate());
        let mut longest: Vec<f64> =
            self.initial_setups.iter().map(|time| time.approximate()).collect();
        if let Some(table) = &self.setups {
            let mut by_column = vec![0.0; table.times.first().map_or(0, Vec::len)];
            for row in &table.times {
                for (most, time) in by_column.iter_mut().zip(row) {
                    *most = time.approximate().max(*most);
                }
            }
            longest.resize(table.columns.len(), 0.0);
            for (most, &column) in longest.iter_mut().zip(&table.columns) {
                *most = most.max(by_column[column as usize]);
            }
        }
        dates.fold(0.0, f64::max) + longest.iter().sum::<f64>()
    }

    /// Gives them to `instance`, whose times have this many `decimals`.
    pub(super) fn add_to(
        &self,
        mut instance: Instance,
        decimals: u32,
    ) -> std::result::Result<Instance, InstanceError> {
        let integers = |values: &Vec<Decimal>| {
            let integers = values.iter().map(|value| value.nearest(decimals));
            integers.collect::<Option<Vec<i64>>>().ok_or(InstanceError::Overflow)
        };
        if self.has_release_dates() {
            instance = instance.with_release_dates(integers(&self.release_dates)?)?;
        }
        if !self.has_setups() {
            return Ok(instance);
        }
        let mut setups = match &self.setups {
            Some(SetupTable { families, columns, times, .. }) => {
                let times: Vec<Vec<i64>> =
                    times.iter().map(integers).collect::<std::result::Result<_, _>>()?;
                if families == columns {
                    Setups::between_families(families, &times)?
                } else {
                    Setups::after_families(families, |family, job| {
                        times[family as usize][columns[job as usize] as usize]
                    })?
                }
            }
            None => Setups::between_families(&vec![0; instance.job_count()], &[vec![0]])?,
        };
        if !self.initial_setups.is_empty() {
            setups = setups.with_initial(integers(&self.initial_setups)?)?;
        }
        instance.with_setups(setups)
    }
}

/// `time`, which is a `what`, unless it is below 0 by more than a float's noise.
pub(super) fn not_negative(time: Decimal, what: &str) -> Result<Decimal> {
    if time.is_negative() && !time.is_negligible_beside(1.0) {
        refuse!("the {what} must not be negative, as {time} is");
    }
    Ok(time)
}

/// Refuses a matrix with more columns than an instance can have families.
pub(super) fn check_side(side: usize) -> Result<()> {
    if side > Setups::MAX_FAMILIES {
        refuse!(
            TooLarge,
            "setups between {side} jobs or families are past the limit of {}; group the jobs into fewer families",
            Setups::MAX_FAMILIES
        );
    }
    Ok(())
}

/// `label` has a value for each two jobs, but is no word for setups.
pub(super) fn warn_of_square(label: &str, reader: &mut Reader<'_>) {
    Hint::weak(SETUP_TIMES).warn(label, reader);
}
