//! A line that lists the columns and is no header: a comment, or a line above the count.

use crate::ReadError;
use crate::cells::comment;
use crate::error::Result;
use crate::options::{Choice, Columns};
use crate::words::{Meaning, Role, meaning};

/// The order that a line such as `# columns: weight, processing time, due date` gives.
pub(in crate::read) fn legend(text: &str) -> Result<Option<Columns>> {
    let lines: Vec<(&str, usize)> =
        text.lines().zip(1..).filter(|line| !line.0.trim().is_empty()).take(100).collect();
    let is_data = |line: &(&str, usize)| {
        line.0.trim_start().starts_with(|first: char| first.is_ascii_digit())
    };
    let Some(first_data) = lines.iter().position(is_data) else { return Ok(None) };
    let values =
        lines[first_data].0.split([' ', '\t', ',', ';']).filter(|value| !value.is_empty()).count();
    for &(line, number) in lines[..first_data].iter().rev() {
        let list = comment(line).unwrap_or(line).rsplit(':').next().unwrap_or_default();
        let headings: Vec<&str> = if list.contains([',', ';']) {
            list.split([',', ';']).collect()
        } else {
            list.split_whitespace().collect()
        };
        let meanings: Vec<Meaning> = headings.iter().map(|heading| meaning(heading)).collect();
        let role = |meaning: &Meaning| {
            if let Meaning::Read(role, _) = meaning { Some(*role) } else { None }
        };
        let order: Vec<Option<Role>> = meanings.iter().map(role).collect();
        let once = |role| order.iter().filter(|&&other| other == Some(role)).count() == 1;
        let is_header = values != 1 && (comment(line).is_none() || values != order.len());
        if is_header || !once(Role::Time) || meanings.contains(&Meaning::Unknown) {
            continue;
        }
        for (heading, meaning) in headings.iter().zip(meanings) {
            if let Meaning::OtherProblem(what) = meaning {
                return Err(ReadError::another_problem(heading.trim(), what)
                    .within(format_args!("line {number}")));
            }
        }
        if once(Role::Due) && !order.contains(&None) && order.len() <= 4 {
            return Ok(Some(Columns(Choice::InOrder(order))));
        }
    }
    Ok(None)
}
