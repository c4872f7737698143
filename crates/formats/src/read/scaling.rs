//! From decimals to the integers that solvers work in: exactly where that fits, and else rounded.

use smtwt_core::{Instance, InstanceError, Job};

use crate::{Decimal, Units};

/// The largest cost after rounding. Dynasearch is several times slower above it.
const ROOM: f64 = i64::MAX as f64 / 8.0;

pub(super) struct Scaled {
    pub(super) instance: Instance,
    pub(super) units: Units,
    pub(super) rounding: Option<Rounding>,
}

#[derive(Clone, Copy)]
pub(super) enum Rounding {
    /// Only values whose decimals do not end were cut, at six.
    Endless,
    /// All values were cut at the decimals of the units, which leaves a typical one this many digits.
    ToFit { digits: i32 },
}

/// `jobs` are each a processing time, a weight and a due date.
pub(super) fn scale(jobs: &[[Decimal; 3]]) -> Result<Scaled, InstanceError> {
    let clean = || jobs.iter().map(|job| job.map(|value| value.without_noise().0));
    let is_endless = |role: usize| jobs.iter().any(|job| job[role].without_noise().1);
    let mean = |role: usize| {
        jobs.iter().map(|job| job[role].approximate()).sum::<f64>() / jobs.len() as f64
    };
    // Six decimals would leave too little of small values.
    if [0, 1].into_iter().all(|role| !is_endless(role) || mean(role) >= 0.01) {
        let units = finest_units(clean());
        match integers(clean(), units, 0) {
            Ok(instance) => {
                return Ok(Scaled {
                    instance,
                    units,
                    rounding: (0..3).any(is_endless).then_some(Rounding::Endless),
                });
            }
            Err(InstanceError::Overflow | InstanceError::ProcessingTime(_)) => {}
            Err(fault) => return Err(fault),
        }
    }

    let horizon = mean(0) * jobs.len() as f64;
    let (mut ceiling, mut latest) = (0.0, horizon);
    for [_, weight, due] in jobs.iter().map(|job| job.map(Decimal::approximate)) {
        ceiling += weight * ((horizon - due).max(0.0) + horizon / jobs.len() as f64);
        latest = latest.max(due.abs());
    }
    let (mut units, means) = (finest_units(jobs.iter().copied()), [mean(0), mean(1)]);
    loop {
        let [time_scale, weight_scale] = [units.time_decimals, units.weight_decimals]
            .map(|decimals| 10f64.powi(decimals as i32));
        let (time, weight) = (means[0] * time_scale, means[1] * weight_scale);
        let is_last = units.cost_decimals() == 0;
        if (is_last || (ceiling * time_scale * weight_scale).max(latest * time_scale) < ROOM)
            && let Ok(instance) = integers(jobs.iter().copied(), units, 1)
        {
            let finest = finest_units(jobs.iter().copied());
            let cut = [
                (time, units.time_decimals < finest.time_decimals),
                (weight, units.weight_decimals < finest.weight_decimals),
            ];
            let digits =
                cut.iter().filter(|cut| cut.1).map(|cut| cut.0.log10().floor() as i32 + 1).min();
            return Ok(Scaled {
                instance,
                units,
                rounding: digits.map(|digits| Rounding::ToFit { digits }),
            });
        }
        // The quantity with more significant digits gives one up.
        match (units.time_decimals, units.weight_decimals) {
            (0, 0) => return Err(InstanceError::Overflow),
            (1.., weights) if weights == 0 || time >= weight || latest * time_scale >= ROOM => {
                units.time_decimals -= 1
            }
            _ => units.weight_decimals -= 1,
        }
    }
}

fn finest_units(jobs: impl Iterator<Item = [Decimal; 3]>) -> Units {
    jobs.fold(Units::default(), |units, [time, weight, due]| Units {
        time_decimals: units.time_decimals.max(time.decimals()).max(due.decimals()),
        weight_decimals: units.weight_decimals.max(weight.decimals()),
    })
}

/// A processing time that rounds to less than `shortest` is raised to it.
fn integers(
    jobs: impl Iterator<Item = [Decimal; 3]>,
    units: Units,
    shortest: i64,
) -> Result<Instance, InstanceError> {
    let job = |[time, weight, due]: [Decimal; 3]| {
        Some(Job::new(
            time.nearest(units.time_decimals)?.max(shortest),
            weight.nearest(units.weight_decimals)?,
            due.nearest(units.time_decimals)?,
        ))
    };
    jobs.map(job).collect::<Option<_>>().ok_or(InstanceError::Overflow).and_then(Instance::new)
}
