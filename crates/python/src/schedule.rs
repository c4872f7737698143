//! A schedule that evaluates and makes arrays of moves, on a run's budget.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use smtwt_core::{Cost, Move, Search, Stop};
use smtwt_runner::library::COUNTS_MOVES;

use crate::context::{Run, job_ids, no_permutation};

type Integers<'py> = Bound<'py, PyArray1<i64>>;
type Given<'py> = PyReadonlyArray1<'py, i64>;

/// Moves of one kind, as equally long arrays of their numbers.
#[derive(FromPyObject)]
enum Moves<'py> {
    /// Whether they are swaps or insertions, and their two positions.
    Pairs(bool, Given<'py>, Given<'py>),
    /// Where each block begins, its length, and where it is to begin.
    Blocks(Given<'py>, Given<'py>, Given<'py>),
}

fn out_of_range(index: usize, numbers: &[i64], jobs: usize) -> PyErr {
    PyIndexError::new_err(format!(
        "move {index}, {numbers:?}, does not fit the positions 0 to {}",
        jobs - 1
    ))
}

impl Moves<'_> {
    /// Checks them all against a sequence of so many `jobs`, and then hands each to `visit`.
    #[inline(always)]
    fn for_each(
        &self,
        jobs: usize,
        run: &Run,
        mut visit: impl FnMut(Move, &mut Search<'_>) -> Result<(), Stop>,
    ) -> PyResult<()> {
        let positions = 0..jobs as i64;
        match self {
            Self::Pairs(are_swaps, from, to) => {
                let mut pairs = from.as_slice()?.iter().zip(to.as_slice()?);
                let is_wrong = |(_, (from, to)): &(usize, (&i64, &i64))| {
                    !positions.contains(from) || !positions.contains(to)
                };
                if let Some((index, (&from, &to))) = pairs.clone().enumerate().find(is_wrong) {
                    return Err(out_of_range(index, &[from, to], jobs));
                }
                run.paying(|search| match are_swaps {
                    true => pairs.try_for_each(|(&from, &to)| {
                        visit(Move::Swap(from as usize, to as usize), search)
                    }),
                    false => pairs.try_for_each(|(&from, &to)| {
                        visit(Move::Insert(from as usize, to as usize), search)
                    }),
                })
            }
            Self::Blocks(from, length, to) => {
                let blocks = from.as_slice()?.iter().zip(length.as_slice()?).zip(to.as_slice()?);
                let mut blocks = blocks.map(|((&from, &length), &to)| [from, length, to]);
                let is_wrong = |&(_, [from, length, to]): &(usize, [i64; 3])| {
                    length < 1 || from.min(to) < 0 || from.max(to) > positions.end - length
                };
                if let Some((index, block)) = blocks.clone().enumerate().find(is_wrong) {
                    return Err(out_of_range(index, &block, jobs));
                }
                run.paying(|search| {
                    blocks.try_for_each(|[from, length, to]| {
                        visit(Move::Block(from as usize, length as usize, to as usize), search)
                    })
                })
            }
        }
    }
}

#[pyclass(module = "smtwt._native")]
pub(crate) struct Schedule {
    run: Py<Run>,
    schedule: smtwt_core::Schedule,
}

#[pymethods]
impl Schedule {
    #[new]
    fn new(run: Py<Run>, sequence: Given<'_>) -> PyResult<Self> {
        let sequence = job_ids(sequence.as_slice()?);
        let schedule = run.get().paying(|search| {
            search.note_once(COUNTS_MOVES);
            smtwt_core::Schedule::new(sequence, search).map_err(no_permutation)
        })?;
        Ok(Self { run, schedule })
    }

    fn copy(&self, python: Python<'_>) -> Self {
        Self { run: self.run.clone_ref(python), schedule: self.schedule.clone() }
    }

    fn cost(&self) -> Cost {
        self.schedule.cost()
    }

    fn sequence<'py>(&self, python: Python<'py>) -> Integers<'py> {
        PyArray1::from_iter(python, self.schedule.sequence().iter().map(|&job| job.into()))
    }

    fn completions<'py>(&self, python: Python<'py>) -> Integers<'py> {
        let positions = 0..self.schedule.sequence().len();
        PyArray1::from_iter(python, positions.map(|position| self.schedule.completion(position)))
    }

    /// With `only_better`, a move that is not gets the schedule's own cost.
    fn price<'py>(
        &mut self,
        python: Python<'py>,
        moves: Moves<'py>,
        only_better: bool,
    ) -> PyResult<Integers<'py>> {
        let Self { run, schedule } = self;
        let limit = if only_better { schedule.cost() } else { Cost::MAX };
        let (Moves::Pairs(_, from, _) | Moves::Blocks(from, ..)) = &moves;
        let mut costs = Vec::with_capacity(from.as_slice()?.len());
        moves.for_each(schedule.sequence().len(), run.get(), |step, search| {
            costs.push(schedule.price_below(step, limit, search)?.unwrap_or(limit));
            Ok(())
        })?;
        Ok(costs.into_pyarray(python))
    }

    fn apply(&mut self, moves: Moves<'_>) -> PyResult<()> {
        let Self { run, schedule } = self;
        let jobs = schedule.sequence().len();
        moves.for_each(jobs, run.get(), |step, search| schedule.apply(step, search))
    }
}
