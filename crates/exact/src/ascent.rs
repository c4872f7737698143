//! Conjugate subgradient ascent on the multipliers.
//!
//! Floating point cannot make a bound false: the multipliers that are used are rounded to integers, and any
//! integers give a valid bound.

use crate::model::{Model, Rank};

// These were tuned on generated instances of 300 and 500 jobs.
const SPREAD: f64 = 2.0;
const SPREAD_FADE: f64 = 0.96;
const FACTOR_AFTER_PROGRESS: f64 = 1.25;
const FACTOR_AFTER_TWO_STALLS: f64 = 0.85;

pub(crate) struct Ascent {
    /// The best sequence: each job, and its processing time over the mean.
    sequence: Vec<(usize, f64)>,
    /// In fixed-point units.
    position: Vec<f64>,
    direction: Vec<f64>,
    limit: f64,
    /// The share of the gap that a step aims to close.
    step_factor: f64,
    stalls: u32,
}

impl Ascent {
    pub(crate) fn new(model: &Model, sequence: &[Rank], start: &[i64]) -> Self {
        let mean_time = model.horizon as f64 / sequence.len() as f64;
        let sized = |&job: &Rank| (job.into(), model.job(job).processing_time as f64 / mean_time);
        Self {
            sequence: sequence.iter().map(sized).collect(),
            position: start.iter().map(|&multiplier| multiplier as f64).collect(),
            direction: vec![0.0; start.len()],
            limit: model.lengths.multiplier_limit as f64,
            step_factor: 1.0,
            stalls: 0,
        }
    }

    pub(crate) fn multipliers(&self) -> Vec<i64> {
        self.position.iter().map(|multiplier| multiplier.round() as i64).collect()
    }

    /// Goes back to `multipliers`, and forgets its direction.
    pub(crate) fn return_to(&mut self, multipliers: &[i64]) {
        self.position = multipliers.iter().map(|&multiplier| multiplier as f64).collect();
        self.direction.fill(0.0);
    }

    /// Steps away from `path`, whose length is `gap` below the best cost.
    pub(crate) fn step(&mut self, path: &[Rank], gap: i64, improved: bool) {
        self.stalls = if improved { 0 } else { self.stalls + 1 };
        if improved {
            self.step_factor = (self.step_factor * FACTOR_AFTER_PROGRESS).min(1.0);
        } else if self.stalls.is_multiple_of(2) {
            self.step_factor *= FACTOR_AFTER_TWO_STALLS;
        }
        let mut subgradient = vec![1.0; self.position.len()];
        path.iter().for_each(|&job| subgradient[usize::from(job)] -= 1.0);
        let carried =
            (self.squared_norm(&subgradient) / self.squared_norm(&self.direction).max(1e-9)).sqrt();
        self.direction
            .iter_mut()
            .zip(&subgradient)
            .for_each(|(old, new)| *old = new + carried * *old);
        if self.squared_norm(&self.direction) < 1e-5 {
            self.direction = subgradient;
        }
        let step_length =
            self.step_factor * gap as f64 / self.squared_norm(&self.direction).max(1e-9);
        let spread = self.spread(&self.direction);
        for (multiplier, direction) in self.position.iter_mut().zip(spread) {
            *multiplier = (*multiplier + step_length * direction).clamp(-self.limit, self.limit);
        }
    }

    /// Lets each entry act on the job's neighbours in the best sequence too. Good multipliers
    /// change smoothly along it, and steps of single jobs are slow to follow such a trend.
    fn spread(&self, vector: &[f64]) -> Vec<f64> {
        let mut spread = vector.to_vec();
        let mut from_before = 0.0;
        let mut from_after = 0.0;
        for (&(job, size), &(mirror, mirror_size)) in
            self.sequence.iter().zip(self.sequence.iter().rev())
        {
            from_before = from_before * SPREAD_FADE + size * vector[job];
            spread[job] += SPREAD * size * from_before;
            from_after *= SPREAD_FADE;
            spread[mirror] += SPREAD * mirror_size * from_after;
            from_after += mirror_size * vector[mirror];
        }
        spread
    }

    fn squared_norm(&self, vector: &[f64]) -> f64 {
        vector.iter().zip(self.spread(vector)).map(|(entry, spread)| entry * spread).sum()
    }
}

/// A first guess from a good sequence: each job's own cost, plus that of the delay that it causes
/// to the tardy jobs after it.
pub(crate) fn first_multipliers(model: &Model, sequence: &[Rank]) -> Vec<i64> {
    let mut multipliers = vec![0; sequence.len()];
    let mut end = model.horizon;
    let mut tardy_weight = 0;
    for &rank in sequence.iter().rev() {
        let job = model.job(rank);
        let marginal_cost =
            job.cost_at(end) as f64 + job.processing_time as f64 * tardy_weight as f64;
        multipliers[usize::from(rank)] = (marginal_cost * model.lengths.factor()) as i64;
        if end > job.due_date {
            tardy_weight += job.weight;
        }
        end -= job.processing_time;
    }
    multipliers
}

/// Carries multipliers over from jobs that take the `old` times to jobs that take the `new` ones.
/// What exceeds a job's cost in `sequence` is the penalty for its machine time, and is scaled with that.
pub(crate) fn retime(
    model: &Model,
    sequence: &[Rank],
    multipliers: &mut [i64],
    old: &[f64],
    new: &[f64],
) {
    let mut end = 0;
    let limit = model.lengths.multiplier_limit;
    for &rank in sequence {
        let job = model.job(rank);
        let rank = usize::from(rank);
        end += job.processing_time;
        let penalty =
            (multipliers[rank] as f64 - job.cost_at(end) as f64 * model.lengths.factor()).max(0.0);
        let change = (penalty * (new[rank] / old[rank] - 1.0)) as i64;
        multipliers[rank] = multipliers[rank].saturating_add(change).clamp(-limit, limit);
    }
}
