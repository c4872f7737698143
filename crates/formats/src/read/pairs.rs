//! A job on each line, with a label before each value: `Job: 2, Time: 14, Due: 20` or `p=14 d=20`.

use super::draft::Draft;
use super::headed;
use crate::cells::{Cell, Grid, Origin, Row, before_comment, comment, is_number};
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;
use crate::words::{Meaning, Role};

const SIGNS: [char; 2] = [':', '='];
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
const MOST_LABELS: usize = 30;

/// A label and its value.
type Pair<'a> = (&'a str, &'a str);

/// `None` unless most lines are such jobs.
pub(super) fn read(text: &str, reader: &mut Reader<'_>) -> Result<Option<Vec<Draft>>> {
    let lines = || text.lines().zip(1..).filter(|line| !line.0.trim().is_empty());
    let uncommented = || lines().map(|line| line.0).filter(|line| comment(line).is_none());
    let Some(last_job) = uncommented().filter_map(pairs).last() else { return Ok(None) };
    let labels: Vec<&str> = last_job.iter().map(|pair| pair.0).collect();
    let is_labelled = |role: Role| {
        let meaning = |label: &&str| reader.options.meaning(label);
        labels.iter().any(|label| matches!(meaning(label), Meaning::Read(read, _) if read == role))
    };
    let column = |label: &str| labels.iter().position(|known| known.eq_ignore_ascii_case(label));
    let is_job = |line: &str| {
        let known = |pairs: Vec<Pair<'_>>| pairs.iter().filter_map(|pair| column(pair.0)).count();
        pairs(line).is_some_and(|pairs| known(pairs) >= 2)
    };
    let jobs = uncommented().filter(|line| is_job(line)).count();
    let is_clear = jobs > 1 || (is_labelled(Role::Time) && is_labelled(Role::Due));
    if 2 * jobs <= uncommented().count() || !is_clear {
        return Ok(None);
    }

    let mut rows = Vec::new();
    let mut header = None;
    for (line, number) in lines() {
        let is_comment = comment(line).is_some();
        if is_comment || !is_job(line) {
            let cells = vec![Cell::borrowed(line)];
            rows.push(Row { is_comment, is_ragged: true, ..Row::new(number, cells) });
            continue;
        }
        if header.is_none() {
            header = Some(rows.len());
            rows.push(Row::new(number, labels.iter().copied().map(Cell::borrowed).collect()));
        }
        let mut cells = vec![Cell::default(); labels.len()];
        for (label, value) in pairs(line).unwrap_or_default() {
            match column(label) {
                Some(column) if cells[column].is_blank() => cells[column] = Cell::borrowed(value),
                Some(_) => refuse!("line {number}: it has {} twice", quoted(label)),
                None => {
                    refuse!("line {number}: it has {}, but the last job has not", quoted(label))
                }
            }
        }
        rows.push(Row::new(number, cells));
    }
    let header = header.expect("most lines are jobs");
    headed::read(&Grid::new(Origin::Lines, rows), header, reader).map(Some)
}

/// `None` unless at least two of the values are numbers.
fn pairs(line: &str) -> Option<Vec<Pair<'_>>> {
    let (first, rest) = line.split_once(SIGNS)?;
    let (middle, last) = before_comment(rest).rsplit_once(SIGNS)?;
    let mut pairs = Vec::new();
    let mut label = first.trim();
    for part in middle.split(SIGNS) {
        let (value, next_label) = value_and_label(part.trim());
        // In `Job A: p=3`, what stands before the colon is the name.
        let is_name = value.is_empty() && pairs.is_empty();
        pairs.push(if is_name { ("job", label) } else { (label, value) });
        if !next_label.starts_with(char::is_alphabetic) || pairs.len() == MOST_LABELS {
            return None;
        }
        label = next_label;
    }
    pairs.push((label, last.trim().trim_end_matches(SEPARATORS)));
    let numbers = pairs.iter().filter(|pair| is_number(&Cell::borrowed(pair.1))).count();
    (numbers >= 2).then_some(pairs)
}

/// Splits what stands between two signs.
fn value_and_label(text: &str) -> (&str, &str) {
    // A comma before a digit is a decimal one.
    let separated =
        text.rsplit_once(SEPARATORS).filter(|parts| !parts.1.starts_with(char::is_numeric));
    let (value, label) = separated.or_else(|| text.split_once(' ')).unwrap_or(("", text));
    (value.trim(), label.trim())
}
