//! Conjugate subgradient ascent on the multipliers.
//!
//! Floating point only steers: the multipliers that are priced are rounded to integers, and any
//! integers give a valid bound.

use crate::model::{Model, Rank};

pub(crate) struct Ascent {
    /// In fixed-point units.
    position: Vec<f64>,
    direction: Vec<f64>,
    limit: f64,
    /// The share of the gap that a step aims to close.
    pace: f64,
    stalls: u32,
}

impl Ascent {
    pub(crate) fn new(model: &Model, start: &[i64]) -> Self {
        Self {
            position: start.iter().map(|&multiplier| multiplier as f64).collect(),
            direction: vec![0.0; start.len()],
            limit: (model.multiplier_limit * model.scale) as f64,
            pace: 1.0,
            stalls: 0,
        }
    }

    pub(crate) fn multipliers(&self) -> Vec<i64> {
        self.position.iter().map(|multiplier| multiplier.round() as i64).collect()
    }

    /// Steps away from `path`, whose length is `gap` below the best cost.
    pub(crate) fn step(&mut self, path: &[Rank], gap: i64, improved: bool) {
        self.stalls = if improved { 0 } else { self.stalls + 1 };
        if improved {
            self.pace = (self.pace * 1.15).min(1.0);
        } else if self.stalls.is_multiple_of(2) {
            self.pace *= 0.85;
        }
        let mut gradient = vec![1.0; self.position.len()];
        path.iter().for_each(|&job| gradient[usize::from(job)] -= 1.0);
        let carried = (squared_norm(&gradient) / squared_norm(&self.direction).max(1e-9)).sqrt();
        self.direction.iter_mut().zip(&gradient).for_each(|(old, new)| *old = new + carried * *old);
        if squared_norm(&self.direction) < 1e-5 {
            self.direction = gradient;
        }
        let stride = self.pace * gap as f64 / squared_norm(&self.direction).max(1e-9);
        for (multiplier, direction) in self.position.iter_mut().zip(&self.direction) {
            *multiplier = (*multiplier + stride * direction).clamp(-self.limit, self.limit);
        }
    }
}

/// A first guess from a good sequence: each job is worth its cost and the delay that it causes
/// to the tardy jobs after it.
pub(crate) fn first_multipliers(model: &Model, sequence: &[Rank]) -> Vec<i64> {
    let (mut multipliers, mut end, mut tardy_weight) = (vec![0; sequence.len()], model.horizon, 0);
    for &rank in sequence.iter().rev() {
        let job = model.job(rank);
        multipliers[usize::from(rank)] =
            (job.cost_at(end) + job.processing_time * tardy_weight) * model.scale;
        tardy_weight += job.weight * i64::from(end > job.due_date);
        end -= job.processing_time;
    }
    multipliers
}

fn squared_norm(vector: &[f64]) -> f64 {
    vector.iter().map(|entry| entry * entry).sum()
}
