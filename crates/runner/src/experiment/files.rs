//! `file = ...`: one file, a folder or a glob, with its reference costs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use smtwt_core::Cost;
use smtwt_formats::{Decimal, Problem, ReadOptions, References};

use super::section::Section;
use crate::console::{self, counted};
use crate::error::{Context, Error, Result, fail};
use crate::input;

pub(super) const KEYS: [&str; 8] =
    ["file", "reference", "instance", "columns", "jobs", "layout", "decimal", "sheet"];

pub(crate) struct FileInstance {
    pub(crate) problem: Problem,
    pub(crate) reference: Option<Cost>,
    /// A name with the file's folder and extension, for when two files share a stem.
    pub(super) long_name: String,
    /// Among its file's instances, from 1.
    number: u64,
}

pub(super) fn load(section: &Section<'_>, folder: &Path) -> Result<Vec<FileInstance>> {
    let mut options = ReadOptions::default();
    (options.columns, options.layout, options.decimal) =
        (parsed(section, "columns")?, parsed(section, "layout")?, parsed(section, "decimal")?);
    (options.jobs, options.sheet) =
        (section.positive("jobs")?.map(|jobs| jobs as usize), section.text("sheet")?);
    let wanted = section.list("instance", "a whole number", |value| value.count())?;
    let reference = section.text("reference")?.map(|name| folder.join(name));

    let (mut instances, mut notes) = (Vec::new(), BTreeMap::<String, Vec<String>>::new());
    for pattern in section.list("file", "a path in quotes", |value| Some(value.to_string()))? {
        let paths = expand(folder, &pattern, reference.as_deref()).at(section.place("file"))?;
        for path in &paths {
            let reading = match input::read_instances(path, &options) {
                Err(_) if paths.len() > 1 && is_table_of_optima(path) => continue,
                reading => reading.map_err(as_keys).at(section.place("file"))?,
            };
            wanted
                .iter()
                .try_for_each(|&number| {
                    input::instance_index(number, reading.problems.len())
                        .map(drop)
                        .at(path.display())
                })
                .at(section.place("instance"))?;
            reading
                .notes
                .into_iter()
                .for_each(|note| notes.entry(note).or_default().push(path.display().to_string()));
            let (stem, relative) = (
                input::stem(path),
                path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace('\\', "/"),
            );
            instances.extend(reading.problems.into_iter().zip(1..).map(|(problem, number)| {
                FileInstance {
                    long_name: problem.name.replacen(&stem, &relative, 1),
                    problem,
                    reference: None,
                    number,
                }
            }));
        }
    }
    for (note, files) in notes {
        let others = if files.len() > 1 {
            format!(" and {}", counted(files.len() - 1, "other file"))
        } else {
            String::new()
        };
        console::note(format_args!("note: {}{others}: {}", files[0], as_keys(Error(note))));
    }
    if let Some(path) = reference {
        attach_references(&mut instances, &path).at(section.place("reference"))?;
    }
    instances.retain(|instance| wanted.is_empty() || wanted.contains(&instance.number));
    Ok(instances)
}

/// A text option. `columns` may also be written as a list.
fn parsed<T: FromStr<Err: std::fmt::Display>>(
    section: &Section<'_>,
    key: &str,
) -> Result<Option<T>> {
    let parts = section.list(key, "some text in quotes", |value| Some(value.to_string()))?;
    (!parts.is_empty()).then(|| parts.join(",").parse().at(section.place(key))).transpose()
}

/// The reader names command-line options, which are keys here.
fn as_keys(error: Error) -> Error {
    match KEYS.iter().find(|key| error.0.contains(&format!("--{key}"))) {
        Some(key) => Error(format!(
            "{error} [in an experiment file, --{key} is the key `{key}` beside `file`]"
        )),
        None => error,
    }
}

/// The files that `pattern` means, with `a2` before `a10`.
fn expand(folder: &Path, pattern: &str, reference: Option<&Path>) -> Result<Vec<PathBuf>> {
    let path = folder.join(pattern);
    let mut paths: Vec<PathBuf> = if path.is_dir() {
        std::fs::read_dir(&path)
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
            .reading(&path)?
    } else if path.exists() || !pattern.contains(['*', '?', '[']) {
        return Ok(vec![path]);
    } else {
        let escaped = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(pattern);
        glob::glob(&escaped.to_string_lossy())
            .at(pattern)?
            .collect::<std::result::Result<_, _>>()
            .at(pattern)?
    };
    let reference = reference.and_then(|path| path.canonicalize().ok());
    paths.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_litter = [".", "~$", "readme", "license", "licence", "thumbs.db", "desktop.ini"]
            .iter()
            .any(|start| name.starts_with(start))
            || name.ends_with(".toml");
        path.is_file() && !is_litter && path.canonicalize().ok() != reference
    });
    if paths.is_empty() {
        fail!("no instance file matches {}", path.display());
    }
    paths.sort_by_cached_key(|path| {
        let name = path.to_string_lossy().into_owned();
        let parts = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        (
            parts
                .map(|part| {
                    (if part[0].is_ascii_digit() { part.len() } else { usize::MAX }, part.to_vec())
                })
                .collect::<Vec<_>>(),
            name,
        )
    });
    Ok(paths)
}

fn is_table_of_optima(path: &Path) -> bool {
    let name = input::stem(path).to_lowercase();
    let is_optima = ["opt", "best", "ref"].iter().any(|word| name.contains(word))
        && input::read_bytes(path).is_ok_and(|bytes| References::read(&bytes).is_ok());
    if is_optima {
        console::note(format_args!(
            "note: {} looks like a list of optima, and was skipped; `reference =` would use it",
            path.display()
        ));
    }
    is_optima
}

fn attach_references(instances: &mut [FileInstance], path: &Path) -> Result {
    let costs: Vec<Option<Decimal>> =
        match References::read(&input::read_bytes(path)?).at(path.display())? {
            References::InOrder(costs) if costs.len() == instances.len() => {
                costs.into_iter().map(Some).collect()
            }
            References::InOrder(costs) => fail!(
                "{} lists {}, for {}",
                path.display(),
                counted(costs.len(), "cost"),
                counted(instances.len(), "instance")
            ),
            References::ByName(costs) => {
                let is_one_file =
                    instances.last().is_some_and(|last| last.number as usize == instances.len());
                let cost = |instance: &FileInstance| {
                    let (file_name, number) =
                        (instance.long_name.rsplit('/').next(), instance.number.to_string());
                    let names = [
                        Some(&*instance.long_name),
                        file_name,
                        Some(&instance.problem.name),
                        is_one_file.then_some(&number),
                    ];
                    names.into_iter().flatten().find_map(|name| costs.get(name).copied())
                };
                instances.iter().map(cost).collect()
            }
        };
    let mut unknown = instances
        .iter()
        .zip(&costs)
        .filter(|pair| pair.1.is_none())
        .map(|pair| &pair.0.problem.name);
    match unknown.clone().count() {
        0 => {}
        all if all == instances.len() => fail!(
            "{} names none of these instances, such as `{}`",
            path.display(),
            instances[0].problem.name
        ),
        some => console::note(format_args!(
            "note: {} has no cost for {}, such as {}",
            path.display(),
            counted(some, "instance"),
            unknown.next().expect("there are some")
        )),
    }
    for (instance, cost) in instances.iter_mut().zip(costs) {
        instance.reference =
            cost.and_then(|cost| cost.scaled(instance.problem.units.cost_decimals()));
    }
    Ok(())
}
