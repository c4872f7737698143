//! Known optima: OR-Library's lists, and `instance,optimum` tables.

use std::collections::HashMap;

use crate::error::{Result, quoted, refuse};
use crate::{Decimal, decode_text};

const NAME_WORDS: &[&str] = &["instance", "name", "file"];
const COST_WORDS: &[&str] = &["opt", "best", "ref", "cost"];

/// The known costs of some instances, in their files' units.
#[derive(Clone, Debug, PartialEq)]
pub enum References {
    /// One for each instance, in order.
    InOrder(Vec<Decimal>),
    /// By instance name.
    ByName(HashMap<String, Decimal>),
}

impl References {
    /// Reads bare numbers, or rows of a name and a cost with or without a header. Under a header,
    /// the cost is the column called optimum, best, reference or cost, and otherwise the second.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let text = decode_text(bytes)?.text;
        let is_data = |line: &(&str, usize)| {
            line.0.contains(char::is_alphanumeric)
                && !line.0.trim_start().starts_with('#')
                && !line.0.starts_with("sep=")
        };
        let lines: Vec<(&str, usize)> = text.lines().zip(1..).filter(is_data).collect();
        let Some(last) = lines.last() else { refuse!("there are no costs in it") };
        let separator =
            b";\t,".iter().copied().find(|separator| last.0.trim().as_bytes().contains(separator));
        let fields = |line: &str| -> Vec<String> {
            let Some(separator) = separator else {
                return line.split_whitespace().map(String::from).collect();
            };
            let mut parser = csv::ReaderBuilder::new()
                .delimiter(separator)
                .has_headers(false)
                .trim(csv::Trim::All)
                .from_reader(line.as_bytes());
            parser
                .records()
                .flatten()
                .flat_map(|record| record.iter().map(String::from).collect::<Vec<_>>())
                .collect()
        };
        let number = |field: &str| {
            Decimal::parse(&if separator == Some(b';') {
                field.replace(',', ".")
            } else {
                field.into()
            })
            .map(|number| number.without_noise().0)
        };
        let cost = |field: &str, line: usize| match number(field) {
            Some(cost) if cost.approximate() >= 0.0 => Ok(cost),
            _ => refuse!("line {line}: {} is not a cost", quoted(field)),
        };
        let rows: Vec<(Vec<String>, usize)> =
            lines.iter().map(|&(line, number)| (fields(line), number)).collect();
        // Of the rows without a number, the header is the one with the most headings. Any after it
        // are rows whose cost is broken, and must not pass for it.
        let headings = |fields: &[String]| {
            let is_heading = |field: &&String| {
                NAME_WORDS
                    .iter()
                    .chain(COST_WORDS)
                    .any(|word| field.to_lowercase().starts_with(word))
            };
            fields.iter().filter(is_heading).count()
        };
        let wordy = rows.iter().take_while(|row| row.0.iter().all(|field| number(field).is_none()));
        let header_end = wordy.zip(1..).map(|(row, end)| (headings(&row.0), end)).max();
        let (headers, rows) = rows.split_at(header_end.map_or(0, |header| header.1));
        let header: Vec<String> = headers
            .last()
            .map(|header| header.0.iter().map(|name| name.to_lowercase()).collect())
            .unwrap_or_default();

        let is_numbered = rows.len() > 1
            && rows
                .iter()
                .zip(1..)
                .all(|(row, index)| row.0.len() == 2 && row.0[0].parse() == Ok(index as usize));
        let is_named = is_numbered
            || rows.first().is_some_and(|row| {
                row.0.len() > 1
                    && (number(&row.0[0]).is_none() || (separator.is_some() && header.len() > 1))
            });
        if !is_named {
            let costs = rows.iter().flat_map(|(fields, line)| {
                fields.iter().filter(|field| !field.is_empty()).map(|field| cost(field, *line))
            });
            return costs.collect::<Result<_>>().map(Self::InOrder);
        }
        let column = |words: &[&str]| {
            words.iter().find_map(|word| header.iter().position(|name| name.starts_with(word)))
        };
        let (name_column, cost_column) =
            (column(NAME_WORDS).unwrap_or(0), column(COST_WORDS).unwrap_or(1));
        let mut costs = HashMap::new();
        for (fields, line) in rows {
            let field = |column: usize| fields.get(column).map_or("", String::as_str);
            let cost = cost(field(cost_column), *line)?;
            if costs
                .insert(field(name_column).to_string(), cost)
                .is_some_and(|earlier| earlier != cost)
            {
                refuse!("line {line}: {} already has another cost", quoted(field(name_column)));
            }
        }
        Ok(Self::ByName(costs))
    }
}

#[test]
fn lists_and_tables_are_told_apart() {
    let read = |text: &str| References::read(text.as_bytes());
    let cost = |text| Decimal::parse(text).unwrap();
    assert_eq!(
        read(" 913\r\n 1225 0\n \n"),
        Ok(References::InOrder(["913", "1225", "0"].map(cost).into()))
    );
    let named = Ok(References::ByName([("a".into(), cost("1.5")), ("b".into(), cost("7"))].into()));
    for text in [
        "instance,optimum\na,1.5\nb,7\na,1.5\n",
        "Optima\n\nOptimum;Jobs;Instance\n1,5;40;a\n7;40;b",
        "a 1.5\nb 7",
    ] {
        assert_eq!(read(text), named, "{text}");
    }
    let broken = read("instance,size,optimum\na,small,n/a\nb,50,7").unwrap_err();
    assert_eq!(broken.to_string(), "line 2: `n/a` is not a cost");
    assert_eq!(read("a,1\na,2").unwrap_err().to_string(), "line 2: `a` already has another cost");
    assert_eq!(read("12\nn/a\n").unwrap_err().to_string(), "line 2: `n/a` is not a cost");
}
