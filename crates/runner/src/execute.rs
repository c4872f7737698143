//! Fans a shard's unfinished runs out over rayon, and journals each as it ends.

use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use smtwt_core::{Status, StopReason};

use crate::console::{self, counted};
use crate::error::Result;
use crate::plan::{Shard, Task, Work};
use crate::store::{Folder, Journal};

/// Runs what `shard` still lacks, and returns the runs that failed, each with its cause. Once
/// `is_cancelled`, it drops the runs in progress and starts no other.
pub(crate) fn execute(
    work: &Work<'_>,
    folder: &Folder,
    shard: Shard,
    fresh: bool,
    is_cancelled: &(dyn Fn() -> bool + Sync),
) -> Result<Vec<(Task, String)>> {
    let plan = &work.plan;
    let journal = if fresh { Journal::default() } else { folder.journal()? };
    let tasks =
        plan.split(shard.count).filter(|&(_, index)| index == shard.index).map(|(task, _)| task);
    let (reused, mut pending): (Vec<Task>, Vec<Task>) =
        tasks.partition(|&task| journal.has_finished(plan, task));
    drop(journal);
    let part = if shard == Shard::WHOLE { String::new() } else { format!(", shard {shard}") };
    console::note(format_args!(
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
    let bar = progress_bar(pending.iter().map(|&task| plan.work(task)).sum());
    let writer = folder.journal_writer(shard)?;
    let (finished, failures, remarks) =
        (AtomicUsize::new(0), Mutex::new(Vec::new()), Mutex::new(BTreeMap::<_, usize>::new()));
    let monitor = |_: &Status| {
        if is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    // The bridge hands tasks out in order, so the longest start first and no core idles at the end.
    let outcome =
        pending.iter().take_while(|_| !is_cancelled()).par_bridge().try_for_each(|&task| {
            let (key, algorithm) =
                (plan.key(task), &work.experiment.contenders[task.algorithm].algorithm);
            let options =
                algorithm.options(key.seed, plan.instances[task.instance].units, work.vector_path);
            let result = algorithm.run(&work.instance(task), &options, Some(&monitor));
            if result.as_ref().is_ok_and(|solution| solution.stop == StopReason::Interrupted) {
                return Ok(());
            }
            writer.append(key, &result)?;
            match result {
                Ok(solution) => solution.notes.into_iter().for_each(|note| {
                    *lock(&remarks).entry((task.algorithm, note)).or_default() += 1
                }),
                Err(cause) => lock(&failures).push((task, cause)),
            }
            let finished = finished.fetch_add(1, Ordering::Relaxed) + 1;
            if !bar.is_hidden() {
                bar.set_message(format!("{finished}/{}", pending.len()));
                bar.inc(plan.work(task));
            }
            Ok(())
        });
    bar.finish_and_clear();
    outcome.and(writer.finish())?;

    for ((algorithm, remark), count) in lock(&remarks).iter().take(20) {
        console::note(format_args!(
            "note: {}, {}: {remark}",
            plan.algorithms[*algorithm].label,
            counted(*count, "run")
        ));
    }
    if !pending.is_empty() && !is_cancelled() {
        let threads = counted(rayon::current_num_threads(), "thread");
        console::note(format_args!(
            "solved in {:.1} s on {threads} ({})",
            started.elapsed().as_secs_f64(),
            work.vector_path
        ));
    }
    Ok(std::mem::take(&mut *lock(&failures)))
}

/// Measured in expected work, so that the estimate holds although the longest runs come first.
fn progress_bar(work: u64) -> ProgressBar {
    let template = "{wide_bar} {percent:>3}%  {msg} runs, about {eta} left";
    let bar = ProgressBar::new(work)
        .with_style(ProgressStyle::with_template(template).expect("the template is valid"))
        .with_message("0");
    bar.tick();
    bar
}

fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
