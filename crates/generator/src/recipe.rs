//! From a cell of the RDD/TF grid and a seed to an instance.

use serde::{Deserialize, Serialize};
use smtwt_core::{Digest, Instance, Job, Rng};

use crate::{DueDates, Share, due_dates};

/// Why an instance cannot be generated.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RecipeError {
    /// An RDD or TF is out of range.
    #[error("{0} is out of range: RDD and TF go from 0 to 1, with at most six decimals")]
    Share(f64),
    /// The number of jobs is out of range.
    #[error("{0} jobs is out of range: an instance has from 1 to {limit}", limit = Instance::MAX_JOBS)]
    Jobs(usize),
    /// No due-date mode has this name.
    #[error("`{0}` is no due-date mode: use uniform, orlib or rand15")]
    DueDates(String),
}

/// Everything that decides a generated instance, but for the experiment's seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Recipe {
    /// From 1 to [`Instance::MAX_JOBS`].
    pub jobs: usize,
    /// The range of due dates, as a share of the total processing time.
    pub rdd: Share,
    /// The tightness factor: near 1, most jobs are late.
    pub tf: Share,
    /// Which of the cell's instances this is, from 1.
    pub replicate: u32,
    /// How due dates are drawn.
    pub due_dates: DueDates,
}

impl Recipe {
    /// The first replicate of a cell, with uniform due dates.
    pub fn new(jobs: usize, rdd: Share, tf: Share) -> Result<Self, RecipeError> {
        if !(1..=Instance::MAX_JOBS).contains(&jobs) {
            return Err(RecipeError::Jobs(jobs));
        }
        Ok(Self { jobs, rdd, tf, replicate: 1, due_dates: DueDates::Uniform })
    }

    /// Such as `n50-rdd0.2-tf0.6-3`, followed by the due-date mode unless that is uniform.
    pub fn name(&self) -> String {
        let name = format!("n{}-rdd{}-tf{}-{}", self.jobs, self.rdd, self.tf, self.replicate);
        if self.due_dates == DueDates::Uniform {
            name
        } else {
            format!("{name}-{}", self.due_dates.name())
        }
    }

    /// Draws all processing times (1 to 100), then all weights (1 to 10), then all due dates.
    ///
    /// The stream's seed is the [`Digest`] of `experiment_seed`, the jobs, RDD and TF in
    /// millionths, and the replicate. So the due-date modes share their times and weights.
    /// Panics if `jobs` has been set out of range.
    pub fn generate(&self, experiment_seed: u64) -> Instance {
        let key = [
            experiment_seed,
            self.jobs as u64,
            self.rdd.millionths() as u64,
            self.tf.millionths() as u64,
            self.replicate.into(),
        ];
        let mut rng = Rng::new(key.into_iter().fold(Digest::new(), Digest::number).seed());
        let mut jobs: Vec<Job> =
            (0..self.jobs).map(|_| Job::new(rng.between(1, 100), 0, 0)).collect();
        jobs.iter_mut().for_each(|job| job.weight = rng.between(1, 10));
        let range =
            due_dates::range(jobs.iter().map(|job| job.processing_time).sum(), self.rdd, self.tf);
        jobs.iter_mut().for_each(|job| job.due_date = self.due_dates.draw(range, &mut rng));
        Instance::new(jobs)
            .expect("a valid number of jobs cannot overflow")
            .with_nominal_tightness(self.tf.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn recipe(jobs: usize, rdd: f64, tf: f64) -> Result<Recipe, RecipeError> {
        Recipe::new(jobs, Share::new(rdd)?, Share::new(tf)?)
    }

    #[test]
    fn values_cover_their_ranges() {
        let instance = recipe(5000, 0.4, 0.6).unwrap().generate(1);
        let span = |value: fn(&Job) -> i64| {
            (
                instance.jobs().iter().map(value).min().unwrap(),
                instance.jobs().iter().map(value).max().unwrap(),
            )
        };
        assert_eq!((span(|job| job.processing_time), span(|job| job.weight)), ((1, 100), (1, 10)));
        let (earliest, latest) = span(|job| job.due_date);
        let share = |date: i64| date as f64 / instance.horizon() as f64;
        assert!((share(earliest) - 0.2).abs() < 0.001 && (share(latest) - 0.6).abs() < 0.001);
    }

    #[test]
    fn the_corners_of_the_grid_generate() {
        for &due_dates in DueDates::ALL {
            for (rdd, tf) in [(0.0, 0.0), (0.0, 1.0), (1.0, 0.0), (1.0, 1.0)] {
                assert_eq!(
                    Recipe { due_dates, ..recipe(1, rdd, tf).unwrap() }.generate(1).job_count(),
                    1
                );
            }
        }
    }

    #[test]
    fn values_out_of_range_are_refused() {
        assert_eq!(recipe(0, 0.2, 0.2), Err(RecipeError::Jobs(0)));
        for share in [-0.1, 1.1, 0.1234567, f64::NAN] {
            assert!(matches!(recipe(5, share, 0.2), Err(RecipeError::Share(_))));
        }
    }
}
