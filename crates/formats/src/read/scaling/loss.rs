//! What a rounding does to the values, and to the costs.

use super::{Candidate, Delays, KINDS, Kind, Values, power_of_ten};
use crate::Decimal;

/// A relative change below this, to a number of few digits, removes a float's noise.
const NOISE: f64 = 1e-11;
/// The relative changes that are harmless. The smallest of many like values keeps few digits, but
/// alone it still comes where it belongs in the order. Two small values must be told apart.
const HARMLESS_WORST: f64 = 1e-2;
const HARMLESS_SECOND_WORST: f64 = 1e-3;
const HARMLESS_MEDIAN: f64 = 5e-5;

/// One value, before and after.
#[derive(Clone, Copy)]
pub(super) struct Change {
    kind: Kind,
    /// From 1. `None` for a setup or a release date.
    job: Option<usize>,
    given: Decimal,
    rounded: Decimal,
}

impl std::fmt::Display for Change {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { kind, job, given, rounded } = self;
        let noun = if *kind == Kind::Weight { "weight" } else { "time" };
        match job {
            Some(job) => {
                write!(formatter, "the {noun} {given} in row {job} of the jobs became {rounded}")
            }
            None => write!(formatter, "the setup or release date {given} became {rounded}"),
        }
    }
}

pub(super) struct Loss {
    /// In multiples of what is harmless.
    severity: f64,
    worst: Option<Change>,
    /// The most that a schedule's cost moves, in the instance's integers. `None` if none does.
    pub(super) cost_error: Option<f64>,
}

impl Loss {
    pub(super) fn of(jobs: &[Values], delays: Delays, candidate: &Candidate) -> Self {
        let Candidate { instance, units, .. } = candidate;
        let horizon = Kind::Duration.sum(jobs).max(units.time(instance.horizon()).approximate());
        let horizon = horizon + delays.total;
        let shortest = Kind::Duration.of(jobs).map(Decimal::approximate).fold(horizon, f64::min);

        let mut shares = KINDS.map(|_| Vec::with_capacity(jobs.len()));
        let mut worst = None;
        let mut worst_share = 0.0;
        let mut end_error = 0.0;
        let mut cost_error = 0.0;
        let mut total_weight = 0.0;
        for ((given, scaled), job) in jobs.iter().zip(instance.jobs()).zip(1..) {
            let rounded = [
                units.time(scaled.processing_time),
                units.weight(scaled.weight),
                units.time(scaled.due_date),
            ];
            let mut errors = [0.0; KINDS.len()];
            for (column, kind) in KINDS.into_iter().enumerate() {
                let change =
                    Change { kind, job: Some(job), given: given[column], rounded: rounded[column] };
                let before = change.given.approximate();
                let after = change.rounded.approximate();
                let size = match kind {
                    Kind::Date if before.min(after) >= horizon => continue,
                    // A date matters by its distance from the jobs' ends, not from 0.
                    Kind::Date => before.abs().max(shortest),
                    Kind::Weight if before == 0.0 => continue,
                    Kind::Duration | Kind::Weight => before,
                };
                errors[column] = (after - before).abs();
                let share = errors[column] / size;
                shares[column].push(share);
                let is_noise = share <= NOISE && change.rounded.significant_digits() <= 9;
                let is_worst = worst.is_none() || share > worst_share;
                if change.rounded != change.given && !is_noise && is_worst {
                    worst_share = share;
                    worst = Some(change);
                }
            }
            let [time_error, weight_error, due_error] = errors;
            let [_, weight, due] = given.map(Decimal::approximate);
            end_error += time_error;
            if due - due_error < horizon {
                total_weight += weight + weight_error;
                cost_error += (weight + weight_error) * due_error;
                cost_error += weight_error * (horizon - due).max(0.0);
            }
        }
        // Any setup or release date may have moved by half a unit, which counts beside the jobs' times.
        let mut delay_share = 0.0;
        if delays.finest.decimals() > units.time_decimals {
            let error = 0.5 / power_of_ten(units.time_decimals);
            end_error += (jobs.len() + 1) as f64 * error;
            delay_share = error / shortest;
            if worst.is_none() || delay_share > worst_share {
                let rounded = delays.finest.rounded(units.time_decimals);
                worst =
                    Some(Change { kind: Kind::Duration, job: None, given: delays.finest, rounded });
            }
        }
        cost_error += total_weight * end_error;
        let severities = shares.iter_mut().map(|shares| severity(shares));
        Self {
            severity: severities.fold(delay_share / HARMLESS_SECOND_WORST, f64::max),
            worst,
            cost_error: worst.map(|_| cost_error * power_of_ten(units.cost_decimals())),
        }
    }

    pub(super) fn severity(&self) -> f64 {
        self.severity
    }

    pub(super) fn is_harmless(&self) -> bool {
        self.severity <= 1.0
    }

    /// The value that changed most for its size.
    pub(super) fn worst(&self) -> Option<Change> {
        self.worst
    }
}

/// `shares` are the relative changes of one column.
fn severity(shares: &mut [f64]) -> f64 {
    shares.sort_unstable_by(|a, b| b.total_cmp(a));
    let limits =
        [(0, HARMLESS_WORST), (1, HARMLESS_SECOND_WORST), (shares.len() / 2, HARMLESS_MEDIAN)];
    let multiples = limits.into_iter().filter_map(|(rank, limit)| Some(shares.get(rank)? / limit));
    multiples.fold(0.0, f64::max)
}
