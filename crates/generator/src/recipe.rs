//! From a cell of the RDD/TF grid and a seed to an instance.

use serde::{Deserialize, Serialize};
use smtwt_core::{Digest, Instance, Job, Rng};

use crate::{DueDates, RecipeError, Share, Span, due_dates};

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
    /// What processing times are drawn from.
    #[serde(default = "Span::processing_times")]
    pub processing_times: Span,
    /// What weights are drawn from.
    #[serde(default = "Span::weights")]
    pub weights: Span,
}

impl Recipe {
    /// The first replicate of a cell, with uniform due dates.
    pub fn new(jobs: usize, rdd: Share, tf: Share) -> Result<Self, RecipeError> {
        if !(1..=Instance::MAX_JOBS).contains(&jobs) {
            return Err(RecipeError::Jobs(jobs));
        }
        Ok(Self {
            jobs,
            rdd,
            tf,
            replicate: 1,
            due_dates: DueDates::Uniform,
            processing_times: Span::processing_times(),
            weights: Span::weights(),
        })
    }

    /// The recipe with other ranges, if every instance of it is then valid.
    pub fn with_values(self, processing_times: Span, weights: Span) -> Result<Self, RecipeError> {
        let horizon = self.jobs as f64 * processing_times.highest as f64;
        let fits =
            horizon * self.jobs as f64 * weights.highest.max(1) as f64 <= i64::MAX as f64 / 2.0;
        (fits && processing_times.lowest >= 1)
            .then_some(Self { processing_times, weights, ..self })
            .ok_or(RecipeError::Values)
    }

    /// Such as `n50-rdd0.2-tf0.6-3`, followed by whatever differs from the paper's way.
    pub fn name(&self) -> String {
        let mut name = format!("n{}-rdd{}-tf{}-{}", self.jobs, self.rdd, self.tf, self.replicate);
        name.extend(
            (self.due_dates != DueDates::Uniform).then(|| format!("-{}", self.due_dates.name())),
        );
        name.extend(
            (self.processing_times != Span::processing_times())
                .then(|| format!("-p{}", self.processing_times)),
        );
        name.extend((self.weights != Span::weights()).then(|| format!("-w{}", self.weights)));
        name
    }

    /// Draws all processing times, then all weights, then all due dates.
    ///
    /// The stream's seed is the [`Digest`] of `experiment_seed`, the jobs, RDD and TF in
    /// millionths, and the replicate. So the due-date modes share their times and weights.
    /// Panics if `jobs` or a range has been set to what [`new`](Self::new) or
    /// [`with_values`](Self::with_values) refuses.
    pub fn generate(&self, experiment_seed: u64) -> Instance {
        let key = [
            experiment_seed,
            self.jobs as u64,
            self.rdd.millionths() as u64,
            self.tf.millionths() as u64,
            self.replicate.into(),
        ];
        let mut rng = Rng::new(key.into_iter().fold(Digest::new(), Digest::number).seed());
        let mut jobs: Vec<Job> = (0..self.jobs)
            .map(|_| {
                Job::new(
                    rng.between(self.processing_times.lowest, self.processing_times.highest),
                    0,
                    0,
                )
            })
            .collect();
        jobs.iter_mut()
            .for_each(|job| job.weight = rng.between(self.weights.lowest, self.weights.highest));
        let range =
            due_dates::range(jobs.iter().map(|job| job.processing_time).sum(), self.rdd, self.tf);
        jobs.iter_mut().for_each(|job| job.due_date = self.due_dates.draw(range, &mut rng));
        Instance::new(jobs)
            .expect("a valid recipe cannot overflow")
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
    fn other_ranges_are_kept_to_and_named() {
        let spans = |times: &str, weights: &str| {
            recipe(900, 0.2, 0.6)?.with_values(times.parse()?, weights.parse()?)
        };
        let heavy = spans("1-10", "5-100").unwrap();
        let jobs = heavy.generate(1).jobs().to_vec();
        assert_eq!(
            (
                jobs.iter().map(|job| job.processing_time).max(),
                jobs.iter().map(|job| job.weight).min()
            ),
            (Some(10), Some(5))
        );
        assert_eq!(heavy.name(), "n900-rdd0.2-tf0.6-1-p1-10-w5-100");
        assert_eq!(spans("1000000000", "1-9").unwrap().generate(1).horizon(), 900_000_000_000);
        assert!(
            [("0-5", "1"), ("5-1", "1"), ("1-1000000000", "1-1000000000")]
                .iter()
                .all(|bad| spans(bad.0, bad.1).is_err())
        );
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
