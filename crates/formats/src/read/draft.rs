//! Jobs as a layout's reader found them, and their exact scaling to integers.

use smtwt_core::Instance;

use super::scaling::{Scaled, scale};
use super::timing::{Families, Timing};
use crate::cells::DATES_ADVICE;
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;
use crate::words::Role;
use crate::{Decimal, Problem, ReadError, ReadErrorKind};

/// One instance in its file's units.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Draft {
    /// Empty, or one for each job.
    pub(super) names: Vec<String>,
    /// Its file says that its values are rounded ones.
    pub(super) is_rounded: bool,
    pub(super) timing: Timing,
    /// The jobs' families, until setups between them are found.
    pub(super) families: Option<Families>,
    /// The units of time that were stated, each after what is in it.
    units: Vec<(&'static str, &'static str)>,
    jobs: Vec<[Decimal; 3]>,
}

impl Draft {
    /// Adds a job. `value` gives each of its numbers, or `None` for a weight of 1, and `place`
    /// says where that number stands.
    pub(super) fn push(
        &mut self,
        mut value: impl FnMut(Role) -> Result<Option<Decimal>>,
        place: impl Fn(Role) -> String,
    ) -> Result<()> {
        if self.jobs.len() == Instance::MAX_JOBS {
            refuse!(TooLarge, "it has more than the limit of {} jobs", Instance::MAX_JOBS);
        }
        let mut checked = |role: Role| {
            let number = value(role)
                .map_err(|error| error.within(place(role)))?
                .unwrap_or(Decimal::new(1, 0));
            match role {
                Role::Time if number.approximate() <= 0.0 => {
                    refuse!("{}: the processing time must be above 0, not {number}", place(role))
                }
                // Whether it is a float's noise around 0 shows beside the other weights.
                Role::Weight if number.approximate() < 0.0 && !number.is_negligible_beside(1.0) => {
                    refuse!("{}: the weight must not be negative, as {number} is", place(role))
                }
                _ => Ok(number),
            }
        };
        self.jobs.push([checked(Role::Time)?, checked(Role::Weight)?, checked(Role::Due)?]);
        Ok(())
    }

    /// Each job's processing time, weight and due date.
    pub(super) fn approximate_jobs(&self) -> Vec<[f64; 3]> {
        self.jobs.iter().map(|job| job.map(Decimal::approximate)).collect()
    }

    pub(super) fn job_count(&self) -> usize {
        self.jobs.len()
    }

    /// Records that the times called `what` are in `unit`, if that is known.
    pub(super) fn state_unit(&mut self, what: &'static str, unit: Option<&'static str>) {
        self.units.extend(unit.map(|unit| (what, unit)));
    }

    fn check_units(&self) -> Result<()> {
        let Some((first, unit)) = self.units.first() else { return Ok(()) };
        match self.units.iter().find(|other| other.1 != *unit) {
            Some((what, other)) => {
                refuse!("{first} are in {unit} but {what} in {other}; convert them to one unit")
            }
            None => Ok(()),
        }
    }

    /// Each job as a family of its own, under its name or number. `place` takes a job's index.
    pub(super) fn jobs_as_families(&self, place: impl Fn(usize) -> String) -> Result<Families> {
        let mut families = Families::default();
        for job in 0..self.jobs.len() {
            let name = self.names.get(job).cloned().unwrap_or_else(|| (job + 1).to_string());
            families.push(&name, || place(job));
            if families.names.len() <= job {
                refuse!(
                    "{}: two jobs are called {}, so their setups cannot be told apart; head their column `family` if they share them",
                    place(job),
                    quoted(&name)
                );
            }
        }
        Ok(families)
    }

    pub(super) fn into_problem(mut self, name: String, reader: &mut Reader<'_>) -> Result<Problem> {
        self.check_units()?;
        if let Some(jobs) = reader.options.jobs.filter(|&jobs| jobs != self.jobs.len()) {
            refuse!(
                Needs(Jobs),
                "it has {} jobs, not the {jobs} that --jobs says",
                self.jobs.len()
            );
        }
        let Scaled { instance, units, cost_error } =
            scale(&self.jobs, &self.timing, self.is_rounded, reader)
                .map_err(|fault| ReadError::new(ReadErrorKind::Malformed, fault.to_string()))?;

        let is_date = |date: u128| {
            (1990..=2100).contains(&(date / 10_000))
                && (1..=12).contains(&(date / 100 % 100))
                && (1..=31).contains(&(date % 100))
        };
        if units.time(instance.horizon()).approximate() < 1e6
            && self.jobs.iter().all(|job| job[2].count().is_some_and(is_date))
        {
            refuse!(
                "its due dates, such as {}, are calendar dates; {DATES_ADVICE}",
                self.jobs[0][2]
            );
        }
        let mut family_names =
            self.timing.setups.map(|table| table.family_names).unwrap_or_default();
        if instance.setups().is_none() || family_names == self.names || are_numbers(&family_names) {
            family_names.clear();
        }
        if are_numbers(&self.names) {
            self.names.clear();
        }
        let problem =
            Problem { name, instance, units, job_names: self.names, family_names, cost_error };
        Ok(if self.is_rounded { problem.marked_as_rounded() } else { problem })
    }
}

/// Whether the names are 1, 2, 3, which is what things without names are called.
fn are_numbers(names: &[String]) -> bool {
    let is_number = |(name, number): (&String, usize)| {
        name.parse() == Ok(number) && !name.starts_with(['0', '+'])
    };
    names.iter().zip(1..).all(is_number)
}
