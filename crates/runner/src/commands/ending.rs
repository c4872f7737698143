//! What the command line says as an experiment ends.

use std::collections::BTreeSet;

use crate::commands::console;
use crate::error::{Error, Result};
use crate::library::event;
use crate::library::launcher;
use crate::library::{Failure, Outcome, RunError};
use crate::plan::Shard;
use crate::text::{counted, printable, shell_word};

const FAILURES_SHOWN: usize = 10;

/// False unless every run has succeeded.
pub(super) fn show(
    outcome: std::result::Result<Outcome, RunError>,
    shard: Option<Shard>,
    was_fresh: bool,
) -> Result<bool> {
    let has_succeeded = outcome.is_ok();
    match (outcome, shard.filter(|&shard| shard != Shard::WHOLE)) {
        (Ok(outcome), None) => {
            console::print(&outcome.report)?;
            event::note(format_args!("results are in {}", outcome.folder.display()));
        }
        (Ok(outcome), Some(shard)) => {
            let folder = shell_word(&outcome.folder.to_string_lossy());
            event::note(format_args!(
                "shard {shard} is done; when all are, run: {} report {folder}",
                launcher::program()
            ));
        }
        (Err(RunError::Failed { folder, failures }), None) => {
            event::note(format_args!("results are in {}", folder.display()));
            name_failures(&failures);
            event::note(
                "failures.csv lists them all; tables and plots wait until every run has succeeded",
            );
        }
        (Err(RunError::Failed { failures, .. }), _) => name_failures(&failures),
        (Err(RunError::Missing(missing)), _) => event::note(format_args!("error: {missing}")),
        (Err(interrupted @ RunError::Interrupted(_)), _) => {
            let again = if was_fresh { " without --fresh" } else { "" };
            event::note(format_args!(
                "{interrupted}. To resume, run the same command again{again}"
            ));
        }
        (Err(RunError::Input(cause)), _) => return Err(Error(cause)),
    }
    Ok(has_succeeded)
}

fn name_failures(failures: &[Failure]) {
    event::note(format_args!(
        "error: {} failed, and will be tried again next time:",
        counted(failures.len(), "run")
    ));
    // The first of each algorithm comes before the second of any.
    let mut seen = BTreeSet::new();
    let (firsts, others): (Vec<_>, Vec<_>) =
        failures.iter().partition(|failure| seen.insert(&failure.algorithm));
    for Failure { run, cause, .. } in firsts.into_iter().chain(others).take(FAILURES_SHOWN) {
        event::note(format_args!("  {run}: {}", printable(cause, ' ')));
    }
}
