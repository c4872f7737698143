//! From a cell of the RDD/TF grid and a seed to an instance.

use serde::{Deserialize, Serialize};
use smtwt_core::{Digest, Features, Instance, Job, Rng, Setups};

use crate::{DueDates, RecipeError, Share, Span, Spread, due_dates, timing};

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
    /// What setups are drawn from, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub setup_times: Option<Span>,
    /// The number of families. Without it, each two jobs have their own setup.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub families: Option<u32>,
    /// How far release dates are spread, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub release_spread: Option<Spread>,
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
            setup_times: None,
            families: None,
            release_spread: None,
        })
    }

    /// The recipe with other ranges, if every instance of it is then valid.
    pub fn with_values(self, processing_times: Span, weights: Span) -> Result<Self, RecipeError> {
        Self { processing_times, weights, ..self }.checked()
    }

    /// The recipe with these setups and release dates, if every instance of it is then valid. Setups
    /// or a spread of 0 count as none.
    pub fn with_timing(
        self,
        setup_times: Option<Span>,
        families: Option<u32>,
        release_spread: Option<Spread>,
    ) -> Result<Self, RecipeError> {
        let most_families = self.jobs.min(Setups::MAX_FAMILIES);
        match (setup_times, families) {
            (None, Some(_)) => return Err(RecipeError::FamiliesWithoutSetups),
            (_, Some(count)) if !(1..=most_families).contains(&(count as usize)) => {
                return Err(RecipeError::Families(count));
            }
            (Some(span), None) if span.highest > 0 && self.jobs > Setups::MAX_FAMILIES => {
                return Err(RecipeError::Matrix(self.jobs));
            }
            _ => {}
        }
        let setup_times = setup_times.filter(|span| span.highest > 0);
        let release_spread = release_spread.filter(|spread| !spread.is_zero());
        Self { setup_times, families: setup_times.and(families), release_spread, ..self }.checked()
    }

    fn checked(self) -> Result<Self, RecipeError> {
        let longest =
            self.processing_times.highest + self.setup_times.map_or(0, |span| span.highest);
        let work = self.jobs as f64 * longest as f64;
        let horizon = work * (1.0 + self.release_spread.map_or(0.0, f64::from));
        let fits = horizon * self.jobs as f64 * self.weights.highest.max(1) as f64
            <= i64::MAX as f64 / 2.0;
        if fits && self.processing_times.lowest >= 1 { Ok(self) } else { Err(RecipeError::Values) }
    }

    /// What its instances can have beyond the plain problem.
    pub fn features(&self) -> Features {
        let mut features = Features::NONE;
        if self.setup_times.is_some() {
            features = features | Features::SETUPS;
        }
        if self.release_spread.is_some() {
            features = features | Features::RELEASE_DATES;
        }
        features
    }

    /// Such as `n50-rdd0.2-tf0.6-3`, followed by whatever differs from the paper's way.
    pub fn name(&self) -> String {
        let mut name = format!("n{}-rdd{}-tf{}-{}", self.jobs, self.rdd, self.tf, self.replicate);
        if self.due_dates != DueDates::Uniform {
            name += &format!("-{}", self.due_dates.name());
        }
        if self.processing_times != Span::processing_times() {
            name += &format!("-p{}", self.processing_times);
        }
        if self.weights != Span::weights() {
            name += &format!("-w{}", self.weights);
        }
        if let Some(span) = self.setup_times {
            name += &format!("-s{span}");
        }
        if let Some(count) = self.families {
            name += &format!("-f{count}");
        }
        if let Some(spread) = self.release_spread {
            name += &format!("-r{spread}");
        }
        name
    }

    /// Draws all processing times, then all weights, then all due dates.
    ///
    /// The stream's seed is the [`Digest`] of `experiment_seed`, the jobs, RDD and TF in
    /// millionths, and the replicate. So the due-date modes share their times and weights.
    /// Setups and release dates each have a stream of their own. Due dates then go by an estimate of
    /// the makespan, and none lies before its job can end.
    ///
    /// Panics if a field has been set to what [`new`](Self::new), [`with_values`](Self::with_values)
    /// or [`with_timing`](Self::with_timing) refuses.
    pub fn generate(&self, experiment_seed: u64) -> Instance {
        let key = [
            experiment_seed,
            self.jobs as u64,
            self.rdd.millionths() as u64,
            self.tf.millionths() as u64,
            self.replicate.into(),
        ];
        let key = key.into_iter().fold(Digest::new(), Digest::number);
        let mut rng = Rng::new(key.seed());
        let mut jobs = vec![Job::new(0, 0, 0); self.jobs];
        for job in &mut jobs {
            job.processing_time =
                rng.between(self.processing_times.lowest, self.processing_times.highest);
        }
        for job in &mut jobs {
            job.weight = rng.between(self.weights.lowest, self.weights.highest);
        }
        let setups = self.setup_times.map(|span| {
            let mut rng = Rng::new(key.text("setups").seed());
            timing::draw_setups(self.jobs, span, self.families, &mut rng)
        });
        let times = jobs.iter().map(|job| job.processing_time);
        let work =
            times.clone().sum::<i64>() + setups.as_ref().map_or(0, timing::greedy_setup_time);
        let release_dates = self.release_spread.map(|spread| {
            spread.draw(self.jobs, work, &mut Rng::new(key.text("release dates").seed()))
        });
        let makespan = match &release_dates {
            Some(dates) => work.max(timing::earliest_makespan(times, dates)),
            None => work,
        };
        let range = due_dates::range(makespan, self.rdd, self.tf);
        for job in &mut jobs {
            job.due_date = self.due_dates.draw(range, &mut rng);
        }
        for (job, release) in jobs.iter_mut().zip(release_dates.iter().flatten()) {
            job.due_date = job.due_date.max(release + job.processing_time);
        }

        let mut instance = Instance::new(jobs);
        if let Some(setups) = setups {
            instance = instance.and_then(|instance| instance.with_setups(setups));
        }
        if let Some(dates) = release_dates {
            instance = instance.and_then(|instance| instance.with_release_dates(dates));
        }
        instance.expect("a valid recipe cannot overflow").with_nominal_tightness(self.tf.into())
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
    fn setups_and_release_dates_keep_to_their_ranges_and_move_the_due_dates() {
        let plain = recipe(300, 0.2, 0.4).unwrap();
        let span = "20-50".parse().ok();
        let mean_due_date = |instance: &Instance| {
            instance.jobs().iter().map(|job| job.due_date as f64).sum::<f64>() / 300.0
        };
        let with_setups = plain.with_timing(span, None, None).unwrap().generate(1);
        let setups = with_setups.setups().unwrap();
        assert_eq!(setups.shortest().into_iter().min(), Some(20));
        assert_eq!(setups.longest().into_iter().max(), Some(50));
        assert_eq!(with_setups.horizon(), plain.generate(1).horizon());
        let work = with_setups.horizon() as f64 + 300.0 * 20.5;
        assert!((mean_due_date(&with_setups) / work - 0.6).abs() < 0.02);

        let both = plain.with_timing(span, Some(6), Spread::new(1.5).ok()).unwrap();
        assert_eq!(both.name(), "n300-rdd0.2-tf0.4-1-s20-50-f6-r1.5");
        let instance = both.generate(1);
        assert_eq!(instance.features(), both.features());
        assert_eq!(instance.setups().unwrap().family_count(), 6);
        let dates = instance.release_dates().unwrap();
        let last_release = *dates.iter().max().unwrap() as f64;
        assert!((last_release / instance.horizon() as f64 - 1.5).abs() < 0.03);
        for (job, release) in instance.jobs().iter().zip(dates) {
            assert!(job.due_date >= release + job.processing_time);
        }
    }

    #[test]
    fn zeros_leave_a_recipe_plain_and_impossible_timing_is_refused() {
        let plain = recipe(5, 0.2, 0.4).unwrap();
        assert_eq!(plain.with_timing("0".parse().ok(), Some(2), Spread::new(0.0).ok()), Ok(plain));
        let span = "0-9".parse().ok();
        assert_eq!(plain.with_timing(None, Some(2), None), Err(RecipeError::FamiliesWithoutSetups));
        assert_eq!(plain.with_timing(span, Some(6), None), Err(RecipeError::Families(6)));
        let large = recipe(9000, 0.2, 0.4).unwrap();
        assert_eq!(large.with_timing(span, None, None), Err(RecipeError::Matrix(9000)));
        assert_eq!(Spread::new(-0.5), Err(RecipeError::Spread(-0.5)));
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
