//! The benchmark sets in the folder that `SMTWT_DATA` names, with their published optima.

use std::path::{Path, PathBuf};

use smtwt_core::{Cost, Instance};
use smtwt_formats::{ReadOptions, read};

pub(crate) type Set = Vec<(Instance, Cost)>;

/// `wt40` to `wt100` of OR-Library, `wt150` to `wt300` of Tanaka, or `wt_1000` of Geiger. Says
/// so and returns `None` if it is not there.
pub(crate) fn load(name: &str) -> Option<Set> {
    let data = std::env::var_os("SMTWT_DATA").map_or("data".into(), PathBuf::from);
    let set = match name {
        "wt40" => orlib(&data, name, "wtopt40"),
        "wt50" => orlib(&data, name, "wtopt50"),
        "wt100" => orlib(&data, name, "wtbest100b"),
        "wt_1000" => listed(&data.join("geiger"), name, "txt"),
        _ => listed(&data.join("tanaka"), name, "dat"),
    };
    set.or_else(|| {
        eprintln!("{name} is left out: it is not under {}; set SMTWT_DATA", data.display());
        None
    })
}

fn instances(file: &Path) -> Option<impl Iterator<Item = Instance> + use<>> {
    let reading =
        read(&std::fs::read(file).ok()?, "", &ReadOptions::default()).expect("a readable set");
    Some(reading.problems.into_iter().map(|problem| problem.instance))
}

fn orlib(data: &Path, name: &str, optima: &str) -> Option<Set> {
    let optima = std::fs::read_to_string(data.join(format!("orlib/{optima}.txt"))).ok()?;
    let optima = optima.split_whitespace().filter_map(|word| word.parse().ok());
    Some(instances(&data.join(format!("orlib/{name}.txt")))?.zip(optima).collect())
}

fn listed(folder: &Path, prefix: &str, extension: &str) -> Option<Set> {
    let optima = std::fs::read_to_string(folder.join("optima.csv")).ok()?;
    let rows = optima
        .lines()
        .filter_map(|line| line.split_once(','))
        .filter(|row| row.0.starts_with(prefix));
    rows.map(|(name, optimum)| {
        Some((
            instances(&folder.join(format!("{name}.{extension}")))?.next()?,
            optimum.parse().ok()?,
        ))
    })
    .collect()
}
