//! Both ends of the runner's workers, for `smtwt._workers` and `smtwt._serving`.

use std::collections::HashMap;
use std::ffi::OsString;
use std::process::Command;
use std::sync::Arc;

use pyo3::prelude::*;
use smtwt_runner::library;

use crate::instance::Jobs;
use crate::registry::{Function, registry};

/// `smtwt._workers.Host`.
#[derive(FromPyObject)]
pub(crate) struct Host {
    command: Vec<OsString>,
    environment: HashMap<OsString, OsString>,
    answer: Py<PyAny>,
    digest: Py<PyAny>,
}

impl Host {
    pub(crate) fn shared(self) -> Arc<dyn library::Host> {
        Arc::new(self)
    }
}

fn call(function: &Py<PyAny>, argument: &str) -> Result<String, String> {
    Python::attach(|python| {
        let reply = function.call1(python, (argument,)).and_then(|reply| reply.extract(python));
        reply.map_err(|error: PyErr| error.to_string())
    })
}

impl library::Host for Host {
    fn command(&self) -> Command {
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).envs(&self.environment);
        command
    }

    fn answer(&self, question: &str) -> Result<String, String> {
        call(&self.answer, question)
    }

    /// An error's text matches no stored digest, so the runs are made again.
    fn digest(&self, source: &str) -> String {
        call(&self.digest, source).unwrap_or_else(|error| error)
    }
}

/// This process as a worker.
#[pyclass(frozen, module = "smtwt._native")]
pub(crate) struct Worker(library::Worker);

#[pymethods]
impl Worker {
    #[new]
    fn new() -> PyResult<Self> {
        Ok(Self(library::Worker::connect()?))
    }

    fn next_run(&self, python: Python<'_>) -> Option<Vec<String>> {
        python.detach(|| self.0.next_run())
    }

    /// The instance of the next run, and its name.
    fn jobs(&self) -> PyResult<(Jobs, String)> {
        let problem = self.0.problem().map_err(crate::invalid)?;
        let name = problem.name.clone();
        Ok((problem.into(), name))
    }

    fn ask(&self, python: Python<'_>, question: &str) -> Option<String> {
        python.detach(|| self.0.ask(question))
    }

    fn report_source(&self, name: &str, digest: &str) {
        self.0.report_source(name, digest);
    }

    fn run(&self, python: Python<'_>, functions: Vec<Function>) {
        python.detach(|| self.0.run(&registry(functions)));
        // A KeyboardInterrupt that one run raised must not stop the next.
        crate::operators::take_interruption();
    }

    fn fail(&self, cause: &str) {
        self.0.fail(cause);
    }
}

/// The cores that this process may use, within its affinity and its cgroup's quota.
#[pyfunction]
pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
