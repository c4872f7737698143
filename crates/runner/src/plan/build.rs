//! From an experiment to its plan.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};

use rayon::prelude::*;
use smtwt_core::{Budget, Features, Instance, VectorPath};

use super::{Plan, PlannedAlgorithm, PlannedInstance, Task};
use crate::error::{Context, Result, fail};
use crate::experiment::{Experiment, InstanceSet, InstanceSource, ListedAlgorithm};
use crate::methods::Method;

/// A plan, with the solvers and instances that carry it out.
pub(crate) struct Work<'a> {
    pub(crate) plan: Plan,
    pub(crate) experiment: &'a Experiment,
    pub(crate) vector_path: VectorPath,
    sources: Vec<InstanceSource<'a>>,
}

impl<'a> Work<'a> {
    /// Its keys lack what only an output folder can tell; see [`crate::reuse::complete_keys`].
    pub(crate) fn new(
        experiment: &'a Experiment,
        rerun: String,
        vector_path: VectorPath,
    ) -> Result<Self> {
        let sources: Vec<InstanceSource<'_>> =
            experiment.instances.iter().flat_map(InstanceSet::sources).collect();
        experiment.admit(&sources)?;
        let groups: Vec<_> = experiment
            .instances
            .iter()
            .flat_map(|set| std::iter::repeat_n(&set.group, set.count() as usize))
            .collect();
        let (instances, (revisions, mut features)): (Vec<_>, (Vec<_>, HashSet<_>)) = sources
            .par_iter()
            .zip(groups)
            .map(|(source, group)| {
                let instance = source.instance(experiment.seed);
                let revision = |listed: &ListedAlgorithm| {
                    listed
                        .method
                        .solver()
                        .map_or(0, |algorithm| algorithm.solver.revision(&instance))
                };
                let revisions: Vec<u8> = experiment.algorithms.iter().map(revision).collect();
                (plan_instance(source, &instance, group), (revisions, instance.features()))
            })
            .unzip();
        let mut names = HashSet::new();
        if let Some(repeated) = instances.iter().find(|instance| !names.insert(&instance.name)) {
            fail!(
                "{}: the instance `{}` is listed twice; remove one",
                experiment.origin,
                repeated.name
            );
        }
        let sizes: BTreeSet<usize> = instances.iter().map(|instance| instance.jobs).collect();
        features.remove(&Features::NONE);
        let algorithms = experiment.algorithms.par_iter().enumerate().map(|(index, listed)| {
            let revisions = revisions.iter().map(|own| own[index]).collect();
            plan_algorithm(listed, &instances, revisions, &sizes, &features, vector_path)
        });
        let algorithms = algorithms.collect();
        let plan = Plan {
            name: experiment.name.clone(),
            seed: experiment.seed,
            study: experiment.study,
            presentation: experiment.presentation.clone(),
            published: experiment.published.clone(),
            rerun,
            experiment_text: experiment.text.clone(),
            algorithms,
            instances,
        };
        let shown = plan.empty_results().arranged(&plan.presentation.layout);
        shown.and_then(|shown| plan.study.check(&shown)).at(&experiment.origin)?;
        refuse_missing_targets(&plan).at(&experiment.origin)?;
        Ok(Self { plan, experiment, vector_path, sources })
    }

    /// Generated instances are made again when needed, so that a large plan fits in memory.
    pub(crate) fn instance(&self, task: Task) -> Cow<'a, Instance> {
        self.sources[task.instance].instance(self.plan.seed)
    }
}

/// An algorithm that stops at the reference needs one on every instance.
fn refuse_missing_targets(plan: &Plan) -> Result {
    if plan.reference_run(0).is_some() {
        return Ok(());
    }
    let algorithm = plan.algorithms.iter().find(|algorithm| algorithm.targets_reference());
    let instance = plan.instances.iter().find(|instance| instance.known_cost().is_none());
    if let Some((algorithm, instance)) = algorithm.zip(instance) {
        fail!(
            "{} stops at the reference, but {} has none; add references = \"exact\" at the top, or a `reference` file",
            algorithm.label,
            instance.name
        );
    }
    Ok(())
}

fn plan_instance(
    source: &InstanceSource<'_>,
    instance: &Instance,
    group: &Option<String>,
) -> PlannedInstance {
    let (recipe, read) = match *source {
        InstanceSource::Generated(recipe) => (Some(recipe), None),
        InstanceSource::Read(read) => (None, Some(read)),
    };
    let digest = instance.digest();
    let to_grid = |share: f64| (share * 5.0).round() / 5.0;
    PlannedInstance {
        name: source.name(),
        jobs: instance.job_count(),
        recipe,
        // The estimate goes by the sum of the processing times, which setups and waiting exceed.
        estimated_cell: (read.is_some() && instance.is_plain())
            .then(|| smtwt_generator::estimate_cell(instance))
            .map(|(rdd, tf)| (to_grid(rdd), to_grid(tf))),
        nominal_tightness: read.and_then(|_| nominal_tightness(instance)),
        group: group.clone(),
        features: instance.features().in_words(),
        digest,
        optimum: crate::experiment::optima::look_up(digest),
        units: source.units(),
        is_keyed_by_units: false,
        is_rounded: read.is_some_and(|read| read.problem.is_rounded()),
        baseline: smtwt_core::baseline(instance),
        reference: read.and_then(|read| read.reference),
        reference_margin: read.map_or(0, |read| read.reference_margin),
    }
}

/// Its tightness, if that is not the one that its jobs suggest.
fn nominal_tightness(instance: &Instance) -> Option<f64> {
    let estimated = instance.with_jobs(instance.jobs().to_vec()).ok()?.tightness();
    Some(instance.tightness()).filter(|&tightness| tightness != estimated)
}

fn plan_algorithm(
    listed: &ListedAlgorithm,
    instances: &[PlannedInstance],
    revisions: Vec<u8>,
    sizes: &BTreeSet<usize>,
    features: &HashSet<Features>,
    vector_path: VectorPath,
) -> PlannedAlgorithm {
    let ListedAlgorithm { label, method, runs, supplies_references, grid_point } = listed;
    let runs_by_instance = match method {
        Method::Recorded(_) => {
            instances.iter().map(|instance| listed.runs_on(&instance.name)).collect()
        }
        _ => Vec::new(),
    };
    let fingerprint = method.fingerprint(vector_path);
    let probe =
        |&features: &Features| Some((features.in_words(), method.probe(features, vector_path)?));
    PlannedAlgorithm {
        label: label.clone(),
        name: method.name().into(),
        settings: method.settings().clone(),
        runs: *runs,
        runs_by_instance,
        cost_margins: match method {
            Method::Recorded(recorded) => {
                recorded.margins(instances.iter().map(|instance| &*instance.name))
            }
            _ => Vec::new(),
        },
        evaluation_kind: Some(
            method.solver().map_or("", |algorithm| algorithm.solver.evaluation_kind()).into(),
        ),
        budgets: sizes
            .iter()
            .filter_map(|&jobs| Some((jobs, budget_in_words(method, jobs)?)))
            .collect(),
        is_deterministic: method
            .solver()
            .is_some_and(|algorithm| !algorithm.solver.is_stochastic()),
        supplies_references: *supplies_references,
        revisions: if revisions.iter().any(|&revision| revision > 0) {
            revisions
        } else {
            Vec::new()
        },
        fingerprint: fingerprint.hash,
        parts: fingerprint.parts,
        probes: features.iter().filter_map(probe).collect(),
        sees_units: method.sees_units(),
        uses_worker: method.for_worker().is_some(),
        grid_point: grid_point.clone(),
        work: sizes.iter().map(|&jobs| (jobs, method.expected_work(jobs))).collect(),
    }
}

fn budget_in_words(method: &Method, jobs: usize) -> Option<String> {
    let Budget { time, evaluations, rounds, .. } = method.budget(jobs);
    let rounds_name =
        method.solver().and_then(|algorithm| algorithm.solver.rounds_name()).unwrap_or("rounds");
    let members =
        method.settings().get("population").map(|size| format!(" of {size}")).unwrap_or_default();
    let limits = [
        time.map(|time| format!("{} s", time.as_micros() as f64 / 1e6)),
        evaluations.map(|count| format!("{count} evaluations")),
        rounds.map(|count| format!("{count} {rounds_name}{members}")),
    ];
    limits.into_iter().flatten().reduce(|first, next| format!("{first} or {next}"))
}
