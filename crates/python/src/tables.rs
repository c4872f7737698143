//! A result file as typed columns. Python's polars reads CSV on a pool of threads, and would wait
//! for them for ever in a forked child.

use csv::{Reader, StringRecord};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::{IntoPyObjectExt, types::PyList};
use smtwt_formats::unguarded;

use crate::invalid;

/// An empty field is `None`.
enum Column {
    /// No field so far has had a value; this counts them.
    Empty(usize),
    Flags(Vec<Option<bool>>),
    Wholes(Vec<Option<i64>>),
    Reals(Vec<Option<f64>>),
    /// Their values are collected in a second pass, since the first may have seen numbers.
    Texts,
}

fn push_parsed<T: std::str::FromStr>(values: &mut Vec<Option<T>>, field: &str) -> bool {
    if field.is_empty() {
        values.push(None);
        return true;
    }
    field.parse().map(|value| values.push(Some(value))).is_ok()
}

impl Column {
    /// Widens the column's type as far as `field` needs.
    fn push(&mut self, field: &str) {
        let fits = match self {
            Self::Empty(count) if field.is_empty() => {
                *count += 1;
                true
            }
            Self::Empty(_) => false,
            Self::Flags(values) => push_parsed(values, field),
            Self::Wholes(values) => push_parsed(values, field),
            Self::Reals(values) => push_parsed(values, field),
            Self::Texts => true,
        };
        if fits {
            return;
        }
        *self = match self {
            Self::Empty(count) if field.parse::<bool>().is_ok() => Self::Flags(vec![None; *count]),
            Self::Empty(count) => Self::Wholes(vec![None; *count]),
            Self::Wholes(values) => {
                Self::Reals(values.iter().map(|value| value.map(|whole| whole as f64)).collect())
            }
            _ => Self::Texts,
        };
        self.push(field);
    }
}

/// An array where no value is missing, since polars takes that much faster than a list.
fn numbers<'py, T>(python: Python<'py>, values: Vec<Option<T>>) -> PyResult<Bound<'py, PyAny>>
where
    T: Copy + numpy::Element + IntoPyObject<'py>,
{
    match values.iter().copied().collect::<Option<Vec<T>>>() {
        Some(complete) => Ok(complete.into_pyarray(python).into_any()),
        None => values.into_bound_py_any(python),
    }
}

fn for_each_row(
    content: &[u8],
    mut visit: impl FnMut(&StringRecord) -> PyResult<()>,
) -> PyResult<()> {
    let mut reader = Reader::from_reader(content);
    let mut row = StringRecord::new();
    while reader.read_record(&mut row).map_err(invalid)? {
        visit(&row)?;
    }
    Ok(())
}

/// Each column's heading, the name of its polars type, and its values. The columns headed by one of
/// `text_headings` stay text, whatever they hold.
#[pyfunction]
pub(crate) fn table<'py>(
    python: Python<'py>,
    content: &[u8],
    text_headings: Vec<String>,
) -> PyResult<Vec<(String, &'static str, Bound<'py, PyAny>)>> {
    let headings: Vec<String> =
        Reader::from_reader(content).headers().map_err(invalid)?.iter().map(String::from).collect();
    let start =
        |heading| if text_headings.contains(heading) { Column::Texts } else { Column::Empty(0) };
    let mut columns: Vec<Column> = headings.iter().map(start).collect();
    for_each_row(content, |row| {
        columns.iter_mut().zip(row).for_each(|(column, field)| column.push(field));
        Ok(())
    })?;

    let texts: Vec<_> = columns.iter().map(|_| PyList::empty(python)).collect();
    for_each_row(content, |row| {
        for ((column, list), field) in columns.iter().zip(&texts).zip(row) {
            if matches!(column, Column::Empty(_) | Column::Texts) {
                list.append((!field.is_empty()).then(|| unguarded(field)))?;
            }
        }
        Ok(())
    })?;

    let typed = |((heading, column), texts): ((String, Column), Bound<'py, PyList>)| {
        Ok(match column {
            Column::Flags(values) => (heading, "Boolean", values.into_bound_py_any(python)?),
            Column::Wholes(values) => (heading, "Int64", numbers(python, values)?),
            Column::Reals(values) => (heading, "Float64", numbers(python, values)?),
            Column::Empty(_) | Column::Texts => (heading, "String", texts.into_any()),
        })
    };
    headings.into_iter().zip(columns).zip(texts).map(typed).collect()
}
