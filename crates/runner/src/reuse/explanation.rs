//! What the user should know about a folder's stored runs when it gets a new plan.

use std::collections::BTreeSet;

use smtwt_core::StopReason;

use crate::error::Result;
use crate::library::event;
use crate::plan::{Plan, PlannedAlgorithm, Task};
use crate::store::Folder;

/// Says why stored runs will not serve `plan`, and which will although they are in doubt.
pub(crate) fn explain_reuse(folder: &Folder, plan: &Plan) -> Result {
    // A new folder has no plan yet.
    let Ok(earlier) = folder.plan() else { return Ok(()) };
    let changes = plan.changes_since(&earlier);
    // The release that kept no parts gave the grace period to a program's first process alone.
    let lacked_grace = |algorithm: &PlannedAlgorithm| {
        let mut stored = earlier.algorithms.iter().filter(|old| old.parts.is_empty());
        algorithm.is_program() && stored.any(|old| old.fingerprint == algorithm.fingerprint)
    };
    if changes.is_empty() && !plan.algorithms.iter().any(lacked_grace) {
        return Ok(());
    }
    let journal = folder.journal()?;

    // After an edit that was undone, the journal may still have every run.
    let unfinished = algorithms_with(plan, |task| !journal.has_finished(plan, task));
    for (algorithm, change) in changes {
        if unfinished.contains(&algorithm) {
            let label = &plan.algorithms[algorithm].label;
            event::note(format_args!("note: “{label}” is run again: {change}"));
        }
    }

    let stopped_by_time = algorithms_with(plan, |task| {
        journal.outcome(plan.key(task)).is_some_and(|run| run.stop == StopReason::Time.name())
    });
    for algorithm in stopped_by_time.into_iter().map(|index| &plan.algorithms[index]) {
        if lacked_grace(algorithm) {
            event::warn(format_args!(
                "the stored runs of “{}” are from an earlier smtwt, which killed a solver behind a \
                 wrapper script with no grace period; if yours prints its best only when it is \
                 stopped, pass --fresh",
                algorithm.label
            ));
        }
    }
    Ok(())
}

/// The indices of the algorithms that have such a run.
fn algorithms_with(plan: &Plan, is_wanted: impl Fn(Task) -> bool) -> BTreeSet<usize> {
    plan.tasks().filter(|&task| is_wanted(task)).map(|task| task.algorithm).collect()
}
