//! Python functions as operators and solvers.

use std::cell::Cell;
use std::sync::Arc;

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use smtwt_core::operators::{Context, Crossover, LocalSearch, Mutation, Offspring};
use smtwt_core::{Cost, Features, JobId, Search, Solver, Stop};

use crate::context::Run;
use crate::settings::Given;

thread_local! {
    /// Whether Ctrl-C came while this thread was in a user's function.
    static INTERRUPTED: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn was_interrupted() -> bool {
    INTERRUPTED.get()
}

pub(crate) fn take_interruption() -> bool {
    INTERRUPTED.take()
}

pub(crate) struct Recipe {
    pub(crate) kind: String,
    pub(crate) name: String,
    pub(crate) pickled: Vec<u8>,
    pub(crate) parents: usize,
    pub(crate) handles: Features,
    pub(crate) settings: Given,
}

impl Recipe {
    fn advice(&self, needed: Features) -> String {
        let Self { kind, name, .. } = self;
        format!(
            "if it takes account of them, say so in its decorator: @smtwt.{kind}({name:?}, handles=\"{needed}\")"
        )
    }
}

/// Each clone unpickles the function anew, so no run sees what another left in it.
pub(crate) struct Operator {
    recipe: Arc<Recipe>,
    /// The `smtwt._context.Call` and the run that it sees, from the first call on.
    loaded: Option<(Py<PyAny>, Py<Run>)>,
    /// Told at the next call, where an exception can fail the run.
    lessons: Vec<(Cost, Cost, bool, usize)>,
}

impl Clone for Operator {
    fn clone(&self) -> Self {
        Self::new(self.recipe.clone())
    }
}

fn stop(python: Python<'_>, error: &PyErr) -> Stop {
    let is_interrupted = error.is_instance_of::<PyKeyboardInterrupt>(python);
    if is_interrupted || error.is_instance_of::<crate::Stop>(python) {
        INTERRUPTED.set(INTERRUPTED.get() | is_interrupted);
        return Stop::Budget;
    }
    let described = python.import("smtwt._context").and_then(|module| {
        module.call_method1("describe", (error.value(python), error.traceback(python)))?.extract()
    });
    Stop::Fault(described.unwrap_or_else(|_| error.to_string()))
}

impl Operator {
    pub(crate) fn new(recipe: Arc<Recipe>) -> Self {
        Self { recipe, loaded: None, lessons: Vec::new() }
    }

    fn call(
        &mut self,
        inputs: &[&[JobId]],
        outputs: &mut [&mut [JobId]],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop> {
        if was_interrupted() {
            return Err(Stop::Budget);
        }
        Python::attach(|python| {
            self.call_in(python, inputs, outputs, context).map_err(|error| stop(python, &error))
        })?;
        // A call takes long enough for the clock to be read after each.
        context.search().spend(0, 1 << 20)
    }

    fn call_in(
        &mut self,
        python: Python<'_>,
        inputs: &[&[JobId]],
        outputs: &mut [&mut [JobId]],
        context: &mut Context<'_, '_>,
    ) -> PyResult<()> {
        let (call, run) = match &mut self.loaded {
            Some(loaded) => loaded,
            empty => {
                let (Recipe { kind, pickled, settings, .. }, run) =
                    (&*self.recipe, Py::new(python, Run::new())?);
                let arguments = (kind, &pickled[..], settings.clone(), &run, context.rng().bits());
                empty.insert((
                    python.import("smtwt._context")?.call_method1("Call", arguments)?.unbind(),
                    run,
                ))
            }
        };
        let arrays: Vec<_> = inputs
            .iter()
            .map(|jobs| PyArray1::from_iter(python, jobs.iter().map(|&job| i64::from(job))))
            .collect();
        let lessons = std::mem::take(&mut self.lessons);
        context.search().save_checkpoint();
        let made = run.get().lend(context, || call.call1(python, (arrays, lessons)))?;
        for (output, made) in outputs.iter_mut().zip(made.bind(python).try_iter()?) {
            let made: PyReadonlyArray1<'_, i64> = made?.extract()?;
            if made.as_slice()?.len() != output.len() {
                return Err(crate::invalid(format!(
                    "it returned {} jobs, not {}",
                    made.as_slice()?.len(),
                    output.len()
                )));
            }
            output
                .iter_mut()
                .zip(made.as_slice()?)
                .for_each(|(place, &job)| *place = job.try_into().unwrap_or(JobId::MAX));
        }
        Ok(())
    }

    fn note(&mut self, child: &Offspring) {
        self.lessons.push((child.cost, child.parent_cost, child.survived, child.tag));
    }
}

impl Crossover for Operator {
    fn cross_with(
        &mut self,
        parents: &[&[JobId]],
        mut children: [&mut [JobId]; 2],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop> {
        self.call(parents, &mut children, context)
    }

    fn parent_count(&self) -> usize {
        self.recipe.parents
    }

    fn learn(&mut self, child: &Offspring) {
        self.note(child);
    }
}

impl Mutation for Operator {
    fn mutate_with(
        &mut self,
        sequence: &mut [JobId],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop> {
        self.call(&[&Vec::from(&*sequence)], &mut [sequence], context)
    }

    fn learn(&mut self, mutant: &Offspring) {
        self.note(mutant);
    }
}

impl LocalSearch for Operator {
    fn improve(
        &mut self,
        sequence: &mut [JobId],
        cost: Cost,
        search: &mut Search<'_>,
    ) -> Result<Cost, Stop> {
        self.mutate_with(sequence, &mut Context::new(search, &[cost]))?;
        search.evaluate(sequence)
    }

    fn handles(&self) -> Features {
        self.recipe.handles
    }

    fn advice(&self, needed: Features) -> String {
        self.recipe.advice(needed)
    }
}

impl Solver for Operator {
    fn handles(&self) -> Features {
        self.recipe.handles
    }

    fn advice(&self, needed: Features) -> String {
        self.recipe.advice(needed)
    }

    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let (mut operator, mut context) = (self.clone(), Context::new(search, &[]));
        Python::attach(|python| {
            operator
                .call_in(python, &[], &mut [], &mut context)
                .map_err(|error| stop(python, &error))
        })
    }
}
