//! AMPL and GMPL data: `param p := 1 4 2 7;`, and tables such as `param: p d := 1 4 9 2 7 12;`.

use std::collections::HashMap;

use super::draft::Draft;
use super::{headed, metadata};
use crate::ReadError;
use crate::cells::{Cell, Grid, Origin, Row, rough_value};
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;
use crate::words::{Meaning, meaning};

/// A word and its line.
type Token<'a> = (&'a str, usize);

/// The parameters that are indexed by job.
#[derive(Default)]
struct Table<'a> {
    /// Each parameter's name and default.
    columns: Vec<(&'a str, Option<&'a str>)>,
    jobs: Vec<Row<'a>>,
    places: HashMap<&'a str, usize>,
}

/// `None` unless a statement starts with `param`.
pub(super) fn read(text: &str, reader: &mut Reader<'_>) -> Result<Option<Vec<Draft>>> {
    let is_statement = |line: &str| {
        line.trim_start()
            .strip_prefix("param")
            .is_some_and(|rest| rest.starts_with([' ', ':', '\t']))
    };
    if !text.contains(":=") || !text.lines().any(is_statement) {
        return Ok(None);
    }
    let spaced =
        text.replace(":=", " = ").replace(':', " : ").replace(';', " ; ").replace(',', " ");
    let tokens: Vec<Token<'_>> = (spaced.lines().zip(1..))
        .flat_map(|(line, number)| {
            let code = line.split('#').next().unwrap_or_default();
            code.split_whitespace().map(move |word| (word.trim_matches(['"', '\'']), number))
        })
        .collect();
    let mut table = Table::default();
    let mut count = None;
    for statement in tokens.split(|token| token.0 == ";") {
        let [("param", line), rest @ ..] = statement else { continue };
        let sign = rest.iter().position(|token| token.0 == "=").unwrap_or(rest.len());
        let (head, values) = rest.split_at(sign);
        let head: Vec<&str> = head.iter().map(|token| token.0).collect();
        let values = values.get(1..).unwrap_or_default();
        let is_set = values
            .iter()
            .any(|value| rough_value(&Cell::borrowed(value.0)).is_some_and(|value| value != 0.0));
        match (&head[..], values) {
            ([name], [(value, _)]) | ([name, "default", value], [])
                if !matches!(meaning(name), Meaning::Read(..)) || head.len() == 1 =>
            {
                let statement = Row::new(0, vec![Cell::borrowed(name), Cell::borrowed(value)]);
                count = count.or(statement.stated_count());
                metadata::check_value(name, &Cell::borrowed(value), reader)
            }
            ([":", _, ":", names @ ..] | [":", names @ ..], _) if !names.is_empty() => {
                table.add(names, None, values)
            }
            // Two indices: a value for each pair of jobs.
            ([name, ..], _)
                if head.contains(&":") || values.iter().any(|value| value.0.starts_with('[')) =>
            {
                match meaning(name) {
                    _ if !is_set => Ok(()),
                    Meaning::OtherProblem(what) => Err(ReadError::another_problem(name, what)),
                    _ => Err(ReadError::another_problem(
                        name,
                        "values with two indices, such as setup times",
                    )),
                }
            }
            ([name], _) => table.add(&[name], None, values),
            ([name, "default", default], _) => table.add(&[name], Some(default), values),
            _ => refuse!(
                "line {line}: this form of `param` is not read; list each job and its values"
            ),
        }
        .map_err(|error| error.within(format_args!("line {line}")))?;
    }
    if let Some(count) = count.filter(|&count| count != table.jobs.len() as u128) {
        refuse!("it says {count} jobs, but has values for {}", table.jobs.len());
    }
    headed::read(&table.into_grid(), 0, reader).map(Some)
}

impl<'a> Table<'a> {
    fn add(
        &mut self,
        names: &[&'a str],
        default: Option<&'a str>,
        values: &[Token<'a>],
    ) -> Result<()> {
        if !values.len().is_multiple_of(names.len() + 1) {
            refuse!(
                "{} needs {} for each job, after its name",
                quoted(&names.join(" ")),
                if names.len() == 1 { "a value" } else { "all its values" }
            );
        } else if self.columns.len() + names.len() > 100 {
            refuse!(TooLarge, "it has more than the limit of 100 parameters");
        }
        for entry in values.chunks(names.len() + 1) {
            let (name, line) = entry[0];
            let place = *self.places.entry(name).or_insert(self.jobs.len());
            if place == self.jobs.len() {
                self.jobs.push(Row::new(line, vec![Cell::borrowed(name)]));
            }
            let cells = &mut self.jobs[place].cells;
            if cells.len() > self.columns.len() + 1 {
                refuse!("the job {} is listed twice", quoted(name));
            }
            cells.resize(self.columns.len() + 1, Cell::default());
            cells.extend(
                entry[1..]
                    .iter()
                    .map(|value| Cell::borrowed(if value.0 == "." { "" } else { value.0 })),
            );
        }
        self.columns.extend(names.iter().map(|&name| (name, default)));
        Ok(())
    }

    fn into_grid(mut self) -> Grid<'a> {
        for job in &mut self.jobs {
            job.cells.resize(self.columns.len() + 1, Cell::default());
            for (cell, (_, default)) in
                job.cells[1..].iter_mut().zip(&self.columns).filter(|pair| pair.0.is_blank())
            {
                *cell = Cell::borrowed(default.unwrap_or_default());
            }
        }
        let header = ["job"].into_iter().chain(self.columns.iter().map(|column| column.0));
        self.jobs.insert(0, Row::new(1, header.map(Cell::borrowed).collect()));
        Grid::new(Origin::Lines, self.jobs)
    }
}
