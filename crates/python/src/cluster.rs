//! The command line, and submitting to a cluster, whose tasks run a copy of this package.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pyo3::prelude::*;
use smtwt_runner::Embedding;
use smtwt_runner::library::{self, Installer, Submission};

use crate::experiments::{Wanted, error, listened_to};
use crate::registry::{Function, registry};
use crate::workers::Host;

fn installer(install: Py<PyAny>) -> Installer {
    Arc::new(move |folder: &Path| {
        Python::attach(|python| {
            let words = install.call1(python, (folder,)).and_then(|words| words.extract(python));
            words.map_err(|error: PyErr| error.to_string())
        })
    })
}

/// Runs the command line, and returns its exit status.
#[pyfunction]
pub(crate) fn main(
    python: Python<'_>,
    arguments: Vec<OsString>,
    install: Py<PyAny>,
    functions: Vec<Function>,
    host: Option<Host>,
) -> u8 {
    let mut embedding = Embedding::default();
    embedding.host = host.map(Host::shared);
    embedding.installer = Some(installer(install));
    python.detach(|| smtwt_runner::main_embedded(&registry(functions), arguments, &embedding))
}

/// Returns the output folder, the array job and the report job.
#[pyfunction]
pub(crate) fn submit(
    python: Python<'_>,
    request: Wanted,
    listener: Py<PyAny>,
    shards: usize,
    options: Vec<String>,
    install: Py<PyAny>,
) -> PyResult<(PathBuf, Option<u64>, u64)> {
    let mut submission = Submission::new(shards);
    submission.options = options;
    submission.installer = Some(installer(install));
    let submitted = listened_to(python, request, &listener, |registry, request, _| {
        submission.threads = request.threads;
        library::submit(registry, request, &submission)
    });
    let submitted = submitted?.map_err(error)?;
    Ok((submitted.folder, submitted.array_job, submitted.report_job))
}
