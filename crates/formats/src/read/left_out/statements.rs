//! A label and its values on one line, as in `Release dates: 0, 3, 5`.

use super::{Finding, SAMPLE};
use crate::cells::{Cell, Grid, Row, is_number};
use crate::read::timing::{Hint, holds_times};
use crate::words::{Concept, SETUP_TIMES, Terms, is_unit};

struct Statement<'a> {
    label: &'a str,
    /// A colon or an equals sign follows the label.
    has_sign: bool,
    values: Vec<Cell<'a>>,
}

impl Statement<'_> {
    fn hint(&self) -> Option<Hint> {
        let hint = Hint::of(self.label)?;
        let has_unit = self.values.last().is_some_and(|last| is_unit(&last.text));
        let numbers =
            if has_unit { &self.values[..self.values.len() - 1] } else { &self.values[..] };
        if !numbers.iter().all(is_number) || !numbers.iter().any(holds_times) {
            return None;
        }
        if numbers.len() > 1 {
            return Some(hint);
        }
        // "Release 2" is a version, and "Setup 2" a variant.
        let is_one_word = Terms::outside_brackets(self.label).len() == 1;
        if is_one_word && !has_unit && (!self.has_sign || !hint.is_sure) {
            return None;
        }
        let is_setup_time = hint.what == SETUP_TIMES && (has_unit || !is_one_word);
        Some(Hint { is_sure: hint.is_sure && is_setup_time, ..hint })
    }
}

pub(super) fn in_row(grid: &Grid<'_>, row: &Row<'_>) -> Vec<Finding> {
    let cells: Vec<&str> = row.filled().take(SAMPLE).map(|cell| &*cell.text).collect();
    let column = row.cells.iter().take_while(|cell| cell.is_blank()).count();
    let text = cells.join(if grid.is_separated() { ", " } else { " " });
    find(&text, &grid.place(row.number, column))
}

pub(super) fn find(text: &str, place: &str) -> Vec<Finding> {
    let finding =
        |label: &str, hint| Finding { place: place.into(), label: Some(label.into()), hint };
    let stated = |statement: &Statement<'_>| Some(finding(statement.label, statement.hint()?));
    let mut findings: Vec<Finding> = statements(text).iter().filter_map(stated).collect();
    if findings.is_empty() && tells_of_setups(text) {
        findings.push(finding(text.trim(), Hint::weak(SETUP_TIMES)));
    }
    findings
}

pub(super) fn starts_with_one_word(text: &str) -> bool {
    statements(text).first().is_some_and(|first| !first.label.contains(' '))
}

/// A clause without a label goes on with the values of the one before it.
fn statements(text: &str) -> Vec<Statement<'_>> {
    let is_gap = |sign: char| sign.is_whitespace() || ":=[](){}|".contains(sign);
    let mut statements: Vec<Statement<'_>> = Vec::new();
    for clause in text.split([',', ';']).take(SAMPLE) {
        let sign = clause.find([':', '=']);
        let end = sign.or(clause.find(|first: char| first.is_ascii_digit()));
        let (label, values) = clause.split_at(end.unwrap_or(clause.len()));
        let label = label.trim_end_matches(['[', '(']).trim();
        let values = values.split(is_gap).filter(|word| !word.is_empty()).take(SAMPLE);
        let values = values.map(Cell::borrowed).collect();
        match statements.last_mut() {
            Some(last) if label.is_empty() => last.values.extend::<Vec<_>>(values),
            _ => statements.push(Statement { label, has_sign: sign.is_some(), values }),
        }
    }
    statements
}

/// A sentence does more than mention setups if it says how long they take, or names their file.
fn tells_of_setups(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().take(SAMPLE).collect();
    let is_duration = |pair: &[&str]| {
        let amount = Cell::borrowed(pair[0]);
        is_number(&amount) && holds_times(&amount) && is_unit(pair[1])
    };
    let is_file = |word: &&str| {
        [".csv", ".xls", ".ods", ".txt"].iter().any(|extension| word.contains(extension))
    };
    let is_denial = |word: &&str| ["no", "without"].contains(&&*word.to_lowercase());
    (words.windows(2).any(is_duration) || words.iter().any(is_file))
        && !words.iter().any(is_denial)
        && Terms::outside_brackets(text).has(Concept::Setup)
}
