//! A `recorded` section: each instance gets its rows of the table.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use smtwt_formats::{Problem, ReadOptions, RecordedRun, RecordedRuns};

use super::instances::{InstanceSet, InstanceSource};
use super::matching::{Identity, Matcher, RowKey};
use super::section::Section;
use crate::console::counted;
use crate::error::{Context, Result, fail};
use crate::methods::Recorded;
use crate::registry::Settings;
use crate::{input, optima};

pub(super) fn load(
    section: &Section<'_>,
    settings: &Settings,
    folder: &Path,
    sets: &[InstanceSet],
    seed: u64,
) -> Result<Recorded> {
    section.allow(&["name", "label", "file", "algorithm", "column", "decimal", "sheet"])?;
    let text = |key: &str| settings.get(key).map(ToString::to_string);
    let Some(path) = text("file").map(|name| folder.join(name)) else {
        return Err(section
            .error("name", "it needs a `file` with the columns instance, and cost or sequence"));
    };
    let (mut options, file) = (ReadOptions::default(), path.display().to_string());
    (options.decimal, options.sheet) = (section.parsed("decimal")?, text("sheet"));
    let table = RecordedRuns::read(
        &input::read_bytes(&path).at(section.place("file"))?,
        text("column").as_deref(),
        &options,
    )
    .map_err(|fault| match fault.option().map(|option| option.name().trim_end_matches('s')) {
        Some(key) => format!("{file}: {fault} [with the key `{key}`]"),
        None => format!("{file}: {fault}"),
    })
    .at(section.place("file"))?;
    table.remarks.iter().for_each(|remark| input::show_remark(&file, remark, ""));
    let runs =
        of_one_algorithm(table.rows, text("algorithm")).and_then(|rows| assign(&rows, sets, seed));
    Ok(Recorded::new(settings.clone(), runs.at(&file).at(section.place("file"))?))
}

fn of_one_algorithm(
    mut rows: Vec<RecordedRun>,
    wanted: Option<String>,
) -> Result<Vec<RecordedRun>> {
    let names: BTreeSet<String> = rows.iter().filter_map(|row| row.algorithm.clone()).collect();
    let listed = names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
    match wanted {
        Some(wanted) if !names.contains(&wanted) => {
            fail!("it has no runs of the algorithm `{wanted}` (it has: {listed})")
        }
        Some(wanted) => rows.retain(|row| row.algorithm.as_ref() == Some(&wanted)),
        None if names.len() > 1 => {
            fail!("it has runs of {listed}; choose with the key `algorithm`")
        }
        None => {}
    }
    Ok(rows)
}

fn assign(
    rows: &[RecordedRun],
    sets: &[InstanceSet],
    seed: u64,
) -> Result<BTreeMap<String, Vec<crate::methods::Finished>>> {
    let keys = rows.iter().map(|row| RowKey {
        name: row.instance.clone(),
        jobs: row.jobs,
        sheet: row.sheet.as_deref(),
    });
    let matcher = Matcher::new(keys.collect(), matches!(sets, [only] if only.is_one_file()));
    let (mut runs, mut owners, mut missing) = (BTreeMap::new(), HashMap::new(), Vec::new());
    for source in sets.iter().flat_map(InstanceSet::sources) {
        let name = source.name();
        let mut own = matcher.rows(&match source {
            InstanceSource::Read(read) => read.identity(),
            InstanceSource::Generated(recipe) => {
                Identity { name: &name, long_name: &name, number: 0, jobs: recipe.jobs }
            }
        });
        own.sort_by_key(|&row| rows[row].run);
        let Some(&first) = own.first() else {
            missing.push(name);
            continue;
        };
        if let Some(other) = owners.insert(first, name.clone()) {
            fail!(
                "{}: `{}` fits both {other} and {name}; give each its own rows, under that name",
                rows[first].place,
                rows[first].instance
            );
        } else if let Some(twins) = own
            .windows(2)
            .find(|pair| rows[pair[0]].run.is_some() && rows[pair[0]].run == rows[pair[1]].run)
        {
            fail!(
                "{} and {} give the same run of {name}",
                rows[twins[0]].place,
                rows[twins[1]].place
            );
        }
        let problem = match source {
            InstanceSource::Read(read) => Cow::Borrowed(&read.problem),
            InstanceSource::Generated(recipe) => {
                Cow::Owned(Problem::new(&name, recipe.generate(seed)))
            }
        };
        let bound = optima::look_up(problem.instance.digest()).map_or(0, |known| known.1);
        let checked = own
            .iter()
            .map(|&row| Recorded::check(&rows[row], &problem, bound).at(&rows[row].place));
        runs.insert(name, checked.collect::<Result<_>>()?);
    }
    if !missing.is_empty() {
        let more = if missing.len() > 10 { " and others" } else { "" };
        fail!(
            "it has no run for {}: {}{more}",
            counted(missing.len(), "instance"),
            missing[..missing.len().min(10)].join(", ")
        );
    }
    Ok(runs)
}
