//! Jobs as a layout's reader found them, and their exact scaling to integers.

use smtwt_core::{Instance, Job};

use crate::cells::DATES_ADVICE;
use crate::error::{Result, refuse};
use crate::words::Role;
use crate::{Decimal, Problem, ReadError, ReadErrorKind, ReadOptions, Units};

/// One instance in its file's units.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Draft {
    /// Empty, or one for each job.
    pub(super) names: Vec<String>,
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
                Role::Weight if number.approximate() < 0.0 => {
                    refuse!("{}: the weight must not be negative, as {number} is", place(role))
                }
                _ => Ok(number),
            }
        };
        self.jobs.push([checked(Role::Time)?, checked(Role::Weight)?, checked(Role::Due)?]);
        Ok(())
    }

    pub(super) fn job_count(&self) -> usize {
        self.jobs.len()
    }

    pub(super) fn into_problem(mut self, name: String, options: &ReadOptions) -> Result<Problem> {
        if let Some(jobs) = options.jobs.filter(|&jobs| jobs != self.jobs.len()) {
            refuse!(
                Needs(Jobs),
                "it has {} jobs, not the {jobs} that --jobs says",
                self.jobs.len()
            );
        }
        let units = Units {
            time_decimals: self
                .jobs
                .iter()
                .map(|[time, _, due]| time.decimals().max(due.decimals()))
                .max()
                .unwrap_or(0),
            weight_decimals: self
                .jobs
                .iter()
                .map(|[_, weight, _]| weight.decimals())
                .max()
                .unwrap_or(0),
        };
        let job = |[time, weight, due]: &[Decimal; 3]| {
            Some(Job::new(
                time.scaled(units.time_decimals)?,
                weight.scaled(units.weight_decimals)?,
                due.scaled(units.time_decimals)?,
            ))
        };
        let jobs = self
            .jobs
            .iter()
            .map(job)
            .collect::<Option<Vec<Job>>>()
            .ok_or(smtwt_core::InstanceError::Overflow);
        let instance = jobs
            .and_then(Instance::new)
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
        Ok(Problem { name, instance, units, job_names: self.names })
    }
}
