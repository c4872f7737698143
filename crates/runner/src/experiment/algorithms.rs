//! `[[algorithms]]` sections. A list of values expands into a labelled grid.

use std::path::Path;

use smtwt_report::GridPoint;

use super::instances::InstanceSet;
use super::listed::ListedAlgorithm;
use super::recorded;
use super::section::{Section, misplacement};
use crate::error::Result;
use crate::methods::{FileLists, Method, Program, RECORDED};
use crate::registry::{BadSetting, Registry, Settings, Value};

/// What an algorithm's section is read against.
pub(super) struct Setting<'a> {
    pub(super) registry: &'a Registry,
    /// The experiment file's.
    pub(super) folder: &'a Path,
    pub(super) instances: &'a [InstanceSet],
    pub(super) seed: u64,
}

/// Every pair of algorithms is compared, so their number has a limit.
const MOST_ALGORITHMS: usize = 300;

pub(super) fn parse(
    sections: &[Section<'_>],
    runs: u64,
    setting: &Setting<'_>,
) -> Result<Vec<ListedAlgorithm>> {
    let mut algorithms: Vec<ListedAlgorithm> = Vec::new();
    for (number, section) in sections.iter().enumerate() {
        let Some(name) = section.text("name")? else {
            return Err(section.error(
                "name",
                "an algorithm needs a `name`, such as name = \"ga\"; `smtwt list` shows them",
            ));
        };
        let label = section.text("label")?.unwrap_or_else(|| name.clone());
        let mut grid = vec![Settings::new()];
        let mut varied = Vec::new();
        let is_setting = |key: &&str| match *key {
            "name" | "label" => false,
            "command" => name != Program::NAME,
            _ => !is_declaration(key, &name, section, setting),
        };
        for key in section.keys().into_iter().filter(is_setting) {
            let values = section.list(
                key,
                "a number, a name, true or false, or a list of them",
                |value| Some(value.clone()),
            )?;
            if algorithms.len() + grid.len() * values.len() > MOST_ALGORITHMS {
                return Err(section.error(
                    key,
                    format!("this makes more than the limit of {MOST_ALGORITHMS} algorithms"),
                ));
            }
            if values.len() > 1 {
                varied.push(key);
            }
            let extended = |point: &Settings| {
                values
                    .iter()
                    .map(|value| {
                        point.clone().into_iter().chain([(key.into(), value.clone())]).collect()
                    })
                    .collect::<Vec<_>>()
            };
            grid = grid.iter().flat_map(extended).collect();
        }

        let methods = methods(&name, section, &grid, setting)?;
        let first = algorithms.len();
        for (method, point) in methods.into_iter().zip(&grid) {
            let read = varied.iter().filter(|key| method.settings().contains_key(**key));
            let mut grid_point = GridPoint::default();
            grid_point.grid = number;
            grid_point.label.clone_from(&label);
            grid_point.values = read.map(|&key| (key.into(), point[key].to_string())).collect();
            let mut label = label.clone();
            for (key, value) in &grid_point.values {
                label += &format!(" {key}={value}");
            }
            match algorithms.iter().position(|other| other.label == label) {
                // Points of one grid that differ only in a key that they do not read are one algorithm.
                Some(index) if index >= first => {}
                Some(_) => {
                    return Err(section.error(
                        "label",
                        format!("two algorithms are labelled `{label}`; give one another `label`"),
                    ));
                }
                None => algorithms.push(ListedAlgorithm {
                    label,
                    runs: if method
                        .solver()
                        .is_none_or(|algorithm| algorithm.solver.is_stochastic())
                    {
                        runs
                    } else {
                        1
                    },
                    supplies_references: false,
                    grid_point: (!grid_point.values.is_empty()).then_some(grid_point),
                    method,
                }),
            }
        }
    }
    Ok(algorithms)
}

/// Whether `key` says which files a program has or what it handles, and so is no setting. A
/// placeholder of the user's own keeps its name.
fn is_declaration(key: &str, name: &str, section: &Section<'_>, setting: &Setting<'_>) -> bool {
    let is_placeholder = || {
        let words = section.list("command", "", |word| Some(word.to_string())).unwrap_or_default();
        words.iter().any(|word| word.contains(&format!("{{{key}}}")))
    };
    name == Program::NAME
        && !setting.registry.has_solver(name)
        && [FileLists::DEPENDS_ON, FileLists::IGNORES, Program::HANDLES].contains(&key)
        && !is_placeholder()
}

/// One for each point of `grid`.
fn methods(
    name: &str,
    section: &Section<'_>,
    grid: &[Settings],
    setting: &Setting<'_>,
) -> Result<Vec<Method>> {
    let located = |bad: BadSetting| section.error(&bad.key, bad.message + misplacement(&bad.key));
    match name {
        // A user's own solver of that name keeps it.
        _ if setting.registry.has_solver(name) => {}
        RECORDED => {
            return grid
                .iter()
                .map(|point| {
                    recorded::load(section, point, setting.folder, setting.instances, setting.seed)
                        .map(Method::Recorded)
                })
                .collect();
        }
        Program::NAME => {
            let words =
                section.list("command", "a list of words", |word| Some(word.to_string()))?;
            if words.is_empty() {
                return Err(section.error(
                    "name",
                    "it needs a `command`, such as [\"python3\", \"tabu.py\", \"{instance}\"]",
                ));
            }
            let files = |key: &str| {
                if !is_declaration(key, name, section, setting) {
                    return Ok(Vec::new());
                }
                section.list(key, "a file's name in quotes, or a list of them", |value| match value
                {
                    Value::Text(name) if !matches!(name.trim(), "" | "./") => Some(name.clone()),
                    _ => None,
                })
            };
            let lists = FileLists {
                depends_on: files(FileLists::DEPENDS_ON)?,
                ignores: files(FileLists::IGNORES)?,
            };
            let handles = match section.parsed(Program::HANDLES) {
                Err(_) if !is_declaration(Program::HANDLES, name, section, setting) => None,
                handles => handles?,
            };
            let handles = handles.unwrap_or_default();
            let program = |point| {
                Program::new(&words, point, &lists, handles, setting.folder, setting.registry)
                    .map(Method::Program)
                    .map_err(located)
            };
            return grid.iter().map(program).collect();
        }
        _ => {}
    }
    Ok(setting
        .registry
        .algorithms(name, grid)
        .map_err(located)?
        .into_iter()
        .map(Method::Solver)
        .collect())
}

/// The algorithm that `references` names, alone or in a table with its settings.
pub(super) fn for_references(
    root: &Section<'_>,
    setting: &Setting<'_>,
) -> Result<Option<ListedAlgorithm>> {
    const KEY: &str = "references";
    let misshapen = || {
        root.error(
            KEY,
            "`references` takes one algorithm, as \"exact\" or { name = \"exact\", seconds = 60 }",
        )
    };
    let method = match root.text(KEY) {
        Ok(None) => return Ok(None),
        Ok(Some(name)) => {
            setting.registry.algorithm(&name, &Settings::new()).map(Method::Solver).map_err(
                |bad| {
                    let hint = if name.contains(['.', '/']) {
                        "; a file of optima is the key `reference`, beside `file`"
                    } else {
                        ""
                    };
                    root.error(KEY, bad.message + hint)
                },
            )?
        }
        Err(_) => {
            let parsed = parse(&root.sections(KEY).map_err(|_| misshapen())?, 1, setting)?;
            let [only] = <[_; 1]>::try_from(parsed).map_err(|_| misshapen())?;
            only.method
        }
    };
    if matches!(method, Method::Recorded(_))
        || method.settings().get("target").is_some_and(|target| target.number().is_none())
    {
        return Err(root.error(KEY, "references must be computed, with no `target = \"reference\"`; a file of optima is the key `reference`, beside `file`"));
    }
    Ok(Some(ListedAlgorithm {
        label: "(references)".into(),
        method,
        runs: 1,
        supplies_references: true,
        grid_point: None,
    }))
}
