//! The list of runs that an experiment asks for. It is saved with the journal, and holds all
//! that is needed to turn the journal into results without the experiment's files or solvers.

mod build;
mod estimate;
mod fingerprint;
mod optima;
mod shard;

use std::collections::BTreeMap;

pub(crate) use build::Work;
pub(crate) use estimate::forecast;
use serde::{Deserialize, Serialize};
pub(crate) use shard::Shard;
use smtwt_core::{Cost, Digest};
use smtwt_formats::Units;
use smtwt_generator::Recipe;
use smtwt_report::{InstanceInfo, Reference, Results, Study};

use crate::registry::Settings;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub(crate) name: String,
    pub(crate) seed: u64,
    pub(crate) study: Study,
    /// The command that makes the results again.
    pub(crate) rerun: String,
    pub(crate) experiment_text: String,
    pub(crate) algorithms: Vec<PlannedAlgorithm>,
    pub(crate) instances: Vec<PlannedInstance>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlannedAlgorithm {
    pub(crate) label: String,
    pub(crate) name: String,
    pub(crate) settings: Settings,
    /// Per instance.
    pub(crate) runs: u64,
    /// Whether it only supplies the references. Such an algorithm comes last.
    pub(crate) is_referee: bool,
    /// A hash of the name, the settings, the declared versions and the probe runs.
    pub(crate) fingerprint: u64,
    /// The expected nanoseconds of a run, by number of jobs.
    pub(crate) work: BTreeMap<usize, u64>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlannedInstance {
    pub(crate) name: String,
    pub(crate) jobs: usize,
    pub(crate) recipe: Option<Recipe>,
    /// A hash of the jobs.
    pub(crate) digest: u64,
    pub(crate) units: Units,
    #[serde(default)]
    pub(crate) is_rounded: bool,
    pub(crate) baseline: Cost,
    /// From the user's `reference` file.
    pub(crate) reference: Option<Cost>,
    /// From the optima that ship with smtwt: the best known cost and a lower bound.
    pub(crate) optimum: Option<(Cost, Cost)>,
}

/// One run: indices into the plan, and the run's number from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Task {
    pub(crate) instance: usize,
    pub(crate) algorithm: usize,
    pub(crate) run: u64,
}

/// All that decides a run's result. Names, labels and order play no part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RunKey {
    pub(crate) algorithm: u64,
    pub(crate) instance: u64,
    pub(crate) seed: u64,
}

impl PlannedAlgorithm {
    pub(crate) fn has_time_limit(&self) -> bool {
        self.settings.contains_key("seconds")
    }
}

impl Plan {
    /// Every run, in the order of the result files.
    pub(crate) fn tasks(&self) -> impl Iterator<Item = Task> {
        (0..self.instances.len()).flat_map(move |instance| {
            let algorithms = self.algorithms.iter().enumerate();
            algorithms.flat_map(move |(algorithm, planned)| {
                (1..=planned.runs).map(move |run| Task { instance, algorithm, run })
            })
        })
    }

    /// A hash of all that decides the results.
    pub(crate) fn digest(&self) -> String {
        let text = serde_json::to_string(self).expect("a plan is plain data");
        format!("{:016x}", Digest::new().text(&text).finish())
    }

    /// The algorithms that are compared.
    pub(crate) fn contenders(&self) -> &[PlannedAlgorithm] {
        &self.algorithms[..self.algorithms.partition_point(|algorithm| !algorithm.is_referee)]
    }

    pub(crate) fn key(&self, task: Task) -> RunKey {
        let instance = &self.instances[task.instance];
        // The nominal TF sets AU's look-ahead, and the units set what a target means.
        let tightness = instance.recipe.map_or(u64::MAX, |recipe| f64::from(recipe.tf).to_bits());
        RunKey {
            algorithm: self.algorithms[task.algorithm].fingerprint,
            instance: Digest::new()
                .number(instance.digest)
                .number(tightness)
                .number(instance.units.cost_decimals().into())
                .finish(),
            seed: Digest::new().number(self.seed).number(instance.digest).number(task.run).seed(),
        }
    }

    pub(crate) fn work(&self, task: Task) -> u64 {
        self.algorithms[task.algorithm]
            .work
            .get(&self.instances[task.instance].jobs)
            .copied()
            .unwrap_or(1)
    }

    pub(crate) fn describe(&self, task: Task) -> String {
        format!(
            "{} on {}, run {}",
            self.algorithms[task.algorithm].label, self.instances[task.instance].name, task.run
        )
    }

    /// The instances and algorithms as the report sees them, with no runs yet.
    pub(crate) fn empty_results(&self) -> Results {
        let mut results = Results::new(
            &self.name,
            self.contenders().iter().map(|algorithm| algorithm.label.clone()).collect(),
        );
        results.seed = self.seed;
        results.rerun.clone_from(&self.rerun);
        results.experiment_text.clone_from(&self.experiment_text);
        results.instances.extend(self.instances.iter().map(|instance| {
            let mut info = InstanceInfo::new(&instance.name, instance.jobs, instance.baseline);
            info.cell = instance.recipe.map(|recipe| (recipe.rdd.into(), recipe.tf.into()));
            info.due_dates = instance.recipe.map(|recipe| recipe.due_dates.name());
            info.is_rounded = instance.is_rounded;
            info.listed_cost = instance.reference;
            info.reference =
                instance.optimum.map(|(cost, bound)| Reference::new(cost, Some(bound)));
            info
        }));
        results
    }
}
