//! Solving single instances, and checking operators.

use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};

use numpy::PyArray1;
use pyo3::exceptions::{PyAssertionError, PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;
use rayon::prelude::*;
use smtwt_core::{
    JobId, Rule, RunOptions, Search, Solution, Status, Stop, StopReason, Surroundings,
};
use smtwt_runner::library::{self, COUNTS_MOVES, Configured};

use crate::instance::Jobs;
use crate::invalid;
use crate::registry::{Function, registry};
use crate::settings::{Given, settings};
use crate::signals::{PATIENCE, watched};

/// The cost, sequence, bound, reason for stopping, seconds, evaluations and notes.
pub(crate) type Solved<'py> =
    (i64, Bound<'py, PyArray1<i64>>, Option<i64>, &'static str, f64, u64, Vec<String>);

pub(crate) fn solved(python: Python<'_>, solution: Solution) -> Solved<'_> {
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

/// Whether `raised` is Ctrl-C, which gives the best so far. What another signal's handler raises
/// goes to the caller.
fn is_ctrl_c(python: Python<'_>, raised: Option<PyErr>) -> PyResult<bool> {
    match raised {
        None => Ok(false),
        Some(error) if error.is_instance_of::<PyKeyboardInterrupt>(python) => Ok(true),
        Some(error) => Err(error),
    }
}

fn stop_if(is_interrupted: bool) -> ControlFlow<()> {
    if is_interrupted { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

/// What stands for a run that Ctrl-C left without a sequence.
fn stand_in(jobs: &Jobs, seed: u64) -> Result<Solution, String> {
    let mut solution = smtwt_core::solve(&Rule::Edd, &jobs.instance, &RunOptions::seeded(seed))
        .map_err(|fault| fault.to_string())?;
    solution.stop = StopReason::Interrupted;
    solution.notes = vec!["it was not begun; this is EDD's schedule".into()];
    Ok(solution)
}

fn failure_of(index: usize, cause: String) -> PyErr {
    PyRuntimeError::new_err(format!("instance {index}: {cause}"))
}

/// An algorithm, an instance and the instance's name.
type Task = (Py<Algorithm>, Py<Jobs>, String);

/// How a run on the calling thread ended.
struct Attempt {
    outcome: Result<Solution, String>,
    was_interrupted: bool,
}

/// An algorithm with its settings.
#[pyclass(frozen, module = "smtwt._native")]
pub(crate) struct Algorithm {
    configured: Configured,
    #[pyo3(get)]
    name: String,
    #[pyo3(get)]
    calls_python: bool,
}

impl Algorithm {
    /// A thread of its own would cost more than a small run, so this one looks for signals itself.
    fn attempt(
        &self,
        python: Python<'_>,
        jobs: &Jobs,
        seed: u64,
        surroundings: Surroundings<'_>,
    ) -> PyResult<Attempt> {
        let raised = OnceLock::new();
        let looks = AtomicU64::new(0);
        let monitor = |status: &Status| {
            let due = (status.elapsed.as_nanos() / PATIENCE.as_nanos()) as u64;
            if looks.swap(due, Ordering::Relaxed) != due
                && let Err(error) = Python::attach(|python| python.check_signals())
            {
                raised.get_or_init(|| error);
            }
            stop_if(raised.get().is_some() || crate::operators::was_interrupted())
        };
        let mut outcome = python.detach(|| {
            let mut surroundings = surroundings;
            surroundings.monitor = Some(&monitor);
            self.configured.solve(&jobs.instance, jobs.units, seed, surroundings)
        });
        let came_in_python = crate::operators::take_interruption();
        let was_interrupted = is_ctrl_c(python, raised.into_inner())? || came_in_python;
        if was_interrupted && let Ok(solution) = &mut outcome {
            solution.stop = StopReason::Interrupted;
        }
        Ok(Attempt { outcome, was_interrupted })
    }

    /// As a step of a Python solver's run.
    pub(crate) fn solve_within(
        &self,
        search: &mut Search<'_>,
        start: Option<&[JobId]>,
    ) -> Result<Solution, Stop> {
        if self.configured.evaluation_kind() == "moves" {
            search.note_once(COUNTS_MOVES);
        }
        self.configured.solve_within(search, start).map_err(|stop| match stop {
            Stop::Fault(cause) => Stop::Fault(format!("{}: {cause}", self.name)),
            other => other,
        })
    }

    /// Refuses an instance whose setups or release dates it does not handle.
    fn admit(&self, jobs: &Jobs) -> Result<(), String> {
        if jobs.instance.is_plain() {
            return Ok(());
        }
        self.configured.admit(&jobs.instance).map_err(|cause| format!("{}: {cause}", self.name))
    }
}

#[pymethods]
impl Algorithm {
    #[new]
    fn new(name: &str, given: Given, functions: Vec<Function>) -> PyResult<Self> {
        let calls_python = !functions.is_empty();
        let configured = registry(functions).configure(name, &settings(given)).map_err(invalid)?;
        Ok(Self { configured, name: name.into(), calls_python })
    }

    /// The evaluations that `exact` should get for a bound beside its run, if it wants one.
    fn steps_for_a_bound(&self, jobs: &Jobs) -> Option<u64> {
        let wants_bound = self.configured.wants_bound(&jobs.instance);
        wants_bound.then(|| self.configured.steps_for_a_bound(&jobs.instance))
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
        self.admit(jobs).map_err(invalid)?;
        let mut surroundings = Surroundings::default();
        surroundings.instance_name = name;
        // A Python function holds the interpreter, which the monitor needs on any other thread.
        surroundings.threads = if self.calls_python { 1 } else { threads };
        surroundings.start = start.as_deref();
        let attempt = self.attempt(python, jobs, seed, surroundings)?;
        match attempt.outcome {
            Ok(solution) => Ok(solved(python, solution)),
            Err(_) if attempt.was_interrupted => Err(PyKeyboardInterrupt::new_err(())),
            Err(cause) => Err(PyRuntimeError::new_err(cause)),
        }
    }
}

/// For Python functions. Ctrl-C reaches only the main thread, and all threads would draw from the
/// one state of `random`.
fn solve_in_turn(
    python: Python<'_>,
    tasks: &[Task],
    seed: u64,
    poll: &Py<PyAny>,
) -> PyResult<Vec<Solution>> {
    let mut solutions = Vec::with_capacity(tasks.len());
    for (index, (algorithm, jobs, name)) in tasks.iter().enumerate() {
        let mut surroundings = Surroundings::default();
        surroundings.instance_name = name;
        let attempt = algorithm.get().attempt(python, jobs.get(), seed, surroundings)?;
        if attempt.was_interrupted {
            solutions.extend(attempt.outcome);
            break;
        }
        solutions.push(attempt.outcome.map_err(|cause| failure_of(index, cause))?);
        let raised = poll.call1(python, ((solutions.len(), tasks.len()),)).err();
        if is_ctrl_c(python, raised)? {
            if solutions.len() == tasks.len() {
                return Err(PyKeyboardInterrupt::new_err(()));
            }
            break;
        }
    }
    let unsolved = tasks.iter().enumerate().skip(solutions.len());
    for (index, (_, jobs, _)) in unsolved {
        solutions.push(stand_in(jobs.get(), seed).map_err(|cause| failure_of(index, cause))?);
    }
    Ok(solutions)
}

fn solve_at_once(
    python: Python<'_>,
    tasks: &[Task],
    seed: u64,
    threads: usize,
    poll: &Py<PyAny>,
) -> PyResult<Vec<Solution>> {
    let finished = AtomicUsize::new(0);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(invalid)?;
    let solve_all = |is_cancelled: &AtomicBool| {
        let is_cancelled = || is_cancelled.load(Ordering::Relaxed);
        let monitor = |_: &Status| stop_if(is_cancelled());
        let solve = |(algorithm, jobs, name): &Task| {
            let jobs = jobs.get();
            if is_cancelled() {
                return stand_in(jobs, seed);
            }
            let mut surroundings = Surroundings::monitored(&monitor);
            surroundings.instance_name = name;
            match algorithm.get().configured.solve(&jobs.instance, jobs.units, seed, surroundings) {
                Err(_) if is_cancelled() => stand_in(jobs, seed),
                outcome => outcome,
            }
        };
        pool.install(|| {
            let numbered = tasks.par_iter().with_max_len(1).enumerate();
            numbered
                .map(|(index, task)| solve(task).map_err(|cause| failure_of(index, cause)))
                .inspect(|_| {
                    finished.fetch_add(1, Ordering::Relaxed);
                })
                .collect::<PyResult<Vec<_>>>()
        })
    };
    let tick = |python: Python<'_>| {
        poll.call1(python, ((finished.load(Ordering::Relaxed), tasks.len()),)).map(drop)
    };
    let (solutions, raised) = watched(python, tick, solve_all);
    let was_interrupted = is_ctrl_c(python, raised)?;
    let solutions = solutions?;
    // With no result to show for it, Ctrl-C would be lost and the caller's loop would go on.
    if was_interrupted && solutions.iter().all(|each| each.stop != StopReason::Interrupted) {
        return Err(PyKeyboardInterrupt::new_err(()));
    }
    Ok(solutions)
}

/// `poll` is often told how many are finished, and of how many.
#[pyfunction]
pub(crate) fn solve_many(
    python: Python<'_>,
    tasks: Vec<Task>,
    seed: u64,
    threads: usize,
    poll: Py<PyAny>,
) -> PyResult<Vec<Solved<'_>>> {
    for (index, (algorithm, jobs, _)) in tasks.iter().enumerate() {
        let admission = algorithm.get().admit(jobs.get());
        admission.map_err(|cause| invalid(format!("instance {index}: {cause}")))?;
    }
    let solutions = if tasks.iter().any(|(algorithm, ..)| algorithm.get().calls_python) {
        solve_in_turn(python, &tasks, seed, &poll)?
    } else {
        solve_at_once(python, &tasks, seed, threads, &poll)?
    };
    Ok(solutions.into_iter().map(|solution| solved(python, solution)).collect())
}

/// The algorithm that `smtwt solve` would choose, and its settings.
#[pyfunction]
pub(crate) fn default_algorithm(jobs: &Jobs, given: Given) -> (&'static str, Given) {
    let (name, settings) = library::default_algorithm(&jobs.instance, &settings(given));
    (name, crate::settings::given(settings))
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
