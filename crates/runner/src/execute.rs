//! Fans a shard's unfinished runs out over rayon, and journals each as it ends.

use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Instant;

use rayon::prelude::*;
use smtwt_core::{Cost, Status, StopReason, Surroundings};

use crate::error::Result;
use crate::library::event::{self, Event};
use crate::methods::{Assignment, Method};
use crate::plan::{Shard, Task, Work};
use crate::reuse::{Sources, WrittenFiles};
use crate::store::{Folder, Journal};
use crate::text::counted;
use crate::workers::Pool;

/// Runs what `shard` still lacks, and returns the runs that failed, each with its cause. Once
/// `is_cancelled`, it drops the runs in progress and starts no other.
pub(crate) fn execute(
    work: &Work<'_>,
    folder: &Folder,
    shard: Shard,
    fresh: bool,
    workers: Option<(Pool<'_>, &Sources)>,
    is_cancelled: &(dyn Fn() -> bool + Sync),
) -> Result<Vec<(Task, String)>> {
    let plan = &work.plan;
    let journal = if fresh { Journal::default() } else { folder.journal()? };
    let tasks =
        plan.split(shard.count).filter(|&(_, index)| index == shard.index).map(|(task, _)| task);
    let (reused, mut pending): (Vec<Task>, Vec<Task>) =
        tasks.partition(|&task| journal.has_finished(plan, task));
    let computed =
        |instance| Some((instance, journal.outcome(plan.key(plan.reference_run(instance)?))?.cost));
    let references: Mutex<HashMap<u64, Cost>> = Mutex::new(
        (0..plan.instances.len())
            .filter_map(computed)
            .map(|(instance, cost)| (plan.instances[instance].digest, cost))
            .collect(),
    );
    drop(journal);
    let part = if shard == Shard::WHOLE { String::new() } else { format!(", shard {shard}") };
    event::note(format_args!(
        "{}{part}: {}, {} reused, {} to do",
        plan.name,
        counted(reused.len() + pending.len(), "run"),
        reused.len(),
        pending.len()
    ));
    // An algorithm listed under two labels is one computation.
    let mut keys = HashSet::new();
    pending.retain(|&task| keys.insert(plan.key(task)));
    drop((keys, reused));

    let started = Instant::now();
    let all_work: f64 = pending.iter().map(|&task| plan.work(task) as f64).sum();
    let report = |(finished, work): (usize, f64)| {
        event::send(Event::Progress {
            finished,
            total: pending.len(),
            share: work / all_work.max(1.0),
        })
    };
    report((0, 0.0));
    let writer = folder.journal_writer(shard)?;
    let finished = Mutex::new((0, 0.0));
    let failures = Mutex::new(Vec::new());
    let written = Mutex::new(WrittenFiles::read(&folder.path));
    let monitor = |_: &Status| {
        if is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let run = |&task: &Task| {
        let key = plan.key(task);
        let planned = &plan.algorithms[task.algorithm];
        let instance = &plan.instances[task.instance];
        let computed = if planned.targets_reference() {
            lock(&references).get(&instance.digest).copied()
        } else {
            None
        };
        let mut surroundings = Surroundings::monitored(&monitor);
        surroundings.instance_name = &instance.name;
        surroundings.run = task.run;
        let assignment = Assignment {
            instance: &work.instance(task),
            units: instance.units,
            seed: key.seed,
            reference: computed.into_iter().chain(instance.known_cost()).min(),
            surroundings,
            vector_path: work.vector_path,
            log: &|| folder.log(plan, task),
        };
        let method = &work.experiment.algorithms[task.algorithm].method;
        let lacks_target = planned.targets_reference()
            && computed.is_none()
            && plan.reference_run(task.instance).is_some();
        let result = if lacks_target {
            Err("the run that computes its target has failed".into())
        } else if let Some((pool, sources)) = &workers
            && let Some(algorithm) = method.for_worker()
        {
            pool.run(algorithm, &assignment, &|source, digest| {
                sources.record(planned.fingerprint, source, digest).map_err(|error| error.0)
            })
        } else {
            method.run(&assignment)
        };
        if result.as_ref().is_ok_and(|run| run.stop == StopReason::Interrupted.name()) {
            return Ok(());
        }
        if result.is_ok() && matches!(method, Method::Program(_)) {
            lock(&written).update(folder, planned, &method.changed_files())?;
        }
        writer.append(key, &result)?;
        match result {
            Ok(run) if planned.supplies_references => {
                lock(&references).insert(instance.digest, run.cost);
            }
            Ok(_) => {}
            Err(cause) => lock(&failures).push((task, cause)),
        }
        let mut finished = lock(&finished);
        *finished = (finished.0 + 1, finished.1 + plan.work(task) as f64);
        report(*finished);
        Ok(())
    };
    // Runs that stop at a reference wait until all are computed. The bridge hands tasks out in
    // order, so the longest start first and no core idles at the end.
    let outcome = [false, true].into_iter().try_for_each(|has_target| {
        let tasks = pending
            .iter()
            .filter(|task| plan.algorithms[task.algorithm].targets_reference() == has_target);
        tasks.take_while(|_| !is_cancelled()).par_bridge().try_for_each(run)
    });
    outcome.and(writer.finish())?;
    for (planned, listed) in plan.algorithms.iter().zip(&work.experiment.algorithms) {
        lock(&written).explain(planned, &listed.method.changed_files());
    }

    if !pending.is_empty() && !is_cancelled() {
        let threads = counted(rayon::current_num_threads(), "thread");
        event::note(format_args!(
            "solved in {:.1} s on {threads} ({})",
            started.elapsed().as_secs_f64(),
            work.vector_path
        ));
    }
    Ok(std::mem::take(&mut *lock(&failures)))
}

fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
