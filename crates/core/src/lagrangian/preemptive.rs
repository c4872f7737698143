//! The preemptive relaxation: each unit of a job's work may run at any time, and pays for its own
//! lateness. Values are scaled to be near 1, for the sake of floating point.

use crate::{Cost, Job};

/// Times are shares of the horizon, and rates are in units of the median one.
#[derive(Clone, Copy)]
pub(super) struct ScaledJob {
    pub(super) work: f64,
    /// What a unit of its work costs for each unit of lateness.
    pub(super) rate: f64,
    /// When its middle is due, from 0 at the relaxation's origin to 1 at the horizon.
    pub(super) due: f64,
}

pub(super) struct PreemptiveRelaxation {
    pub(super) jobs: Vec<ScaledJob>,
    pub(super) horizon: i64,
    /// Nothing is late before this, so the multipliers are constant until then.
    pub(super) origin: f64,
    unit_rate: f64,
}

impl PreemptiveRelaxation {
    /// `jobs` have weights above 0 and are due before their horizon.
    pub(super) fn new(jobs: &[Job]) -> Self {
        let horizon: i64 = jobs.iter().map(|job| job.processing_time).sum();
        let rate = |job: &Job| job.weight as f64 / job.processing_time as f64;
        let due = |job: &Job| {
            ((job.due_date as f64 - job.processing_time as f64 / 2.0) / horizon as f64)
                .clamp(0.0, 1.0 - 1e-9)
        };
        let mut rates: Vec<f64> = jobs.iter().map(rate).collect();
        let unit_rate = *rates.select_nth_unstable_by(jobs.len() / 2, f64::total_cmp).1;
        let origin = jobs.iter().map(due).fold(1.0, f64::min);
        let scaled = |job: &Job| ScaledJob {
            work: job.processing_time as f64 / horizon as f64,
            rate: rate(job) / unit_rate,
            due: (due(job) - origin) / (1.0 - origin),
        };
        Self { jobs: jobs.iter().map(scaled).collect(), horizon, origin, unit_rate }
    }

    /// The share of the horizon that lies after the origin.
    pub(super) fn span(&self) -> f64 {
        1.0 - self.origin
    }

    /// What a multiplier of 1 is in the jobs' units.
    fn unit_multiplier(&self) -> f64 {
        self.unit_rate * self.span() * self.horizon as f64
    }

    pub(super) fn scaled(&self, cost: Cost) -> f64 {
        cost as f64 / self.unit_multiplier() / self.horizon as f64
    }

    /// Each knot's time and multiplier in the instance's units, for `multipliers` at even steps from the origin to the horizon.
    pub(super) fn in_own_units(&self, multipliers: &[f64]) -> Vec<(i64, f64)> {
        let time = |knot: usize| {
            (self.origin + self.span() * knot as f64 / (multipliers.len() - 1) as f64)
                * self.horizon as f64
        };
        multipliers
            .iter()
            .enumerate()
            .map(|(knot, multiplier)| {
                (time(knot).round() as i64, multiplier * self.unit_multiplier())
            })
            .collect()
    }
}
