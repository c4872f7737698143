//! The files that an experiment was given in memory, kept so that its folder stands alone.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use super::Folder;
use super::folder::remove;
use crate::error::{Context, Result, fail};

pub(super) const INPUTS: &str = "journal/inputs";
const EXPERIMENT: &str = "experiment.toml";

impl Folder {
    /// Saves `attachments`, if there are any, beside the `experiment` that names them.
    pub(crate) fn keep_inputs(
        &self,
        experiment: &str,
        attachments: &BTreeMap<String, Vec<u8>>,
    ) -> Result {
        if attachments.is_empty() {
            return Ok(());
        }
        let _files = self.lock_files()?;
        let stored = self.inputs()?;
        let files = attachments.iter().map(|(name, content)| (name.as_str(), &content[..]));
        for (name, content) in files.chain([(EXPERIMENT, experiment.as_bytes())]) {
            if Path::new(name).file_name() != Some(name.as_ref()) {
                fail!("the attachment `{name}` must have a file's name, without a folder");
            }
            if stored.get(name).is_none_or(|old| old != content) {
                self.write(&format!("{INPUTS}/{name}"), content)?;
            }
        }
        for name in stored.keys() {
            if name != EXPERIMENT && !attachments.contains_key(name) {
                remove(&self.path.join(INPUTS).join(name))?;
            }
        }
        Ok(())
    }

    /// What [`keep_inputs`](Self::keep_inputs) has saved.
    pub(crate) fn inputs(&self) -> Result<BTreeMap<String, Vec<u8>>> {
        let folder = self.path.join(INPUTS);
        let mut files = BTreeMap::new();
        if folder.exists() {
            for entry in fs::read_dir(&folder).reading(&folder)? {
                let entry = entry.reading(&folder)?;
                let content = fs::read(entry.path()).reading(&entry.path())?;
                files.insert(entry.file_name().to_string_lossy().into(), content);
            }
        }
        Ok(files)
    }
}
