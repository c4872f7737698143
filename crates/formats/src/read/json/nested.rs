//! Release dates and setups in an object within a job, as in `"window": {"release": 3}`.

use serde_json::value::RawValue;

use super::value::{DEEPEST, Member, cell, children};
use crate::error::quoted;
use crate::read::timing::{Hint, holds_times};
use crate::reader::Reader;
use crate::words::{Meaning, meaning, timing_role};

/// A job's members. Inner ones that are surely such times join them, under their paths.
pub(super) fn members_of_job<'a>(job: &'a RawValue, reader: &mut Reader<'_>) -> Vec<Member<'a>> {
    let mut members = Vec::new();
    for (key, value) in children(job) {
        let is_group =
            value.get().starts_with('{') && !matches!(meaning(&key), Meaning::OtherProblem(_));
        let found = if is_group { nested_times(&key, value, 0, reader) } else { Vec::new() };
        let is_used_up = !found.is_empty() && found.len() == children(value).len();
        if !is_used_up {
            members.push((key, value));
        }
        members.extend(found);
    }
    members
}

/// The whole path must fit, since `cost.setup` is no time and `colour.r` no date.
fn nested_times<'a>(
    path: &str,
    object: &'a RawValue,
    depth: usize,
    reader: &mut Reader<'_>,
) -> Vec<Member<'a>> {
    let mut found = Vec::new();
    for (key, value) in children(object) {
        let path = format!("{path}.{key}");
        let is_object = value.get().starts_with('{');
        match Hint::of(&key) {
            Some(hint) if hint.is_sure && !is_object && timing_role(&path).is_some() => {
                found.push((path, value));
            }
            Some(hint) if key.len() > 1 && has_times(value) => {
                let finding =
                    format!("{} may hold {}, which are left out", quoted(&path), hint.what);
                let advice = format!("if so, give each job the key `{}`", hint.heading());
                reader.warn(None, format!("{finding}; {advice}"));
            }
            _ if is_object && depth < DEEPEST => {
                found.extend(nested_times(&path, value, depth + 1, reader))
            }
            _ => {}
        }
    }
    found
}

fn has_times(value: &RawValue) -> bool {
    holds_times(&cell(value)) || children(value).iter().any(|item| holds_times(&cell(item.1)))
}
