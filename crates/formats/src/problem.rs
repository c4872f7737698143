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
    /// By family of the instance's setups. Empty where the file names none.
    pub(crate) family_names: Vec<String>,
    /// If values were rounded, the most that this moves a cost, in the instance's integers.
    pub(crate) cost_error: Option<f64>,
}

impl Problem {
    /// A problem in whole units whose jobs go by their numbers.
    pub fn new(name: impl Into<String>, instance: Instance) -> Self {
        Self {
            name: name.into(),
            instance,
            units: Units::default(),
            job_names: Vec::new(),
            family_names: Vec::new(),
            cost_error: None,
        }
    }

    /// A problem whose jobs go by their numbers, and whose values were scaled by `units`.
    pub fn in_units(name: impl Into<String>, instance: Instance, units: Units) -> Self {
        Self { units, ..Self::new(name, instance) }
    }

    /// Whether the instance holds fewer digits than its file, so that costs and proofs are those
    /// of the rounded values.
    pub fn is_rounded(&self) -> bool {
        self.cost_error.is_some()
    }

    /// The problem, with the knowledge that its values are rounded ones.
    /// [`canonical_csv`](crate::canonical_csv) says so in a last column, `rounded`.
    #[must_use]
    #[doc(hidden)]
    pub fn marked_as_rounded(mut self) -> Self {
        let jobs = self.instance.jobs();
        let count = jobs.len() as f64;
        let horizon = self.instance.latest_end() as f64;
        let total_weight: f64 = jobs.iter().map(|job| job.weight as f64).sum();
        // Whole numbers, and values of a few digits, are not what rounding leaves.
        let error = |decimals: u32, total: f64| {
            if decimals > 0 && total / count >= 1e4 { 0.5 } else { 0.0 }
        };
        let time_error = error(self.units.time_decimals, horizon);
        let weight_error = error(self.units.weight_decimals, total_weight);
        let tardiness: f64 = jobs.iter().map(|job| (horizon - job.due_date as f64).max(0.0)).sum();
        // A job is late by its due date and the times before it, which may be setups and a release date.
        let terms = if self.instance.is_plain() { count + 1.0 } else { 2.0 * count + 2.0 };
        let estimate = total_weight * terms * time_error + tardiness * weight_error;
        self.cost_error.get_or_insert(estimate);
        self
    }

    /// Whether the file calls its jobs anything but 1, 2, 3.
    pub fn has_job_names(&self) -> bool {
        !self.job_names.is_empty()
    }

    /// The problem with a name for each family of its setups, or with none.
    #[must_use]
    pub fn with_family_names(self, family_names: Vec<String>) -> Self {
        Self { family_names, ..self }
    }

    /// By family of the instance's setups. Empty where they have no names.
    pub fn family_names(&self) -> &[String] {
        &self.family_names
    }

    /// The name of the job's family in the file, or else its number from 1. `None` without setups,
    /// and where no families were named and each job is its own, or all are one.
    pub fn family_name(&self, job: JobId) -> Option<String> {
        let setups = self.instance.setups()?;
        let family = *setups.families().get(job as usize)? as usize;
        let are_groups = (2..setups.job_count()).contains(&setups.family_count());
        let name = self.family_names.get(family).cloned();
        name.or_else(|| are_groups.then(|| (family + 1).to_string()))
    }

    /// The job's name in the file, or else its number from 1.
    pub fn job_name(&self, job: JobId) -> String {
        self.job_names
            .get(job as usize)
            .cloned()
            .unwrap_or_else(|| (u64::from(job) + 1).to_string())
    }
}
