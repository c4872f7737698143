//! Python functions as operators and solvers.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::Arc;

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use smtwt_core::operators::{
    Context, Crossover, Initialisation, LocalSearch, Members, Mutation, Offspring, Replacement,
    Selection,
};
use smtwt_core::{Budget, Cost, Features, JobId, Rng, Search, Solver, Stop};

use crate::context::Run;
use crate::settings::Given;

const DEFAULT_EVALUATIONS: u64 = 100_000;
const NANOSECONDS_OF_A_RULES_CALL: f64 = 20_000.0;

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
    /// The parents that a selection has chosen for this generation, the next one first.
    picks: VecDeque<usize>,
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
        Self { recipe, loaded: None, lessons: Vec::new(), picks: VecDeque::new() }
    }

    /// Calls an operator, which fills `outputs` with sequences.
    fn call(
        &mut self,
        inputs: &[&[JobId]],
        outputs: &mut [&mut [JobId]],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop> {
        self.call_and_read(inputs, context, |index, made| {
            let output = &mut outputs[index];
            if made.len() != output.len() {
                let cause = format!("it returned {} jobs, not {}", made.len(), output.len());
                return Err(crate::invalid(cause));
            }
            for (place, &job) in output.iter_mut().zip(made) {
                *place = job.try_into().unwrap_or(JobId::MAX);
            }
            Ok(())
        })
    }

    /// Calls an operator that returns indices of the context's population.
    fn choose(
        &mut self,
        inputs: &[&[JobId]],
        context: &mut Context<'_, '_>,
    ) -> Result<Vec<usize>, Stop> {
        let mut chosen = Vec::new();
        self.call_and_read(inputs, context, |_, made| {
            chosen.extend(made.iter().map(|&index| index as usize));
            Ok(())
        })?;
        Ok(chosen)
    }

    fn call_and_read(
        &mut self,
        inputs: &[&[JobId]],
        context: &mut Context<'_, '_>,
        read: impl FnMut(usize, &[i64]) -> PyResult<()>,
    ) -> Result<(), Stop> {
        if was_interrupted() {
            return Err(Stop::Budget);
        }
        Python::attach(|python| {
            self.call_in(python, inputs, context, read).map_err(|error| stop(python, &error))
        })?;
        // A call takes long enough for the clock to be read after each.
        context.search().spend(0, 1 << 20)
    }

    /// `read` gets each array that the function has made, with its index.
    fn call_in(
        &mut self,
        python: Python<'_>,
        inputs: &[&[JobId]],
        context: &mut Context<'_, '_>,
        mut read: impl FnMut(usize, &[i64]) -> PyResult<()>,
    ) -> PyResult<()> {
        let (call, run) = match &mut self.loaded {
            Some(loaded) => loaded,
            empty => {
                let Recipe { kind, pickled, settings, .. } = &*self.recipe;
                let run = Py::new(python, Run::new())?;
                let arguments = (kind, &pickled[..], settings.clone(), &run, context.rng().bits());
                let call = python.import("smtwt._context")?.call_method1("Call", arguments)?;
                empty.insert((call.unbind(), run))
            }
        };
        let arrays: Vec<_> = inputs
            .iter()
            .map(|jobs| PyArray1::from_iter(python, jobs.iter().map(|&job| i64::from(job))))
            .collect();
        let lessons = std::mem::take(&mut self.lessons);
        context.search().save_checkpoint();
        let made = run.get().lend(context, || call.call1(python, (arrays, lessons)))?;
        for (index, made) in made.bind(python).try_iter()?.enumerate() {
            let made: PyReadonlyArray1<'_, i64> = made?.extract()?;
            read(index, made.as_slice()?)?;
        }
        Ok(())
    }

    fn is_rule(&self) -> bool {
        self.recipe.kind == "rule"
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

impl Selection for Operator {
    fn prepare_with(&mut self, context: &mut Context<'_, '_>) -> Result<(), Stop> {
        self.picks = self.choose(&[], context)?.into();
        Ok(())
    }

    /// The list begins again if the GA needs more parents than it holds.
    fn pick(&mut self, _: &[Cost], _: &mut Rng) -> usize {
        let next = self.picks.pop_front().expect("a selection is prepared with at least one pick");
        self.picks.push_back(next);
        next
    }
}

impl Replacement for Operator {
    fn survivors(
        &mut self,
        candidates: Members<'_>,
        size: usize,
        context: &mut Context<'_, '_>,
    ) -> Result<Vec<usize>, Stop> {
        let mut context = Context::new(context.search(), &[]).among(candidates);
        self.choose(&[&[size as JobId]], &mut context)
    }
}

impl Initialisation for Operator {
    fn initialise(
        &mut self,
        sequence: &mut [JobId],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop> {
        self.call(&[], &mut [sequence], context)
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

    fn is_stochastic(&self) -> bool {
        !self.is_rule()
    }

    fn default_budget(&self, _: usize) -> Budget {
        let mut budget = Budget::default();
        if !self.is_rule() {
            budget.evaluations = Some(DEFAULT_EVALUATIONS);
        }
        budget
    }

    fn expected_work(&self, jobs: usize, budget: &Budget) -> f64 {
        if self.is_rule() {
            NANOSECONDS_OF_A_RULES_CALL * jobs as f64
        } else {
            3.0 * jobs as f64 * budget.evaluations.map_or(f64::INFINITY, |most| most as f64)
        }
    }

    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let mut context = Context::new(search, &[]);
        Python::attach(|python| {
            let outcome = self.clone().call_in(python, &[], &mut context, |_, _| Ok(()));
            outcome.map_err(|error| stop(python, &error))
        })
    }
}
