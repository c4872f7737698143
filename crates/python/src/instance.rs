//! An instance as Python holds it.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use smtwt_core::{Cost, Instance, Job, JobId, Slot};
use smtwt_formats::{Problem, Units};
use smtwt_runner::library::{self, SetupTable};

use crate::invalid;

type Integers<'py> = Bound<'py, PyArray1<i64>>;
/// The fields of a [`SetupTable`], as a pickle holds them.
type Table = (Vec<u32>, Vec<u32>, Vec<Vec<i64>>, Vec<i64>);
/// The release dates, the setups and the families' names.
type Timing = (Option<Vec<i64>>, Option<Table>, Vec<String>);

/// An instance in whole numbers, with the way back to the user's units.
#[pyclass(frozen, module = "smtwt._native")]
pub(crate) struct Jobs {
    pub(crate) instance: Instance,
    pub(crate) units: Units,
    /// Empty if the families have none.
    family_names: Vec<String>,
}

impl Jobs {
    pub(crate) fn unnamed(instance: Instance, units: Units) -> Self {
        Self { instance, units, family_names: Vec::new() }
    }

    pub(crate) fn problem(&self, name: &str) -> Problem {
        Problem::in_units(name, self.instance.clone(), self.units)
            .with_family_names(self.family_names.clone())
    }
}

impl From<Problem> for Jobs {
    fn from(problem: Problem) -> Self {
        let family_names = problem.family_names().into();
        Self { instance: problem.instance, units: problem.units, family_names }
    }
}

#[pymethods]
impl Jobs {
    #[new]
    #[pyo3(signature = (times, weights, due_dates, decimals, tightness, timing = None))]
    fn new(
        times: Vec<i64>,
        weights: Vec<i64>,
        due_dates: Vec<i64>,
        decimals: (u32, u32),
        tightness: f64,
        timing: Option<Timing>,
    ) -> PyResult<Self> {
        let jobs = times
            .into_iter()
            .zip(weights)
            .zip(due_dates)
            .map(|((time, weight), due)| Job::new(time, weight, due));
        let mut instance = Instance::new(jobs.collect()).map_err(invalid)?;
        let (release_dates, setups, family_names) = timing.unwrap_or_default();
        if let Some(dates) = release_dates {
            instance = instance.with_release_dates(dates).map_err(invalid)?;
        }
        if let Some((families, columns, times, initial)) = setups {
            let setups = SetupTable { families, columns, times, initial }.setups();
            instance = setups.and_then(|setups| instance.with_setups(setups)).map_err(invalid)?;
        }
        let instance = instance.with_nominal_tightness(tightness);
        Ok(Self { instance, units: Units::with_decimals(decimals.0, decimals.1), family_names })
    }

    fn columns<'py>(&self, python: Python<'py>) -> [Integers<'py>; 3] {
        let columns: [fn(&Job) -> i64; 3] =
            [|job| job.processing_time, |job| job.weight, |job| job.due_date];
        columns.map(|column| PyArray1::from_iter(python, self.instance.jobs().iter().map(column)))
    }

    fn decimals(&self) -> (u32, u32) {
        self.units.decimals()
    }

    /// The same whole numbers, taken as they are.
    fn scaled(&self) -> Self {
        Self::unnamed(self.instance.clone(), Units::default())
    }

    fn tightness(&self) -> f64 {
        self.instance.tightness()
    }

    fn features(&self) -> String {
        self.instance.features().to_string()
    }

    fn release_dates(&self) -> Option<Vec<i64>> {
        self.instance.release_dates().map(Vec::from)
    }

    fn initial_setups(&self) -> Option<Vec<i64>> {
        self.instance.setups().map(|setups| setups.initial().into())
    }

    fn setup_table(&self) -> Option<Table> {
        let table = SetupTable::of(self.instance.setups()?);
        Some((table.families, table.columns, table.times, table.initial))
    }

    fn family_names(&self) -> Vec<String> {
        self.family_names.clone()
    }

    /// Names play no part, and nor does the tightness that a generator was asked for.
    fn equals(&self, other: &Self) -> bool {
        self.units == other.units
            && self.instance.jobs() == other.instance.jobs()
            && self.instance.release_dates() == other.instance.release_dates()
            && self.instance.setups() == other.instance.setups()
    }

    /// Each job's start, end, cost, setup and idle time. `sequence` must be a permutation.
    fn timeline<'py>(&self, python: Python<'py>, sequence: Vec<JobId>) -> [Integers<'py>; 5] {
        let slots: Vec<Slot> = self.instance.timeline(&sequence).collect();
        let columns: [fn(&Slot) -> i64; 5] =
            [|slot| slot.start, |slot| slot.end, |slot| slot.cost, |slot| slot.setup, Slot::idle];
        columns.map(|column| PyArray1::from_iter(python, slots.iter().map(column)))
    }

    /// `sequence` must be a permutation.
    fn gantt(
        &self,
        name: &str,
        sequence: Vec<JobId>,
        cost: &str,
        job_names: Vec<String>,
    ) -> PyResult<String> {
        let mut problem = self.problem(name);
        if let Some(setups) = self.instance.setups()
            && self.family_names.is_empty()
            && problem.family_name(0).is_some()
        {
            // Python counts from 0.
            let numbers = (0..setups.family_count()).map(|family| family.to_string());
            problem = problem.with_family_names(numbers.collect());
        }
        let job_name = |job: JobId| job_names.get(job as usize).cloned().unwrap_or_default();
        library::gantt(&problem, &sequence, cost, job_name).map_err(invalid)
    }

    fn csv(&self, is_rounded: bool) -> String {
        let mut problem = self.problem("");
        if is_rounded {
            problem = problem.marked_as_rounded();
        }
        smtwt_formats::canonical_csv(&[problem])
    }

    /// The costs of sequences that lie end to end, or the index of the first wrong one.
    fn costs<'py>(
        &self,
        python: Python<'py>,
        sequences: PyReadonlyArray1<'py, i64>,
    ) -> PyResult<(Integers<'py>, Option<usize>)> {
        let (costs, wrong): (Vec<Cost>, _) = self
            .instance
            .costs(sequences.as_slice()?)
            .map_or_else(|wrong| (Vec::new(), Some(wrong)), |costs| (costs, None));
        Ok((costs.into_pyarray(python), wrong))
    }
}
