//! An instance with what its file said about it.

use smtwt_core::{Instance, JobId};

use crate::Units;

/// An instance, with the names and units that its user knows it by.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// The file's stem, followed by `-K` where the file holds several.
    pub name: String,
    /// The jobs, scaled to integers.
    pub instance: Instance,
    /// The way back to the file's values.
    pub units: Units,
    /// Empty where the file names no jobs.
    pub(crate) job_names: Vec<String>,
    pub(crate) is_rounded: bool,
}

impl Problem {
    /// A problem in whole units whose jobs go by their numbers.
    pub fn new(name: impl Into<String>, instance: Instance) -> Self {
        Self {
            name: name.into(),
            instance,
            units: Units::default(),
            job_names: Vec::new(),
            is_rounded: false,
        }
    }

    /// A problem whose jobs go by their numbers, and whose values were scaled by `units`.
    pub fn in_units(name: impl Into<String>, instance: Instance, units: Units) -> Self {
        Self { units, ..Self::new(name, instance) }
    }

    /// Whether the instance holds fewer digits than its file, so that costs and proofs are those
    /// of the rounded values.
    pub fn is_rounded(&self) -> bool {
        self.is_rounded
    }

    /// Whether the file calls its jobs anything but 1, 2, 3.
    pub fn has_job_names(&self) -> bool {
        !self.job_names.is_empty()
    }

    /// The job's name in the file, or else its number from 1.
    pub fn job_name(&self, job: JobId) -> String {
        self.job_names
            .get(job as usize)
            .cloned()
            .unwrap_or_else(|| (u64::from(job) + 1).to_string())
    }
}
