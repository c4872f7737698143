//! Jobs, instances and the reference cost function that every faster one must match.

mod error;
mod features;
mod setups;
mod timing;

use std::cell::Cell;
use std::sync::Arc;

pub use error::{InstanceError, SequenceError};
pub use features::{Features, UnknownFeature};
pub use setups::Setups;
pub use timing::Slot;

use crate::Digest;

/// Total weighted tardiness.
pub type Cost = i64;

/// A job's place in its instance, counted from 0.
pub type JobId = u32;

/// One job. Its release date and its setups, if it has any, are kept in the [`Instance`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Job {
    /// At least 1.
    pub processing_time: i64,
    /// The cost of each unit of tardiness; at least 0.
    pub weight: i64,
    /// May be 0 or negative.
    pub due_date: i64,
}

impl Job {
    /// A job; [`Instance::new`] checks its values.
    pub const fn new(processing_time: i64, weight: i64, due_date: i64) -> Self {
        Self { processing_time, weight, due_date }
    }

    /// The job's weighted tardiness when it ends at `completion`.
    #[inline(always)]
    pub fn cost_at(&self, completion: i64) -> Cost {
        self.weight * (completion - self.due_date).max(0)
    }
}

/// A valid problem: no schedule's cost overflows. It is plain, unless it is given
/// [release dates](Self::with_release_dates) or [setups](Self::with_setups).
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    jobs: Vec<Job>,
    horizon: i64,
    cost_ceiling: Cost,
    nominal_tightness: Option<f64>,
    release_dates: Option<Arc<[i64]>>,
    setups: Option<Arc<Setups>>,
    latest_end: i64,
}

impl Instance {
    /// The most jobs that an instance may have.
    pub const MAX_JOBS: usize = 1_000_000;

    /// Checks the jobs and makes an instance of them.
    pub fn new(jobs: Vec<Job>) -> Result<Self, InstanceError> {
        if jobs.is_empty() {
            return Err(InstanceError::Empty);
        }
        if jobs.len() > Self::MAX_JOBS {
            return Err(InstanceError::TooManyJobs(jobs.len()));
        }
        if let Some(index) = jobs.iter().position(|job| job.processing_time < 1) {
            return Err(InstanceError::ProcessingTime(index + 1));
        }
        if let Some(index) = jobs.iter().position(|job| job.weight < 0) {
            return Err(InstanceError::Weight(index + 1));
        }
        let horizon = jobs
            .iter()
            .try_fold(0i64, |sum, job| sum.checked_add(job.processing_time))
            .ok_or(InstanceError::Overflow)?;
        Ok(Self {
            cost_ceiling: cost_if_all_end_at(&jobs, horizon)?,
            jobs,
            horizon,
            nominal_tightness: None,
            release_dates: None,
            setups: None,
            latest_end: horizon,
        })
    }

    /// Records the tightness factor that the instance was generated for.
    #[must_use]
    pub fn with_nominal_tightness(mut self, tightness: f64) -> Self {
        self.nominal_tightness = Some(tightness);
        self
    }

    /// The jobs, indexed by [`JobId`].
    #[inline]
    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    /// The number of jobs, at least 1.
    #[inline]
    pub fn job_count(&self) -> usize {
        self.jobs.len()
    }

    /// The sum of the processing times. Every schedule of a plain instance ends then.
    pub fn horizon(&self) -> i64 {
        self.horizon
    }

    /// The cost if every job ended at the [latest end](Self::latest_end), which no schedule exceeds.
    pub fn cost_ceiling(&self) -> Cost {
        self.cost_ceiling
    }

    /// The nominal tightness factor if there is one, else `1 - sum(d) / (n * P)`.
    pub fn tightness(&self) -> f64 {
        self.nominal_tightness.unwrap_or_else(|| {
            let due_dates: i128 = self.jobs.iter().map(|job| i128::from(job.due_date)).sum();
            let latest = self.jobs.len() as i128 * i128::from(self.horizon);
            (latest - due_dates) as f64 / latest as f64
        })
    }

    /// A hash of the jobs' values in their order, with any release dates and setups. It is the same
    /// on every platform.
    pub fn digest(&self) -> u64 {
        let values =
            self.jobs.iter().flat_map(|job| [job.processing_time, job.weight, job.due_date]);
        let mut digest = values.fold(Digest::new(), |digest, value| digest.number(value as u64));
        if let Some(dates) = self.release_dates() {
            digest = digest.text("release dates");
            digest = dates.iter().fold(digest, |digest, &date| digest.number(date as u64));
        }
        if let Some(setups) = self.setups() {
            digest = setups.add_to(digest.text("setups"));
        }
        digest.finish()
    }

    /// The total weighted tardiness of `sequence`, after checking that it is a permutation.
    /// Within a run, use [`Search::evaluate`](crate::Search::evaluate), which is counted.
    pub fn cost(&self, sequence: &[JobId]) -> Result<Cost, SequenceError> {
        check_permutation(sequence, self.jobs.len(), &mut Vec::new())?;
        COST_CALLS.set(COST_CALLS.get() + 1);
        Ok(self.cost_of(sequence.iter().map(|&job| job as usize)))
    }

    /// The cost of each of `sequences`, which lie end to end, or the index of the first that is no
    /// permutation. It is quicker than many calls of [`cost`](Self::cost).
    pub fn costs(&self, sequences: &[i64]) -> Result<Vec<Cost>, usize> {
        if !self.is_plain() {
            return self.costs_one_by_one(sequences);
        }
        // A job costs w max(C, d) - w d. Sums may wrap, as the total of a permutation fits.
        // The 0 pads a row to 32 bytes.
        let jobs: Vec<[i64; 4]> = self
            .jobs
            .iter()
            .map(|job| [job.processing_time, job.weight, job.due_date, 0])
            .collect();
        let fixed = self
            .jobs
            .iter()
            .fold(0i64, |sum, job| sum.wrapping_sub(job.weight.wrapping_mul(job.due_date)));
        // The marks are words, as scattered stores of bytes take twice as long on AMD's CPUs.
        let mut seen = vec![0u32; jobs.len()];
        let cost = |(index, sequence): (usize, &[i64])| {
            let mut end = 0i64;
            let mut total = fixed;
            let seen = &mut seen[..jobs.len()];
            seen.fill(0);
            let mut add = |&id: &i64| {
                let id = usize::try_from(id as u64).ok()?;
                let [time, weight, due, _] = *jobs.get(id)?;
                seen[id] = 1;
                end = end.wrapping_add(time);
                let paid_until = std::hint::select_unpredictable(end > due, end, due);
                total = total.wrapping_add(weight.wrapping_mul(paid_until));
                Some(())
            };
            let (fours, rest) = sequence.as_chunks::<4>();
            fours.iter().try_for_each(|four| four.iter().try_for_each(&mut add)).ok_or(index)?;
            rest.iter().try_for_each(add).ok_or(index)?;
            // Unlike `all`, a fold has no early exit, and so is vectorised.
            let has_every_job = seen.iter().fold(1, |all, &mark| all & mark) == 1;
            if has_every_job { Ok(total) } else { Err(index) }
        };
        COST_CALLS.set(COST_CALLS.get() + (sequences.len() / self.jobs.len()) as u64);
        sequences.chunks(self.jobs.len()).enumerate().map(cost).collect()
    }

    fn costs_one_by_one(&self, sequences: &[i64]) -> Result<Vec<Cost>, usize> {
        let mut sequence = Vec::new();
        let cost = |(index, jobs): (usize, &[i64])| {
            sequence.clear();
            sequence.extend(jobs.iter().map(|&job| JobId::try_from(job).unwrap_or(JobId::MAX)));
            self.cost(&sequence).or(Err(index))
        };
        sequences.chunks(self.jobs.len()).enumerate().map(cost).collect()
    }

    /// The cost of jobs already known to be a permutation.
    #[inline]
    pub(crate) fn cost_of(&self, sequence: impl Iterator<Item = usize>) -> Cost {
        if !self.is_plain() {
            return self.slots(sequence.map(|job| job as JobId)).map(|slot| slot.cost).sum();
        }
        let mut time = 0;
        let mut total = 0;
        for job in sequence {
            let job = &self.jobs[job];
            time += job.processing_time;
            total += job.cost_at(time);
        }
        total
    }
}

fn cost_if_all_end_at(jobs: &[Job], end: i64) -> Result<Cost, InstanceError> {
    let add = |sum: Cost, job: &Job| {
        let tardiness = end.checked_sub(job.due_date)?.max(0);
        sum.checked_add(job.weight.checked_mul(tardiness)?)
    };
    jobs.iter().try_fold(0, add).ok_or(InstanceError::Overflow)
}

thread_local! {
    static COST_CALLS: Cell<u64> = const { Cell::new(0) };
}

/// How often this thread has called [`Instance::cost`], which reveals uncounted evaluations.
pub(crate) fn cost_calls() -> u64 {
    COST_CALLS.get()
}

/// `seen` is scratch space, so that checking each child of a run allocates nothing.
#[inline]
pub(crate) fn check_permutation(
    sequence: &[JobId],
    jobs: usize,
    seen: &mut Vec<bool>,
) -> Result<(), SequenceError> {
    // A sequence of n entries that holds all n jobs repeats none. Ids out of range go to an extra
    // slot, which saves a branch.
    seen.clear();
    seen.resize(jobs + 1, false);
    let marks = &mut seen[..=jobs];
    sequence.iter().for_each(|&job| marks[(job as usize).min(jobs)] = true);
    // Unlike `all`, a fold has no early exit, and so is vectorised.
    let has_every_job = marks[..jobs].iter().fold(true, |all, &mark| all & mark);
    if sequence.len() == jobs && has_every_job { Ok(()) } else { first_fault(sequence, jobs, seen) }
}

#[cold]
fn first_fault(sequence: &[JobId], jobs: usize, seen: &mut Vec<bool>) -> Result<(), SequenceError> {
    if sequence.len() != jobs {
        return Err(SequenceError::Length { found: sequence.len(), expected: jobs });
    }
    seen.clear();
    seen.resize(jobs, false);
    for &job in sequence {
        match seen.get_mut(job as usize) {
            None => return Err(SequenceError::Unknown(u64::from(job) + 1)),
            Some(true) => return Err(SequenceError::Repeated(u64::from(job) + 1)),
            Some(mark) => *mark = true,
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_cost_that_fits_is_exact_and_one_more_is_refused() {
        let largest = Instance::new(vec![Job::new(i64::MAX, 1, 0)]).unwrap();
        assert_eq!(largest.cost(&[0]), Ok(i64::MAX));
        for job in [Job::new(i64::MAX, 1, -1), Job::new(1 << 62, 2, 0), Job::new(1, 0, i64::MIN)] {
            assert_eq!(Instance::new(vec![job]), Err(InstanceError::Overflow));
        }
    }

    #[test]
    fn invalid_jobs_are_named() {
        let with = |job| Instance::new(vec![Job::new(1, 1, 1), job]);
        assert_eq!(with(Job::new(0, 1, 1)), Err(InstanceError::ProcessingTime(2)));
        assert_eq!(with(Job::new(1, -1, 1)), Err(InstanceError::Weight(2)));
        assert_eq!(Instance::new(vec![]), Err(InstanceError::Empty));
    }

    #[test]
    fn only_permutations_have_a_cost() {
        let instance = Instance::new(vec![Job::new(2, 3, 1), Job::new(4, 5, -1)]).unwrap();
        assert_eq!(instance.cost(&[0, 1]), Ok(3 + 35));
        assert_eq!(instance.costs(&[0, 1, 1, 0]), Ok(vec![38, 25 + 15]));
        for wrong in [&[0, 1, 1, 1][..], &[0, 1, -1, 0], &[0, 1, 2, 0], &[0, 1, 0]] {
            assert_eq!(instance.costs(wrong), Err(1));
        }
        assert_eq!(instance.cost(&[1, 1]), Err(SequenceError::Repeated(2)));
        assert_eq!(instance.cost(&[0, 2]), Err(SequenceError::Unknown(3)));
        assert_eq!(instance.cost(&[0]), Err(SequenceError::Length { found: 1, expected: 2 }));
    }
}
