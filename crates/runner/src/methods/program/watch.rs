//! Telling a file that a program writes from one that somebody edits while it runs.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Instant, SystemTime};

/// A file's length and the time of its last change. `None` if there is no such file.
type Stamp = Option<(u64, Option<SystemTime>)>;

/// What the runs have shown about a file that changed during at least one of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Evidence {
    /// Some run left it alone.
    SomeRuns,
    /// It changed during every run, but one edit could have done that.
    EveryRun,
    /// It changed during every run, and either the runs created it or two of them did not overlap.
    Written,
}

/// A word of the command that is a file's name, or may become one.
pub(super) struct WatchedFile {
    /// Its name among the parts of the fingerprint.
    pub(super) part: String,
    pub(super) path: PathBuf,
    was_absent: bool,
    /// Code may well be edited during one long run after another.
    may_be_code: bool,
    history: Mutex<History>,
}

#[derive(Default)]
struct History {
    /// When the first run ended during which it changed.
    first_change: Option<Instant>,
    has_changed_again: bool,
    was_left_alone: bool,
}

/// The files as a run found them.
pub(super) struct Snapshot {
    taken: Instant,
    stamps: Vec<Stamp>,
}

impl WatchedFile {
    pub(super) fn new(part: String, path: PathBuf, may_be_code: bool) -> Self {
        let was_absent = stamp(&path).is_none();
        Self { part, path, was_absent, may_be_code, history: Mutex::default() }
    }

    pub(super) fn evidence(&self) -> Option<Evidence> {
        let history = self.history();
        history.first_change?;
        Some(if history.was_left_alone {
            Evidence::SomeRuns
        } else if self.was_absent || (history.has_changed_again && !self.may_be_code) {
            Evidence::Written
        } else {
            Evidence::EveryRun
        })
    }

    fn history(&self) -> MutexGuard<'_, History> {
        self.history.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Snapshot {
    pub(super) fn take(files: &[WatchedFile]) -> Self {
        Self { taken: Instant::now(), stamps: files.iter().map(|file| stamp(&file.path)).collect() }
    }

    /// Notes which of `files` have changed since, now that the run has ended.
    pub(super) fn compare(self, files: &[WatchedFile]) {
        for (file, before) in files.iter().zip(self.stamps) {
            let has_changed = stamp(&file.path) != before;
            let mut history = file.history();
            if has_changed {
                let first_change = *history.first_change.get_or_insert_with(Instant::now);
                history.has_changed_again |= first_change < self.taken;
            } else {
                history.was_left_alone = true;
            }
        }
    }
}

fn stamp(path: &Path) -> Stamp {
    let file = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
    Some((file.len(), file.modified().ok()))
}
