//! The benchmark sets in the folder that `SMTWT_DATA` names, with their published optima.

use std::path::{Path, PathBuf};

use smtwt_core::{Cost, Instance};
use smtwt_formats::{ReadOptions, read};

pub(crate) type Set = Vec<(Instance, Cost)>;

/// An instance whose optimum is known.
pub(crate) struct Solved {
    pub(crate) name: String,
    pub(crate) instance: Instance,
    pub(crate) optimum: Cost,
}

/// `wt40` to `wt100` of OR-Library, `wt150` to `wt300` of Tanaka, or `wt_1000` of Geiger. Says
/// so and returns `None` if it is not there.
pub(crate) fn load(name: &str) -> Option<Set> {
    let data = data_folder();
    let set = match name {
        "wt40" => orlib(&data, name, "wtopt40"),
        "wt50" => orlib(&data, name, "wtopt50"),
        "wt100" => orlib(&data, name, "wtbest100b"),
        "wt_1000" => listed(&data.join("geiger"), name, "txt"),
        _ => listed(&data.join("tanaka"), name, "dat"),
    };
    say_if_missing(set, name)
}

/// Cicirello's 120 instances with setups, in their order.
pub(crate) fn cicirello() -> Option<Vec<Solved>> {
    say_if_missing(named(&data_folder().join("cicirello"), "wt_sds_", "instance"), "cicirello")
}

/// 18 instances of 50 and 100 jobs with release dates.
pub(crate) fn with_release_dates() -> Option<Vec<Solved>> {
    say_if_missing(named(&data_folder().join("release"), "n", "csv"), "release")
}

fn data_folder() -> PathBuf {
    std::env::var_os("SMTWT_DATA").map_or("data".into(), PathBuf::from)
}

fn say_if_missing<T>(set: Option<T>, name: &str) -> Option<T> {
    if set.is_none() {
        eprintln!(
            "{name} is left out: it is not under {}; set SMTWT_DATA",
            data_folder().display()
        );
    }
    set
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
    let set = named(folder, prefix, extension)?;
    Some(set.into_iter().map(|solved| (solved.instance, solved.optimum)).collect())
}

/// The instances that the folder's `optima.csv` lists, and whose names begin with `prefix`.
fn named(folder: &Path, prefix: &str, extension: &str) -> Option<Vec<Solved>> {
    let optima = std::fs::read_to_string(folder.join("optima.csv")).ok()?;
    let rows = optima.lines().filter(|line| line.starts_with(prefix));
    rows.map(|row| {
        let mut cells = row.split(',');
        let name = cells.next()?.to_owned();
        let optimum = cells.next()?.parse().ok()?;
        let instance = instances(&folder.join(format!("{name}.{extension}")))?.next()?;
        Some(Solved { name, instance, optimum })
    })
    .collect()
}
