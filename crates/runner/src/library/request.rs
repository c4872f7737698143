//! Which experiment to run, where, and how.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Host, Observer};
use crate::library::launcher;
use crate::store::portable_name;
use crate::text::shell_word;

/// An experiment, with the options of `smtwt run`.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Request {
    /// The experiment file. Paths in it count from its folder.
    pub path: PathBuf,
    /// What to take for its content, without reading it.
    pub text: Option<String>,
    /// By name, files that the experiment names and that exist only here. The output folder keeps
    /// them beside a copy of the experiment, so that it can be resumed alone.
    pub attachments: BTreeMap<String, Vec<u8>>,
    /// The output folder; `out/NAME` by default.
    pub out: Option<PathBuf>,
    /// One for each core by default.
    pub threads: Option<usize>,
    /// Run only this part of so many, from 1. [`report`](super::report) then merges the parts.
    pub shard: Option<(usize, usize)>,
    /// Compute every run again.
    pub fresh: bool,
    /// Use the folder even if it holds other files or another experiment's results.
    pub overwrite: bool,
    /// What the report shows under "How to rerun".
    pub rerun: String,
    /// Without one, notes go to stderr.
    pub observer: Option<Observer>,
    /// Without one, functions that ask for a worker process run in this one.
    #[doc(hidden)]
    pub host: Option<Arc<dyn Host>>,
    /// For a task of a cluster, the digest of the plan that it must find in `out`.
    pub(crate) submitted: Option<String>,
}

impl Request {
    /// The experiment in a file.
    pub fn of_file(path: impl Into<PathBuf>) -> Self {
        let path: PathBuf = path.into();
        // It has no folder in it, so that the report's bytes do not depend on where it was made.
        let rerun = format!(
            "{} run {}",
            launcher::program(),
            shell_word(&path.file_name().unwrap_or_default().to_string_lossy())
        );
        Self { path, rerun, ..Self::default() }
    }

    /// An experiment as if `text` stood in the file `path`.
    pub fn of_text(text: impl Into<String>, path: impl Into<PathBuf>) -> Self {
        Self { text: Some(text.into()), ..Self::of_file(path) }
    }

    pub(crate) fn folder(&self, experiment: &str) -> PathBuf {
        self.out.clone().unwrap_or_else(|| Path::new("out").join(portable_name(experiment)))
    }
}
