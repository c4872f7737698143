//! Runs that were made elsewhere: a table of instances with costs, sequences or both.

mod columns;
mod times;

use super::Precision;
use crate::cells::{Cell, Notation, Row, Source, is_number};
use crate::error::{Result, listed, refuse};
use crate::reader::Reader;
use crate::table::{Heading, Records};
use crate::write::unguarded;
use crate::{Decimal, ReadOptions, Remark};
use columns::{Columns, Field, field};
use times::TimeUnit;

/// What a table of runs holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RecordedRuns {
    /// At least one, in the file's order.
    pub rows: Vec<RecordedRun>,
    /// What the user should know about how it was read.
    pub remarks: Vec<Remark>,
}

/// One row. It has a cost, a sequence or both.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RecordedRun {
    /// The instance's name or number.
    pub instance: String,
    /// The instance's number of jobs.
    pub jobs: Option<usize>,
    /// The sheet that it stands on, if there are several.
    pub sheet: Option<String>,
    /// Which algorithm made it, in a table of several.
    pub algorithm: Option<String>,
    /// Its number among the instance's runs.
    pub run: Option<u64>,
    /// In the units of the instance's file.
    pub cost: Option<Decimal>,
    /// The digits that the cost was printed with.
    pub precision: Option<Precision>,
    /// For [`read_schedule`](crate::read_schedule).
    pub sequence: Option<String>,
    /// Its time.
    pub seconds: Option<f64>,
    /// The heading and the text of its cell in each column that is not read.
    pub others: Vec<(String, String)>,
    /// Its line or cell.
    pub place: String,
}

impl RecordedRuns {
    /// `column` is the heading of the costs. Of `options`, the decimal mark and the sheet apply.
    pub fn read(bytes: &[u8], column: Option<&str>, options: &ReadOptions) -> Result<Self> {
        let mut reader = Reader::new(options);
        let source = Source::open(bytes, &mut reader)?;
        let vocabulary = |heading: &str| match field(heading, column) {
            Some((Field::Instance, _)) => Heading::EssentialName(0),
            Some((Field::Cost | Field::Sequence, _)) => Heading::Essential(1),
            Some(_) => Heading::Known,
            None => Heading::Unknown,
        };
        let is_value = |cell: &Cell<'_>| is_number(cell) || cell.is_list_of_numbers();
        let mut rows = Vec::new();
        for mut table in Records::all_in(&source, &vocabulary, &is_value, &mut reader)? {
            rows.extend(read_table(&mut table, column, &mut reader)?);
        }
        if rows.is_empty() {
            refuse!("there are no runs in it");
        }
        Ok(Self { rows, remarks: reader.remarks })
    }
}

fn read_table(
    table: &mut Records<'_>,
    chosen: Option<&str>,
    reader: &mut Reader<'_>,
) -> Result<Vec<RecordedRun>> {
    let columns = Columns::of(table, chosen)?;
    let unused = columns.unused(table);
    let time_unit = take_time_unit(table, &columns);
    let table = &*table;

    let cells = |column: Option<usize>| column.into_iter().flat_map(|column| table.column(column));
    let (times, own_units): (Vec<Cell<'_>>, Vec<_>) =
        cells(columns.times).map(times::split_unit).unzip();
    let notation = Notation::of(cells(columns.costs).chain(&times), &table.grid, reader);
    let has_own_units = own_units.iter().any(Option::is_some);
    let unit_name = if has_own_units { "the units that they state" } else { time_unit.name };
    reader.note(describe_columns(table, &columns, unit_name));

    let run = |row: &Row<'_>| {
        let place = table.place(row, columns.instances);
        let cell = |column: Option<usize>| {
            column.map(|column| row.cell(column)).filter(|cell| !cell.is_blank())
        };
        let number = |column, what: &str| {
            let Some(cell) = cell(column) else { return Ok(None) };
            let number = notation.parse(cell, what).map_err(|error| error.within(&place))?;
            if number.approximate() < 0.0 {
                refuse!("{place}: the {what} {number} is negative");
            }
            Ok(Some(number))
        };
        let time = cell(columns.times).filter(|cell| !times::is_missing(cell));
        let seconds = time.map(|cell| times::seconds(cell, time_unit, notation));
        let seconds = seconds.transpose().map_err(|error| error.within(&place))?;
        if let Some(negative @ ..0.0) = seconds {
            refuse!("{place}: the time {negative} is negative");
        }
        let other = |&column: &usize| {
            (table.heading(column).into(), unguarded(&row.cell(column).text).into())
        };
        let run = RecordedRun {
            instance: unguarded(&row.cell(columns.instances).text).into(),
            jobs: number(columns.sizes, "size")?.and_then(|size| size.count()?.try_into().ok()),
            sheet: table.sheet.map(String::from),
            algorithm: cell(columns.algorithms).map(|cell| unguarded(&cell.text).into()),
            run: number(columns.runs, "run")?.and_then(|run| run.count()?.try_into().ok()),
            cost: number(columns.costs, "cost")?,
            precision: None,
            sequence: cell(columns.sequences).map(|cell| cell.text.to_string()),
            seconds,
            others: unused.iter().map(other).collect(),
            place: place.clone(),
        };
        if run.cost.is_none() && run.sequence.is_none() {
            refuse!("{place}: it has neither a cost nor a sequence");
        }
        Ok(run)
    };
    let mut runs: Vec<RecordedRun> = table.grid.rows.iter().map(run).collect::<Result<_>>()?;

    let printed: Vec<_> =
        cells(columns.costs).zip(runs.iter().filter_map(|run| run.cost)).collect();
    let with_costs = runs.iter_mut().filter(|run| run.cost.is_some());
    for (run, precision) in with_costs.zip(Precision::of_column(&printed)) {
        run.cost = run.cost.map(Decimal::denoised);
        run.precision = Some(precision);
    }
    Ok(runs)
}

/// The unit stands in the heading, or in a row of units under the header, which is no run.
fn take_time_unit(table: &mut Records<'_>, columns: &Columns) -> TimeUnit {
    let Some(column) = columns.times else { return TimeUnit::SECOND };
    let first = table.grid.rows.first().filter(|row| !row.cells.iter().any(is_number));
    let below = first.and_then(|row| {
        TimeUnit::of_word(row.cell(column).text.trim_matches(['(', ')', '[', ']']))
    });
    if below.is_some() {
        table.grid.rows.remove(0);
    }
    below.or(TimeUnit::of(table.heading(column))).unwrap_or(TimeUnit::SECOND)
}

/// Says what became of each column.
fn describe_columns(table: &Records<'_>, columns: &Columns, time_unit: &str) -> String {
    let source = |(what, column)| format!("the {what} from {}", table.column_name(column));
    let used: Vec<String> = columns.used().map(source).collect();
    let times = match columns.times {
        Some(_) => format!(", in {time_unit}"),
        None => "; it gives no run times".into(),
    };
    let ignored = match &columns.unused(table)[..] {
        [] => String::new(),
        unused => {
            format!("; ignored {}", listed(unused.iter().map(|&column| table.heading(column))))
        }
    };
    format!("took {}{times}{ignored}", used.join(", "))
}
