//! Optima and best known costs: a bare list as OR-Library's, or any table that names its instances.

use super::Precision;
use crate::cells::{Cell, Notation, Row, Source, is_number, rough_value};
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;
use crate::table::{Heading, Records};
use crate::words::{Concept, Terms};
use crate::write::unguarded;
use crate::{Decimal, ReadError, ReadErrorKind, ReadOption, ReadOptions, Remark};

/// What a file of optima holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct KnownCosts {
    /// At least one, in the file's order.
    pub rows: Vec<KnownCost>,
    /// What the user should know about how it was read.
    pub remarks: Vec<Remark>,
}

/// One instance's cost, in the units of its file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct KnownCost {
    /// Its name or number. `None` in a bare list.
    pub instance: Option<String>,
    /// Its number of jobs, if a column gives it.
    pub jobs: Option<usize>,
    /// The sheet that it stands on, if there are several.
    pub sheet: Option<String>,
    /// The cost.
    pub cost: Decimal,
    /// The digits that it was printed with.
    pub precision: Precision,
    /// Its line or cell.
    pub place: String,
}

/// What a column holds. Of those that may be the cost, the last here wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Content {
    Instance,
    Number,
    Size,
    NoCost,
    Unknown,
    Objective,
    Reference,
    Best,
    Optimum,
    Chosen,
}

pub(super) fn content(heading: &str, chosen: Option<&str>) -> Content {
    use Concept::*;
    let (terms, inside) = Terms::of(heading);
    let has = |concept| terms.has(concept) || inside.has(concept);
    let starts_with = |start: &str| terms.first().is_some_and(|term| term.text.starts_with(start));
    if chosen.is_some_and(|chosen| chosen.to_lowercase() == heading.to_lowercase()) {
        Content::Chosen
    } else if has(Size) || (has(Job) && terms.only(&[Job, Number])) {
        Content::Size
    } else if has(NoCost) || has(Time) || has(Processing) || heading.contains(['%', '?']) {
        Content::NoCost
    } else if has(Optimum) || starts_with("opt") {
        Content::Optimum
    } else if has(Best) {
        Content::Best
    } else if has(Reference) {
        Content::Reference
    } else if has(Objective) {
        Content::Objective
    } else if has(Instance) || has(Name) || has(File) {
        Content::Instance
    } else if terms.only(&[Number]) || heading.trim() == "#" || starts_with("index") {
        Content::Number
    } else {
        Content::Unknown
    }
}

/// A star often marks a proved optimum.
fn without_star<'a>(cell: &'a Cell<'_>) -> Cell<'a> {
    Cell { text: cell.text.trim_matches(['*', ' ']).into(), ..cell.clone() }
}

fn is_cost(cell: &Cell<'_>) -> bool {
    is_number(&without_star(cell))
}

impl KnownCosts {
    /// `column` is the heading of the costs, or their column's number from 1. Of `options`, the
    /// decimal mark and the sheet apply.
    pub fn read(bytes: &[u8], column: Option<&str>, options: &ReadOptions) -> Result<Self> {
        let mut reader = Reader::new(options);
        let source = Source::open(bytes, &mut reader)?;
        let vocabulary = |heading: &str| match content(heading, column) {
            Content::Instance | Content::Number => Heading::EssentialName(0),
            Content::Size | Content::NoCost => Heading::Known,
            Content::Unknown => Heading::Unknown,
            _ => Heading::Essential(1),
        };
        let mut rows = Vec::new();
        for table in Records::all_in(&source, &vocabulary, &is_cost, &mut reader)? {
            if !table.grid.rows.is_empty() {
                rows.extend(read_table(&table, column, &mut reader)?);
            }
        }
        if rows.is_empty() {
            refuse!("there are no costs in it");
        }
        Ok(Self { rows, remarks: reader.remarks })
    }
}

fn read_table(
    table: &Records<'_>,
    chosen: Option<&str>,
    reader: &mut Reader<'_>,
) -> Result<Vec<KnownCost>> {
    let contents: Vec<Content> =
        (0..table.width()).map(|column| content(table.heading(column), chosen)).collect();
    let find = |wanted: Content| contents.iter().position(|&content| content == wanted);
    let first =
        (0..table.width()).find(|&column| table.column(column).next().is_some()).unwrap_or(0);
    let counts_rows = table.grid.rows.len() > 1
        && table
            .column(first)
            .zip(1..)
            .all(|(cell, number)| rough_value(cell) == Some(f64::from(number)));
    let is_first_a_name = contents[first] == Content::Unknown
        && table.width() > first + 1
        && (counts_rows || !table.headings.is_empty() || !is_cost(table.grid.rows[0].cell(first)));
    let has_text = |&column: &usize| {
        contents[column] == Content::Unknown
            && table.column(column).any(|cell| !is_cost(cell))
            && column <= first + 1
    };
    let text_column =
        if table.headings.is_empty() { None } else { (first..table.width() - 1).find(has_text) };
    let names = find(Content::Instance)
        .or(text_column)
        .or(find(Content::Number))
        .or(is_first_a_name.then_some(first));

    let cells: Vec<(&Row<'_>, usize)> = if table.headings.is_empty()
        && names.is_none()
        && chosen.is_none()
    {
        let columns = |row: &'_ Row<'_>| {
            (0..row.cells.len()).filter(|&column| !row.cell(column).is_blank()).collect::<Vec<_>>()
        };
        table
            .grid
            .rows
            .iter()
            .flat_map(|row| columns(row).into_iter().map(move |column| (row, column)))
            .collect()
    } else {
        let column = cost_column(table, &contents, names, chosen)?;
        reader.guess(
            ReadOption::Columns,
            format!("took the costs from {}", table.column_name(column)),
        );
        // A blank or a dash says that no cost is known, where a name keeps the rows apart.
        let has_cost =
            |row: &&Row<'_>| names.is_none() || !["", "-", "–"].contains(&&*row.cell(column).text);
        table.grid.rows.iter().filter(has_cost).map(|row| (row, column)).collect()
    };

    let values: Vec<Cell<'_>> =
        cells.iter().map(|(row, column)| without_star(row.cell(*column))).collect();
    let notation = Notation::of(values.iter(), &table.grid, reader);
    let mut printed = Vec::new();
    for (&(row, column), value) in cells.iter().zip(&values) {
        let place = table.place(row, column);
        match notation.parse(value, "cost") {
            Ok(cost) if cost.approximate() >= 0.0 => printed.push((value, cost)),
            Err(error) if error.kind() != ReadErrorKind::Malformed => {
                return Err(ReadError::within(error, place));
            }
            _ => refuse!("{place}: {} is not a cost", quoted(&value.text)),
        }
    }
    let precisions = Precision::of_column(&printed);
    let known = |(index, &(row, column)): (usize, &(&Row<'_>, usize))| KnownCost {
        instance: names.map(|names| unguarded(&row.cell(names).text).into()),
        jobs: find(Content::Size)
            .and_then(|size| Decimal::parse(&row.cell(size).text)?.count()?.try_into().ok()),
        sheet: table.sheet.map(String::from),
        cost: printed[index].1.denoised(),
        precision: precisions[index],
        place: table.place(row, column),
    };
    Ok(cells.iter().enumerate().map(known).collect())
}

fn cost_column(
    table: &Records<'_>,
    contents: &[Content],
    names: Option<usize>,
    chosen: Option<&str>,
) -> Result<usize> {
    let list = |columns: &[usize]| {
        columns.iter().map(|&column| table.column_name(column)).collect::<Vec<_>>().join(", ")
    };
    let all: Vec<usize> = (0..contents.len()).collect();
    if let Some(chosen) = chosen
        && !contents.contains(&Content::Chosen)
    {
        return match chosen.parse::<usize>() {
            Ok(number) if (1..=contents.len()).contains(&number) => Ok(number - 1),
            _ => refuse!(
                Needs(Columns),
                "no column is headed {}; there are {}",
                quoted(chosen),
                list(&all)
            ),
        };
    }
    // A column `optimal` of yes and no, or of 1 and 0, says which costs are proved.
    let is_flag = |column: usize| {
        table.column(column).all(|cell| !is_cost(cell) || ["0", "1"].contains(&&*cell.text))
    };
    let candidates = all
        .iter()
        .copied()
        .filter(|&column| Some(column) != names && contents[column] >= Content::Unknown);
    let rank = |column: usize| {
        (
            contents[column] == Content::Chosen,
            !is_flag(column) && contents[column] > Content::Unknown,
            contents[column],
            table.column(column).any(is_cost),
        )
    };
    let best = candidates.clone().map(rank).max();
    match &candidates.filter(|&column| Some(rank(column)) == best).collect::<Vec<_>>()[..] {
        [only] => Ok(*only),
        [] => refuse!(
            Needs(Columns),
            "none of {} is headed as an optimum or a cost; name the column",
            list(&all)
        ),
        several => {
            refuse!(Needs(Columns), "{} could each be the costs; name the column", list(several))
        }
    }
}
