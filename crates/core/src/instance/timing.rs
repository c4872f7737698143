//! When the jobs of a sequence run, with the model's optional parts: release dates and setups.

use std::sync::Arc;

use super::error::check_count;
use super::{Cost, Features, Instance, InstanceError, Job, JobId, Setups, cost_if_all_end_at};

/// A job's place in time. The machine falls free, is set up, waits for the job's release, and runs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slot {
    /// The job.
    pub job: JobId,
    /// When the job before it ended, or 0.
    pub free_at: i64,
    /// The length of its setup, which may run before its release date.
    pub setup: i64,
    /// When its processing starts.
    pub start: i64,
    /// When it ends.
    pub end: i64,
    /// Its weighted tardiness.
    pub cost: Cost,
}

impl Slot {
    /// How long the machine waits for the job, after its setup.
    pub fn idle(&self) -> i64 {
        self.start - self.setup - self.free_at
    }
}

impl Instance {
    /// Gives each job the time before which it cannot start. If all are 0, there are none.
    pub fn with_release_dates(mut self, dates: Vec<i64>) -> Result<Self, InstanceError> {
        check_count("release dates", dates.len(), self.job_count())?;
        if let Some(index) = dates.iter().position(|&date| date < 0) {
            return Err(InstanceError::ReleaseDate(index + 1));
        }
        self.release_dates = dates.iter().any(|&date| date > 0).then(|| dates.into());
        self.with_new_ceilings()
    }

    /// Gives the jobs setups. If all are 0, there are none.
    pub fn with_setups(mut self, setups: Setups) -> Result<Self, InstanceError> {
        check_count("jobs with setups", setups.job_count(), self.job_count())?;
        self.setups = (!setups.are_all_zero()).then(|| Arc::new(setups));
        self.with_new_ceilings()
    }

    /// This instance with `jobs` in place of its own, one for each. Release dates and setups stay.
    pub fn with_jobs(&self, jobs: Vec<Job>) -> Result<Self, InstanceError> {
        check_count("jobs", jobs.len(), self.job_count())?;
        let release_dates = self.release_dates.clone();
        let setups = self.setups.clone();
        Self { release_dates, setups, ..Self::new(jobs)? }.with_new_ceilings()
    }

    fn with_new_ceilings(mut self) -> Result<Self, InstanceError> {
        let last_release = self.release_dates().into_iter().flatten().copied().max();
        let longest_setups = self.setups().map(Setups::longest).unwrap_or_default();
        let mut delays = longest_setups.into_iter().chain(last_release);
        self.latest_end =
            delays.try_fold(self.horizon, i64::checked_add).ok_or(InstanceError::Overflow)?;
        self.cost_ceiling = cost_if_all_end_at(&self.jobs, self.latest_end)?;
        Ok(self)
    }

    /// What it has beyond the plain problem.
    pub fn features(&self) -> Features {
        let mut features = Features::NONE;
        if self.setups.is_some() {
            features = features | Features::SETUPS;
        }
        if self.release_dates.is_some() {
            features = features | Features::RELEASE_DATES;
        }
        features
    }

    /// Whether it has neither setups nor release dates.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.setups.is_none() && self.release_dates.is_none()
    }

    /// The release dates by job, unless all are 0.
    #[inline]
    pub fn release_dates(&self) -> Option<&[i64]> {
        self.release_dates.as_deref()
    }

    /// The time before which `job` cannot start.
    #[inline]
    pub fn release_date(&self, job: JobId) -> i64 {
        self.release_dates().map_or(0, |dates| dates[job as usize])
    }

    /// The setups, unless all are 0.
    #[inline]
    pub fn setups(&self) -> Option<&Setups> {
        self.setups.as_deref()
    }

    /// The setup of `job` after `previous`, or on the idle machine.
    #[inline]
    pub fn setup(&self, previous: Option<JobId>, job: JobId) -> i64 {
        self.setups().map_or(0, |setups| setups.time(previous, job))
    }

    /// A time by which every schedule has ended.
    pub fn latest_end(&self) -> i64 {
        self.latest_end
    }

    /// When `job` ends if it follows `previous`, which ends at `free_at`.
    #[inline]
    pub fn completion(&self, previous: Option<JobId>, free_at: i64, job: JobId) -> i64 {
        let start = (free_at + self.setup(previous, job)).max(self.release_date(job));
        start + self.jobs[job as usize].processing_time
    }

    /// When each job of `sequence` runs. Panics at a job that does not exist.
    ///
    /// ```
    /// use smtwt_core::{Instance, Job, Setups};
    ///
    /// let instance = Instance::new(vec![Job::new(4, 2, 9), Job::new(3, 1, 12)])?
    ///     .with_release_dates(vec![0, 11])?
    ///     .with_setups(Setups::between_jobs(&[vec![0, 3], vec![6, 0]])?)?;
    /// let second = instance.timeline(&[0, 1]).last().unwrap();
    /// assert_eq!([second.setup, second.idle(), second.start, second.cost], [3, 4, 11, 2]);
    /// # Ok::<(), smtwt_core::InstanceError>(())
    /// ```
    pub fn timeline(&self, sequence: &[JobId]) -> impl Iterator<Item = Slot> {
        self.slots(sequence.iter().copied())
    }

    #[inline]
    pub(super) fn slots(&self, jobs: impl Iterator<Item = JobId>) -> impl Iterator<Item = Slot> {
        let mut previous = None;
        let mut free_at = 0;
        jobs.map(move |job| {
            let values = &self.jobs[job as usize];
            let end = self.completion(previous, free_at, job);
            let slot = Slot {
                job,
                free_at,
                setup: self.setup(previous, job),
                start: end - values.processing_time,
                end,
                cost: values.cost_at(end),
            };
            previous = Some(job);
            free_at = end;
            slot
        })
    }

    /// The plain instance in which each job is longer by its shortest setup, and is released at
    /// time 0. No sequence costs more in it than here, so its lower bounds hold here.
    #[must_use]
    pub fn relaxed(&self) -> Self {
        let mut jobs = self.jobs.clone();
        for (job, setup) in
            jobs.iter_mut().zip(self.setups().into_iter().flat_map(Setups::shortest))
        {
            job.processing_time += setup;
        }
        Self::new(jobs).expect("its jobs end by this instance's latest end")
    }

    /// The instance of `jobs` alone, with time counted from `now`, when `previous` has just ended.
    pub(crate) fn remainder(
        &self,
        jobs: &[JobId],
        previous: Option<JobId>,
        now: i64,
    ) -> Result<Self, InstanceError> {
        let seen_from_now = |&job: &JobId| {
            let job = self.jobs[job as usize];
            Job { due_date: job.due_date - now, ..job }
        };
        let waits = jobs.iter().map(|&job| (self.release_date(job) - now).max(0));
        let rest = Self::new(jobs.iter().map(seen_from_now).collect())?
            .with_release_dates(waits.collect())?
            .with_nominal_tightness(self.tightness());
        match self.setups() {
            Some(setups) => rest.with_setups(setups.among(jobs, previous)?),
            None => Ok(rest),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain() -> Instance {
        Instance::new(vec![Job::new(4, 2, 9), Job::new(3, 1, 12)]).unwrap()
    }

    fn setups(forth: i64, back: i64) -> Setups {
        Setups::between_jobs(&[vec![0, forth], vec![back, 0]]).unwrap()
    }

    #[test]
    fn zeros_leave_an_instance_plain() {
        let zeros = plain().with_release_dates(vec![0, 0]).unwrap().with_setups(setups(0, 0));
        assert_eq!(zeros, Ok(plain()));
    }

    #[test]
    fn every_part_counts_in_the_digest() {
        let instances = [
            Ok(plain()),
            plain().with_release_dates(vec![0, 1]),
            plain().with_release_dates(vec![1, 0]),
            plain().with_setups(setups(0, 1)),
            plain().with_setups(setups(1, 0)),
            plain().with_setups(setups(1, 0).with_initial(vec![0, 1]).unwrap()),
        ];
        let digests: std::collections::HashSet<u64> =
            instances.iter().map(|instance| instance.as_ref().unwrap().digest()).collect();
        assert_eq!(digests.len(), instances.len());
    }

    #[test]
    fn setups_and_release_dates_count_towards_overflow() {
        let late = plain().with_release_dates(vec![0, i64::MAX / 2]);
        assert_eq!(late, Err(InstanceError::Overflow));
        assert_eq!(plain().with_setups(setups(i64::MAX, 0)), Err(InstanceError::Overflow));
    }

    #[test]
    fn other_jobs_keep_the_optional_parts() {
        let instance = plain().with_release_dates(vec![0, 20]).unwrap().with_setups(setups(3, 6));
        let other = instance.unwrap().with_jobs(vec![Job::new(1, 1, 0); 2]).unwrap();
        assert_eq!(other.costs(&[0, 1, 1, 0]), Ok(vec![1 + 21, 21 + 28]));
        assert_eq!(other.costs(&[0, 1, 1, -1]), Err(1));
    }
}
