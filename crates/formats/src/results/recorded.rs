//! Runs that were made elsewhere: a table of instances with costs, sequences or both.

use super::known_costs::{Content, content};
use crate::cells::{Cell, Notation, Row, Source, is_number};
use crate::error::{Result, listed, quoted, refuse};
use crate::reader::Reader;
use crate::table::{Heading, Records};
use crate::words::{Concept, Terms, unit};
use crate::write::unguarded;
use crate::{Decimal, ReadOptions, Remark};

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
    /// For [`read_schedule`](crate::read_schedule).
    pub sequence: Option<String>,
    /// Its time.
    pub seconds: Option<f64>,
    /// Its line or cell.
    pub place: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Field {
    Instance,
    Jobs,
    Algorithm,
    Run,
    Cost,
    Sequence,
    Seconds,
}

/// What a column holds, and how surely: of several for one field, the highest wins.
fn field(heading: &str, chosen: Option<&str>) -> Option<(Field, u8)> {
    let (terms, content) = (Terms::of(heading).0, content(heading, chosen));
    let has = |words: &[&str]| terms.0.iter().any(|term| words.contains(&&*term.text));
    Some(match content {
        Content::Chosen => (Field::Cost, 3),
        _ if has(&["sequence", "seq", "schedule", "permutation", "order"]) => (Field::Sequence, 0),
        _ if has(&["algorithm", "method", "solver"]) => (Field::Algorithm, 0),
        _ if terms.0.len() == 1
            && has(&["seconds", "time", "runtime", "cpu", "elapsed", "secs"]) =>
        {
            (Field::Seconds, 1)
        }
        _ if (terms.has(Concept::Time) || has(&["runtime"])) && !terms.has(Concept::Best) => {
            (Field::Seconds, 0)
        }
        _ if has(&["run", "trial", "repetition", "rep"]) => (Field::Run, 0),
        Content::Instance => (Field::Instance, 1),
        Content::Number => (Field::Instance, 0),
        Content::Size => (Field::Jobs, 0),
        // Beside a run's own cost, these are what it was measured against.
        Content::Objective if !terms.has(Concept::Reference) => (Field::Cost, 2),
        Content::Best => (Field::Cost, 1),
        _ => return None,
    })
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
        for table in Records::all_in(&source, &vocabulary, &is_value, &mut reader)? {
            rows.extend(read_table(&table, column, &mut reader)?);
        }
        if rows.is_empty() {
            refuse!("there are no runs in it");
        }
        Ok(Self { rows, remarks: reader.remarks })
    }
}

fn read_table(
    table: &Records<'_>,
    chosen: Option<&str>,
    reader: &mut Reader<'_>,
) -> Result<Vec<RecordedRun>> {
    let all = || listed(table.headings.iter().map(String::as_str));
    let find = |wanted: Field| {
        let rank = |column: usize| {
            field(table.heading(column), chosen)
                .filter(|found| found.0 == wanted)
                .map(|found| found.1)
        };
        let best = (0..table.width()).filter_map(rank).max();
        match (0..table.width())
            .filter(|&column| best.is_some() && rank(column) == best)
            .collect::<Vec<_>>()[..]
        {
            [first, second, ..] if wanted == Field::Cost => {
                refuse!(
                    Needs(Columns),
                    "{} and {} could each be the costs; name the column",
                    table.column_name(first),
                    table.column_name(second)
                )
            }
            ref columns => Ok(columns.first().copied()),
        }
    };
    let (costs, sequences, times) =
        (find(Field::Cost)?, find(Field::Sequence)?, find(Field::Seconds)?);
    if let Some(chosen) = chosen.filter(|chosen| {
        table.headings.iter().all(|heading| heading.to_lowercase() != chosen.to_lowercase())
    }) {
        refuse!(Needs(Columns), "no column is headed {}; there are {}", quoted(chosen), all());
    }
    let Some(instances) = find(Field::Instance)?.filter(|_| costs.or(sequences).is_some()) else {
        match table.headings.is_empty() {
            true => refuse!("it needs a header: instance, then cost or sequence or both"),
            false => refuse!(
                Needs(Columns),
                "it needs the columns instance, and cost or sequence, and has {}; if one holds the costs, name it",
                all()
            ),
        }
    };
    costs.inspect(|&column| {
        reader.note(format!("took the costs from {}", table.column_name(column)))
    });
    let per_unit = match times.and_then(|column| unit(table.heading(column))) {
        Some("milliseconds") => 1e-3,
        Some("minutes") => 60.0,
        Some("hours") => 3600.0,
        _ => 1.0,
    };
    let notation = Notation::of(
        [costs, times].into_iter().flatten().flat_map(|column| table.column(column)),
        &table.grid,
        reader,
    );
    let [sizes, algorithms, runs] =
        [find(Field::Jobs)?, find(Field::Algorithm)?, find(Field::Run)?];
    let run = |row: &Row<'_>| {
        let place = table.place(row, instances);
        let cell = |column: Option<usize>| {
            column.map(|column| row.cell(column)).filter(|cell| !cell.is_blank())
        };
        let number = |column, what: &str| match cell(column)
            .map(|cell| notation.parse(cell, what))
            .transpose()
        {
            Ok(Some(number)) if number.approximate() < 0.0 => {
                refuse!("{place}: the {what} {number} is negative")
            }
            number => number.map_err(|error| error.within(&place)),
        };
        let run = RecordedRun {
            instance: unguarded(&row.cell(instances).text).into(),
            jobs: number(sizes, "size")?.and_then(|size| size.count()?.try_into().ok()),
            sheet: table.sheet.map(String::from),
            algorithm: cell(algorithms).map(|cell| unguarded(&cell.text).into()),
            run: number(runs, "run")?.and_then(|run| run.count()?.try_into().ok()),
            cost: number(costs, "cost")?.map(Decimal::denoised),
            sequence: cell(sequences).map(|cell| cell.text.to_string()),
            seconds: number(times, "time")?.map(|time| time.approximate() * per_unit),
            place: place.clone(),
        };
        if run.cost.is_none() && run.sequence.is_none() {
            refuse!("{place}: it has neither a cost nor a sequence");
        }
        Ok(run)
    };
    table.grid.rows.iter().map(run).collect()
}
