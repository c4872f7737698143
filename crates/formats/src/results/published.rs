//! A paper's table of results, one value a row.

use serde::{Deserialize, Serialize};

use crate::cells::{Cell, Notation, Row, Source, is_number};
use crate::error::{Result, listed, quoted, refuse};
use crate::reader::Reader;
use crate::table::{Heading, Records};
use crate::write::unguarded;
use crate::{Decimal, ReadOptions, Remark};

const COLUMNS: [&str; 9] =
    ["algorithm", "metric", "value", "group", "jobs", "rdd", "tf", "runs", "instances"];
// Indices into `COLUMNS`. The first three are required.
const ALGORITHM: usize = 0;
const METRIC: usize = 1;
const VALUE: usize = 2;
const GROUP: usize = 3;
const JOBS: usize = 4;
const RDD: usize = 5;
const TF: usize = 6;
const RUNS: usize = 7;
const INSTANCES: usize = 8;

const MOST_RUNS: u128 = 100_000;

/// What a published value measures. Each is averaged over runs, and all but hits over instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PublishedMetric {
    /// The total weighted tardiness.
    Cost,
    /// The cost less the reference.
    Excess,
    /// That in percent of the reference.
    Gap,
    /// The percentage by which the cost is below the cheaper of EDD and WSPT.
    Improvement,
    /// The instances on which a run reaches the reference.
    Hits,
}

impl PublishedMetric {
    const ALL: [Self; 5] = [Self::Cost, Self::Excess, Self::Gap, Self::Improvement, Self::Hits];

    /// The word for it in files.
    pub fn name(self) -> &'static str {
        ["cost", "excess", "gap", "improvement", "hits"][self as usize]
    }
}

/// One row. Where its group, size, RDD or TF is `None`, it is over all.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PublishedValue {
    /// The label of the algorithm.
    pub algorithm: String,
    /// What was measured.
    pub metric: PublishedMetric,
    /// What the paper found.
    pub value: f64,
    /// The decimals that it was printed with.
    pub decimals: usize,
    /// The instances' group.
    pub group: Option<String>,
    /// Their size.
    pub jobs: Option<usize>,
    /// Their range of due dates.
    pub rdd: Option<f64>,
    /// Their tightness.
    pub tf: Option<f64>,
    /// The paper's runs on each instance.
    pub runs: Option<usize>,
    /// The instances that the value is over.
    pub instances: Option<usize>,
    /// Its line or cell.
    pub place: String,
}

fn column_of(heading: &str) -> Option<usize> {
    COLUMNS.iter().position(|name| heading.trim().eq_ignore_ascii_case(name))
}

/// The values, and what the user should know about how they were read.
pub fn read_published(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<(Vec<PublishedValue>, Vec<Remark>)> {
    let mut reader = Reader::new(options);
    let source = Source::open(bytes, &mut reader)?;
    let vocabulary = |heading: &str| match column_of(heading) {
        Some(ALGORITHM) => Heading::EssentialName(0),
        Some(VALUE) => Heading::Essential(1),
        Some(_) => Heading::Known,
        None => Heading::Unknown,
    };
    let is_value = |cell: &Cell<'_>| is_number(cell) || metric(&cell.text).is_some();
    let mut values = Vec::new();
    for table in Records::all_in(&source, &vocabulary, &is_value, &mut reader)? {
        let columns: [_; 9] = std::array::from_fn(|field| {
            table.headings.iter().position(|heading| column_of(heading) == Some(field))
        });
        if columns[..=VALUE].contains(&None) {
            refuse!("it needs a header with the columns algorithm, metric and value");
        }
        // A misspelt `jobs` would silently make each value one over all sizes.
        let unknown_headings: Vec<&str> = table
            .headings
            .iter()
            .map(String::as_str)
            .filter(|heading| !heading.is_empty() && column_of(heading).is_none())
            .collect();
        if !unknown_headings.is_empty() {
            reader.warn(
                None,
                format!(
                    "ignored {}; the columns are {}",
                    listed(unknown_headings),
                    COLUMNS.join(", ")
                ),
            );
        }
        let notation = Notation::of(
            [VALUE, RDD, TF]
                .into_iter()
                .filter_map(|field| columns[field])
                .flat_map(|column| table.column(column)),
            &table.grid,
            &reader,
        );
        for row in &table.grid.rows {
            let place = table.place(row, columns[VALUE].unwrap_or(0));
            match read_row(row, columns, &notation, &place).map_err(|error| error.within(&place))? {
                Some(value) => values.push(value),
                None => reader.note(format!("{place} has no value, and was skipped")),
            }
        }
    }
    if values.is_empty() {
        refuse!("there are no values in it");
    }
    Ok((values, reader.remarks))
}

fn metric(text: &str) -> Option<PublishedMetric> {
    PublishedMetric::ALL.into_iter().find(|metric| text.trim().eq_ignore_ascii_case(metric.name()))
}

fn read_row(
    row: &Row<'_>,
    columns: [Option<usize>; 9],
    notation: &Notation,
    place: &str,
) -> Result<Option<PublishedValue>> {
    let cell = |field: usize| {
        columns[field]
            .map(|column| row.cell(column))
            .filter(|cell| !cell.is_blank() && !["-", "–", "—"].contains(&cell.text.trim()))
    };
    let text = |field: usize| cell(field).map(|cell| unguarded(&cell.text).to_string());
    let number = |field: usize| {
        cell(field)
            .map(|cell| notation.parse(cell, COLUMNS[field]).map(Decimal::denoised))
            .transpose()
    };
    let count = |field: usize, most: u128| match number(field)?
        .map(|number| (number, number.count()))
    {
        Some((_, Some(count))) if (1..=most).contains(&count) => Ok(Some(count as usize)),
        Some((number, _)) => {
            refuse!("`{}` must be a whole number from 1 to {most}, not {number}", COLUMNS[field])
        }
        None => Ok(None),
    };
    let Some(value) = number(VALUE)? else { return Ok(None) };
    let Some(algorithm) = text(ALGORITHM) else { refuse!("it names no algorithm") };
    let Some(metric) = text(METRIC).as_deref().and_then(metric) else {
        refuse!(
            "the metric {} is none of {}",
            quoted(&text(METRIC).unwrap_or_default()),
            PublishedMetric::ALL.map(PublishedMetric::name).join(", ")
        )
    };
    Ok(Some(PublishedValue {
        algorithm,
        metric,
        value: value.approximate(),
        decimals: printed_decimals(&text(VALUE).unwrap_or_default(), value),
        group: text(GROUP),
        jobs: count(JOBS, 1_000_000)?,
        rdd: number(RDD)?.map(Decimal::approximate),
        tf: number(TF)?.map(Decimal::approximate),
        runs: count(RUNS, MOST_RUNS)?,
        instances: count(INSTANCES, MOST_RUNS)?,
        place: place.into(),
    }))
}

/// `7.0` has one, though its value has none, and `1,200` has none.
fn printed_decimals(text: &str, value: Decimal) -> usize {
    let after_mark = text.trim().rsplit_once(['.', ',']).map_or(0, |parts| parts.1.len());
    let digits: String =
        text.chars().filter(|letter| letter.is_ascii_digit() || *letter == '-').collect();
    let as_decimals = digits.parse().ok().map(|digits| Decimal::new(digits, after_mark as u32));
    if as_decimals == Some(value) { after_mark } else { value.decimals() as usize }
}

#[test]
fn a_value_keeps_the_decimals_that_it_was_printed_with() {
    let decimals = |table: &str| {
        read_published(table.as_bytes(), &ReadOptions::default())
            .unwrap()
            .0
            .iter()
            .map(|row| (row.value, row.decimals))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        decimals(
            "algorithm,metric,value\na,gap,7.0\na,gap,0.00\na,gap,-\na,cost,\"1,200\"\na,cost,-1.50\n"
        ),
        [(7.0, 1), (0.0, 2), (1200.0, 0), (-1.5, 2)]
    );
    assert_eq!(decimals("Table 2\n\nAlgorithm;Metric;Value\na;Gap;7,10\n"), [(7.1, 2)]);
}
