//! An instance that was read from a file.

use smtwt_core::{Cost, InstanceError, Job};
use smtwt_formats::{Problem, Units};

use super::matching::Identity;

pub(crate) struct FileInstance {
    pub(crate) problem: Problem,
    pub(crate) reference: Option<Cost>,
    /// How far a cost may be from the reference and still be the one that was printed.
    pub(crate) reference_margin: Cost,
    /// A name with the file's folder and extension, for when two files share a stem.
    pub(super) long_name: String,
    /// Among its file's instances, from 1.
    pub(super) number: u64,
    /// The file and the row that gave its reference.
    pub(super) reference_row: Option<String>,
}

impl FileInstance {
    pub(super) fn new(long_name: String, problem: Problem, number: u64) -> Self {
        Self {
            problem,
            reference: None,
            reference_margin: 0,
            long_name,
            number,
            reference_row: None,
        }
    }

    /// Makes every weight 1.
    pub(super) fn drop_weights(&mut self) -> Result<(), InstanceError> {
        let Problem { instance, name, units, .. } = &mut self.problem;
        let with_weights = |one: i64| {
            let unweighted = |job: &Job| Job::new(job.processing_time, one, job.due_date);
            instance.with_jobs(instance.jobs().iter().map(unweighted).collect())
        };
        let (time_decimals, weight_decimals) = units.decimals();
        let one = 10i64.checked_pow(weight_decimals).ok_or(InstanceError::Overflow);
        // Digests depend on the weights' decimals, so those go only where they do not fit.
        if let Ok(unweighted) = one.and_then(with_weights) {
            *instance = unweighted;
        } else {
            *instance = with_weights(1)?;
            let coarser = |cost: Cost| units.cost(cost).nearest(time_decimals);
            self.reference = self.reference.and_then(coarser);
            self.reference_margin = coarser(self.reference_margin).unwrap_or(0);
            *units = Units::with_decimals(time_decimals, 0);
        }
        [name, &mut self.long_name].into_iter().for_each(|name| name.push_str("-unweighted"));
        Ok(())
    }

    pub(super) fn identity(&self) -> Identity<'_> {
        let Self { problem, long_name, number, .. } = self;
        Identity {
            name: &problem.name,
            long_name,
            number: *number,
            jobs: problem.instance.job_count(),
        }
    }
}
