//! From a request to a folder of results.

use std::path::{Path, PathBuf};

use super::{Failure, Outcome, Request, RunError, vector_path};
use crate::error::Context;
use crate::execute::execute;
use crate::experiment::Experiment;
use crate::plan::{Plan, Shard, Work};
use crate::publish::publish;
use crate::store::{Claim, Folder, Sources};
use crate::workers::Pool;
use crate::{Registry, event};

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
fn planned<'a>(
    experiment: &'a Experiment,
    request: &Request,
) -> Result<(Work<'a>, Option<Sources>), RunError> {
    let folder = request.folder(&experiment.name);
    let mut work = Work::new(experiment, &folder, request.rerun.clone(), vector_path()?)?;
    let Some(host) = &request.host else { return Ok((work, None)) };
    let sources = Sources::read(&folder, request.fresh)?;
    sources.update_fingerprints(&mut work, |source| host.digest(source));
    Ok((work, Some(sources)))
}

/// Checks the experiment and makes its folder ready for `shards` processes, each to [`run`] one.
pub fn prepare(registry: &Registry, request: &Request, shards: usize) -> Result<PathBuf, RunError> {
    let experiment = load(registry, request)?;
    observed(request, || {
        let (work, _) = planned(&experiment, request)?;
        Ok(claim(&work, request, shards.clamp(1, Shard::MOST), None)?.path)
    })
}

/// Writes the results of `folder` from its journal, and solves nothing.
pub fn report(folder: &Path) -> Result<Outcome, RunError> {
    let folder = Folder::open(folder)?;
    // A forked process has none of the threads of rayon's global pool, so this has its own.
    let pool = rayon::ThreadPoolBuilder::new().build().at("cannot start the threads")?;
    pool.install(|| conclude(&folder, &folder.plan()?))
}

fn load(registry: &Registry, request: &Request) -> Result<Experiment, RunError> {
    registry.refuse_repeated_names()?;
    let before = event::observe(request.observer.clone());
    let experiment = match &request.text {
        Some(text) => Experiment::parse(text, &request.path, registry),
        None => Experiment::load(&request.path, registry),
    };
    event::observe(before);
    Ok(experiment?)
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

pub(crate) fn claim(
    work: &Work<'_>,
    request: &Request,
    shards: usize,
    shard: Option<Shard>,
) -> crate::error::Result<Folder> {
    let claim = Claim { shards, shard, fresh: request.fresh, overwrite: request.overwrite };
    Folder::claim(&request.folder(&work.plan.name), work, claim)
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
    let folder = claim(work, request, shard.count, (shard != Shard::WHOLE).then_some(shard))?;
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
                all.iter_mut().for_each(|failure| {
                    causes
                        .get(&failure.run)
                        .into_iter()
                        .for_each(|cause| failure.cause.clone_from(cause))
                });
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
    match published.failures.is_empty() {
        true => Ok(Outcome { folder: folder.path.clone(), report: published.text }),
        false => Err(RunError::Failed {
            folder: folder.path.clone(),
            failures: Failure::all(plan, published.failures),
        }),
    }
}
