//! Newton's method on the prices at evenly spaced knots.
//!
//! A parcel runs on time or at a later knot, whichever costs it least. A soft minimum makes that
//! smooth, and a barrier keeps the prices falling. Each stage halves the blur and may double the knots.

use super::cholesky;
use super::fluid::Fluid;
use super::menu::{Menu, Offer};
use crate::{Cost, Search, Stop};

const FIRST_BLUR: f64 = 0.1;
const MOST_KNOTS: usize = 512;
const MOST_STEPS: usize = 20;
/// A choice that costs this many blurs more than the best is left out.
const REACH: f64 = 10.0;
/// Parcels with many choices are sampled, so that the curvature takes about this many steps.
const CURVATURE_STEPS: usize = 10_000_000;

/// The smoothed bound at some prices, with its slope and its negated curvature.
struct Point {
    prices: Vec<f64>,
    value: f64,
    gradient: Vec<f64>,
    /// The lower triangle, by rows.
    curvature: Vec<f64>,
}

pub(super) struct Steering<'a> {
    fluid: &'a Fluid,
    /// Falling, to 0 at the horizon.
    prices: Vec<f64>,
    /// In units of a parcel's rate.
    blur: f64,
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

impl<'a> Steering<'a> {
    /// `known_cost` is that of some sequence.
    pub(super) fn new(fluid: &'a Fluid, known_cost: Cost) -> Self {
        let prices = (0..=8).map(|knot| 1.0 - f64::from(knot) / 8.0).collect();
        Self {
            fluid,
            prices,
            blur: 2.0 * FIRST_BLUR,
            cost_scale: fluid.scaled(known_cost.max(1)).min(0.1 * fluid.span()),
        }
    }

    pub(super) fn prices(&self) -> &[f64] {
        &self.prices
    }

    /// Works until the prices are worth a look. False if that was the last of its work.
    pub(super) fn advance(&mut self, search: &mut Search<'_>) -> Result<bool, Stop> {
        let count = self.fluid.parcels.len();
        let last_blur = (15.0 / (count * count) as f64).clamp(1.3e-5, 2e-3);
        let stages = if self.blur > FIRST_BLUR { 6 } else { 3 };
        for _ in 0..stages {
            self.blur /= 2.0;
            let steps = self.prices.len() - 1;
            if steps < MOST_KNOTS && (steps * steps) as f64 * self.blur < 1.5 {
                self.prices = (0..=2 * steps)
                    .map(|knot| (self.prices[knot / 2] + self.prices[knot.div_ceil(2)]) / 2.0)
                    .collect();
            }
            if !self.converge(search)? || self.blur <= last_blur {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `None` if there is no budget for it.
    fn look(&self, prices: Vec<f64>, search: &mut Search<'_>) -> Result<Option<Point>, Stop> {
        let evaluations = (self.fluid.parcels.len() * (prices.len() / 2 + 100)) as u64;
        if search.would_pass_half(evaluations) {
            return Ok(None);
        }
        search.charge(evaluations, prices.len().pow(2))?;
        search.vector_path().vectorise(
            #[inline(always)]
            || self.point(prices, search).map(Some),
        )
    }

    /// False if the budget did not allow it.
    fn converge(&mut self, search: &mut Search<'_>) -> Result<bool, Stop> {
        let Some(mut point) = self.look(self.prices.clone(), search)? else { return Ok(false) };
        let knots = self.prices.len();
        let mut damping = 1e-3;
        for _ in 0..MOST_STEPS {
            // Where no parcel is torn between two choices the curvature is 0, and a step too long.
            let mut step = point.gradient[..knots - 1].to_vec();
            let stiffness = damping * self.fluid.span() / (knots as f64 * self.blur.sqrt());
            for knot in 0..knots {
                point.curvature[knot * knots + knot] += stiffness;
            }
            search.vector_path().vectorise(
                #[inline(always)]
                || cholesky::solve(&mut point.curvature, knots, &mut step),
            );
            let promise: f64 =
                step.iter().zip(&point.gradient).map(|(step, slope)| step * slope).sum();
            step.push(0.0);
            if !promise.is_finite() || promise < 0.2 * self.blur * self.cost_scale {
                break;
            }
            let room = |knot: usize| {
                (point.prices[knot] - point.prices[knot + 1])
                    / (step[knot + 1] - step[knot]).max(0.0)
            };
            let mut length = (0..knots - 1).map(|knot| 0.9 * room(knot)).fold(1.0, f64::min);
            let mut tries = 0;
            point = loop {
                let moved = point
                    .prices
                    .iter()
                    .zip(&step)
                    .map(|(price, step)| price + length * step)
                    .collect();
                let Some(next) = self.look(moved, search)? else { return Ok(false) };
                if next.value > point.value {
                    break next;
                } else if tries == 8 {
                    return Ok(true);
                }
                length /= 4.0;
                tries += 1;
            };
            damping *= if tries == 0 { 0.3 } else { 5.0 };
            self.prices.clone_from(&point.prices);
        }
        Ok(true)
    }

    #[inline(always)]
    fn point(&self, prices: Vec<f64>, search: &mut Search<'_>) -> Result<Point, Stop> {
        let knots = prices.len();
        let parcels = &self.fluid.parcels;
        let mut point = self.without_parcels(prices.clone());
        let mut menu = Menu::new(&prices);
        let mut shares = Vec::<(usize, f64)>::new();
        let mut turn = 0usize;
        for parcel in parcels {
            let Offer { before, share_of_next: next, on_time, late } = menu.offer(parcel);
            let blur = self.blur * parcel.rate;
            let least = on_time.min(late);
            let sharpness = 1.0 / blur;
            let limit = least + REACH * blur;
            let punctual =
                if on_time <= limit { exponential((least - on_time) * sharpness) } else { 0.0 };
            shares.clear();
            menu.each_late(parcel, before, limit, |knot, cost| {
                shares.push((knot, exponential((least - cost) * sharpness)))
            });
            search.charge(0, knots / 4 + 4 * shares.len())?;
            let total = punctual + shares.iter().map(|share| share.1).sum::<f64>();
            let soft_minimum = if total == 1.0 { least } else { least - blur * libm::log(total) };
            point.value += parcel.work * soft_minimum;
            let part = parcel.work / total;
            let halves = [(before, punctual * (1.0 - next)), (before + 1, punctual * next)];
            halves
                .iter()
                .chain(&shares)
                .for_each(|&(knot, share)| point.gradient[knot] += part * share);

            let one_in = if shares.len() > 32 {
                (shares.len().pow(2) * parcels.len()).div_ceil(2 * CURVATURE_STEPS)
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
            // The curvature is the covariance of where the parcel runs.
            let stiffness = part * sharpness * one_in as f64;
            let curvature = &mut point.curvature;
            shares
                .iter()
                .for_each(|&(knot, share)| curvature[knot * knots + knot] += stiffness * share);
            if punctual > 0.0 {
                curvature[before * knots + before] += stiffness * halves[0].1 * (1.0 - next);
                curvature[(before + 1) * knots + before] += stiffness * halves[0].1 * next;
                curvature[(before + 1) * (knots + 1)] += stiffness * halves[1].1 * next;
                let shared = if shares[0].0 == before + 1 { shares.remove(0).1 } else { 0.0 };
                shares.splice(..0, [halves[0], (before + 1, halves[1].1 + shared)]);
            }
            for (index, &(knot, share)) in shares.iter().enumerate() {
                let row = &mut curvature[knot * knots..][..knots];
                let factor = stiffness * share / total;
                shares[..=index].iter().for_each(|&(other, share)| row[other] -= factor * share);
            }
        }
        Ok(point)
    }

    /// The machine's rent and the barrier.
    fn without_parcels(&self, prices: Vec<f64>) -> Point {
        let knots = prices.len();
        let width = self.fluid.span() / (knots - 1) as f64;
        let barrier = 3.0 * self.blur * self.cost_scale / knots as f64;
        let mut gradient = vec![-width; knots];
        gradient[0] = -self.fluid.origin - width / 2.0;
        let mut value =
            prices.iter().zip(&gradient).map(|(price, slope)| price * slope).sum::<f64>();
        let mut curvature = vec![0.0; knots * knots];
        for knot in 0..knots - 1 {
            let fall = prices[knot] - prices[knot + 1];
            value += barrier * libm::log(fall);
            gradient[knot] += barrier / fall;
            gradient[knot + 1] -= barrier / fall;
            curvature[knot * (knots + 1)] += barrier / (fall * fall);
            curvature[(knot + 1) * (knots + 1)] += barrier / (fall * fall);
            curvature[(knot + 1) * knots + knot] -= barrier / (fall * fall);
        }
        Point { prices, value, gradient, curvature }
    }
}
