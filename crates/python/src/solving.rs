//! Solving single instances, and checking operators.

use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use numpy::PyArray1;
use pyo3::exceptions::{PyAssertionError, PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;
use rayon::prelude::*;
use smtwt_core::{JobId, Rule, RunOptions, Solution, Status, StopReason, Surroundings};
use smtwt_runner::library::Configured;

use crate::instance::Jobs;
use crate::invalid;
use crate::registry::{Function, registry};
use crate::settings::{Given, settings};
use crate::signals::{PATIENCE, watched};

/// The cost, sequence, bound, reason for stopping, seconds, evaluations and notes.
type Solved<'py> =
    (i64, Bound<'py, PyArray1<i64>>, Option<i64>, &'static str, f64, u64, Vec<String>);

fn solved(python: Python<'_>, solution: Solution) -> Solved<'_> {
    let sequence = PyArray1::from_iter(python, solution.sequence.into_iter().map(i64::from));
    (
        solution.cost,
        sequence,
        solution.lower_bound,
        solution.stop.name(),
        solution.elapsed.as_secs_f64(),
        solution.evaluations,
        solution.notes,
    )
}

/// Ctrl-C gives the best so far, but what another signal's handler raises goes to the caller.
fn pass_on(python: Python<'_>, raised: Option<PyErr>) -> PyResult<()> {
    raised
        .filter(|raised| !raised.is_instance_of::<PyKeyboardInterrupt>(python))
        .map_or(Ok(()), Err)
}

fn stop_if(is_interrupted: bool) -> ControlFlow<()> {
    if is_interrupted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

/// An algorithm with its settings.
#[pyclass(frozen, module = "smtwt._native")]
pub(crate) struct Algorithm(Configured);

#[pymethods]
impl Algorithm {
    #[new]
    fn new(name: &str, given: Given, functions: Vec<Function>) -> PyResult<Self> {
        registry(functions).configure(name, &settings(given)).map(Self).map_err(invalid)
    }

    fn solve<'py>(
        &self,
        python: Python<'py>,
        jobs: &Jobs,
        name: &str,
        seed: u64,
        threads: usize,
        start: Option<Vec<JobId>>,
    ) -> PyResult<Solved<'py>> {
        // A thread of its own would cost more than a small run, so this one looks for signals itself.
        let (raised, looks) = (OnceLock::new(), AtomicU64::new(0));
        let monitor = |status: &Status| {
            let due = (status.elapsed.as_nanos() / PATIENCE.as_nanos()) as u64;
            if looks.swap(due, Ordering::Relaxed) != due
                && let Err(error) = Python::attach(|python| python.check_signals())
            {
                raised.get_or_init(|| error);
            }
            stop_if(raised.get().is_some() || crate::operators::was_interrupted())
        };
        let outcome = python.detach(|| {
            let mut surroundings = Surroundings::monitored(&monitor);
            (surroundings.instance_name, surroundings.threads, surroundings.start) =
                (name, threads, start.as_deref());
            self.0.solve(&jobs.instance, jobs.units, seed, surroundings)
        });
        let was_interrupted = crate::operators::take_interruption();
        pass_on(python, raised.into_inner())?;
        let mut solution = outcome.map_err(|cause| {
            if was_interrupted {
                PyKeyboardInterrupt::new_err(())
            } else {
                PyRuntimeError::new_err(cause)
            }
        })?;
        solution.stop = if was_interrupted { StopReason::Interrupted } else { solution.stop };
        Ok(solved(python, solution))
    }

    fn solve_many<'py>(
        &self,
        python: Python<'py>,
        instances: Vec<(Py<Jobs>, String)>,
        seed: u64,
        threads: usize,
    ) -> PyResult<Vec<Solved<'py>>> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(invalid)?;
        let (outcomes, raised) = watched(
            python,
            |_| Ok(()),
            |is_cancelled| {
                let monitor = |_: &Status| stop_if(is_cancelled.load(Ordering::Relaxed));
                let solve = |(index, (jobs, name)): (usize, &(Py<Jobs>, String))| {
                    let (Jobs { instance, units }, mut surroundings) =
                        (jobs.get(), Surroundings::monitored(&monitor));
                    surroundings.instance_name = name;
                    if !is_cancelled.load(Ordering::Relaxed) {
                        return self
                            .0
                            .solve(instance, *units, seed, surroundings)
                            .map_err(|cause| format!("instance {index}: {cause}"));
                    }
                    let mut unsolved =
                        smtwt_core::solve(&Rule::Edd, instance, &RunOptions::seeded(seed))
                            .map_err(|fault| fault.to_string())?;
                    (unsolved.stop, unsolved.notes) = (
                        StopReason::Interrupted,
                        vec!["it was not begun; this is EDD's schedule".into()],
                    );
                    Ok(unsolved)
                };
                pool.install(|| {
                    instances
                        .par_iter()
                        .with_max_len(1)
                        .enumerate()
                        .map(solve)
                        .collect::<Result<Vec<_>, _>>()
                })
            },
        );
        pass_on(python, raised)?;
        Ok(outcomes
            .map_err(PyRuntimeError::new_err)?
            .into_iter()
            .map(|solution| solved(python, solution))
            .collect())
    }
}

/// Returns a warning, if there is one.
#[pyfunction]
pub(crate) fn check(
    name: &str,
    given: Given,
    functions: Vec<Function>,
) -> PyResult<Option<String>> {
    let verdict = registry(functions).check_settings(name, &settings(given)).map_err(invalid)?;
    if crate::operators::take_interruption() {
        return Err(PyKeyboardInterrupt::new_err(()));
    }
    verdict.map_err(|failure| PyAssertionError::new_err(failure.to_string()))
}
