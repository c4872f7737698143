//! JSON: a list of jobs, an object of vectors, or several of either, at any modest depth.

use std::collections::HashMap;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::draft::Draft;
use super::{bare, headed};
use crate::ReadError;
use crate::cells::{Cell, Grid, MAX_CELLS, Origin, Row, comment};
use crate::error::{Result, refuse};
use crate::reader::Reader;
use crate::words::{Meaning, Role, meaning};

const DEEPEST: usize = 6;

/// An object's members in the file's order, which is the order of the jobs.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

/// An object's members, or an array's items under empty keys.
fn children(value: &RawValue) -> Vec<(String, &RawValue)> {
    let items = || {
        serde_json::from_str::<Vec<&RawValue>>(value.get())
            .map(|items| items.into_iter().map(|item| (String::new(), item)).collect())
    };
    if value.get().starts_with('{') {
        serde_json::from_str::<Members<'_>>(value.get()).map(|members| members.0)
    } else {
        items()
    }
    .unwrap_or_default()
}

fn is_nested(value: &RawValue) -> bool {
    value.get().starts_with(['{', '['])
}

fn cell(value: &RawValue) -> Cell<'static> {
    match value.get() {
        "null" | "[]" => Cell::default(),
        text if text.starts_with('"') => {
            Cell::owned(&serde_json::from_str::<String>(text).unwrap_or_default())
        }
        text => Cell::number(text.into()),
    }
}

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
            Err(fault) => refuse!("it is not valid JSON: {fault}"),
        };
    // Several values are JSON Lines.
    let top = if let [only] = values[..] {
        children(only)
    } else {
        values.into_iter().map(|value| (String::new(), value)).collect()
    };
    match search(&top, 0, reader)? {
        drafts if drafts.is_empty() => refuse!(
            Needs(Columns),
            "its JSON has no jobs with a processing time and a due date; name their keys, as in --columns p=KEY,d=KEY"
        ),
        drafts => Ok(Some(drafts)),
    }
}

fn search(
    members: &[(String, &RawValue)],
    depth: usize,
    reader: &mut Reader<'_>,
) -> Result<Vec<Draft>> {
    let options = reader.options;
    let is_quantity =
        |key: &str| matches!(options.meaning(key), Meaning::Read(Role::Time | Role::Due, _));
    let holds_job = |value: &RawValue| {
        children(value).iter().filter(|(key, value)| !is_nested(value) && is_quantity(key)).count()
            >= 2
    };
    let is_flat_list = |value: &RawValue| {
        value.get().starts_with('[') && !children(value).iter().any(|item| is_nested(item.1))
    };
    let member = |name: &str| members.iter().find(|member| member.0 == name).map(|member| member.1);

    let drafts = if members
        .iter()
        .take(1000)
        .filter(|(key, value)| is_nested(value) && is_quantity(key))
        .count()
        >= 2
    {
        headed::read(&vectors(members)?, 0, reader)?
    } else if members.iter().any(|member| holds_job(member.1))
        && members.iter().all(|member| member.0.is_empty() || member.1.get().starts_with('{'))
    {
        headed::read(&records(members)?, 0, reader)?
    } else if let (Some(header), Some(data)) = (member("columns"), member("data")) {
        headed::read(
            &lists([header].into_iter().chain(children(data).into_iter().map(|row| row.1)), 0),
            0,
            reader,
        )?
    } else if !members.is_empty()
        && members.iter().all(|member| member.0.is_empty() && is_flat_list(member.1))
    {
        let grid = lists(members.iter().map(|member| member.1), 1);
        match headed::find_in_grid(&grid, options) {
            Some(found) => {
                let (grid, header) = found.within(&grid);
                headed::read(grid, header, reader)?
            }
            None => bare::read(&grid, reader)?,
        }
    } else {
        let mut drafts = Vec::new();
        refuse_foreign(members)?;
        for (_, value) in members.iter().filter(|member| depth < DEEPEST && is_nested(member.1)) {
            drafts.extend(search(&children(value), depth + 1, reader)?);
        }
        drafts
    };
    for (key, value) in members.iter().filter(|member| !member.0.is_empty() && !is_nested(member.1))
    {
        let count = Row::new(0, vec![Cell::borrowed(key), cell(value)]).stated_count();
        if let (Some(count), [only]) = (count, &drafts[..])
            && count != only.job_count() as u128
        {
            refuse!("`{key}` says {count} jobs, but there are {}", only.job_count());
        }
    }
    Ok(drafts)
}

fn refuse_foreign(members: &[(String, &RawValue)]) -> Result<()> {
    for (key, value) in members.iter().filter(|member| !member.0.is_empty()) {
        if let Meaning::Foreign(what) = meaning(key)
            && is_nested(value)
            && value.get().contains(|digit: char| ('1'..='9').contains(&digit))
        {
            return Err(ReadError::another_problem(key, what));
        }
    }
    Ok(())
}

/// Jobs as objects, which may stand under their names.
fn records(jobs: &[(String, &RawValue)]) -> Result<Grid<'static>> {
    let (mut header, mut columns) =
        (vec![Cell::owned(if jobs[0].0.is_empty() { "" } else { "job" })], HashMap::new());
    let mut rows = vec![Row::default()];
    for ((name, job), number) in jobs.iter().zip(1..) {
        let mut cells = vec![Cell::owned(name)];
        for (key, value) in children(job) {
            let column = *columns.entry(key.clone()).or_insert(header.len());
            header.extend((column == header.len()).then(|| Cell::owned(&key)));
            if header.len() * jobs.len() > MAX_CELLS {
                refuse!(TooLarge, "it is past the limit of {MAX_CELLS} values; split it");
            }
            cells.resize(cells.len().max(column + 1), Cell::default());
            cells[column] = cell(value);
        }
        if cells.iter().skip(1).all(Cell::is_blank) {
            refuse!("job {number}: it has no values");
        }
        rows.push(Row::new(number, cells));
    }
    rows[0] = Row::new(1, header);
    Ok(Grid::new(Origin::Records, rows))
}

/// One list, or object, for each quantity. Objects are matched by their keys.
fn vectors(members: &[(String, &RawValue)]) -> Result<Grid<'static>> {
    refuse_foreign(members)?;
    let vectors: Vec<_> = members
        .iter()
        .map(|(key, value)| (key, children(value)))
        .filter(|(_, values)| !values.is_empty() && !is_nested(values[0].1))
        .collect();
    let (mut numbers, mut rows) = (
        HashMap::new(),
        vec![Row::new(1, vectors.iter().map(|vector| Cell::owned(vector.0)).collect())],
    );
    for (column, (_, values)) in vectors.iter().enumerate() {
        for (index, (key, value)) in values.iter().enumerate() {
            let number =
                if key.is_empty() { index + 1 } else { *numbers.entry(key).or_insert(rows.len()) };
            if number * vectors.len() > MAX_CELLS {
                refuse!(TooLarge, "it is past the limit of {MAX_CELLS} values; split it");
            }
            rows.extend((number == rows.len()).then(|| Row {
                number,
                cells: vec![Cell::default(); vectors.len()],
                ..Row::default()
            }));
            rows[number].cells[column] = cell(value);
        }
    }
    Ok(Grid::new(Origin::Records, rows))
}

fn lists<'a>(lists: impl Iterator<Item = &'a RawValue>, first_number: usize) -> Grid<'static> {
    let row = |(list, number)| {
        Row::new(number, children(list).into_iter().map(|item| cell(item.1)).collect())
    };
    Grid::new(Origin::Records, lists.zip(first_number..).map(row).collect())
}
