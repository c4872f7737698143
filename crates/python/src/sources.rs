//! Instances from arrays, files and the generator.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use smtwt_formats::{Decimal, Problem, ReadOptions, Remark, SetupSource, TimingValues, Units};
use smtwt_generator::{Recipe, Share, Spread};

use crate::instance::Jobs;
use crate::invalid;

/// A text, and whether it is a warning.
type Remarks = Vec<(String, bool)>;

#[derive(FromPyObject)]
pub(crate) enum Column<'py> {
    Whole(PyReadonlyArray1<'py, i64>),
    Single(PyReadonlyArray1<'py, f32>),
    Double(PyReadonlyArray1<'py, f64>),
}

impl Column<'_> {
    /// A float stands for its shortest decimal, as it would in a file.
    fn decimals(&self, place: impl Fn(usize) -> String) -> PyResult<Vec<Decimal>> {
        let parse = |(index, text): (usize, String)| {
            Decimal::parse(&text)
                .ok_or_else(|| invalid(format!("{}: {text} is out of range", place(index))))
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

    fn by_job(&self) -> PyResult<Vec<Decimal>> {
        self.decimals(|job| format!("job {job}"))
    }
}

/// `smtwt._setups.Timing`.
#[derive(FromPyObject)]
pub(crate) struct Timing<'py> {
    release_dates: Option<Column<'py>>,
    setup_times: Option<Vec<Column<'py>>>,
    families: Option<Vec<u32>>,
    family_names: Option<Vec<String>>,
    initial_setups: Option<Column<'py>>,
}

impl Timing<'_> {
    fn values(self) -> PyResult<TimingValues> {
        let row = |(from, row): (usize, &Column<'_>)| {
            row.decimals(|to| format!("setup_times[{from}][{to}]"))
        };
        let mut values = TimingValues::default();
        values.release_dates = self.release_dates.as_ref().map(Column::by_job).transpose()?;
        values.initial_setups = self.initial_setups.as_ref().map(Column::by_job).transpose()?;
        if let Some(rows) = &self.setup_times {
            values.setup_times = Some(rows.iter().enumerate().map(row).collect::<PyResult<_>>()?);
        }
        values.families = self.families;
        values.family_names = self.family_names;
        Ok(values)
    }
}

fn parsed<T: std::str::FromStr<Err: ToString>>(text: Option<String>) -> PyResult<Option<T>> {
    text.map(|text| text.parse().map_err(invalid)).transpose()
}

fn remarks(remarks: Vec<Remark>) -> Remarks {
    remarks.into_iter().map(|remark| (remark.text, remark.is_warning)).collect()
}

/// The jobs, whether they were rounded, and what to say of that.
#[pyfunction]
pub(crate) fn scale(
    columns: [Column<'_>; 3],
    timing: Option<Timing<'_>>,
) -> PyResult<(Jobs, bool, Remarks)> {
    let [times, weights, due_dates] = columns;
    let timing = timing.map(Timing::values).transpose()?.unwrap_or_default();
    let jobs: Vec<[Decimal; 3]> = times
        .by_job()?
        .into_iter()
        .zip(weights.by_job()?)
        .zip(due_dates.by_job()?)
        .map(|((time, weight), due)| [time, weight, due])
        .collect();
    let (problem, said) =
        smtwt_formats::problem_with_timing("", &jobs, &timing).map_err(invalid)?;
    let is_rounded = problem.is_rounded();
    Ok((problem.into(), is_rounded, remarks(said)))
}

/// An instance's jobs, its name, whether it was rounded, and its jobs' names.
type Read = (Jobs, String, bool, Option<Vec<String>>);

/// `options` are the columns, the layout, the decimal mark and the sheet. `setups` is a file's name
/// and content, or a sheet's name.
#[pyfunction]
#[pyo3(signature = (content, name, jobs, options, setups=None))]
pub(crate) fn read(
    content: &[u8],
    name: &str,
    jobs: Option<usize>,
    options: [Option<String>; 4],
    setups: Option<(String, Option<Vec<u8>>)>,
) -> PyResult<(Vec<Read>, Remarks)> {
    let [columns, layout, decimal, sheet] = options;
    let mut options = ReadOptions::default();
    options.columns = parsed(columns)?;
    options.layout = parsed(layout)?;
    options.decimal = parsed(decimal)?;
    options.jobs = jobs;
    options.sheet = sheet;
    options.setups = setups.map(|(name, content)| match content {
        Some(bytes) => SetupSource::File { name, bytes },
        None => SetupSource::Sheet(name),
    });
    let reading = std::panic::catch_unwind(|| smtwt_formats::read(content, name, &options))
        .map_err(|_| invalid("the file is damaged"))?
        .map_err(invalid)?;
    let read = |problem: Problem| {
        let names = problem.has_job_names().then(|| {
            (0..problem.instance.job_count() as u32).map(|job| problem.job_name(job)).collect()
        });
        let name = problem.name.clone();
        let is_rounded = problem.is_rounded();
        (problem.into(), name, is_rounded, names)
    };
    Ok((reading.problems.into_iter().map(read).collect(), remarks(reading.remarks)))
}

/// `cell` is RDD and TF, and `draws` are the due dates' mode and the ranges of times and weights.
/// `timing` is the range of setups, the number of families and the spread of release dates.
#[pyfunction]
pub(crate) fn generate(
    jobs: usize,
    cell: (f64, f64),
    seed: u64,
    replicate: u32,
    draws: [String; 3],
    timing: (Option<String>, Option<u32>, Option<f64>),
) -> PyResult<(Jobs, String)> {
    let share = |value| Share::new(value).map_err(invalid);
    let recipe = Recipe::new(jobs, share(cell.0)?, share(cell.1)?).map_err(invalid)?;
    let (setup_times, families, spread) = timing;
    let spread = spread.map(Spread::new).transpose().map_err(invalid)?;
    let mut recipe = recipe
        .with_values(draws[1].parse().map_err(invalid)?, draws[2].parse().map_err(invalid)?)
        .map_err(invalid)?
        .with_timing(parsed(setup_times)?, families, spread)
        .map_err(invalid)?;
    recipe.replicate = replicate;
    recipe.due_dates = draws[0].parse().map_err(invalid)?;
    Ok((Jobs::unnamed(recipe.generate(seed), Units::default()), recipe.name()))
}

/// Instances, each with its name and whether it was rounded, for an experiment's key `data`.
#[pyfunction]
pub(crate) fn as_data(instances: Vec<(Py<Jobs>, String, bool)>) -> Vec<u8> {
    let problem = |(jobs, name, is_rounded): &(Py<Jobs>, String, bool)| {
        let problem = jobs.get().problem(name);
        if *is_rounded { problem.marked_as_rounded() } else { problem }
    };
    smtwt_runner::library::problems_as_data(&instances.iter().map(problem).collect::<Vec<_>>())
}

/// The argument of `Instance` that an array's name means, if any.
#[pyfunction]
pub(crate) fn key_of_heading(heading: &str) -> PyResult<Option<&'static str>> {
    smtwt_formats::key_of_heading(heading)
        .map_err(|data| invalid(format!("`{heading}` seems to hold {data}, which cannot be read")))
}
