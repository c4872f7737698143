//! `file = ...`: one file, a folder or a glob.

use std::collections::BTreeMap;
use std::path::Path;

use smtwt_formats::{ReadOption, ReadOptions, References, Remark};

use super::file_instance::FileInstance;
use super::paths::expand;
use super::references;
use super::section::Section;
use crate::error::{Context, Result};
use crate::input;
use crate::library::event::{self, Event};
use crate::text::counted;

pub(super) const KEYS: [&str; 13] = [
    "file",
    "reference",
    "instance",
    "columns",
    "jobs",
    "layout",
    "decimal",
    "sheet",
    "setups",
    "reference_column",
    "reference_decimal",
    "reference_sheet",
    "unweighted",
];

pub(super) fn load(section: &Section<'_>, folder: &Path) -> Result<Vec<FileInstance>> {
    let mut options = ReadOptions::default();
    options.columns = section.parsed("columns")?;
    options.layout = section.parsed("layout")?;
    options.decimal = section.parsed("decimal")?;
    options.jobs = section.positive("jobs")?.map(|jobs| jobs as usize);
    options.sheet = section.text("sheet")?;
    let mut setups_file = None;
    if let Some(name) = section.text("setups")? {
        let path = folder.join(&name);
        options.setups = Some(input::setup_source(&path, &name).at(section.place("setups"))?);
        setups_file = path.canonicalize().ok();
        if setups_file.is_some() {
            section.note_input(&path);
        }
    }
    let wanted = section.list("instance", "a whole number", |value| value.count())?;
    let reference = section.text("reference")?.map(|name| folder.join(name));

    let mut instances = Vec::new();
    let mut notes = BTreeMap::<Remark, Vec<String>>::new();
    let mut first_guess = None;
    for pattern in section.list("file", "a path in quotes", |value| Some(value.to_string()))? {
        let mut paths = expand(folder, &pattern, reference.as_deref()).at(section.place("file"))?;
        if paths.len() > 1 && setups_file.is_some() {
            paths.retain(|path| path.canonicalize().ok() != setups_file);
        }
        for path in &paths {
            section.note_input(path);
            let reading = match input::read_instances(path, &options).at(section.place("file"))? {
                Err(_) if paths.len() > 1 && is_table_of_optima(path) => continue,
                reading => reading
                    .map_err(|fault| {
                        format!("{}: {fault}{}", path.display(), as_key(fault.option()))
                    })
                    .at(section.place("file"))?,
            };
            if let Some(order) = reading.guessed_order {
                let (first_path, first_order) = first_guess.get_or_insert((path.clone(), order));
                if order != *first_order {
                    let fault = format!(
                        "{} looks like {first_order}, but {} like {order}; give their order with the key `columns`, in a section for each order if they do differ",
                        first_path.display(),
                        path.display()
                    );
                    return Err(section.error("file", fault));
                }
            }
            wanted
                .iter()
                .try_for_each(|&number| {
                    input::instance_index(number, reading.problems.len())
                        .map(drop)
                        .at(path.display())
                })
                .at(section.place("instance"))?;
            reading
                .remarks
                .into_iter()
                .for_each(|note| notes.entry(note).or_default().push(path.display().to_string()));
            let stem = input::stem(path);
            let relative =
                path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace('\\', "/");
            instances.extend(reading.problems.into_iter().zip(1..).map(|(problem, number)| {
                FileInstance::new(problem.name.replacen(&stem, &relative, 1), problem, number)
            }));
        }
    }
    event::send(Event::InstancesRead { remarks: notes.len() });
    for (note, files) in notes {
        let others = if files.len() > 1 {
            format!(" and {}", counted(files.len() - 1, "other file"))
        } else {
            String::new()
        };
        input::show_remark(&format!("{}{others}", files[0]), &note, &as_key(note.option));
    }
    if let Some(path) = reference {
        references::attach(&mut instances, &path, section)?;
    }
    instances.retain(|instance| wanted.is_empty() || wanted.contains(&instance.number));
    if section.flag("unweighted")? == Some(true) {
        instances
            .iter_mut()
            .try_for_each(FileInstance::drop_weights)
            .at(section.place("unweighted"))?;
    }
    Ok(instances)
}

/// The reader's messages name command-line options, which are keys here.
fn as_key(option: Option<ReadOption>) -> String {
    let hint = |key| format!(" [in an experiment file, --{key} is the key `{key}` beside `file`]");
    option.map(ReadOption::name).map(hint).unwrap_or_default()
}

fn is_table_of_optima(path: &Path) -> bool {
    let name = input::stem(path).to_lowercase();
    let is_optima = ["opt", "best", "ref"].iter().any(|word| name.contains(word))
        && input::read_bytes(path).is_ok_and(|bytes| References::read(&bytes).is_ok());
    if is_optima {
        event::note(format_args!(
            "note: {} looks like a list of optima, and was skipped; `reference =` would use it",
            path.display()
        ));
    }
    is_optima
}
