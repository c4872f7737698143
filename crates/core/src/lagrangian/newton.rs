//! Newton's method on the multipliers at evenly spaced knots.
//!
//! A job's work runs on time or at a later knot, whichever costs least. A soft minimum makes that
//! smooth, and a logarithmic barrier keeps the multipliers falling with time. Each stage halves the
//! smoothing, and may double the knots.

use super::cholesky;
use super::preemptive::PreemptiveRelaxation;
use super::subproblem::{Subproblem, UnitCosts};
use crate::{Cost, Search, Stop};

const FIRST_SMOOTHING: f64 = 0.1;
const MOST_KNOTS: usize = 512;
const MOST_STEPS: usize = 20;
/// A choice that costs this many times the smoothing more than the best is left out.
const REACH: f64 = 10.0;
/// Jobs with many choices are sampled, so that the curvature takes about this many steps.
const CURVATURE_STEPS: usize = 10_000_000;

/// The smoothed bound at some multipliers, with its slope and its negated curvature.
struct Point {
    multipliers: Vec<f64>,
    value: f64,
    gradient: Vec<f64>,
    /// The lower triangle, by rows.
    curvature: Vec<f64>,
}

pub(super) struct NewtonAscent<'a> {
    relaxation: &'a PreemptiveRelaxation,
    /// Falling, to 0 at the horizon.
    multipliers: Vec<f64>,
    /// The width of the soft minimum, in units of a job's rate.
    smoothing: f64,
    /// About the optimum, or less.
    cost_scale: f64,
}

/// e to a `power` from -[`REACH`] to 0.
#[inline(always)]
fn exponential(power: f64) -> f64 {
    let small = power / 64.0;
    let taylor_series = 1.0 + small * (1.0 + small * (0.5 + small * (1.0 / 6.0 + small / 24.0)));
    // Six squarings raise it to the power of 64.
    (0..6).fold(taylor_series, |value, _| value * value)
}

impl<'a> NewtonAscent<'a> {
    /// `known_cost` is that of some sequence.
    pub(super) fn new(relaxation: &'a PreemptiveRelaxation, known_cost: Cost) -> Self {
        let multipliers = (0..=8).map(|knot| 1.0 - f64::from(knot) / 8.0).collect();
        Self {
            relaxation,
            multipliers,
            smoothing: 2.0 * FIRST_SMOOTHING,
            cost_scale: relaxation.scaled(known_cost.max(1)).min(0.1 * relaxation.span()),
        }
    }

    pub(super) fn multipliers(&self) -> &[f64] {
        &self.multipliers
    }

    /// Runs a few stages. Returns false if the last stage is over, or the budget allows no more.
    pub(super) fn advance(&mut self, search: &mut Search<'_>) -> Result<bool, Stop> {
        let count = self.relaxation.jobs.len();
        let last_smoothing = (15.0 / (count * count) as f64).clamp(1.3e-5, 2e-3);
        let stages = if self.smoothing > FIRST_SMOOTHING { 6 } else { 3 };
        for _ in 0..stages {
            self.smoothing /= 2.0;
            let steps = self.multipliers.len() - 1;
            if steps < MOST_KNOTS && (steps * steps) as f64 * self.smoothing < 1.5 {
                self.multipliers = (0..=2 * steps)
                    .map(|knot| {
                        (self.multipliers[knot / 2] + self.multipliers[knot.div_ceil(2)]) / 2.0
                    })
                    .collect();
            }
            if !self.converge(search)? || self.smoothing <= last_smoothing {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `None` if there is no budget for it.
    fn point_within_budget(
        &self,
        multipliers: Vec<f64>,
        search: &mut Search<'_>,
    ) -> Result<Option<Point>, Stop> {
        let evaluations = (self.relaxation.jobs.len() * (multipliers.len() / 2 + 100)) as u64;
        if search.would_pass_half(evaluations) {
            return Ok(None);
        }
        search.charge(evaluations, multipliers.len().pow(2))?;
        search.vector_path().vectorise(
            #[inline(always)]
            || self.point(multipliers, search).map(Some),
        )
    }

    /// False if the budget did not allow it.
    fn converge(&mut self, search: &mut Search<'_>) -> Result<bool, Stop> {
        let Some(mut point) = self.point_within_budget(self.multipliers.clone(), search)? else {
            return Ok(false);
        };
        let knots = self.multipliers.len();
        let mut damping = 1e-3;
        for _ in 0..MOST_STEPS {
            // Where every job has one clear choice the curvature is 0, so the step is damped
            // (Levenberg and Marquardt).
            let mut step = point.gradient[..knots - 1].to_vec();
            let ridge = damping * self.relaxation.span() / (knots as f64 * self.smoothing.sqrt());
            for knot in 0..knots {
                point.curvature[knot * knots + knot] += ridge;
            }
            search.vector_path().vectorise(
                #[inline(always)]
                || cholesky::solve(&mut point.curvature, knots, &mut step),
            );
            let predicted_gain: f64 =
                step.iter().zip(&point.gradient).map(|(step, slope)| step * slope).sum();
            step.push(0.0);
            if !predicted_gain.is_finite()
                || predicted_gain < 0.2 * self.smoothing * self.cost_scale
            {
                break;
            }
            // The step length at which a multiplier would meet the next one.
            let room = |knot: usize| {
                (point.multipliers[knot] - point.multipliers[knot + 1])
                    / (step[knot + 1] - step[knot]).max(0.0)
            };
            let mut length = (0..knots - 1).map(|knot| 0.9 * room(knot)).fold(1.0, f64::min);
            let mut tries = 0;
            point = loop {
                let moved = point
                    .multipliers
                    .iter()
                    .zip(&step)
                    .map(|(multiplier, step)| multiplier + length * step)
                    .collect();
                let Some(next) = self.point_within_budget(moved, search)? else { return Ok(false) };
                if next.value > point.value {
                    break next;
                } else if tries == 8 {
                    return Ok(true);
                }
                length /= 4.0;
                tries += 1;
            };
            damping *= if tries == 0 { 0.3 } else { 5.0 };
            self.multipliers.clone_from(&point.multipliers);
        }
        Ok(true)
    }

    #[inline(always)]
    fn point(&self, multipliers: Vec<f64>, search: &mut Search<'_>) -> Result<Point, Stop> {
        let knots = multipliers.len();
        let jobs = &self.relaxation.jobs;
        let mut point = self.without_jobs(multipliers.clone());
        let mut subproblem = Subproblem::new(&multipliers);
        // The late knots that the soft minimum gives a part of the job's work, each with its share.
        let mut shares = Vec::<(usize, f64)>::new();
        // Of the jobs with many choices, only one in `one_in` adds to the curvature.
        let mut turn = 0usize;
        for job in jobs {
            let UnitCosts { before, share_of_next: next, on_time, late } = subproblem.solve(job);
            let smoothing = self.smoothing * job.rate;
            let least = on_time.min(late);
            let sharpness = 1.0 / smoothing;
            let limit = least + REACH * smoothing;
            let punctual =
                if on_time <= limit { exponential((least - on_time) * sharpness) } else { 0.0 };
            shares.clear();
            subproblem.each_late(job, before, limit, |knot, cost| {
                shares.push((knot, exponential((least - cost) * sharpness)))
            });
            search.charge(0, knots / 4 + 4 * shares.len())?;
            let total = punctual + shares.iter().map(|share| share.1).sum::<f64>();
            let soft_minimum =
                if total == 1.0 { least } else { least - smoothing * libm::log(total) };
            point.value += job.work * soft_minimum;
            let part = job.work / total;
            // The punctual share is divided between the two knots around the due date.
            let halves = [(before, punctual * (1.0 - next)), (before + 1, punctual * next)];
            halves
                .iter()
                .chain(&shares)
                .for_each(|&(knot, share)| point.gradient[knot] += part * share);

            let one_in = if shares.len() > 32 {
                (shares.len().pow(2) * jobs.len()).div_ceil(2 * CURVATURE_STEPS)
            } else {
                1
            };
            if one_in > 1 {
                turn += 1;
            }
            let choices = if punctual > 0.0 { shares.len() + 1 } else { shares.len() };
            if choices < 2 || !turn.is_multiple_of(one_in) {
                continue;
            }
            // The curvature is the covariance of where the job runs.
            let weight = part * sharpness * one_in as f64;
            let curvature = &mut point.curvature;
            shares
                .iter()
                .for_each(|&(knot, share)| curvature[knot * knots + knot] += weight * share);
            if punctual > 0.0 {
                curvature[before * knots + before] += weight * halves[0].1 * (1.0 - next);
                curvature[(before + 1) * knots + before] += weight * halves[0].1 * next;
                curvature[(before + 1) * (knots + 1)] += weight * halves[1].1 * next;
                let shared = if shares[0].0 == before + 1 { shares.remove(0).1 } else { 0.0 };
                shares.splice(..0, [halves[0], (before + 1, halves[1].1 + shared)]);
            }
            for (index, &(knot, share)) in shares.iter().enumerate() {
                let row = &mut curvature[knot * knots..][..knots];
                let factor = weight * share / total;
                shares[..=index].iter().for_each(|&(other, share)| row[other] -= factor * share);
            }
        }
        Ok(point)
    }

    /// The terms that no job adds to: minus the sum of all multipliers, and the barrier.
    fn without_jobs(&self, multipliers: Vec<f64>) -> Point {
        let knots = multipliers.len();
        let width = self.relaxation.span() / (knots - 1) as f64;
        let barrier = 3.0 * self.smoothing * self.cost_scale / knots as f64;
        let mut gradient = vec![-width; knots];
        gradient[0] = -self.relaxation.origin - width / 2.0;
        let mut value = multipliers
            .iter()
            .zip(&gradient)
            .map(|(multiplier, slope)| multiplier * slope)
            .sum::<f64>();
        let mut curvature = vec![0.0; knots * knots];
        for knot in 0..knots - 1 {
            let fall = multipliers[knot] - multipliers[knot + 1];
            value += barrier * libm::log(fall);
            gradient[knot] += barrier / fall;
            gradient[knot + 1] -= barrier / fall;
            curvature[knot * (knots + 1)] += barrier / (fall * fall);
            curvature[(knot + 1) * (knots + 1)] += barrier / (fall * fall);
            curvature[(knot + 1) * knots + knot] -= barrier / (fall * fall);
        }
        Point { multipliers, value, gradient, curvature }
    }
}
