//! Jobs as work that may flow anywhere, in units that keep floating point at ease.

use crate::{Cost, Job};

/// Times are shares of the horizon, and rates are in units of the median one.
#[derive(Clone, Copy)]
pub(super) struct Parcel {
    pub(super) work: f64,
    /// What a unit of its work costs for each unit of lateness.
    pub(super) rate: f64,
    /// When its middle is due, counted from the fluid's origin in spans, from 0 to 1.
    pub(super) due: f64,
}

pub(super) struct Fluid {
    pub(super) parcels: Vec<Parcel>,
    pub(super) horizon: i64,
    /// Nothing is late before this, so the price is flat there.
    pub(super) origin: f64,
    unit_rate: f64,
}

impl Fluid {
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
        let parcel = |job: &Job| Parcel {
            work: job.processing_time as f64 / horizon as f64,
            rate: rate(job) / unit_rate,
            due: (due(job) - origin) / (1.0 - origin),
        };
        Self { parcels: jobs.iter().map(parcel).collect(), horizon, origin, unit_rate }
    }

    /// The share of the horizon that lies after the origin.
    pub(super) fn span(&self) -> f64 {
        1.0 - self.origin
    }

    /// What a price of 1 is in the jobs' units.
    fn unit_price(&self) -> f64 {
        self.unit_rate * self.span() * self.horizon as f64
    }

    pub(super) fn scaled(&self, cost: Cost) -> f64 {
        cost as f64 / self.unit_price() / self.horizon as f64
    }

    /// Each knot's time and price, for `prices` at even steps from the origin to the horizon.
    pub(super) fn in_own_units(&self, prices: &[f64]) -> Vec<(i64, f64)> {
        let time = |knot: usize| {
            (self.origin + self.span() * knot as f64 / (prices.len() - 1) as f64)
                * self.horizon as f64
        };
        prices
            .iter()
            .enumerate()
            .map(|(knot, price)| (time(knot).round() as i64, price * self.unit_price()))
            .collect()
    }
}
