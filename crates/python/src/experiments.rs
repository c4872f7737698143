//! Experiments, through the runner's library.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, PoisonError, mpsc};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use smtwt_runner::Registry;
use smtwt_runner::library::{self, Event, Layout, Outcome, Request, RunError};

use crate::invalid;
use crate::registry::{Function, registry};
use crate::signals::watched;
use crate::workers::Host;

/// `smtwt._request.Request`.
#[derive(FromPyObject)]
pub(crate) struct Wanted {
    path: PathBuf,
    text: Option<String>,
    attachments: BTreeMap<String, Vec<u8>>,
    shard: Option<(usize, usize)>,
    out: Option<PathBuf>,
    threads: Option<usize>,
    fresh: bool,
    overwrite: bool,
    rerun: String,
    functions: Vec<Function>,
    host: Option<Host>,
}

/// The folder, the report, and each failed run with its cause.
type Ending = (PathBuf, String, Vec<(String, String)>);

pub(crate) fn error(error: RunError) -> PyErr {
    if matches!(error, RunError::Input(_)) {
        invalid(error)
    } else {
        PyRuntimeError::new_err(error.to_string())
    }
}

fn ending(outcome: Result<Outcome, RunError>) -> PyResult<Ending> {
    match outcome {
        Ok(outcome) => Ok((outcome.folder, outcome.report, Vec::new())),
        Err(RunError::Failed { folder, failures }) => Ok((
            folder,
            String::new(),
            failures.into_iter().map(|failure| (failure.run, failure.cause)).collect(),
        )),
        Err(other) => Err(error(other)),
    }
}

/// The calling thread tells `listener` of the events, and calls its `poll` often. If that raises, the work is cancelled.
pub(crate) fn listened_to<T: Send>(
    python: Python<'_>,
    wanted: Wanted,
    listener: &Py<PyAny>,
    work: impl FnOnce(&Registry, &Request, &(dyn Fn() -> bool + Sync)) -> T + Send,
) -> PyResult<T> {
    let mut request = Request::of_file(wanted.path);
    request.text = wanted.text;
    request.attachments = wanted.attachments;
    request.shard = wanted.shard;
    request.out = wanted.out;
    request.threads = wanted.threads;
    request.host = wanted.host.map(Host::shared);
    request.fresh = wanted.fresh;
    request.overwrite = wanted.overwrite;
    request.rerun = wanted.rerun;
    let (sender, events) = mpsc::channel();
    request.observer = Some(Arc::new(move |event| drop(sender.send(event))));
    let events = Mutex::new(events);
    let tell = |python: Python<'_>| {
        let mut progress = None;
        let waiting: Vec<Event> =
            events.lock().unwrap_or_else(PoisonError::into_inner).try_iter().collect();
        for event in waiting {
            match event {
                Event::Progress { finished, total, .. } => progress = Some((finished, total)),
                Event::Warning(text) => {
                    drop(listener.call_method1(python, "remark", (text, true))?)
                }
                Event::Note(text) => {
                    drop(listener.call_method1(python, "remark", (text, false))?)
                }
                Event::InstancesRead { remarks } => {
                    drop(listener.call_method1(python, "expect_reading_remarks", (remarks,))?)
                }
                _ => {}
            }
        }
        listener.call_method1(python, "poll", (progress,)).map(drop)
    };
    let functions = wanted.functions;
    let (result, raised) = watched(python, tell, |is_cancelled| {
        work(&registry(functions), &request, &|| is_cancelled.load(Ordering::Relaxed))
    });
    raised.map_or(Ok(result), Err)
}

/// Runs an experiment.
#[pyfunction]
pub(crate) fn run(python: Python<'_>, request: Wanted, listener: Py<PyAny>) -> PyResult<Ending> {
    ending(listened_to(python, request, &listener, library::run)?)
}

/// Writes a folder's results from its journal.
#[pyfunction]
pub(crate) fn report(
    python: Python<'_>,
    folder: PathBuf,
    algorithms: Vec<String>,
    columns: Vec<String>,
    rename: BTreeMap<String, String>,
    latex: BTreeMap<String, String>,
) -> PyResult<Ending> {
    let mut layout = Layout::default();
    layout.algorithms = algorithms;
    layout.columns = columns;
    layout.rename = rename;
    layout.latex = latex;
    ending(python.detach(|| library::report_as(&folder, layout)))
}
