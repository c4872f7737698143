//! `reference = ...`: which row of a file of optima belongs to which instance.

use std::collections::HashMap;
use std::path::Path;

use smtwt_formats::{KnownCost, KnownCosts, ReadOption, ReadOptions};

use super::file_instance::FileInstance;
use super::section::Section;
use crate::console::{self, counted};
use crate::error::{Context, Result, fail};
use crate::input;

pub(super) fn attach(instances: &mut [FileInstance], path: &Path, section: &Section<'_>) -> Result {
    let mut options = ReadOptions::default();
    (options.decimal, options.sheet) =
        (section.parsed("reference_decimal")?, section.text("reference_sheet")?);
    let column: Option<String> = section.parsed("reference_column")?;
    let (file, place) = (path.display().to_string(), section.place("reference"));
    let known = KnownCosts::read(&input::read_bytes(path).at(&place)?, column.as_deref(), &options)
        .map_err(|fault| format!("{file}: {fault}{}", as_key(fault.option())))
        .at(&place)?;
    known.remarks.iter().for_each(|remark| input::show_remark(&file, remark, ""));
    let rows = match_rows(instances, &known.rows).at(&file).at(&place)?;

    let unknown: Vec<_> = instances.iter().zip(&rows).filter(|pair| pair.1.is_none()).collect();
    match unknown.first().map(|pair| &pair.0.problem.name) {
        Some(name) if unknown.len() == instances.len() => {
            fail!("{place}: {file} names none of these instances, such as `{name}`")
        }
        Some(name) => console::note(format_args!(
            "note: {file} has no cost for {}, such as {name}",
            counted(unknown.len(), "instance")
        )),
        None => {}
    }
    let mut too_fine = None;
    for (instance, row) in
        instances.iter_mut().zip(rows).filter_map(|(instance, row)| Some((instance, row?)))
    {
        let units = instance.problem.units;
        let Some(cost) = row.cost.nearest(units.cost_decimals()) else {
            fail!(
                "{place}: {file}: {}: no schedule of {} costs as much as {}",
                row.place,
                instance.problem.name,
                row.cost
            )
        };
        too_fine = too_fine
            .or((units.cost(cost) != row.cost && !instance.problem.is_rounded()).then_some(row));
        instance.reference = Some(cost);
        instance.reference_row =
            row.instance.as_ref().map(|name| format!("{file}: {}: `{name}`", row.place));
    }
    if let Some(row) = too_fine {
        console::warn(format_args!(
            "{file}: {}: {} has more decimals than its instance's costs can have, and was rounded{}",
            row.place,
            row.cost,
            as_key(Some(ReadOption::Decimal))
        ));
    }
    Ok(())
}

fn as_key(option: Option<ReadOption>) -> &'static str {
    match option {
        Some(ReadOption::Decimal) => {
            " [the decimal mark of this file is the key `reference_decimal`, \"point\" or \"comma\"]"
        }
        Some(ReadOption::Columns) => {
            " [with the key `reference_column`, by its heading or its number]"
        }
        _ => "",
    }
}

/// A row that names two different instances is right for one of them at most.
pub(super) fn refuse_shared_rows<'a>(instances: impl Iterator<Item = &'a FileInstance>) -> Result {
    let mut owners = HashMap::new();
    for instance in instances {
        let Some(row) = &instance.reference_row else { continue };
        let owner = *owners.entry(row).or_insert(instance);
        if owner.problem.instance != instance.problem.instance {
            fail!(
                "{row} fits both {} and {}; give each its own row, under that name",
                owner.long_name,
                instance.long_name
            );
        }
    }
    Ok(())
}

fn match_rows<'a>(
    instances: &[FileInstance],
    rows: &'a [KnownCost],
) -> Result<Vec<Option<&'a KnownCost>>> {
    let is_list = rows.iter().all(|row| row.instance.is_none());
    if is_list && rows.len() == instances.len() {
        return Ok(rows.iter().map(Some).collect());
    } else if is_list && rows.iter().all(|row| row.sheet.is_none() && row.jobs.is_none()) {
        fail!(
            "it lists {}, for {}",
            counted(rows.len(), "cost"),
            counted(instances.len(), "instance")
        );
    }
    // In a list for each size, a cost's place is its instance's number.
    let mut by_name = HashMap::<String, Vec<&KnownCost>>::new();
    for part in rows.chunk_by(|a, b| (&a.sheet, a.jobs) == (&b.sheet, b.jobs)) {
        for (row, number) in part.iter().zip(1u64..) {
            by_name
                .entry(row.instance.as_deref().map_or(number.to_string(), comparable))
                .or_default()
                .push(row);
        }
    }
    let is_one_file = instances.last().is_some_and(|last| last.number as usize == instances.len());
    let row = |instance: &FileInstance| {
        let jobs = instance.problem.instance.job_count();
        let is_for_size = |row: &&KnownCost| {
            row.jobs == Some(jobs)
                || row
                    .sheet
                    .as_deref()
                    .is_some_and(|sheet| numbers_in(sheet).any(|number| number == jobs as u64))
        };
        let named = |name: &str| {
            let rows = by_name.get(&comparable(name)).into_iter().flatten().copied();
            rows.filter(|row| row.jobs.is_none_or(|size| size == jobs)).collect::<Vec<_>>()
        };
        let mut found = names(instance)
            .iter()
            .map(|name| named(name))
            .find(|rows| !rows.is_empty())
            .unwrap_or_else(|| {
                // A number alone may mean a place in any set, unless there is one file or it goes with a size.
                let number = numbers_in(&instance.problem.name)
                    .last()
                    .filter(|_| !is_one_file || instances.len() == 1);
                let mut rows = named(&number.unwrap_or(instance.number).to_string());
                rows.retain(|row| is_for_size(row));
                if rows.is_empty() && is_one_file && !is_list {
                    named(&instance.number.to_string())
                } else {
                    rows
                }
            });
        if found.iter().any(is_for_size) {
            found.retain(is_for_size);
        }
        match found.iter().find(|row| row.cost != found[0].cost) {
            Some(other) => fail!(
                "{} and {} give different costs for `{}`",
                found[0].place,
                other.place,
                instance.problem.name
            ),
            None => Ok(found.first().copied()),
        }
    };
    instances.iter().map(row).collect()
}

/// What a row may call an instance, the most exact first: `north/week.csv`, `north/week`, `week`.
fn names(instance: &FileInstance) -> Vec<String> {
    let path = &*instance.long_name;
    let folder = path.rfind('/').map_or(0, |slash| slash + 1);
    let starts = [0].into_iter().chain(path.match_indices('/').map(|slash| slash.0 + 1));
    starts
        .flat_map(|start| {
            [path[start..].into(), format!("{}{}", &path[start..folder], instance.problem.name)]
        })
        .collect()
}

/// A name without what varies between lists: case, slashes, and the zeros before a number.
fn comparable(name: &str) -> String {
    match name.parse::<u64>() {
        Ok(number) => number.to_string(),
        Err(_) => name.to_lowercase().replace('\\', "/").trim_start_matches("./").into(),
    }
}

fn numbers_in(text: &str) -> impl Iterator<Item = u64> {
    text.split(|letter: char| !letter.is_ascii_digit()).filter_map(|digits| digits.parse().ok())
}
