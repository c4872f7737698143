//! JSON: a list of jobs, an object of vectors, or several of either, at any modest depth.

mod grids;
mod nested;
mod other_keys;
mod timing;
mod value;

use other_keys::select_job_values;
use serde_json::value::RawValue;
use timing::is_matrix_of_setups;
use value::{DEEPEST, Member, cell, children, is_nested};

use super::draft::Draft;
use super::{bare, headed};
use crate::ReadOptions;
use crate::cells::{Cell, Grid, Row, comment};
use crate::error::{Result, refuse};
use crate::reader::Reader;
use crate::words::{Meaning, Role, meaning};

/// `None` if the text is not JSON.
pub(super) fn read(text: &str, reader: &mut Reader<'_>) -> Result<Option<Vec<Draft>>> {
    let mut signs = text
        .lines()
        .filter(|line| comment(line).is_none())
        .flat_map(str::chars)
        .filter(|sign| !sign.is_whitespace());
    if !matches!((signs.next(), signs.next()), (Some('{'), _) | (Some('['), Some('{' | '[' | ']')))
    {
        return Ok(None);
    }
    let text: String = text
        .lines()
        .flat_map(|line| [if comment(line).is_some() { "" } else { line }, "\n"])
        .collect();
    let values: Vec<&RawValue> =
        match serde_json::Deserializer::from_str(&text).into_iter().collect() {
            Ok(values) => values,
            // numpy prints an array in brackets, with no commas.
            Err(_)
                if text
                    .chars()
                    .all(|sign| sign.is_whitespace() || "[]0123456789.e+-".contains(sign))
                    && text.trim_end().ends_with("]]") =>
            {
                return bare::read_text(&text.replace(['[', ']'], " "), reader).map(Some);
            }
            Err(fault) => refuse!("it is not valid JSON: {fault}"),
        };
    // Several values are JSON Lines.
    let top = if let [only] = values[..] {
        children(only)
    } else {
        values.into_iter().map(|value| (String::new(), value)).collect()
    };
    match search(&top, &[], 0, reader)? {
        drafts if drafts.is_empty() => refuse!(
            Needs(Columns),
            "its JSON has no jobs with a processing time and a due date; name their keys, as in --columns p=KEY,d=KEY"
        ),
        drafts => Ok(Some(drafts)),
    }
}

/// How the members of one object or array hold jobs.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Vectors,
    Records,
    /// pandas' `columns` and `data`.
    Split,
    Lists,
}

fn shape(members: &[Member<'_>], options: &ReadOptions) -> Option<Shape> {
    let is_quantity =
        |key: &str| matches!(options.meaning(key), Meaning::Read(Role::Time | Role::Due, _));
    let holds_job = |value: &RawValue| {
        children(value)
            .iter()
            .filter(|(key, value)| {
                is_quantity(key)
                    && cell(value)
                        .text
                        .starts_with(|first: char| !first.is_alphabetic() && !"[{".contains(first))
            })
            .count()
            >= 2
    };
    let is_flat_list = |value: &RawValue| {
        value.get().starts_with('[') && !children(value).iter().any(|item| is_nested(item.1))
    };
    let has = |name: &str| members.iter().any(|member| member.0 == name);
    let is_quantity_vector = |(key, value): &&Member<'_>| is_nested(value) && is_quantity(key);
    let is_unnamed_list = |(key, value): &Member<'_>| key.is_empty() && is_flat_list(value);
    if members.iter().take(1000).filter(is_quantity_vector).count() >= 2 {
        Some(Shape::Vectors)
    } else if members.iter().all(|member| member.0.is_empty() || member.1.get().starts_with('{'))
        && members.iter().any(|member| holds_job(member.1))
    {
        Some(Shape::Records)
    } else if has("columns") && has("data") {
        Some(Shape::Split)
    } else if !members.is_empty() && members.iter().all(is_unnamed_list) {
        Some(Shape::Lists)
    } else {
        None
    }
}

fn holds_jobs((key, value): &Member<'_>, depth: usize, options: &ReadOptions) -> bool {
    let is_other_data =
        matches!(meaning(key), Meaning::OtherProblem(_)) || is_matrix_of_setups(key, value);
    if depth >= DEEPEST || !is_nested(value) || is_other_data {
        return false;
    }
    let members = children(value);
    shape(&members, options).is_some()
        || members.iter().any(|member| holds_jobs(member, depth + 1, options))
}

/// `outer` are the members that stand beside these, or beside any object around them.
fn search<'a>(
    members: &[Member<'a>],
    outer: &[Member<'a>],
    depth: usize,
    reader: &mut Reader<'_>,
) -> Result<Vec<Draft>> {
    let shape = shape(members, reader.options);
    let is_data = |member: &Member<'_>| match shape {
        Some(Shape::Vectors) => {
            children(member.1).first().is_some_and(|item| !is_nested(item.1))
                && is_vector(member, members)
        }
        Some(Shape::Split) => ["columns", "data", "index"].contains(&&*member.0),
        Some(Shape::Records | Shape::Lists) => true,
        None => holds_jobs(member, depth, reader.options),
    };
    let (data, own): (Vec<Member<'_>>, Vec<Member<'_>>) =
        members.iter().cloned().partition(is_data);
    let mut others = outer.to_vec();
    others.extend(own.iter().filter(|member| !member.0.is_empty()).cloned());

    let drafts = match shape {
        Some(Shape::Vectors) => read_table(grids::vectors(&data)?, &others, reader)?,
        Some(Shape::Records) => read_table(grids::records(&data, reader)?, &others, reader)?,
        Some(Shape::Split) => {
            let named = |name: &'static str| {
                data.iter().filter(move |member| member.0 == name).map(|member| member.1)
            };
            let rows = named("data").flat_map(children).map(|row| row.1);
            read_table(grids::lists(named("columns").chain(rows), 0), &others, reader)?
        }
        Some(Shape::Lists) => {
            read_lists(grids::lists(data.iter().map(|member| member.1), 1), &others, reader)?
        }
        None => {
            let inner =
                data.iter().map(|member| search(&children(member.1), &others, depth + 1, reader));
            inner.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect()
        }
    };
    for (key, value) in own.iter().filter(|member| !member.0.is_empty() && !is_nested(member.1)) {
        let count = Row::new(0, vec![Cell::borrowed(key), cell(value)]).stated_count();
        if let (Some(count), [only]) = (count, &drafts[..])
            && count != only.job_count() as u128
        {
            refuse!("`{key}` says {count} jobs, but there are {}", only.job_count());
        }
    }
    Ok(drafts)
}

/// Beside the vectors of the jobs' values there may be lists and objects of another length.
fn is_vector(member: &Member<'_>, members: &[Member<'_>]) -> bool {
    let is_read = |member: &Member<'_>| {
        matches!(meaning(&member.0), Meaning::Read(..)) && is_nested(member.1)
    };
    let length = |member: &Member<'_>| (member.1.get().starts_with('['), children(member.1).len());
    is_read(member)
        || members
            .iter()
            .find(|other| is_read(other))
            .is_none_or(|read| length(read) == length(member))
}

fn read_lists(
    grid: Grid<'static>,
    others: &[Member<'_>],
    reader: &mut Reader<'_>,
) -> Result<Vec<Draft>> {
    if let Some(found) = headed::find_in_grid(&grid, reader.options) {
        let (table, header) = found.within(&grid);
        let mut table = table.clone();
        table.rows.drain(..header);
        return read_table(table, others, reader);
    }
    if let Some((key, _)) =
        select_job_values(others, 0, reader)?.iter().find(|member| is_nested(member.1))
    {
        refuse!("`{key}` stands beside lists of numbers without keys; give each job as an object");
    }
    bare::read(&grid, reader)
}

fn read_table(
    mut grid: Grid<'static>,
    others: &[Member<'_>],
    reader: &mut Reader<'_>,
) -> Result<Vec<Draft>> {
    if grid.rows.is_empty() {
        return Ok(Vec::new());
    }
    let options = reader.options;
    let mut others = others.to_vec();
    let setups = timing::take(&mut others, &mut grid, reader)?;
    for (key, value) in select_job_values(&others, 0, reader)? {
        let is_there = grid.rows[0]
            .cells
            .iter()
            .any(|heading| options.meaning(&heading.text) == options.meaning(&key));
        // A single value fills a missing column. If the jobs have that column, it is only metadata.
        if is_nested(value) || !is_there {
            grids::add_column(&mut grid, &key, value)?;
        } else {
            reader.note(format!("ignored the key `{key}`, as each job has its own"));
        }
    }
    let mut drafts = headed::read(&grid, 0, reader)?;
    if let Some(setups) = setups {
        setups.give_to(&mut drafts, reader)?;
    }
    Ok(drafts)
}
