//! `reuse = [...]`: copies into the journal the runs that other output folders already hold.

use std::collections::HashSet;
use std::path::Path;

use super::Sources;
use crate::error::Result;
use crate::library::event;
use crate::plan::{Shard, Task, Work};
use crate::store::{Folder, Journal, journal_files};
use crate::text::counted;
use crate::workers::Host;

/// Takes what `shard` lacks. The other folders are only read.
pub(crate) fn take_runs(
    folder: &Folder,
    work: &Work<'_>,
    shard: Shard,
    workers: Option<(&Sources, &dyn Host)>,
) -> Result {
    let plan = &work.plan;
    if work.experiment.reused_folders.is_empty() {
        return Ok(());
    }
    let own = folder.journal()?;
    let tasks = plan.split(shard.count).filter(|&(_, index)| index == shard.index);
    let mut lacking: Vec<Task> = tasks.map(|(task, _)| task).collect();
    let mut keys = HashSet::new();
    lacking.retain(|&task| !own.has_finished(plan, task) && keys.insert(plan.key(task)));

    let writer = folder.journal_writer(shard)?;
    let mut line = Vec::new();
    for other in &work.experiment.reused_folders {
        if lacking.is_empty() {
            break;
        }
        let mut journal = Journal::read(journal_files(other, "runs")?)?;
        let mut usable = HashSet::new();
        let offered = lacking.iter().filter(|&&task| journal.has_finished(plan, task));
        for algorithm in offered.map(|task| task.algorithm).collect::<HashSet<_>>() {
            if adopt_sources(other, plan.algorithms[algorithm].fingerprint, workers)? {
                usable.insert(algorithm);
            }
        }
        let is_taken =
            |task: &mut Task| usable.contains(&task.algorithm) && journal.has_finished(plan, *task);
        let taken: Vec<Task> = lacking.extract_if(.., is_taken).collect();
        for &task in &taken {
            journal.record(plan.key(task), &mut line)?;
            writer.append_line(&line)?;
        }
        let runs = counted(taken.len(), "run");
        event::note(format_args!("note: took {runs} from {}", other.display()));
    }
    writer.finish()
}

/// Whether all that the runs of `fingerprint` loaded in `other` is unchanged. If so, this folder's
/// records get it too, so that a later edit is noticed.
fn adopt_sources(
    other: &Path,
    fingerprint: u64,
    workers: Option<(&Sources, &dyn Host)>,
) -> Result<bool> {
    let loaded = Sources::read(other, false)?.loaded_by(fingerprint);
    let Some((sources, host)) = workers else { return Ok(loaded.is_empty()) };
    if loaded.iter().any(|(source, digest)| host.digest(source) != *digest) {
        return Ok(false);
    }
    for (source, digest) in loaded {
        sources.record(fingerprint, source, digest)?;
    }
    Ok(true)
}
