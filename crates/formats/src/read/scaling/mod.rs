//! From decimals to the integers that solvers work in: exactly where that fits, and else rounded.
//!
//! All times share one scale, and all weights another. The usual rounding is tried first, since
//! the digests of stored runs depend on it. If it loses what decides the order of the jobs, the
//! scales that lose least are taken instead.

mod closest;
mod delays;
mod loss;
mod usual;

use smtwt_core::{Instance, InstanceError, Job};

use super::timing::Timing;
use crate::reader::Reader;
use crate::{Decimal, Units};
use delays::Delays;
use loss::Loss;

/// The largest cost after rounding. Dynasearch is several times slower above it.
const MAX_ROUNDED_COST: f64 = i64::MAX as f64 / 8.0;

/// What a value is to rounding.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// A time that adds to the schedule's length.
    Duration,
    /// A time on the schedule's clock.
    Date,
    Weight,
}

/// A job's processing time, weight and due date.
type Values = [Decimal; KINDS.len()];
const KINDS: [Kind; 3] = [Kind::Duration, Kind::Weight, Kind::Date];

impl Kind {
    fn decimals(self, units: Units) -> u32 {
        match self {
            Self::Duration | Self::Date => units.time_decimals,
            Self::Weight => units.weight_decimals,
        }
    }

    /// The values of this kind.
    fn of(self, jobs: &[Values]) -> impl Iterator<Item = Decimal> {
        let values = jobs.iter().flat_map(|job| job.iter().zip(KINDS));
        values.filter(move |(_, kind)| *kind == self).map(|(value, _)| *value)
    }

    fn sum(self, jobs: &[Values]) -> f64 {
        self.of(jobs).map(Decimal::approximate).sum()
    }

    fn mean(self, jobs: &[Values]) -> f64 {
        self.sum(jobs) / jobs.len() as f64
    }
}

pub(super) struct Scaled {
    pub(super) instance: Instance,
    pub(super) units: Units,
    /// If values were rounded, the most that this moves a cost, in the instance's integers.
    pub(super) cost_error: Option<f64>,
}

/// One way to make integers of the values.
struct Candidate {
    instance: Instance,
    units: Units,
    method: Method,
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// Only values whose decimals do not end were cut, at six.
    SixDecimals,
    /// All values were cut at the decimals of the units.
    ToFit,
}

/// `is_final` says that the values were rounded before, and must not be rounded again.
pub(super) fn scale(
    jobs: &[Values],
    timing: &Timing,
    is_final: bool,
    reader: &mut Reader<'_>,
) -> Result<Scaled, InstanceError> {
    if jobs.is_empty() {
        return Err(InstanceError::Empty);
    }
    let units =
        with_time_decimals(finest_units(jobs), timing.values().map(Decimal::decimals).max());
    if is_final || !jobs.iter().flatten().copied().chain(timing.values()).any(Decimal::is_long) {
        let exact = integers(jobs, units, 0);
        match exact.and_then(|instance| timing.add_to(instance, units.time_decimals)) {
            Ok(instance) => return Ok(Scaled { instance, units, cost_error: None }),
            Err(fault @ InstanceError::TooManySetups) => return Err(fault),
            Err(_) => {}
        }
    }

    let denoised = without_noise(jobs, reader)?;
    let timing = delays::without_noise(timing, Kind::Duration.sum(jobs));
    let delays = Delays::of(&timing);
    let measured = |candidate: Candidate| (Loss::of(&denoised, delays, &candidate), candidate);
    let (loss, chosen) = match usual::round(jobs, delays).map(measured) {
        Some((loss, usual)) if loss.is_harmless() && !usual::yields_to_far_date(jobs, &usual) => {
            (loss, usual)
        }
        usual => {
            let candidates =
                usual.into_iter().chain(closest::candidates(&denoised, delays).map(measured));
            candidates
                .min_by(|a, b| a.0.severity().total_cmp(&b.0.severity()))
                .ok_or(InstanceError::Overflow)?
        }
    };
    explain(&denoised, delays, &chosen, &loss, reader);
    let instance = timing.add_to(chosen.instance, chosen.units.time_decimals)?;
    Ok(Scaled { instance, units: chosen.units, cost_error: loss.cost_error })
}

/// The values that a spreadsheet's floats stood for.
fn without_noise(jobs: &[Values], reader: &mut Reader<'_>) -> Result<Vec<Values>, InstanceError> {
    let horizon = Kind::Duration.sum(jobs);
    let total_weight = Kind::Weight.sum(jobs);
    let mut denoised = jobs.to_vec();
    for (job, number) in denoised.iter_mut().zip(1..) {
        for (value, kind) in job.iter_mut().zip(KINDS) {
            let others = if kind == Kind::Weight { total_weight } else { horizon };
            let is_impossible = kind == Kind::Weight && value.approximate() < 0.0;
            let is_zero = value.is_noise_beside(others)
                || (is_impossible && value.is_negligible_beside(others));
            match kind {
                Kind::Duration if is_zero => return Err(InstanceError::ProcessingTime(number)),
                Kind::Weight if is_zero => {
                    reader.note(format!("the weight {value} is a float's noise, and was read as 0"))
                }
                Kind::Weight if is_impossible => {
                    return Err(InstanceError::Weight(number));
                }
                _ => {}
            }
            *value = if is_zero { Decimal::new(0, 0) } else { value.denoised() };
        }
    }
    Ok(denoised)
}

fn explain(
    jobs: &[Values],
    delays: Delays,
    chosen: &Candidate,
    loss: &Loss,
    reader: &mut Reader<'_>,
) {
    let Units { time_decimals, weight_decimals } = chosen.units;
    let has_far_date = chosen.instance.jobs().iter().any(|job| job.due_date == closest::FAR_DATE);
    if has_far_date
        && let Some(date) = Kind::Date.of(jobs).find(|&date| closest::is_far(date, time_decimals))
    {
        reader.note(format!(
            "due dates that no schedule reaches, such as {date}, were lowered to fit in 64 bits, which changes no cost"
        ));
    }
    if loss.cost_error.is_none() {
        return;
    }
    let how = match chosen.method {
        Method::SixDecimals => {
            "values whose decimals do not end, such as thirds, were rounded to six decimals".into()
        }
        Method::ToFit => format!(
            "so that costs fit in 64 bits, times were rounded to {time_decimals} decimals and weights to {weight_decimals}, which keeps {} significant digits of a typical value",
            typical_digits(jobs, delays, chosen.units)
        ),
    };
    match loss.worst() {
        Some(change) if !loss.is_harmless() => reader.warn(
            None,
            format!("{how}; {change}, so the best order of the rounded values may not be yours"),
        ),
        _ => reader.note(how),
    }
}

/// The digits that the mean keeps, of the quantities that were cut.
fn typical_digits(jobs: &[Values], delays: Delays, units: Units) -> i32 {
    let finest = delays.finest_units(jobs);
    let cut = [Kind::Duration, Kind::Weight]
        .into_iter()
        .filter(|kind| kind.decimals(units) < kind.decimals(finest));
    let digits = cut.map(|kind| kind.mean(jobs).log10().floor() + f64::from(kind.decimals(units)));
    digits.map(|digits| digits as i32 + 1).min().unwrap_or(0).max(0)
}

fn finest_units(jobs: &[Values]) -> Units {
    let finest = |kind: Kind| kind.of(jobs).map(Decimal::decimals).max().unwrap_or(0);
    Units::with_decimals(finest(Kind::Duration).max(finest(Kind::Date)), finest(Kind::Weight))
}

/// `units`, or finer ones if times need more `decimals`.
fn with_time_decimals(units: Units, decimals: Option<u32>) -> Units {
    Units { time_decimals: units.time_decimals.max(decimals.unwrap_or(0)), ..units }
}

fn power_of_ten(decimals: u32) -> f64 {
    10f64.powi(decimals as i32)
}

/// What no schedule's cost exceeds, with room for the sums that solvers form.
fn cost_ceiling(jobs: &[Values]) -> f64 {
    let mean_time = Kind::Duration.mean(jobs);
    let horizon = mean_time * jobs.len() as f64;
    let ceiling = |job: &Values| {
        let [_, weight, due] = job.map(Decimal::approximate);
        weight * ((horizon - due).max(0.0) + horizon / jobs.len() as f64)
    };
    jobs.iter().map(ceiling).sum()
}

/// A processing time that rounds to less than `shortest` is raised to it.
fn integers(jobs: &[Values], units: Units, shortest: i64) -> Result<Instance, InstanceError> {
    let job = |[time, weight, due]: &Values| {
        Some(Job::new(
            time.nearest(units.time_decimals)?.max(shortest),
            weight.nearest(units.weight_decimals)?,
            due.nearest(units.time_decimals)?,
        ))
    };
    let jobs = jobs.iter().map(job).collect::<Option<_>>();
    jobs.ok_or(InstanceError::Overflow).and_then(Instance::new)
}
