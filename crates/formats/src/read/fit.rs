//! How well a reading of some numbers fits what instances are like.

use crate::words::Role;

/// The literature draws weights from 1 to this, and people rarely write larger ones.
const USUAL_TOP_WEIGHT: f64 = 10.0;

// Margins of surprise. Each lies just under a sum of surprises, so that float error decides nothing.
const MARGIN_TO_RULE_OUT: f64 = 0.95;
const MARGIN_TO_OVERTURN: f64 = 1.95;
const MARGIN_TO_CONTRADICT: f64 = 2.95;

/// Only the fits of readings of the same numbers can be compared.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    /// Roughly the powers of ten by which such values are rare, for each instance.
    surprise: f64,
    /// All times are above 0, and all weights above 0 and at most [`USUAL_TOP_WEIGHT`].
    is_ordinary: bool,
}

impl Fit {
    /// Each instance gives its jobs' processing time, weight and due date.
    pub(super) fn of<Jobs>(instances: impl Iterator<Item = Jobs>) -> Self
    where
        Jobs: Iterator<Item = [f64; 3]>,
    {
        let fits: Vec<Self> = instances.map(|jobs| Self::of_jobs(&Vec::from_iter(jobs))).collect();
        Self {
            surprise: fits.iter().map(|fit| fit.surprise).sum::<f64>() / fits.len() as f64,
            is_ordinary: fits.iter().all(|fit| fit.is_ordinary),
        }
    }

    fn of_jobs(jobs: &[[f64; 3]]) -> Self {
        let [times, weights, due_dates] = Role::NUMERIC.map(|role| Column::of(jobs, role));
        let horizon: f64 = jobs.iter().map(|job| job[Role::Time as usize]).sum();
        let far_dates = jobs.iter().filter(|job| job[Role::Due as usize] > 1.5 * horizon).count();
        let surprises = [
            times.surprise_as_times(),
            weights.surprise_as_weights(),
            due_dates.surprise_as_due_dates(horizon),
            if 2 * far_dates > jobs.len() { 1.5 } else { 0.0 },
            times.digits() + weights.digits() + due_dates.digits(),
        ];
        Self {
            surprise: surprises.iter().sum(),
            is_ordinary: times.zeros == 0 && weights.zeros == 0 && weights.top <= USUAL_TOP_WEIGHT,
        }
    }

    /// Whether the reading could be a standard instance. No other reading then beats it.
    pub(super) fn is_ordinary(self) -> bool {
        self.is_ordinary
    }

    pub(super) fn is_better_than(self, alternative: Self) -> bool {
        self.surprise < alternative.surprise
    }

    /// The fit of a layout that allows both readings.
    pub(super) fn or_better(self, other: Self) -> Self {
        Self {
            surprise: self.surprise.min(other.surprise),
            is_ordinary: self.is_ordinary || other.is_ordinary,
        }
    }

    /// This reading fits so much better that the user need not be warned of the other.
    pub(super) fn rules_out(self, alternative: Self) -> bool {
        self.beats(alternative, MARGIN_TO_RULE_OUT)
    }

    /// This reading is taken, though a rule of thumb gives the other.
    pub(super) fn overturns(self, usual: Self) -> bool {
        self.beats(usual, MARGIN_TO_OVERTURN)
    }

    /// This reading deserves a mention, though the file or the user states the other.
    pub(super) fn contradicts(self, stated: Self) -> bool {
        self.beats(stated, MARGIN_TO_CONTRADICT)
    }

    fn beats(self, other: Self, margin: f64) -> bool {
        !other.is_ordinary && other.surprise - self.surprise >= margin
    }
}

struct Column {
    length: usize,
    /// Values of 0 or less.
    zeros: usize,
    top: f64,
}

impl Column {
    fn of(jobs: &[[f64; 3]], role: Role) -> Self {
        let values = || jobs.iter().map(|job| job[role as usize]);
        Self {
            length: jobs.len(),
            zeros: values().filter(|&value| value <= 0.0).count(),
            top: values().fold(0.0, f64::max),
        }
    }

    /// The digits that its values take at the width of the largest. A wrong layout mixes large
    /// values into every column, and so takes more.
    fn digits(&self) -> f64 {
        if self.top > 0.0 { self.length as f64 * self.top.log10() } else { 0.0 }
    }

    /// A processing time of 0 is invalid, so it speaks strongly against the reading.
    fn surprise_as_times(&self) -> f64 {
        if self.zeros > 0 { 3.0 } else { 0.0 }
    }

    fn surprise_as_weights(&self) -> f64 {
        let of_size = match self.top {
            ..=USUAL_TOP_WEIGHT => 0.0,
            ..=100.0 => 1.0,
            _ => 2.0,
        };
        let of_zeros = match self.zeros {
            0 => 0.0,
            zeros if zeros == self.length => 5.0,
            zeros if 2 * zeros > self.length => 2.5,
            _ => 1.5,
        };
        of_size + of_zeros
    }

    fn surprise_as_due_dates(&self, horizon: f64) -> f64 {
        if self.zeros > 0 {
            0.5
        } else if self.top < 0.1 * horizon {
            // A range that ends so early starts below 0, so each date had even odds of being 0.
            (self.length as f64 / 3.0).min(3.0)
        } else {
            0.0
        }
    }
}
