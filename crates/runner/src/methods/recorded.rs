//! `recorded`: results that were made elsewhere, checked as far as they can be.

use std::collections::BTreeMap;

use smtwt_core::{Cost, Digest};
use smtwt_formats::{JobsBy, Problem, RecordedRun, read_schedule};

use super::assignment::Finished;
use super::fingerprint::of_settings;
use crate::error::{Context, Result, fail};
use crate::registry::Settings;

/// The algorithm's name, and why its runs stopped.
pub(crate) const RECORDED: &str = "recorded";

pub(crate) struct Recorded {
    pub(super) settings: Settings,
    pub(super) fingerprint: u64,
    /// By the instance's name.
    runs: BTreeMap<String, Vec<Finished>>,
}

impl Recorded {
    pub(crate) fn new(settings: Settings, runs: BTreeMap<String, Vec<Finished>>) -> Self {
        let all = runs.iter().flat_map(|(name, runs)| runs.iter().map(move |run| (name, run)));
        let digest = all.fold(of_settings(RECORDED, &settings), |digest, (name, run)| {
            let digest = digest.text(name).number(run.cost as u64).number(run.seconds.to_bits());
            run.sequence.iter().map(|&job| job.into()).fold(digest, Digest::number)
        });
        Self { settings, fingerprint: digest.finish(), runs }
    }

    pub(crate) fn runs(&self, instance: &str) -> &[Finished] {
        self.runs.get(instance).map_or(&[], Vec::as_slice)
    }

    /// A row's run. `bound` is what has been proved of `problem` so far.
    pub(crate) fn check(row: &RecordedRun, problem: &Problem, bound: Cost) -> Result<Finished> {
        let (name, units) = (&problem.name, problem.units);
        let read = |text: &String| {
            let by = |by| read_schedule(text.as_bytes(), problem, Some(by));
            by(JobsBy::Number).or_else(|fault| by(JobsBy::Name).map_err(|_| fault))
        };
        let sequence = row
            .sequence
            .as_ref()
            .map(read)
            .transpose()
            .at(format_args!("the sequence for {name}"))?;
        let listed = row.cost.map(|cost| cost.nearest(units.cost_decimals()).unwrap_or(Cost::MAX));
        let cost = match &sequence {
            Some(sequence) => problem.instance.cost(sequence).at(name)?,
            None => listed.unwrap_or_default(),
        };
        // A real-valued cost is printed with fewer digits than it has.
        let agrees = |listed: Cost| {
            listed == cost
                || (units.cost_decimals() > 0 && listed.abs_diff(cost) as f64 <= 1e-5 * cost as f64)
        };
        match row.cost {
            Some(shown) if !listed.is_none_or(agrees) => {
                fail!("the sequence for {name} costs {}, not {shown}", units.cost(cost))
            }
            Some(shown) if cost < bound => {
                fail!("the cost {shown} is below the proved bound {} of {name}", units.cost(bound))
            }
            Some(shown) if cost > problem.instance.cost_ceiling() => {
                fail!("no schedule of {name} costs as much as {shown}")
            }
            _ => {}
        }
        let is_cut =
            sequence.is_none() && row.cost != Some(units.cost(cost)) && !problem.is_rounded();
        Ok(Finished {
            cost,
            sequence: sequence.unwrap_or_default(),
            repeatable: true,
            seconds: row.seconds.unwrap_or(f64::NAN),
            stop: RECORDED,
            traces: [
                Vec::new(),
                row.seconds.iter().map(|seconds| ((seconds * 1e9) as u64, cost)).collect(),
            ],
            notes: is_cut
                .then(|| "its cost has more decimals than a schedule's can, and was rounded".into())
                .into_iter()
                .collect(),
            ..Finished::default()
        })
    }
}
