//! Jobs as a layout's reader found them, and their exact scaling to integers.

use smtwt_core::Instance;

use super::scaling::{Scaled, scale};
use crate::cells::DATES_ADVICE;
use crate::error::{Result, refuse};
use crate::reader::Reader;
use crate::words::Role;
use crate::{Decimal, Problem, ReadError, ReadErrorKind, ReadOptions, Remark};

/// One instance in its file's units.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Draft {
    /// Empty, or one for each job.
    pub(super) names: Vec<String>,
    /// Its file says that its values are rounded ones.
    pub(super) is_rounded: bool,
    jobs: Vec<[Decimal; 3]>,
}

/// A problem from each job's processing time, weight and due date, scaled or rounded as a file's
/// values are, with the remarks on that. Messages count jobs from 0.
pub fn problem_of_values(name: &str, jobs: &[[Decimal; 3]]) -> Result<(Problem, Vec<Remark>)> {
    let (options, mut draft) = (ReadOptions::default(), Draft::default());
    let mut reader = Reader::new(&options);
    for (index, &[time, weight, due]) in jobs.iter().enumerate() {
        let value = |role| {
            Ok(Some(match role {
                Role::Time => time,
                Role::Weight => weight,
                _ => due,
            }))
        };
        draft.push(value, |_| format!("job {index}"))?;
    }
    Ok((draft.into_problem(name.into(), &mut reader)?, reader.remarks))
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
                Role::Weight if number.approximate() < 0.0 && !number.is_dust_beside(1.0) => {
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

    pub(super) fn into_problem(mut self, name: String, reader: &mut Reader<'_>) -> Result<Problem> {
        if let Some(jobs) = reader.options.jobs.filter(|&jobs| jobs != self.jobs.len()) {
            refuse!(
                Needs(Jobs),
                "it has {} jobs, not the {jobs} that --jobs says",
                self.jobs.len()
            );
        }
        let Scaled { instance, units, cost_error } = scale(&self.jobs, self.is_rounded, reader)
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
        if self.names.iter().zip(1..).all(|(name, number)| {
            name.parse() == Ok(number as usize) && !name.starts_with(['0', '+'])
        }) {
            self.names.clear();
        }
        let problem = Problem { name, instance, units, job_names: self.names, cost_error };
        Ok(if self.is_rounded { problem.marked_as_rounded() } else { problem })
    }
}
