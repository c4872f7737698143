//! `manifest.json`: the format version, the resolved experiment, and what ran it.

use std::path::Path;

use serde::Deserialize;
use serde_json::json;

use super::machine::cpu_name;
use crate::error::{Context, Result, fail};
use crate::plan::Work;

/// Raised whenever an older smtwt could misread or harm a folder. Each version has a fixture.
const FORMAT_VERSION: u64 = 3;

/// The part of a manifest that says whose folder it is.
#[derive(Deserialize)]
pub(crate) struct Manifest {
    format_version: u64,
    pub(super) experiment: Named,
}

#[derive(Deserialize)]
pub(super) struct Named {
    pub(super) name: String,
    pub(super) seed: u64,
}

impl Manifest {
    pub(crate) const FILE: &str = "manifest.json";

    /// `None` if the folder has no manifest of ours.
    pub(crate) fn read(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(Self::FILE);
        if !path.is_file() {
            return Ok(None);
        }
        match serde_json::from_slice::<Self>(&std::fs::read(&path).reading(&path)?) {
            Ok(manifest) if manifest.format_version > FORMAT_VERSION => fail!(
                "{} has format version {}, and this smtwt reads up to {FORMAT_VERSION}; use a newer smtwt",
                path.display(),
                manifest.format_version
            ),
            manifest => Ok(manifest.ok()),
        }
    }

    pub(super) fn text(work: &Work<'_>) -> String {
        let algorithms = work.plan.algorithms.iter().map(|algorithm| {
            json!({
                "label": algorithm.label,
                "name": algorithm.name,
                "settings": algorithm.settings,
                "runs": algorithm.runs,
                "fingerprint": format!("{:016x}", algorithm.fingerprint),
            })
        });
        let mut algorithms: Vec<_> = algorithms.collect();
        let references = algorithms.split_off(work.plan.compared().len()).pop();
        let manifest = json!({
            "format_version": FORMAT_VERSION,
            "product_version": env!("CARGO_PKG_VERSION"),
            "experiment": {
                "name": work.plan.name,
                "seed": work.plan.seed,
                "study": work.plan.study,
                "metric": work.plan.presentation.metric,
                "instances": work.experiment.instances,
                "algorithms": algorithms,
                "references": references,
            },
            "machine": {
                "os": std::env::consts::OS,
                "architecture": std::env::consts::ARCH,
                "cpu": cpu_name(),
                "threads": rayon::current_num_threads(),
                "vector_path": work.vector_path.to_string(),
            },
        });
        format!("{manifest:#}\n")
    }
}
