//! A run as a Python function sees it, for the length of one call.

use std::ptr::NonNull;
use std::sync::{Mutex, PoisonError};
use std::thread::ThreadId;
use std::time::Instant;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyRuntimeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyDict;
use smtwt_core::operators::Context;
use smtwt_core::{Cost, JobId, Search, Stop};
use smtwt_formats::Units;

use crate::instance::Jobs;
use crate::solving::{Algorithm, Solved, solved};

/// A thread, and the greenlet in it or 0. Greenlets share a thread, and move each other's stacks away.
type Owner = (ThreadId, usize);

fn owner() -> Owner {
    static MODULES: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
    let greenlet = |python: Python<'_>| -> PyResult<usize> {
        let Some(module) =
            MODULES.import(python, "sys", "modules")?.get_item(intern!(python, "greenlet"))?
        else {
            return Ok(0);
        };
        let current = module.call_method0("getcurrent")?;
        Ok(if current.getattr("parent")?.is_none() { 0 } else { current.as_ptr().addr() })
    };
    (std::thread::current().id(), Python::attach(greenlet).unwrap_or(0))
}

/// A context whose lifetimes are erased, and who alone may use it.
struct Loan(NonNull<Context<'static, 'static>>, Owner);

// SAFETY: the pointer is followed only on the thread that lent it.
unsafe impl Send for Loan {}

/// Python may keep it for ever, so it is empty but during a call.
#[pyclass(frozen, module = "smtwt._native")]
pub(crate) struct Run {
    loan: Mutex<Option<Loan>>,
    first_call: Instant,
}

impl Run {
    pub(crate) fn new() -> Self {
        Self { loan: Mutex::default(), first_call: Instant::now() }
    }

    fn set(&self, loan: Option<Loan>) {
        *self.loan.lock().unwrap_or_else(PoisonError::into_inner) = loan;
    }

    pub(crate) fn lend<T>(&self, context: &mut Context<'_, '_>, call: impl FnOnce() -> T) -> T {
        /// Ends the loan after a panic too.
        struct Guard<'a>(&'a Run);
        impl Drop for Guard<'_> {
            fn drop(&mut self) {
                self.0.set(None);
            }
        }
        self.set(Some(Loan(NonNull::from(context).cast(), owner())));
        let _guard = Guard(self);
        call()
    }

    /// The loan is taken out meanwhile, so that a signal handler cannot get it a second time.
    fn with<T>(&self, work: impl FnOnce(&mut Context<'_, '_>) -> T) -> PyResult<T> {
        let caller = owner();
        let taken = self
            .loan
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take_if(|loan| loan.1 == caller);
        let mut loan = taken.ok_or_else(|| {
            PyRuntimeError::new_err(
                "a context works only during the call that it was given to, and in its thread",
            )
        })?;
        // SAFETY: a loan exists only while `lend` is on this owner's stack and holds the exclusive
        // borrow. This is its only copy, and `work` is generic in the lifetimes, so none escapes.
        let context = unsafe { loan.0.as_mut() };
        let result = work(context);
        context.search().save_checkpoint();
        self.set(Some(loan));
        Ok(result)
    }

    /// Does `work` that is paid for from the budget, whose end is raised as `smtwt.Stop`.
    pub(crate) fn paying<T>(
        &self,
        work: impl FnOnce(&mut Search<'_>) -> Result<T, Stop>,
    ) -> PyResult<T> {
        let outcome = self.with(|context| {
            let search = context.search();
            // A run needs a result, so its first sequence is taken however late it comes.
            let is_late = |limit| self.first_call.elapsed() > limit;
            if search.best().is_none() && search.budget().time.is_some_and(is_late) {
                search.note("it overran its time limit, and its first sequence, which came late, was counted");
            }
            // Python is slow enough between two calls for the clock to be read at each.
            search.spend(0, 1 << 20).and_then(|()| work(search))
        })?;
        outcome.map_err(|stop| match stop {
            Stop::Fault(cause) => crate::invalid(cause),
            _ => crate::Stop::new_err(()),
        })
    }
}

/// A number that is no job's stays one.
pub(crate) fn job_ids<'a>(numbers: impl IntoIterator<Item = &'a i64>) -> Vec<JobId> {
    numbers.into_iter().map(|&job| job.try_into().unwrap_or(JobId::MAX)).collect()
}

/// In place of a fault that counts jobs from 1.
pub(crate) fn no_permutation(stop: Stop) -> Stop {
    match stop {
        Stop::Fault(_) => {
            Stop::Fault("the sequence is no permutation of the jobs, which count from 0".into())
        }
        other => other,
    }
}

#[pymethods]
impl Run {
    fn evaluate(&self, sequence: PyReadonlyArray1<'_, i64>) -> PyResult<Cost> {
        let sequence = job_ids(sequence.as_slice()?);
        self.paying(|search| search.evaluate(&sequence).map_err(no_permutation))
    }

    /// The cost of each row.
    fn evaluate_rows<'py>(
        &self,
        python: Python<'py>,
        sequences: PyReadonlyArray2<'py, i64>,
    ) -> PyResult<Bound<'py, PyArray1<Cost>>> {
        let sequences = sequences.as_array();
        let costs = self.paying(|search| {
            let rows = sequences.rows().into_iter().enumerate();
            rows.map(|(index, row)| {
                search.evaluate(&job_ids(row)).map_err(|stop| match no_permutation(stop) {
                    Stop::Fault(cause) => Stop::Fault(format!("row {index}: {cause}")),
                    other => other,
                })
            })
            .collect::<Result<Vec<Cost>, Stop>>()
        })?;
        Ok(costs.into_pyarray(python))
    }

    fn solve<'py>(
        &self,
        python: Python<'py>,
        algorithm: &Algorithm,
        start: Option<Vec<JobId>>,
    ) -> PyResult<Solved<'py>> {
        let solution = self.paying(|search| algorithm.solve_within(search, start.as_deref()))?;
        Ok(solved(python, solution))
    }

    /// Those of the user's times and weights.
    fn decimals(&self) -> PyResult<(u32, u32)> {
        self.with(|context| context.search().decimals())
    }

    /// The instance, to be shown with `decimals`, and its name.
    fn jobs(&self, decimals: (u32, u32)) -> PyResult<(Jobs, String)> {
        let units = Units::with_decimals(decimals.0, decimals.1);
        self.with(|context| {
            let jobs = Jobs::unnamed(context.instance().clone(), units);
            (jobs, context.search().instance_name().into())
        })
    }

    fn number(&self) -> PyResult<u64> {
        self.with(|context| context.search().run_number())
    }

    fn note(&self, remark: &str) -> PyResult<()> {
        self.with(|context| context.search().note(remark))
    }

    fn parent_costs(&self) -> PyResult<Vec<Cost>> {
        self.with(|context| context.parent_costs().into())
    }

    fn population_costs(&self) -> PyResult<Vec<Cost>> {
        self.with(|context| context.population().costs().into())
    }

    fn member(&self, rank: usize) -> PyResult<Option<Vec<JobId>>> {
        self.with(|context| {
            (rank < context.population().costs().len()).then(|| context.population().sequence(rank))
        })
    }

    fn generation(&self) -> PyResult<u64> {
        self.with(|context| context.generation())
    }

    fn budget_used(&self) -> PyResult<f64> {
        self.with(|context| context.budget_used())
    }

    fn record(&self, name: &str, value: f64) -> PyResult<()> {
        self.with(|context| context.record(name, value))
    }

    fn tag(&self, tag: usize) -> PyResult<()> {
        self.with(|context| context.tag(tag))
    }
}
