//! The list of runs that an experiment asks for. It is saved with the journal, and holds all
//! that is needed to turn the journal into results without the experiment's files or solvers.

mod build;
mod estimate;
mod shard;

use std::collections::BTreeMap;

pub(crate) use build::Work;
pub(crate) use estimate::forecast;
use serde::{Deserialize, Serialize};
pub(crate) use shard::Shard;
use smtwt_core::{Cost, Digest};
use smtwt_formats::{PublishedValue, Units};
use smtwt_generator::Recipe;
use smtwt_report::{AlgorithmInfo, GridPoint, InstanceInfo, Reference, Results, Study};

use crate::experiment::Presentation;
use crate::methods::{Program, RECORDED};
use crate::registry::{Parts, REFERENCE, Settings};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Plan {
    pub(crate) name: String,
    pub(crate) seed: u64,
    pub(crate) study: Study,
    #[serde(default)]
    pub(crate) presentation: Presentation,
    #[serde(default)]
    pub(crate) published: Vec<PublishedValue>,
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
    /// On each instance, unless `runs_by_instance` says otherwise.
    pub(crate) runs: u64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) runs_by_instance: Vec<u64>,
    /// By instance and run, the same for the costs that were recorded without a sequence as
    /// [`PlannedInstance::reference_margin`]. Empty if all are 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) cost_margins: Vec<Vec<Cost>>,
    /// What its evaluations count. Empty if they are not its own count, and `None` in format 1.
    pub(crate) evaluation_kind: Option<String>,
    /// Its limits in words, by number of jobs. Empty if it has none.
    #[serde(default)]
    pub(crate) budgets: BTreeMap<usize, String>,
    #[serde(default)]
    pub(crate) is_deterministic: bool,
    /// Whether it only supplies the references. Such an algorithm comes last.
    #[serde(rename = "is_referee")]
    pub(crate) supplies_references: bool,
    /// By instance, the [revision](smtwt_core::Solver::revision) of its solver. Empty if all are 0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) revisions: Vec<u8>,
    /// A hash of the name, the settings, the declared versions and the probe runs.
    pub(crate) fingerprint: u64,
    /// What the fingerprint covers besides the name and the settings.
    #[serde(default, skip_serializing_if = "Parts::is_empty")]
    pub(crate) parts: Parts,
    /// By an instance's [features](PlannedInstance::features), a hash of the probe runs on such
    /// instances. It counts only in the keys of runs on them.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) probes: BTreeMap<String, u64>,
    /// Whether it can see an instance's values as they were given.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) sees_units: bool,
    /// Whether it calls functions of a host, such as Python's.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) uses_worker: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) grid_point: Option<GridPoint>,
    /// The expected nanoseconds of a run, by number of jobs.
    pub(crate) work: BTreeMap<usize, u64>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlannedInstance {
    pub(crate) name: String,
    pub(crate) jobs: usize,
    pub(crate) recipe: Option<Recipe>,
    /// The RDD and TF of a plain instance from a file, to the nearest 0.2.
    pub(crate) estimated_cell: Option<(f64, f64)>,
    /// The TF that it was generated with, if it came without its recipe.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) nominal_tightness: Option<f64>,
    pub(crate) group: Option<String>,
    /// What it has beyond the plain problem, in words.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) features: String,
    /// A hash of the jobs, their setups and their release dates.
    pub(crate) digest: u64,
    pub(crate) units: Units,
    /// Whether its units count in the keys of algorithms that see them.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_keyed_by_units: bool,
    #[serde(default)]
    pub(crate) is_rounded: bool,
    pub(crate) baseline: Cost,
    /// From the user's `reference` file.
    pub(crate) reference: Option<Cost>,
    /// How far a cost may be from `reference` and still be the one that was printed.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) reference_margin: Cost,
    /// From the optima that ship with smtwt: the best known cost and a lower bound.
    pub(crate) optimum: Option<(Cost, Cost)>,
}

fn is_zero(margin: &Cost) -> bool {
    *margin == 0
}

/// One run: indices into the plan, and the run's number from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Task {
    pub(crate) instance: usize,
    pub(crate) algorithm: usize,
    pub(crate) run: u64,
}

impl PlannedAlgorithm {
    pub(crate) fn has_time_limit(&self) -> bool {
        self.settings.contains_key("seconds") || self.settings.contains_key("seconds_per_job")
    }

    pub(crate) fn targets_reference(&self) -> bool {
        self.settings.get("target").is_some_and(|target| target.to_string() == REFERENCE)
    }

    pub(crate) fn is_program(&self) -> bool {
        self.name == Program::NAME && self.settings.contains_key("command")
    }

    pub(crate) fn is_recorded(&self) -> bool {
        self.name == RECORDED && !self.runs_by_instance.is_empty()
    }

    pub(crate) fn runs_on(&self, instance: usize) -> u64 {
        self.runs_by_instance.get(instance).copied().unwrap_or(self.runs)
    }
}

impl PlannedInstance {
    /// Its RDD and TF.
    pub(crate) fn cell(&self) -> Option<(f64, f64)> {
        self.recipe.map(|recipe| (recipe.rdd.into(), recipe.tf.into())).or(self.estimated_cell)
    }

    /// Its reference, as far as that is known before any run.
    pub(crate) fn known_cost(&self) -> Option<Cost> {
        let listed =
            self.reference.filter(|&cost| self.optimum.is_none_or(|known| cost >= known.1));
        listed.into_iter().chain(self.optimum.map(|known| known.0)).min()
    }
}

impl Plan {
    /// Every run, in the order of the result files.
    pub(crate) fn tasks(&self) -> impl Iterator<Item = Task> {
        (0..self.instances.len()).flat_map(move |instance| {
            let algorithms = self.algorithms.iter().enumerate();
            algorithms.flat_map(move |(algorithm, planned)| {
                (1..=planned.runs_on(instance)).map(move |run| Task { instance, algorithm, run })
            })
        })
    }

    /// A hash of all that decides the results.
    pub(crate) fn digest(&self) -> String {
        let text = serde_json::to_string(self).expect("a plan is serialisable");
        format!("{:016x}", Digest::new().text(&text).finish())
    }

    /// The algorithms that are compared.
    pub(crate) fn compared(&self) -> &[PlannedAlgorithm] {
        &self.algorithms
            [..self.algorithms.partition_point(|algorithm| !algorithm.supplies_references)]
    }

    /// The run that computes an instance's reference, if the experiment asks for one.
    pub(crate) fn reference_run(&self, instance: usize) -> Option<Task> {
        self.algorithms.last()?.supplies_references.then_some(Task {
            instance,
            algorithm: self.algorithms.len() - 1,
            run: 1,
        })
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
            self.compared().iter().map(|algorithm| algorithm.label.clone()).collect(),
        );
        let Presentation { metric, control, omits_titles, .. } = self.presentation;
        results.seed = self.seed;
        results.metric = metric;
        results.control = control;
        results.has_titles = !omits_titles;
        results.details.extend(self.compared().iter().map(|algorithm| {
            let mut info = AlgorithmInfo::default();
            info.evaluation_kind =
                algorithm.evaluation_kind.clone().unwrap_or("not recorded".into());
            info.has_time_limit = algorithm.has_time_limit();
            info.has_target = algorithm.targets_reference();
            info.is_deterministic = algorithm.is_deterministic;
            info.grid_point.clone_from(&algorithm.grid_point);
            info
        }));
        results.published.clone_from(&self.published);
        results.rerun.clone_from(&self.rerun);
        results.experiment_text.clone_from(&self.experiment_text);
        results.instances.extend(self.instances.iter().map(|instance| {
            let mut info = InstanceInfo::new(&instance.name, instance.jobs, instance.baseline);
            info.cell = instance.cell();
            info.group = instance.group.clone();
            info.cost_decimals = instance.units.cost_decimals();
            info.due_dates = instance.recipe.map(|recipe| recipe.due_dates.name());
            info.features.clone_from(&instance.features);
            if let Some(Recipe { setup_times, families, release_spread, .. }) = instance.recipe {
                info.timing_recipe.extend(setup_times.map(|span| format!("s{span}")));
                info.timing_recipe.extend(families.map(|count| format!("f{count}")));
                info.timing_recipe.extend(release_spread.map(|spread| format!("r{spread}")));
            }
            info.is_rounded = instance.is_rounded;
            info.listed_cost = instance.reference;
            info.reference =
                instance.optimum.map(|(cost, bound)| Reference::new(cost, Some(bound)));
            info
        }));
        results
    }
}
