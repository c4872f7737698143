//! `reference = ...`: which row of a file of optima belongs to which instance.

use std::collections::HashMap;
use std::path::Path;

use smtwt_formats::{KnownCost, KnownCosts, ReadOption, ReadOptions};

use super::file_instance::FileInstance;
use super::matching::{Matcher, RowKey};
use super::section::Section;
use crate::error::{Context, Result, fail};
use crate::input;
use crate::library::event;
use crate::methods::is_possible_cost;
use crate::text::counted;

pub(super) fn attach(instances: &mut [FileInstance], path: &Path, section: &Section<'_>) -> Result {
    let mut options = ReadOptions::default();
    options.decimal = section.parsed("reference_decimal")?;
    options.sheet = section.text("reference_sheet")?;
    let column: Option<String> = section.parsed("reference_column")?;
    let file = path.display().to_string();
    let place = section.place("reference");
    section.note_input(path);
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
        Some(name) => event::note(format_args!(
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
        if !is_possible_cost(row.cost, &instance.problem) {
            too_fine = too_fine.or(Some(row));
        }
        instance.reference = Some(cost);
        instance.reference_margin = row.precision.margin(row.cost, &instance.problem);
        instance.reference_row =
            row.instance.as_ref().map(|name| format!("{file}: {}: `{name}`", row.place));
    }
    if let Some(row) = too_fine {
        event::warn(format_args!(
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
    let parts = rows.chunk_by(|a, b| (&a.sheet, a.jobs) == (&b.sheet, b.jobs));
    let keys = parts.flat_map(|part| part.iter().zip(1u64..)).map(|(row, number)| RowKey {
        name: row.instance.clone().unwrap_or(number.to_string()),
        jobs: row.jobs,
        sheet: row.sheet.as_deref(),
    });
    let is_one_file = instances.last().is_some_and(|last| last.number as usize == instances.len());
    let matcher = Matcher::new(keys.collect(), is_one_file && !is_list);
    let row = |instance: &FileInstance| {
        let found: Vec<&KnownCost> =
            matcher.rows(&instance.identity()).into_iter().map(|index| &rows[index]).collect();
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
