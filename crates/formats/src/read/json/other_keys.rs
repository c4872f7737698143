//! The keys that stand beside the jobs.

use super::timing::is_matrix_of_setups;
use super::value::{DEEPEST, Member, cell, children, is_nested};
use crate::ReadError;
use crate::cells::{Cell, Row};
use crate::error::{Result, listed, quoted};
use crate::read::metadata;
use crate::read::timing::{Hint, holds_times};
use crate::reader::Reader;
use crate::words::{Certainty, Concept, Meaning, Role, Terms};

/// Of the members beside the jobs, returns those that give one of their values, refuses those
/// that make another problem, and names the rest.
pub(super) fn select_job_values<'a>(
    others: &[Member<'a>],
    depth: usize,
    reader: &mut Reader<'_>,
) -> Result<Vec<Member<'a>>> {
    let mut values = Vec::new();
    let mut ignored = Vec::new();
    for member @ (key, value) in others {
        let items = children(value);
        let is_set = value.get().contains(|digit: char| ('1'..='9').contains(&digit));
        let is_statistic = Terms::outside_brackets(key).iter().any(|term| {
            ["max", "min", "mean", "avg", "default", "range", "total", "sum"].contains(&&*term.text)
        });
        let has_nested_text =
            || items.iter().any(|item| is_nested(item.1) && item.1.get().contains('"'));
        match reader.options.meaning(key) {
            Meaning::OtherProblem(what) if !items.is_empty() && (is_set || has_nested_text()) => {
                return Err(ReadError::another_problem(key, what));
            }
            Meaning::Read(role, Certainty::Clear)
                if role != Role::Name
                    && !is_statistic
                    && depth == 0
                    && (is_set || value.get() == "0") =>
            {
                values.push(member.clone());
                continue;
            }
            _ if value.get().starts_with('[')
                && items.len() > 1
                && Terms::outside_brackets(key).only(&[Concept::Machine]) =>
            {
                return Err(ReadError::another_problem(key, "several machines"));
            }
            _ if value.get().starts_with('{') && depth < DEEPEST => {
                // An inner object is only checked: it gives no values of the jobs.
                select_job_values(&items, depth + 1, reader)?;
            }
            _ => metadata::check_value(key, &cell(value), reader)?,
        }
        if depth > 0 && is_matrix_of_setups(key, value) {
            let finding = format!("{} may hold setup times, which are left out", quoted(key));
            reader.warn(None, format!("{finding}; if so, put it beside the jobs as `setup_times`"));
        } else if value.get().starts_with('[')
            && holds_times(&cell(value))
            && let Some(hint) = Hint::of(key)
        {
            hint.warn(key, reader);
        }
        let is_count = Row::new(0, vec![Cell::borrowed(key), cell(value)]).stated_count().is_some();
        if !is_count && key != "name" {
            ignored.push(&**key);
        }
    }
    if !ignored.is_empty() && depth == 0 {
        reader.note(format!("ignored {} beside the jobs", listed(ignored)));
    }
    Ok(values)
}
