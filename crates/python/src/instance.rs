//! Instances from arrays, files and the generator.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use smtwt_core::{Cost, Instance, Job};
use smtwt_formats::{Decimal, Problem, ReadOptions, Remark, Units};
use smtwt_generator::{Recipe, Share};

use crate::invalid;

type Integers<'py> = Bound<'py, PyArray1<i64>>;
/// A text, and whether it is a warning.
type Remarks = Vec<(String, bool)>;

/// An instance in whole numbers, with the way back to the user's units.
#[pyclass(frozen, module = "smtwt._native")]
pub(crate) struct Jobs {
    pub(crate) instance: Instance,
    pub(crate) units: Units,
}

#[pymethods]
impl Jobs {
    #[new]
    fn new(
        times: Vec<i64>,
        weights: Vec<i64>,
        due_dates: Vec<i64>,
        decimals: (u32, u32),
        tightness: f64,
    ) -> PyResult<Self> {
        let jobs = times
            .into_iter()
            .zip(weights)
            .zip(due_dates)
            .map(|((time, weight), due)| Job::new(time, weight, due));
        let instance =
            Instance::new(jobs.collect()).map_err(invalid)?.with_nominal_tightness(tightness);
        Ok(Self { instance, units: Units::with_decimals(decimals.0, decimals.1) })
    }

    fn columns<'py>(&self, python: Python<'py>) -> [Integers<'py>; 3] {
        let columns: [fn(&Job) -> i64; 3] =
            [|job| job.processing_time, |job| job.weight, |job| job.due_date];
        columns.map(|column| PyArray1::from_iter(python, self.instance.jobs().iter().map(column)))
    }

    fn decimals(&self) -> (u32, u32) {
        self.units.decimals()
    }

    fn tightness(&self) -> f64 {
        self.instance.tightness()
    }

    fn csv(&self, is_rounded: bool) -> String {
        let mut problem = Problem::in_units("", self.instance.clone(), self.units);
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

impl From<Problem> for Jobs {
    fn from(problem: Problem) -> Self {
        Self { instance: problem.instance, units: problem.units }
    }
}

#[derive(FromPyObject)]
pub(crate) enum Column<'py> {
    Whole(PyReadonlyArray1<'py, i64>),
    Single(PyReadonlyArray1<'py, f32>),
    Double(PyReadonlyArray1<'py, f64>),
}

impl Column<'_> {
    /// A float stands for its shortest decimal, as it would in a file.
    fn decimals(&self) -> PyResult<Vec<Decimal>> {
        let parse = |(index, text): (usize, String)| {
            Decimal::parse(&text)
                .ok_or_else(|| invalid(format!("job {index}: {text} is out of range")))
        };
        match self {
            Self::Whole(values) => {
                Ok(values.as_slice()?.iter().map(|&value| Decimal::new(value.into(), 0)).collect())
            }
            Self::Single(values) => values
                .as_slice()?
                .iter()
                .map(|value| format!("{value:e}"))
                .enumerate()
                .map(parse)
                .collect(),
            Self::Double(values) => values
                .as_slice()?
                .iter()
                .map(|value| format!("{value:e}"))
                .enumerate()
                .map(parse)
                .collect(),
        }
    }
}

fn remarks(remarks: Vec<Remark>) -> Remarks {
    remarks.into_iter().map(|remark| (remark.text, remark.is_warning)).collect()
}

/// The jobs, whether they were rounded, and what to say of that.
#[pyfunction]
pub(crate) fn scale(
    times: Column<'_>,
    weights: Column<'_>,
    due_dates: Column<'_>,
) -> PyResult<(Jobs, bool, Remarks)> {
    let jobs: Vec<[Decimal; 3]> = times
        .decimals()?
        .into_iter()
        .zip(weights.decimals()?)
        .zip(due_dates.decimals()?)
        .map(|((time, weight), due)| [time, weight, due])
        .collect();
    let (problem, said) = smtwt_formats::problem_of_values("", &jobs).map_err(invalid)?;
    let is_rounded = problem.is_rounded();
    Ok((problem.into(), is_rounded, remarks(said)))
}

/// An instance's jobs, its name, whether it was rounded, and its jobs' names.
type Read = (Jobs, String, bool, Option<Vec<String>>);

/// `options` are the columns, the layout, the decimal mark and the sheet.
#[pyfunction]
pub(crate) fn read(
    content: &[u8],
    name: &str,
    jobs: Option<usize>,
    options: [Option<String>; 4],
) -> PyResult<(Vec<Read>, Remarks)> {
    fn parsed<T: std::str::FromStr<Err: ToString>>(text: Option<String>) -> PyResult<Option<T>> {
        text.map(|text| text.parse().map_err(invalid)).transpose()
    }
    let ([columns, layout, decimal, sheet], mut options) = (options, ReadOptions::default());
    (options.columns, options.layout, options.decimal) =
        (parsed(columns)?, parsed(layout)?, parsed(decimal)?);
    (options.jobs, options.sheet) = (jobs, sheet);
    let reading = std::panic::catch_unwind(|| smtwt_formats::read(content, name, &options))
        .map_err(|_| invalid("the file is damaged"))?
        .map_err(invalid)?;
    let read = |problem: Problem| {
        let names = problem.has_job_names().then(|| {
            (0..problem.instance.job_count() as u32).map(|job| problem.job_name(job)).collect()
        });
        let (name, is_rounded) = (problem.name.clone(), problem.is_rounded());
        (problem.into(), name, is_rounded, names)
    };
    Ok((reading.problems.into_iter().map(read).collect(), remarks(reading.remarks)))
}

/// `cell` is RDD and TF, and `draws` are the due dates' mode and the ranges of times and weights.
#[pyfunction]
pub(crate) fn generate(
    jobs: usize,
    cell: (f64, f64),
    seed: u64,
    replicate: u32,
    draws: [String; 3],
) -> PyResult<(Jobs, String)> {
    let share = |value| Share::new(value).map_err(invalid);
    let recipe = Recipe::new(jobs, share(cell.0)?, share(cell.1)?).map_err(invalid)?;
    let mut recipe = recipe
        .with_values(draws[1].parse().map_err(invalid)?, draws[2].parse().map_err(invalid)?)
        .map_err(invalid)?;
    (recipe.replicate, recipe.due_dates) = (replicate, draws[0].parse().map_err(invalid)?);
    Ok((Jobs { instance: recipe.generate(seed), units: Units::default() }, recipe.name()))
}

/// `bars` are each a name, a start, an end and a due date.
#[pyfunction]
pub(crate) fn gantt(title: &str, bars: Vec<(String, f64, f64, f64)>) -> PyResult<String> {
    let bars: Vec<_> = bars
        .into_iter()
        .map(|(name, start, end, due)| smtwt_report::Bar::new(name, start..end, due))
        .collect();
    smtwt_report::gantt(title, &bars).map_err(invalid)
}
