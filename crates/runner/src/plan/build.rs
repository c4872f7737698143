//! From an experiment to its plan.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};

use rayon::prelude::*;
use smtwt_core::{Instance, VectorPath};
use smtwt_formats::Units;

use super::fingerprint::fingerprint;
use super::{Plan, PlannedAlgorithm, PlannedInstance, Task};
use crate::error::{Context, Result, fail};
use crate::experiment::{Contender, Experiment, InstanceSet, InstanceSource};

/// A plan, with the solvers and instances that carry it out.
pub(crate) struct Work<'a> {
    pub(crate) plan: Plan,
    pub(crate) experiment: &'a Experiment,
    pub(crate) vector_path: VectorPath,
    sources: Vec<InstanceSource<'a>>,
}

impl<'a> Work<'a> {
    pub(crate) fn new(
        experiment: &'a Experiment,
        rerun: String,
        vector_path: VectorPath,
    ) -> Result<Self> {
        let sources: Vec<InstanceSource<'_>> =
            experiment.instances.iter().flat_map(InstanceSet::sources).collect();
        let instances: Vec<PlannedInstance> =
            sources.par_iter().map(|source| plan_instance(source, experiment.seed)).collect();
        let mut names = HashSet::new();
        if let Some(twin) = instances.iter().find(|instance| !names.insert(&instance.name)) {
            fail!(
                "{}: the instance `{}` is listed twice; remove one",
                experiment.origin,
                twin.name
            );
        }
        let sizes: BTreeSet<usize> = instances.iter().map(|instance| instance.jobs).collect();
        let algorithms = experiment
            .contenders
            .par_iter()
            .map(|contender| plan_algorithm(contender, &sizes, vector_path));
        let algorithms = algorithms
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<_>>()
            .at(&experiment.origin)?;
        let plan = Plan {
            name: experiment.name.clone(),
            seed: experiment.seed,
            study: experiment.study,
            rerun,
            experiment_text: experiment.text.clone(),
            algorithms,
            instances,
        };
        plan.study.check(&plan.empty_results()).at(&experiment.origin)?;
        Ok(Self { plan, experiment, vector_path, sources })
    }

    /// Generated instances are made again when needed, so that a large plan fits in memory.
    pub(crate) fn instance(&self, task: Task) -> Cow<'a, Instance> {
        self.sources[task.instance].instance(self.plan.seed)
    }
}

fn plan_instance(source: &InstanceSource<'_>, seed: u64) -> PlannedInstance {
    let instance = source.instance(seed);
    let (name, recipe, units, reference) = match source {
        InstanceSource::Generated(recipe) => (recipe.name(), Some(*recipe), Units::default(), None),
        InstanceSource::Read(read) => {
            (read.problem.name.clone(), None, read.problem.units, read.reference)
        }
    };
    let digest = instance.digest();
    PlannedInstance {
        name,
        jobs: instance.job_count(),
        recipe,
        digest,
        optimum: super::optima::look_up(digest),
        units,
        is_rounded: matches!(source, InstanceSource::Read(read) if read.problem.is_rounded()),
        baseline: smtwt_core::baseline(&instance),
        reference,
    }
}

fn plan_algorithm(
    contender: &Contender,
    sizes: &BTreeSet<usize>,
    vector_path: VectorPath,
) -> Result<PlannedAlgorithm> {
    let Contender { label, algorithm, runs, is_referee } = contender;
    sizes.iter().try_for_each(|&jobs| algorithm.solver.accepts(jobs)).at(label)?;
    Ok(PlannedAlgorithm {
        label: label.clone(),
        name: algorithm.name.clone(),
        settings: algorithm.settings.clone(),
        runs: *runs,
        is_referee: *is_referee,
        fingerprint: fingerprint(algorithm, vector_path),
        work: sizes.iter().map(|&jobs| (jobs, algorithm.expected_work(jobs))).collect(),
    })
}
