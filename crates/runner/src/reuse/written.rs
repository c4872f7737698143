//! The files that programs were seen to write. A fingerprint is taken before any run, so it covers
//! every file that a command names. Where only such files have changed since, the old one stands.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::error::{Context, Result};
use crate::library::event;
use crate::methods::Evidence;
use crate::plan::{Plan, PlannedAlgorithm};
use crate::registry::{Parts, Settings};
use crate::store::{Folder, JOURNAL, journal_files, remove};

const EXTENSION: &str = "written";

/// One file for each fingerprint, so that shards need not share one.
#[derive(Serialize, Deserialize)]
struct Record {
    settings: Settings,
    fingerprint: u64,
    parts: Parts,
    /// The parts that the program writes.
    written: BTreeSet<String>,
}

impl Record {
    fn describes(&self, algorithm: &PlannedAlgorithm) -> bool {
        let mut names = self.parts.keys().chain(algorithm.parts.keys());
        self.settings == algorithm.settings
            && names.all(|name| {
                self.written.contains(name) || self.parts.get(name) == algorithm.parts.get(name)
            })
    }
}

/// What an output folder knows of the files that programs write.
pub(crate) struct WrittenFiles {
    /// From earlier commands.
    stored: Vec<Record>,
    /// By fingerprint, the parts last saved as written.
    saved: BTreeMap<u64, BTreeSet<String>>,
}

impl WrittenFiles {
    /// A record that cannot be read only costs the reuse of some runs.
    pub(crate) fn read(folder: &Path) -> Self {
        let read = |path: &PathBuf| serde_json::from_slice(&std::fs::read(path).ok()?).ok();
        let paths = journal_files(folder, EXTENSION).unwrap_or_default();
        let stored: Vec<Record> = paths.iter().filter_map(read).collect();
        let saved =
            stored.iter().map(|record| (record.fingerprint, record.written.clone())).collect();
        Self { stored, saved }
    }

    /// Gives each program the fingerprint that it had before it wrote its files.
    pub(super) fn restore_fingerprints(&self, plan: &mut Plan) {
        for algorithm in &mut plan.algorithms {
            if let Some(record) = self.stored.iter().find(|record| record.describes(algorithm)) {
                algorithm.fingerprint = record.fingerprint;
                algorithm.parts.clone_from(&record.parts);
            }
        }
    }

    /// Saves what `changes` show, if that is news.
    pub(crate) fn update(
        &mut self,
        folder: &Folder,
        algorithm: &PlannedAlgorithm,
        changes: &[(&str, Evidence)],
    ) -> Result {
        let was_written = |part: &str| {
            let mut own = self.stored.iter().filter(|record| record.settings == algorithm.settings);
            own.any(|record| record.written.contains(part))
        };
        let written: BTreeSet<String> = changes
            .iter()
            .filter(|(part, evidence)| match evidence {
                Evidence::Written => true,
                Evidence::EveryRun => was_written(part),
                Evidence::SomeRuns => false,
            })
            .map(|(part, _)| part.to_string())
            .collect();
        let saved = self.saved.entry(algorithm.fingerprint).or_default();
        if *saved == written {
            return Ok(());
        }
        saved.clone_from(&written);
        let name = format!("{JOURNAL}/{:016x}.{EXTENSION}", algorithm.fingerprint);
        if written.is_empty() {
            return remove(&folder.path.join(name));
        }
        let record = Record {
            settings: algorithm.settings.clone(),
            fingerprint: algorithm.fingerprint,
            parts: algorithm.parts.clone(),
            written,
        };
        folder.write(&name, &serde_json::to_string(&record).at(&name)?)
    }

    /// Says which files are taken to be written by `algorithm`, and which others have changed.
    pub(crate) fn explain(&self, algorithm: &PlannedAlgorithm, changes: &[(&str, Evidence)]) {
        let label = &algorithm.label;
        let written = self.saved.get(&algorithm.fingerprint).cloned().unwrap_or_default();
        for part in &written {
            event::note(format_args!(
                "note: “{label}” writes {part}, so a change to it does not make the runs stale; \
                 if it should, list it under `depends_on`"
            ));
        }
        for (part, _) in changes.iter().filter(|(part, _)| !written.contains(*part)) {
            event::warn(format_args!(
                "{part} changed while “{label}” ran, and new content makes the runs stale; \
                 if the program itself writes it, list it under `ignores`"
            ));
        }
    }
}
