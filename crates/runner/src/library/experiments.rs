//! From a request to a folder of results.

use std::path::{Path, PathBuf};

use super::{Failure, Layout, Outcome, Request, RunError, event, vector_path};
use crate::error::Context;
use crate::execute::execute;
use crate::experiment::Experiment;
use crate::plan::{Plan, Shard, Work};
use crate::publish::publish;
use crate::reuse::{Sources, complete_keys, take_runs};
use crate::store::{Claim, Folder};
use crate::workers::Pool;
use crate::{Registry, input};

/// Runs what the folder still lacks, and writes the results. Once `is_cancelled`, it stops within
/// about a millisecond of work.
pub fn run(
    registry: &Registry,
    request: &Request,
    is_cancelled: &(dyn Fn() -> bool + Sync),
) -> Result<Outcome, RunError> {
    let experiment = load(registry, request)?;
    observed(request, || {
        let (work, sources) = planned(&experiment, request)?;
        carry_out(&work, sources.as_ref(), request, is_cancelled)
    })
}

/// The plan, and what its stored runs have loaded if there are workers.
pub(crate) fn planned<'a>(
    experiment: &'a Experiment,
    request: &Request,
) -> Result<(Work<'a>, Option<Sources>), RunError> {
    let folder = request.folder(&experiment.name);
    let mut work = Work::new(experiment, request.rerun.clone(), vector_path()?)?;
    let sources = complete_keys(&mut work, &folder, request.host.as_deref(), request.fresh)?;
    if request.submitted.as_ref().is_some_and(|digest| *digest != work.plan.digest()) {
        let cause = "an instance file, a reference or an algorithm has changed since this task was submitted";
        return Err(RunError::Input(format!("{cause}; submit it again")));
    }
    Ok((work, sources))
}

/// Checks the experiment and makes its folder ready for `shards` processes, each to [`run`] one.
pub fn prepare(registry: &Registry, request: &Request, shards: usize) -> Result<PathBuf, RunError> {
    let experiment = load(registry, request)?;
    observed(request, || {
        let (work, sources) = planned(&experiment, request)?;
        let shards = shards.clamp(1, Shard::MOST);
        Ok(claim(&work, sources.as_ref(), request, shards, None)?.path)
    })
}

/// Writes the results of `folder` from its journal, and solves nothing.
pub fn report(folder: &Path) -> Result<Outcome, RunError> {
    report_as(folder, Layout::default())
}

/// As [`report`], with the choices of `layout` in place of the experiment's own.
pub fn report_as(folder: &Path, layout: Layout) -> Result<Outcome, RunError> {
    let folder = Folder::open(folder)?;
    let mut plan = folder.plan()?;
    plan.presentation.layout.update(layout);
    // A forked process has none of the threads of rayon's global pool, so this has its own.
    let pool = rayon::ThreadPoolBuilder::new().build().at("cannot start the threads")?;
    pool.install(|| conclude(&folder, &plan))
}

pub(crate) fn load(registry: &Registry, request: &Request) -> crate::error::Result<Experiment> {
    registry.refuse_repeated_names()?;
    let before = event::observe(request.observer.clone());
    let text = request.text.clone().map_or_else(|| input::read_text(&request.path), Ok);
    let experiment = text
        .and_then(|text| Experiment::parse(&text, &request.path, &request.attachments, registry));
    event::observe(before);
    experiment
}

/// Does `work` on the request's threads, whose events go to its observer.
pub(crate) fn observed<T: Send>(
    request: &Request,
    work: impl FnOnce() -> Result<T, RunError> + Send,
) -> Result<T, RunError> {
    let observer = request.observer.clone();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(request.threads.unwrap_or(0))
        // As much as a main thread has, which a host's interpreter counts on.
        .stack_size(8 << 20)
        .start_handler(move |_| drop(event::observe(observer.clone())));
    pool.build().at("cannot start the threads")?.install(work)
}

/// Makes the folder ready, with the runs that it can take from others.
pub(super) fn claim(
    work: &Work<'_>,
    sources: Option<&Sources>,
    request: &Request,
    shards: usize,
    shard: Option<Shard>,
) -> crate::error::Result<Folder> {
    let claim = Claim { shards, shard, fresh: request.fresh, overwrite: request.overwrite };
    let folder = Folder::claim(&request.folder(&work.plan.name), work, claim)?;
    folder.keep_inputs(&work.experiment.text, &request.attachments)?;
    // A cluster's tasks find what was taken when they were submitted.
    if !request.fresh && request.submitted.is_none() {
        let workers = sources.zip(request.host.as_deref());
        take_runs(&folder, work, shard.unwrap_or(Shard::WHOLE), workers)?;
    }
    Ok(folder)
}

pub(crate) fn carry_out(
    work: &Work<'_>,
    sources: Option<&Sources>,
    request: &Request,
    is_cancelled: &(dyn Fn() -> bool + Sync),
) -> Result<Outcome, RunError> {
    let shard = request
        .shard
        .map_or(Ok(Shard::WHOLE), |(index, count)| Shard::new(index, count).at("shard"))?;
    let part = (shard != Shard::WHOLE).then_some(shard);
    let folder = claim(work, sources, request, shard.count, part)?;
    let workers = request.host.as_deref().map(|host| Pool::new(host, is_cancelled)).zip(sources);
    let failed = execute(work, &folder, shard, request.fresh, workers, is_cancelled)?;
    let failures = Failure::all(&work.plan, failed);
    match request.shard {
        _ if is_cancelled() => Err(RunError::Interrupted(folder.path)),
        None | Some((1, 1)) => match conclude(&folder, &work.plan) {
            // The journal keeps a cause on one line, and these are whole.
            Err(RunError::Failed { folder, failures: mut all }) => {
                let causes: std::collections::HashMap<_, _> =
                    failures.into_iter().map(|failure| (failure.run, failure.cause)).collect();
                for failure in &mut all {
                    if let Some(cause) = causes.get(&failure.run) {
                        failure.cause.clone_from(cause);
                    }
                }
                Err(RunError::Failed { folder, failures: all })
            }
            outcome => outcome,
        },
        _ if failures.is_empty() => Ok(Outcome { folder: folder.path, report: String::new() }),
        _ => Err(RunError::Failed { folder: folder.path, failures }),
    }
}

pub(crate) fn conclude(folder: &Folder, plan: &Plan) -> Result<Outcome, RunError> {
    let published = publish(folder, plan)?.map_err(RunError::Missing)?;
    if published.failures.is_empty() {
        Ok(Outcome { folder: folder.path.clone(), report: published.text })
    } else {
        Err(RunError::Failed {
            folder: folder.path.clone(),
            failures: Failure::all(plan, published.failures),
        })
    }
}
