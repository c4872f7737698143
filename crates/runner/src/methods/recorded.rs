//! `recorded`: results that were made elsewhere, checked as far as they can be.

use std::collections::BTreeMap;

use smtwt_core::{Cost, Digest};
use smtwt_formats::{Decimal, JobsBy, Problem, RecordedRun, read_schedule};

use super::assignment::Finished;
use crate::error::{Context, Result, fail};
use crate::registry::Settings;
use crate::reuse::fingerprint::of_settings;

/// The algorithm's name, and why its runs stopped.
pub(crate) const RECORDED: &str = "recorded";

/// The share by which a cost that was summed in single precision can be off.
const SINGLE_PRECISION: f64 = 1e-5;

pub(crate) struct Recorded {
    pub(super) settings: Settings,
    pub(super) fingerprint: u64,
    /// By the instance's name.
    runs: BTreeMap<String, Vec<Finished>>,
    /// Beside each run, how far its true cost may be from the printed one.
    margins: BTreeMap<String, Vec<Cost>>,
}

/// Whether a schedule of `problem` could cost `printed`, as far as its decimals go.
pub(crate) fn is_possible_cost(printed: Decimal, problem: &Problem) -> bool {
    let units = problem.units;
    let Some(nearest) = printed.nearest(units.cost_decimals()) else { return false };
    let error = (units.cost(nearest).approximate() - printed.approximate()).abs();
    let size = printed.approximate().max(units.cost(1).approximate());
    // A sum of floats is seldom exact.
    problem.is_rounded() || error <= 1e-9 * size
}

impl Recorded {
    /// `checked` holds what [`check`](Self::check) gave, by the instance's name.
    pub(crate) fn new(
        settings: Settings,
        checked: BTreeMap<String, Vec<(Finished, Cost)>>,
    ) -> Self {
        let mut runs = BTreeMap::<String, Vec<Finished>>::new();
        let mut margins = BTreeMap::new();
        for (name, own) in checked {
            let (own_runs, own_margins) = own.into_iter().unzip();
            runs.insert(name.clone(), own_runs);
            margins.insert(name, own_margins);
        }
        let all = runs.iter().flat_map(|(name, runs)| runs.iter().map(move |run| (name, run)));
        let digest = all.fold(of_settings(RECORDED, &settings), |digest, (name, run)| {
            let digest = digest.text(name).number(run.cost as u64).number(run.seconds.to_bits());
            run.sequence.iter().map(|&job| job.into()).fold(digest, Digest::number)
        });
        Self { settings, fingerprint: digest.finish(), runs, margins }
    }

    pub(crate) fn runs(&self, instance: &str) -> &[Finished] {
        self.runs.get(instance).map_or(&[], Vec::as_slice)
    }

    /// The margins of the runs on each of `instances`. Empty if all are 0.
    pub(crate) fn margins<'a>(&self, instances: impl Iterator<Item = &'a str>) -> Vec<Vec<Cost>> {
        if self.margins.values().flatten().all(|&margin| margin == 0) {
            return Vec::new();
        }
        instances.map(|name| self.margins.get(name).cloned().unwrap_or_default()).collect()
    }

    /// A row's run, and how far its true cost may be from the one that it has. `bound` is what has
    /// been proved of `problem` so far.
    pub(crate) fn check(
        row: &RecordedRun,
        problem: &Problem,
        bound: Cost,
    ) -> Result<(Finished, Cost)> {
        let name = &problem.name;
        let units = problem.units;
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
        let evaluated = sequence.as_ref().map(|sequence| problem.instance.cost(sequence));
        let evaluated = evaluated.transpose().at(name)?;

        let mut cost = evaluated.unwrap_or_default();
        let mut margin = 0;
        let mut notes = Vec::new();
        if let Some((shown, precision)) = row.cost.zip(row.precision) {
            let listed = shown.nearest(units.cost_decimals()).unwrap_or(Cost::MAX);
            if evaluated.is_some() {
                let error = listed.abs_diff(cost);
                let is_float_error =
                    units.cost_decimals() > 0 && error as f64 <= SINGLE_PRECISION * cost as f64;
                if error > precision.widest_margin(shown, problem) as u64 && !is_float_error {
                    fail!("the sequence for {name} costs {}, not {shown}", units.cost(cost));
                }
            } else {
                cost = listed;
                margin = precision.margin(shown, problem);
                if !is_possible_cost(shown, problem) {
                    notes.push(
                        "its cost has more decimals than a schedule's can, and was rounded".into(),
                    );
                }
            }
            if cost.saturating_add(margin) < bound {
                fail!("the cost {shown} is below the proved bound {} of {name}", units.cost(bound));
            }
            if cost.saturating_sub(margin) > problem.instance.cost_ceiling() {
                fail!("no schedule of {name} costs as much as {shown}");
            }
        }
        let run = Finished {
            cost,
            sequence: sequence.unwrap_or_default(),
            repeatable: true,
            seconds: row.seconds.unwrap_or(f64::NAN),
            stop: RECORDED,
            traces: [
                Vec::new(),
                row.seconds.iter().map(|seconds| ((seconds * 1e9) as u64, cost)).collect(),
            ],
            notes,
            ..Finished::default()
        };
        Ok((run, margin))
    }
}
