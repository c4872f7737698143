//! The roundings that keep as many decimals as fit.

use super::{Candidate, Delays, Kind, MAX_ROUNDED_COST, Method, Values, integers, power_of_ten};
use crate::{Decimal, Units};

/// In an instance's integers, where the due dates that are too late to fit begin.
pub(super) const FAR_DATE: i64 = 1_000_000_000_000_000_000;

/// Each way to share the decimals that fit between times and weights, the finest times first.
pub(super) fn candidates(jobs: &[Values], delays: Delays) -> impl Iterator<Item = Candidate> {
    let finest = delays.finest_units(jobs);
    let ceiling = delays.cost_ceiling(jobs);
    let total_weight = Kind::Weight.sum(jobs);
    let earliest = Kind::Date.of(jobs).map(Decimal::approximate).fold(0.0, f64::min);
    let span = Kind::Duration.sum(jobs) + delays.total - earliest;

    let mut shares: Vec<Units> = Vec::new();
    for times in (0..=finest.time_decimals).rev() {
        // Half, so that far dates stay beyond the horizon however the times round.
        if span * power_of_ten(times) >= FAR_DATE as f64 / 2.0 {
            continue;
        }
        let fits = |&weights: &u32| {
            (ceiling * power_of_ten(times)).max(total_weight) * power_of_ten(weights)
                < MAX_ROUNDED_COST
        };
        if let Some(weights) = (0..=finest.weight_decimals).rev().find(fits)
            && shares.last().is_none_or(|finer| finer.weight_decimals < weights)
        {
            shares.push(Units::with_decimals(times, weights));
        }
    }
    shares.into_iter().filter_map(|units| {
        let instance = integers(&with_far_dates_lowered(jobs, units), units, 1).ok()?;
        Some(Candidate { instance, units, method: Method::ToFit })
    })
}

pub(super) fn is_far(date: Decimal, decimals: u32) -> bool {
    date.approximate() > 0.0 && date.nearest(decimals).is_none_or(|date| date > FAR_DATE)
}

/// Far dates keep their order, which rules such as EDD go by.
fn with_far_dates_lowered(jobs: &[Values], units: Units) -> Vec<Values> {
    let is_far = |date: &Decimal| is_far(*date, units.time_decimals);
    let mut far: Vec<f64> = Kind::Date.of(jobs).filter(is_far).map(Decimal::approximate).collect();
    far.sort_by(f64::total_cmp);
    far.dedup();
    let mut jobs = jobs.to_vec();
    for due in jobs.iter_mut().map(|[_, _, due]| due).filter(|due| is_far(due)) {
        let rank = far.partition_point(|&date| date < due.approximate());
        *due = units.time(FAR_DATE + rank as i64);
    }
    jobs
}
