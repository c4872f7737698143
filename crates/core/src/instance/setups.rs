//! Setup times, between jobs or between families of jobs.

use std::collections::HashMap;

use super::error::check_count;
use super::{InstanceError, JobId};
use crate::Digest;

/// The time that the machine needs before each job, by the family of the job that ran before it.
///
/// The table has a row for each family. Jobs whose setups are the same after every family share a
/// column, so memory goes by families and not by jobs. Families and columns are numbered in the order
/// of their first jobs, so equal setups are equal values, however they were given.
///
/// ```
/// use smtwt_core::Setups;
///
/// let setups = Setups::between_families(&[0, 1, 0], &[vec![0, 3], vec![6, 0]])?;
/// assert_eq!([setups.time(Some(0), 1), setups.time(Some(1), 2), setups.time(None, 1)], [3, 6, 0]);
/// # Ok::<(), smtwt_core::InstanceError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setups {
    /// By job.
    families: Vec<u32>,
    /// By job.
    columns: Vec<u32>,
    column_count: usize,
    /// By family, and then by column.
    times: Vec<i64>,
    /// By job.
    initial: Vec<i64>,
}

impl Setups {
    /// The most families, and so the most jobs of a full matrix.
    pub const MAX_FAMILIES: usize = 2500;

    /// A full matrix by `[from][to]`, whose diagonal is ignored. Each job is its own family.
    pub fn between_jobs(times: &[Vec<i64>]) -> Result<Self, InstanceError> {
        let families: Vec<u32> = (0..times.len() as u32).collect();
        Self::between_families(&families, times)
    }

    /// Each job's family, counted from 0, and a square matrix of the families by `[from][to]`.
    pub fn between_families(families: &[u32], times: &[Vec<i64>]) -> Result<Self, InstanceError> {
        for row in times {
            check_count("setups in each row", row.len(), times.len())?;
        }
        if let Some(index) = families.iter().position(|&family| family as usize >= times.len()) {
            return Err(InstanceError::Family(index + 1));
        }
        let setup = |from: u32, job: JobId| times[from as usize][families[job as usize] as usize];
        Self::build(families, |job| families[job as usize], setup)
    }

    /// The general case: `setup(family, job)` is the setup of `job` after any job of `family`. It is
    /// asked only for pairs that can occur.
    pub fn after_families(
        families: &[u32],
        setup: impl Fn(u32, JobId) -> i64,
    ) -> Result<Self, InstanceError> {
        Self::build(families, |job| job, setup)
    }

    /// Jobs of one `kind` must be of one family, and have the same setups.
    fn build(
        given_families: &[u32],
        kind: impl Fn(JobId) -> u32,
        setup: impl Fn(u32, JobId) -> i64,
    ) -> Result<Self, InstanceError> {
        let (families, given_numbers) = renumbered(given_families);
        if given_numbers.len() > Self::MAX_FAMILIES {
            return Err(InstanceError::TooManySetups);
        }
        let sizes = counts(&families, given_numbers.len());
        let mut column_of_kind = HashMap::new();
        let mut column_of_times: HashMap<Vec<i64>, u32> = HashMap::new();
        let mut columns = Vec::with_capacity(families.len());
        for (job, &own_family) in (0..).zip(&families) {
            if let Some(&column) = column_of_kind.get(&kind(job)) {
                columns.push(column);
                continue;
            }
            // A job that is alone in its family never follows that family.
            let can_follow = |family: u32| family != own_family || sizes[family as usize] > 1;
            let times: Vec<i64> = (0..)
                .zip(&given_numbers)
                .map(|(family, &given)| if can_follow(family) { setup(given, job) } else { 0 })
                .collect();
            if times.iter().any(|&time| time < 0) {
                return Err(InstanceError::Setup(job as usize + 1));
            }
            let next_column = column_of_times.len() as u32;
            let column = *column_of_times.entry(times).or_insert(next_column);
            if column_of_times.len() * given_numbers.len() > Self::MAX_FAMILIES.pow(2) {
                return Err(InstanceError::TooManySetups);
            }
            column_of_kind.insert(kind(job), column);
            columns.push(column);
        }
        let column_count = column_of_times.len();
        let mut times = vec![0; column_count * given_numbers.len()];
        for (column_times, column) in column_of_times {
            for (row, time) in times.chunks_mut(column_count).zip(column_times) {
                row[column as usize] = time;
            }
        }
        Ok(Self { initial: vec![0; families.len()], families, columns, column_count, times })
    }

    /// Gives each job the setup that it needs if it runs first.
    pub fn with_initial(mut self, initial: Vec<i64>) -> Result<Self, InstanceError> {
        check_count("initial setups", initial.len(), self.job_count())?;
        if let Some(index) = initial.iter().position(|&time| time < 0) {
            return Err(InstanceError::Setup(index + 1));
        }
        self.initial = initial;
        Ok(self)
    }

    /// The number of jobs.
    pub fn job_count(&self) -> usize {
        self.families.len()
    }

    /// Each job's family, numbered from 0 in the order in which the families first occur.
    #[inline]
    pub fn families(&self) -> &[u32] {
        &self.families
    }

    /// The number of families. With a full matrix it is the number of jobs.
    pub fn family_count(&self) -> usize {
        self.times.len() / self.column_count.max(1)
    }

    /// Each job's setup if it runs first.
    #[inline]
    pub fn initial(&self) -> &[i64] {
        &self.initial
    }

    /// The setup of `job` after `previous`, or on the idle machine.
    #[inline]
    pub fn time(&self, previous: Option<JobId>, job: JobId) -> i64 {
        match previous {
            Some(previous) => self.after_family(self.families[previous as usize], job),
            None => self.initial[job as usize],
        }
    }

    /// The setup of `job` after any other job of `family`, or 0 if there is none.
    #[inline]
    pub fn after_family(&self, family: u32, job: JobId) -> i64 {
        self.row(family)[self.columns[job as usize] as usize]
    }

    /// Whether two jobs can change places in any sequence without changing a setup.
    pub fn are_alike(&self, first: JobId, second: JobId) -> bool {
        let traits = |job: usize| (self.families[job], self.columns[job], self.initial[job]);
        traits(first as usize) == traits(second as usize)
    }

    /// The mean setup between two different jobs.
    pub fn mean(&self) -> f64 {
        let jobs = self.job_count();
        if jobs < 2 {
            return 0.0;
        }
        let column_sizes = counts(&self.columns, self.column_count);
        let mut total = 0.0;
        for (family, size) in (0..).zip(counts(&self.families, self.family_count())) {
            let row = self.row(family).iter().zip(&column_sizes);
            total += size as f64 * row.map(|(&time, &size)| time as f64 * size as f64).sum::<f64>();
        }
        let to_itself: f64 = (0..jobs as JobId).map(|job| self.time(Some(job), job) as f64).sum();
        (total - to_itself).max(0.0) / (jobs as f64 * (jobs - 1) as f64)
    }

    /// Each job's shortest setup, wherever it runs.
    pub fn shortest(&self) -> Vec<i64> {
        let sizes = counts(&self.families, self.family_count());
        // Each column's two shortest setups, with their families. The second is needed where the
        // first would have a job follow itself.
        let mut least = vec![[(i64::MAX, u32::MAX); 2]; self.column_count];
        for family in 0..self.family_count() as u32 {
            for (least, &time) in least.iter_mut().zip(self.row(family)) {
                least[1] = least[1].min(least[0].max((time, family)));
                least[0] = least[0].min((time, family));
            }
        }
        let shortest = |job: usize| {
            let [(first, family), (second, _)] = least[self.columns[job] as usize];
            let is_itself = family == self.families[job] && sizes[family as usize] == 1;
            self.initial[job].min(if is_itself { second } else { first })
        };
        (0..self.job_count()).map(shortest).collect()
    }

    /// Each job's longest setup, wherever it runs.
    pub fn longest(&self) -> Vec<i64> {
        let mut most = vec![0; self.column_count];
        for family in 0..self.family_count() as u32 {
            for (most, &time) in most.iter_mut().zip(self.row(family)) {
                *most = time.max(*most);
            }
        }
        let longest = |(&column, &initial): (&u32, &i64)| most[column as usize].max(initial);
        self.columns.iter().zip(&self.initial).map(longest).collect()
    }

    /// The setups of `jobs` alone, on a machine that has just run `previous`.
    pub(super) fn among(
        &self,
        jobs: &[JobId],
        previous: Option<JobId>,
    ) -> Result<Self, InstanceError> {
        let families: Vec<u32> = jobs.iter().map(|&job| self.families[job as usize]).collect();
        let initial = jobs.iter().map(|&job| self.time(previous, job)).collect();
        let setup = |family, index: JobId| self.after_family(family, jobs[index as usize]);
        Self::after_families(&families, setup)?.with_initial(initial)
    }

    pub(super) fn are_all_zero(&self) -> bool {
        self.times.iter().chain(&self.initial).all(|&time| time == 0)
    }

    pub(super) fn add_to(&self, digest: Digest) -> Digest {
        let numbers = self.families.iter().chain(&self.columns).map(|&number| u64::from(number));
        let times = self.times.iter().chain(&self.initial).map(|&time| time as u64);
        numbers.chain(times).fold(digest, Digest::number)
    }

    /// Each job's column.
    #[inline]
    pub(crate) fn columns(&self) -> &[u32] {
        &self.columns
    }

    #[inline]
    pub(crate) fn column_count(&self) -> usize {
        self.column_count
    }

    /// The setups after `family`, by column.
    #[inline]
    pub(crate) fn row(&self, family: u32) -> &[i64] {
        &self.times[family as usize * self.column_count..][..self.column_count]
    }

    /// All rows, end to end.
    #[inline]
    pub(crate) fn table(&self) -> &[i64] {
        &self.times
    }
}

/// The families numbered in the order of their first jobs, and the number that each was given.
fn renumbered(given: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let mut numbers = HashMap::new();
    let mut given_numbers = Vec::new();
    let renumber = |&family: &u32| {
        *numbers.entry(family).or_insert_with(|| {
            given_numbers.push(family);
            given_numbers.len() as u32 - 1
        })
    };
    let families = given.iter().map(renumber).collect();
    (families, given_numbers)
}

/// How often each number below `count` occurs.
fn counts(numbers: &[u32], count: usize) -> Vec<usize> {
    let mut counts = vec![0; count];
    for &number in numbers {
        counts[number as usize] += 1;
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_setups_are_equal_however_they_are_given() {
        let matrix = [vec![9, 9, 9], vec![9, 1, 4], vec![9, 7, -1]];
        let by_matrix = Setups::between_families(&[2, 1, 1], &matrix).unwrap();
        let rows = [[0, 4], [7, 1], [7, 1]];
        let by_rows =
            Setups::after_families(&[0, 1, 1], |family, job| rows[job as usize][family as usize]);
        assert_eq!(by_rows, Ok(by_matrix));
    }

    #[test]
    fn families_cost_memory_by_families() {
        let families: Vec<u32> = (0..10_000).map(|job| job % 5).collect();
        let setup = |from, job| i64::from(10 * from + families[job as usize]);
        assert_eq!(Setups::after_families(&families, setup).unwrap().table().len(), 25);
    }

    #[test]
    fn summaries_leave_out_the_diagonal() {
        let setups =
            Setups::between_jobs(&[vec![99, 2, 3], vec![4, 0, 5], vec![6, 7, -1]]).unwrap();
        let setups = setups.with_initial(vec![5, 1, 8]).unwrap();
        assert_eq!(setups.shortest(), [4, 1, 3]);
        assert_eq!(setups.longest(), [6, 7, 8]);
        assert_eq!(setups.mean(), 4.5);
    }

    #[test]
    fn bad_setups_are_refused_with_their_job() {
        let square = [vec![0, 1], vec![1, 0]];
        assert_eq!(Setups::between_families(&[0, 2], &square), Err(InstanceError::Family(2)));
        assert_eq!(Setups::between_jobs(&[vec![0, -1], vec![1, 0]]), Err(InstanceError::Setup(2)));
        let ragged = Setups::between_jobs(&[vec![0, 1], vec![1]]).unwrap_err();
        assert_eq!(ragged.to_string(), "there must be 2 setups in each row, not 1");
        let many: Vec<u32> = (0..=Setups::MAX_FAMILIES as u32).collect();
        assert_eq!(Setups::after_families(&many, |_, _| 1), Err(InstanceError::TooManySetups));
    }
}
