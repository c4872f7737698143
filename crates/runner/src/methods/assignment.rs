//! What goes into one run, and what comes out.

use std::path::PathBuf;

use smtwt_core::{Cost, Instance, JobId, Series, Solution, Surroundings, VectorPath};
use smtwt_formats::Units;

pub(crate) struct Assignment<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) units: Units,
    pub(crate) seed: u64,
    pub(crate) reference: Option<Cost>,
    pub(crate) surroundings: Surroundings<'a>,
    pub(crate) vector_path: VectorPath,
    /// Where a program's other output goes. Only a program asks for it.
    pub(crate) log: &'a dyn Fn() -> PathBuf,
}

/// A run that succeeded, as the journal keeps it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Finished {
    pub(crate) cost: Cost,
    /// Empty for a bare cost.
    pub(crate) sequence: Vec<JobId>,
    pub(crate) evaluations: u64,
    pub(crate) lower_bound: Option<Cost>,
    pub(crate) repeatable: bool,
    /// NaN if it is not known.
    pub(crate) seconds: f64,
    pub(crate) stop: &'static str,
    /// The best cost against evaluations, and against nanoseconds.
    pub(crate) traces: [Vec<(u64, Cost)>; 2],
    pub(crate) notes: Vec<String>,
    pub(crate) series: Vec<Series>,
}

impl From<Solution> for Finished {
    fn from(solution: Solution) -> Self {
        let Solution {
            cost, sequence, evaluations, lower_bound, repeatable, notes, series, ..
        } = solution;
        let traces = [
            solution.trace.iter().map(|step| (step.evaluations, step.cost)).collect(),
            solution
                .timed_trace
                .iter()
                .map(|&(time, cost)| (time.as_nanos() as u64, cost))
                .collect(),
        ];
        let seconds = solution.elapsed.as_secs_f64();
        let stop = solution.stop.name();
        Self {
            cost,
            sequence,
            evaluations,
            lower_bound,
            repeatable,
            seconds,
            stop,
            traces,
            notes,
            series,
        }
    }
}
