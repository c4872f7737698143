//! What an experiment and its workers tell each other, each message a line of JSON.

use std::io::Write;

use serde::{Deserialize, Serialize};
use smtwt_core::{Cost, Instance, JobId, Series, StopReason};
use smtwt_formats::Units;

use crate::library::InstanceData;
use crate::methods::{Assignment, Finished};
use crate::registry::{Algorithm, Settings};

#[derive(Serialize, Deserialize)]
pub(super) enum ToWorker {
    Run(Box<Order>),
    Answer(String),
}

#[derive(Serialize, Deserialize)]
pub(super) enum FromWorker {
    Question(String),
    Source {
        name: String,
        digest: String,
    },
    /// The worker is ready for another run.
    Ended(Result<Run, String>),
    /// The run has overrun its time, and the worker is of no more use.
    Abandoned(Result<Run, String>),
}

pub(super) fn send(pipe: &mut impl Write, message: &impl Serialize) -> std::io::Result<()> {
    // The first line break ends whatever an interpreter printed as it started.
    let line = format!("\n{}\n", serde_json::to_string(message)?);
    pipe.write_all(line.as_bytes())
}

/// One run to make.
#[derive(Serialize, Deserialize)]
pub(super) struct Order {
    pub(super) algorithm: String,
    pub(super) settings: Settings,
    pub(super) functions: Vec<String>,
    instance: InstanceData,
    pub(super) instance_name: String,
    pub(super) units: Units,
    pub(super) run: u64,
    pub(super) seed: u64,
    pub(super) reference: Option<Cost>,
}

impl Order {
    pub(super) fn new(algorithm: &Algorithm, assignment: &Assignment<'_>) -> Self {
        Self {
            algorithm: algorithm.name.clone(),
            settings: algorithm.given.clone(),
            functions: algorithm.worker_functions.clone(),
            instance: InstanceData::new(assignment.instance),
            instance_name: assignment.surroundings.instance_name.into(),
            units: assignment.units,
            run: assignment.surroundings.run,
            seed: assignment.seed,
            reference: assignment.reference,
        }
    }

    pub(super) fn instance(&self) -> Result<Instance, String> {
        self.instance.instance().map_err(|fault| fault.to_string())
    }
}

/// A [`Finished`] run on its way.
#[derive(Serialize, Deserialize)]
pub(super) struct Run {
    cost: Cost,
    sequence: Vec<JobId>,
    evaluations: u64,
    lower_bound: Option<Cost>,
    repeatable: bool,
    seconds: f64,
    stop: String,
    traces: [Vec<(u64, Cost)>; 2],
    notes: Vec<String>,
    series: Vec<(String, Vec<(u64, f64)>)>,
}

impl From<Finished> for Run {
    fn from(run: Finished) -> Self {
        Self {
            cost: run.cost,
            sequence: run.sequence,
            evaluations: run.evaluations,
            lower_bound: run.lower_bound,
            repeatable: run.repeatable,
            seconds: run.seconds,
            stop: run.stop.into(),
            traces: run.traces,
            notes: run.notes,
            series: run.series.into_iter().map(|series| (series.name, series.points)).collect(),
        }
    }
}

impl Run {
    /// An abandoned run has missed the final check that every other run gets.
    pub(super) fn checked(self, instance: &Instance) -> Result<Finished, String> {
        if instance.cost(&self.sequence) != Ok(self.cost) {
            return Err(format!("its best sequence does not have the cost {}", self.cost));
        }
        let mut stops = StopReason::ALL.iter().map(|reason| reason.name());
        let series = self.series.into_iter().map(|(name, points)| Series::new(name, points));
        Ok(Finished {
            cost: self.cost,
            sequence: self.sequence,
            evaluations: self.evaluations,
            lower_bound: self.lower_bound,
            repeatable: self.repeatable,
            seconds: self.seconds,
            stop: stops.find(|&known| known == self.stop).unwrap_or_default(),
            traces: self.traces,
            notes: self.notes,
            series: series.collect(),
        })
    }
}
