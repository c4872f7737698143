//! What runs turned out to use, such as a module that a Python function imports as it runs.
//!
//! No fingerprint can cover that in advance. So each use is noted before its run is journalled, and
//! an algorithm whose notes are out of date moves on to another fingerprint. Undoing the edit brings
//! back the earlier fingerprint and its runs.

use std::collections::{BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use smtwt_core::Digest;

use crate::error::{Context, Result};
use crate::library::event;
use crate::plan::Work;
use crate::store::remove;

const FILE: &str = "journal/sources.jsonl";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Use {
    fingerprint: u64,
    source: String,
    digest: String,
}

pub(crate) struct Sources {
    path: PathBuf,
    uses: Mutex<BTreeSet<Use>>,
}

impl Sources {
    /// With `fresh`, what is stored is ignored, since its runs are about to be forgotten.
    pub(super) fn read(folder: &Path, fresh: bool) -> Result<Self> {
        let path = folder.join(FILE);
        let bytes =
            if fresh || !path.exists() { Vec::new() } else { fs::read(&path).reading(&path)? };
        // The run that wrote a torn line never reached the journal.
        let lines = bytes.split(|&byte| byte == b'\n');
        let uses = lines.filter_map(|line| serde_json::from_slice(line).ok()).collect();
        Ok(Self { path, uses: Mutex::new(uses) })
    }

    pub(crate) fn forget(folder: &Path) -> Result {
        remove(&folder.join(FILE))
    }

    /// Gives each algorithm of a worker the first of its fingerprints whose sources are unchanged.
    pub(super) fn update_fingerprints(&self, work: &mut Work<'_>, digest: impl Fn(&str) -> String) {
        let uses = self.uses.lock().unwrap_or_else(PoisonError::into_inner);
        let used_by = |fingerprint| uses.iter().filter(move |used| used.fingerprint == fingerprint);
        let mut digests = HashMap::new();
        let mut has_changed = |used: &&Use| {
            *digests.entry(used.source.clone()).or_insert_with(|| digest(&used.source))
                != used.digest
        };
        let mut reasons = BTreeSet::new();
        let algorithms = work.plan.algorithms.iter_mut().zip(&work.experiment.algorithms);
        for (planned, listed) in algorithms {
            if listed.method.for_worker().is_none() {
                continue;
            }
            let mut last_change = None;
            let mut moves = 0;
            while let Some(changed) = used_by(planned.fingerprint).find(&mut has_changed) {
                last_change = Some(&changed.source);
                moves += 1;
                planned.fingerprint = Digest::new().number(planned.fingerprint).finish();
            }
            planned.parts.insert("what it loads as it runs".into(), moves);
            if used_by(planned.fingerprint).next().is_none() {
                reasons.extend(last_change);
            }
        }
        for source in reasons {
            event::note(format_args!("note: {source} is not as the stored runs found it"));
        }
    }

    /// Each source that runs of `fingerprint` have used, with its digest.
    pub(super) fn loaded_by(&self, fingerprint: u64) -> Vec<(String, String)> {
        let uses = self.uses.lock().unwrap_or_else(PoisonError::into_inner);
        let own = uses.iter().filter(|used| used.fingerprint == fingerprint);
        own.map(|used| (used.source.clone(), used.digest.clone())).collect()
    }

    pub(crate) fn record(&self, fingerprint: u64, source: String, digest: String) -> Result {
        let used = Use { fingerprint, source, digest };
        let mut uses = self.uses.lock().unwrap_or_else(PoisonError::into_inner);
        if uses.contains(&used) {
            return Ok(());
        }
        if uses.iter().any(|other| other.fingerprint == fingerprint && other.source == used.source)
        {
            event::warn(format_args!(
                "{} changed during the experiment, so its runs are of two versions; run it again",
                used.source
            ));
        }
        // The first line break ends a torn line.
        let line = format!("\n{}\n", serde_json::to_string(&used).writing(&self.path)?);
        let mut file =
            File::options().append(true).create(true).open(&self.path).writing(&self.path)?;
        file.write_all(line.as_bytes()).and_then(|()| file.sync_data()).writing(&self.path)?;
        uses.insert(used);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A line that cannot be read is skipped, so a change to its form would pass unnoticed.
    #[test]
    fn the_sources_of_format_3_are_read() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/format-3/out");
        let uses = Sources::read(&folder, false).unwrap().uses.into_inner().unwrap();
        let sources: Vec<&str> = uses.iter().map(|used| used.source.as_str()).collect();
        assert_eq!(sources, ["the module `helper`"]);
    }
}
