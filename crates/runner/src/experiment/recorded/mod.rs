//! A `recorded` section: each instance gets its rows of the table, and every row is accounted for.

mod pooling;
mod selection;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use smtwt_core::Cost;
use smtwt_formats::{Problem, ReadOptions, RecordedRun, RecordedRuns};

use super::instances::{InstanceSet, InstanceSource};
use super::matching::{Identity, Matcher, RowKey};
use super::optima;
use super::section::Section;
use crate::error::{Context, Result, fail};
use crate::input;
use crate::library::event;
use crate::methods::{Finished, Recorded};
use crate::registry::Settings;
use crate::text::counted;

const KEYS: [&str; 9] =
    ["name", "label", "file", "algorithm", "where", "pool", "column", "decimal", "sheet"];

pub(super) fn load(
    section: &Section<'_>,
    settings: &Settings,
    folder: &Path,
    sets: &[InstanceSet],
    seed: u64,
) -> Result<Recorded> {
    section.allow(&KEYS)?;
    let text = |key: &str| settings.get(key).map(ToString::to_string);
    let Some(name) = text("file") else {
        return Err(section
            .error("name", "it needs a `file` with the columns instance, and cost or sequence"));
    };
    let file = folder.join(&name).display().to_string();
    let place = section.place("file");
    let mut options = ReadOptions::default();
    options.decimal = section.parsed("decimal")?;
    options.sheet = text("sheet");
    let bytes = section.read_input(folder, &name).at(&place)?;
    let table = RecordedRuns::read(&bytes, text("column").as_deref(), &options)
        .map_err(|fault| match fault.option().map(|option| option.name().trim_end_matches('s')) {
            Some(key) => format!("{file}: {fault} [with the key `{key}`]"),
            None => format!("{file}: {fault}"),
        })
        .at(&place)?;
    // A program has written an attachment, so nobody needs to be told how it was read.
    let is_users_file = !section.is_attachment(&name);
    for remark in table.remarks.iter().filter(|remark| is_users_file || remark.is_warning) {
        input::show_remark(&file, remark, "");
    }

    let row_count = table.rows.len();
    let runs = || {
        let rows = selection::select(table.rows, text("algorithm"), text("where"), &file)?;
        let sources: Vec<_> = sets.iter().flat_map(InstanceSet::sources).collect();
        let is_one_file = matches!(sets, [only] if only.is_one_file());
        let groups = assign(&rows, &sources, is_one_file, &file)?;
        pooling::check(&groups, &text("pool").unwrap_or_default(), &file)?;
        let runs = sources.iter().zip(&groups).map(|(source, rows)| check(source, rows, seed));
        let runs = runs.collect::<Result<BTreeMap<_, _>>>()?;
        let used: usize = groups.iter().map(Vec::len).sum();
        let passed_over = match row_count - rows.len() {
            0 => String::new(),
            count => format!("; `algorithm` or `where` left out {count}"),
        };
        let all = counted(row_count, "row");
        if is_users_file {
            event::note(format_args!("note: {file}: used {used} of its {all}{passed_over}"));
        }
        Result::Ok(runs)
    };
    Ok(Recorded::new(settings.clone(), runs().at(&file).at(&place)?))
}

/// The rows of each of `sources`, in the order of their run numbers.
fn assign<'a>(
    rows: &'a [RecordedRun],
    sources: &[InstanceSource<'_>],
    is_one_file: bool,
    file: &str,
) -> Result<Vec<Vec<&'a RecordedRun>>> {
    let keys = rows.iter().map(|row| RowKey {
        name: row.instance.clone(),
        jobs: row.jobs,
        sheet: row.sheet.as_deref(),
    });
    let matcher = Matcher::new(keys.collect(), is_one_file);
    let mut owners = HashMap::new();
    let mut claimants = vec![Vec::new(); rows.len()];
    let mut missing = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        let name = source.name();
        let identity = match source {
            InstanceSource::Read(read) => read.identity(),
            InstanceSource::Generated(recipe) => {
                Identity { name: &name, long_name: &name, number: 0, jobs: recipe.jobs }
            }
        };
        let exact = matcher.rows(&identity);
        if exact.is_empty() {
            missing.push(name.clone());
        }
        for row in exact {
            if let Some(other) = owners.insert(row, index) {
                fail!(
                    "{}: `{}` fits both {} and {name}; give each its own rows, under that name",
                    rows[row].place,
                    rows[row].instance,
                    sources[other].name()
                );
            }
        }
        matcher.all_rows(&identity).into_iter().for_each(|row| claimants[row].push(index));
    }
    if !missing.is_empty() {
        fail!("it has no run for {}: {}", counted(missing.len(), "instance"), some_of(&missing));
    }

    let mut groups = vec![Vec::new(); sources.len()];
    let mut left_out = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        match (owners.get(&index), &claimants[index][..]) {
            (Some(&owner), _) | (None, &[owner]) => groups[owner].push(row),
            (None, []) => left_out.push(format!("{} (`{}`)", row.place, row.instance)),
            (None, _) => left_out.push(format!("{} (`{}` fits several)", row.place, row.instance)),
        }
    }
    if !left_out.is_empty() {
        event::warn(format_args!(
            "{file}: left out {} whose instance is not among the experiment's: {}",
            counted(left_out.len(), "row"),
            some_of(&left_out)
        ));
    }
    groups.iter_mut().for_each(|group| group.sort_by_key(|row| row.run));
    Ok(groups)
}

/// An instance's name, and its runs with their margins.
fn check(
    source: &InstanceSource<'_>,
    rows: &[&RecordedRun],
    seed: u64,
) -> Result<(String, Vec<(Finished, Cost)>)> {
    let name = source.name();
    if let Some(repeated) =
        rows.windows(2).find(|pair| pair[0].run.is_some() && pair[0].run == pair[1].run)
    {
        fail!("{} and {} give the same run of {name}", repeated[0].place, repeated[1].place);
    }
    let problem = match source {
        InstanceSource::Read(read) => Cow::Borrowed(&read.problem),
        InstanceSource::Generated(recipe) => Cow::Owned(Problem::new(&name, recipe.generate(seed))),
    };
    let bound = optima::look_up(problem.instance.digest()).map_or(0, |known| known.1);
    let runs = rows.iter().map(|row| Recorded::check(row, &problem, bound).at(&row.place));
    Ok((name, runs.collect::<Result<_>>()?))
}

/// The first ten.
fn some_of(items: &[String]) -> String {
    let more = if items.len() > 10 { " and others" } else { "" };
    format!("{}{more}", items[..items.len().min(10)].join(", "))
}

/// The first ten of the different `values`, in backticks.
fn quoted<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    let values: std::collections::BTreeSet<&str> = values.into_iter().collect();
    some_of(&values.iter().map(|value| format!("`{value}`")).collect::<Vec<_>>())
}

/// A row's text in one of the columns that are not read.
fn value_of<'a>(row: &'a RecordedRun, heading: &str) -> Option<&'a str> {
    let cell = row.others.iter().find(|other| other.0.eq_ignore_ascii_case(heading))?;
    Some(&cell.1)
}
