//! The rounding that suits values of like size. Digests depend on every step of it.

use super::{
    Candidate, Delays, KINDS, Kind, MAX_ROUNDED_COST, Method, Values, cost_ceiling, finest_units,
    integers, power_of_ten, with_time_decimals,
};
use crate::Decimal;

/// Six decimals would leave too little of values whose mean is below this.
const SMALL: f64 = 0.01;

pub(super) fn round(jobs: &[Values], delays: Delays) -> Option<Candidate> {
    let tidy = |value: Decimal| shortened(value).unwrap_or(value);
    let jobs: Vec<Values> = jobs.iter().map(|job| job.map(tidy)).collect();
    let rounded = at_six_decimals(&jobs, delays);
    if delays.are_none() {
        return rounded.or_else(|| to_fit(&jobs));
    }
    rounded.filter(|Candidate { units, .. }| {
        let length = (Kind::Duration.sum(&jobs) + delays.total) * power_of_ten(units.time_decimals);
        length.max(delays.cost_ceiling(&jobs) * power_of_ten(units.cost_decimals()))
            < MAX_ROUNDED_COST
    })
}

/// Whether times lost decimals for the sake of a date that no schedule reaches.
pub(super) fn yields_to_far_date(jobs: &[Values], rounded: &Candidate) -> bool {
    let decimals = rounded.units.time_decimals;
    let latest = Kind::Date.of(jobs).map(Decimal::approximate).fold(0.0, f64::max);
    rounded.method == Method::ToFit
        && decimals < finest_units(jobs).time_decimals
        && latest > 10.0 * Kind::Duration.sum(jobs)
        && latest * power_of_ten(decimals + 1) >= MAX_ROUNDED_COST
}

/// The number with at most nine decimals that `value` is next to. `None` if its decimals go on.
fn shortened(value: Decimal) -> Option<Decimal> {
    if !value.is_long() {
        return Some(value);
    }
    let value = value.to_float_digits();
    let short = value.rounded(9);
    let distance = (short.approximate() - value.approximate()).abs();
    let is_near = distance <= 1e-12 * value.approximate().abs().max(1.0);
    (is_near && (short.decimals() <= 6 || !short.is_long())).then_some(short)
}

/// `value` at six decimals, if its decimals go on.
pub(super) fn cut(value: Decimal) -> Decimal {
    shortened(value).unwrap_or_else(|| value.to_float_digits().rounded(6))
}

fn at_six_decimals(jobs: &[Values], delays: Delays) -> Option<Candidate> {
    let is_too_small = |kind: Kind| {
        kind != Kind::Date
            && kind.of(jobs).any(|value| shortened(value).is_none())
            && kind.mean(jobs) < SMALL
    };
    if KINDS.into_iter().any(is_too_small) {
        return None;
    }
    let jobs: Vec<Values> = jobs.iter().map(|job| job.map(cut)).collect();
    let units = with_time_decimals(finest_units(&jobs), Some(delays.usual_decimals));
    let instance = integers(&jobs, units, 0).ok()?;
    Some(Candidate { instance, units, method: Method::SixDecimals })
}

fn to_fit(jobs: &[Values]) -> Option<Candidate> {
    let mean_time = Kind::Duration.mean(jobs);
    let mean_weight = Kind::Weight.mean(jobs);
    let ceiling = cost_ceiling(jobs);
    let dates = Kind::Date.of(jobs).map(|date| date.approximate().abs());
    let latest = dates.fold(mean_time * jobs.len() as f64, f64::max);
    let mut units = finest_units(jobs);
    loop {
        let time_scale = power_of_ten(units.time_decimals);
        let weight_scale = power_of_ten(units.weight_decimals);
        let times_fit = latest * time_scale < MAX_ROUNDED_COST;
        let costs_fit = ceiling * time_scale * weight_scale < MAX_ROUNDED_COST;
        if (units.cost_decimals() == 0 || (times_fit && costs_fit))
            && let Ok(instance) = integers(jobs, units, 1)
        {
            return Some(Candidate { instance, units, method: Method::ToFit });
        }
        // The quantity with more significant digits gives one up.
        let times_are_finer = mean_time * time_scale >= mean_weight * weight_scale;
        match (units.time_decimals, units.weight_decimals) {
            (0, 0) => return None,
            (1.., weights) if weights == 0 || times_are_finer || !times_fit => {
                units.time_decimals -= 1
            }
            _ => units.weight_decimals -= 1,
        }
    }
}
