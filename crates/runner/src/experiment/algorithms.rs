//! `[[algorithms]]` sections. A list of values expands into a labelled grid.

use super::Contender;
use super::section::{Section, misplacement};
use crate::error::Result;
use crate::registry::{Registry, Settings};

/// Every pair of algorithms is compared, so their number has a limit.
const MOST_ALGORITHMS: usize = 300;

pub(super) fn parse(
    sections: &[Section<'_>],
    runs: u64,
    registry: &Registry,
) -> Result<Vec<Contender>> {
    let mut contenders: Vec<Contender> = Vec::new();
    for section in sections {
        let Some(name) = section.text("name")? else {
            return Err(section.error(
                "name",
                "an algorithm needs a `name`, such as name = \"ga\"; `smtwt list` shows them",
            ));
        };
        let label = section.text("label")?.unwrap_or_else(|| name.clone());
        let (mut grid, mut varied) = (vec![Settings::new()], Vec::new());
        for key in section.keys().into_iter().filter(|key| !["name", "label"].contains(key)) {
            let values = section.list(
                key,
                "a number, a name, true or false, or a list of them",
                |value| Some(value.clone()),
            )?;
            if contenders.len() + grid.len() * values.len() > MOST_ALGORITHMS {
                return Err(section.error(
                    key,
                    format!("this makes more than the limit of {MOST_ALGORITHMS} algorithms"),
                ));
            }
            varied.extend((values.len() > 1).then_some(key));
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

        let algorithms = registry
            .algorithms(&name, &grid)
            .map_err(|bad| section.error(&bad.key, bad.message + misplacement(&bad.key)))?;
        let first = contenders.len();
        for (algorithm, point) in algorithms.into_iter().zip(&grid) {
            let read = varied.iter().filter(|key| algorithm.settings.contains_key(**key));
            let label =
                read.fold(label.clone(), |label, key| format!("{label} {key}={}", point[*key]));
            match contenders.iter().position(|other| other.label == label) {
                // Points of one grid that differ only in a key that they do not read are one algorithm.
                Some(twin) if twin >= first => {}
                Some(_) => {
                    return Err(section.error(
                        "label",
                        format!("two algorithms are labelled `{label}`; give one another `label`"),
                    ));
                }
                None => contenders.push(Contender {
                    label,
                    runs: if algorithm.solver.is_stochastic() { runs } else { 1 },
                    is_referee: false,
                    algorithm,
                }),
            }
        }
    }
    Ok(contenders)
}

/// The algorithm that `references` names, alone or in a table with its settings.
pub(super) fn referee(root: &Section<'_>, registry: &Registry) -> Result<Option<Contender>> {
    const KEY: &str = "references";
    let misshapen = || {
        root.error(
            KEY,
            "`references` takes one algorithm, as \"exact\" or { name = \"exact\", seconds = 60 }",
        )
    };
    let algorithm = match root.text(KEY) {
        Ok(None) => return Ok(None),
        Ok(Some(name)) => registry.algorithm(&name, &Settings::new()).map_err(|bad| {
            let hint = match name.contains(['.', '/']) {
                true => "; a file of optima is the key `reference`, beside `file`",
                false => "",
            };
            root.error(KEY, bad.message + hint)
        })?,
        Err(_) => {
            let mut listed = parse(&root.sections(KEY).map_err(|_| misshapen())?, 1, registry)?;
            listed.pop().filter(|_| listed.is_empty()).ok_or_else(misshapen)?.algorithm
        }
    };
    Ok(Some(Contender { label: "(references)".into(), algorithm, runs: 1, is_referee: true }))
}
