//! `smtwt diff`: which deterministic results differ between two folders.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use clap::Args;

use crate::commands::console;
use crate::error::{Context, Result, fail};
use crate::library::event;
use crate::store::Manifest;
use crate::text::{counted, printable};

/// The columns that say which row is which, in any of our files.
const KEY_COLUMNS: [&str; 13] = [
    "due_dates",
    "instance",
    "jobs",
    "rdd",
    "tf",
    "by",
    "level",
    "algorithm",
    "run",
    "a",
    "b",
    "claim",
    "job",
];
/// A column that names a method, and the columns that were worked out in another way before it.
const CORRECTED: [(&str, &[&str]); 2] = [
    ("ci_method", &["ci_low", "ci_high", "p_value", "p_holm"]),
    ("friedman_method", &["friedman_p_value"]),
];
/// A folder that an earlier release reported on lacks these, though its columns may be today's.
const LATER_FILES: [&str; 2] = ["parameters.csv", "reference-schedules.csv"];
const ROWS_SHOWN: usize = 50;

#[derive(Args)]
pub(super) struct Diff {
    /// An output folder, or an excerpt of one such as results/paper
    #[arg(value_name = "DIR")]
    old: PathBuf,
    /// The folder to compare it with
    #[arg(value_name = "DIR")]
    new: PathBuf,
}

/// A CSV file's rows by their key. A trace has several rows for one key.
struct Sheet {
    header: Vec<String>,
    rows: BTreeMap<String, Vec<csv::StringRecord>>,
}

impl Diff {
    /// True if nothing differs.
    pub(super) fn run(self) -> Result<bool> {
        let folders = [&*self.old, &*self.new];
        let names = [csv_files(&self.old)?, csv_files(&self.new)?];
        for (folder, names) in folders.iter().zip(&names) {
            if names.is_empty() && Manifest::read(folder)?.is_some() {
                fail!(
                    "{} has no results yet; finish its runs, or merge its shards with `smtwt report`",
                    folder.display()
                );
            }
        }
        if names[0].is_disjoint(&names[1]) {
            fail!(
                "{} and {} have no result file in common",
                self.old.display(),
                self.new.display()
            );
        }
        let timed = time_limited_runs(folders, &names)?;
        let has_manifest = [Manifest::read(&self.old)?, Manifest::read(&self.new)?]
            .map(|manifest| manifest.is_some());
        // `report` writes today's files into a folder of any format, so the columns show its age.
        let width = |side: usize| {
            if names[side].contains("bounds.csv") {
                Sheet::header(&folders[side].join("bounds.csv")).map(|header| Some(header.len()))
            } else {
                Ok(None)
            }
        };
        let is_older = |side: usize| {
            Ok(width(side)?.zip(width(1 - side)?).is_some_and(|(own, other)| own < other))
        };
        let mut differences = Vec::new();
        let mut uncompared = Vec::new();
        let mut compared = 0;
        for name in names[0].union(&names[1]) {
            if let Some(side) = names.iter().position(|names| !names.contains(name)) {
                // An excerpt has no manifest, and leaves files out on purpose.
                match has_manifest[side] {
                    true if LATER_FILES.contains(&name.as_str()) || is_older(side)? => {
                        uncompared.push(name.clone())
                    }
                    true => differences
                        .push(format!("{name}: missing from {}", folders[side].display())),
                    false => {}
                }
                continue;
            }
            let sheets = [Sheet::read(&self.old.join(name))?, Sheet::read(&self.new.join(name))?];
            // A summary mixes runs, so one time-limited run can move any of its rows.
            let is_summary = !name.starts_with("instances/") && !sheets[0].has("run");
            if timed.is_empty() || !is_summary {
                compared += 1;
                let (mut columns, mut lost, mut left_out) = sort_columns(&sheets);
                // The reference may be the cost of a time-limited run.
                columns.retain(|column| timed.is_empty() || !["reference", "gap"].contains(column));
                if is_older(1)? {
                    left_out.append(&mut lost);
                }
                differences.extend(
                    lost.iter().map(|column| format!("{name}: the column {column} is gone")),
                );
                if !left_out.is_empty() {
                    uncompared.push(format!("{} in {name}", left_out.join(", ")));
                }
                differences.extend(
                    compare(&sheets, &columns, &timed)
                        .into_iter()
                        .map(|difference| format!("{name}: {difference}")),
                );
            }
        }
        if !uncompared.is_empty() {
            event::note(format_args!(
                "note: compared what both folders have, and left out what a later version added or corrected: {}",
                uncompared.join("; ")
            ));
        }
        if !timed.is_empty() {
            event::note(format_args!(
                "note: {} and the summaries were left out, and so were references and gaps",
                counted(timed.len(), "time-limited run")
            ));
        }
        let mut shown = BTreeMap::<&str, usize>::new();
        for difference in &differences {
            let count =
                shown.entry(difference.split([':', '/']).next().unwrap_or_default()).or_default();
            *count += 1;
            if *count <= ROWS_SHOWN {
                console::print(&(printable(difference, ' ') + "\n"))?;
            }
        }
        let cut = if shown.values().any(|&count| count > ROWS_SHOWN) {
            format!("; at most {ROWS_SHOWN} of each file are shown")
        } else {
            String::new()
        };
        console::print(&format!(
            "{} in {}{cut}\n",
            counted(differences.len(), "difference"),
            counted(compared, "file")
        ))?;
        Ok(differences.is_empty())
    }
}

fn csv_files(folder: &Path) -> Result<BTreeSet<String>> {
    let mut names = BTreeSet::new();
    for prefix in ["", "instances/"]
        .into_iter()
        .filter(|prefix| prefix.is_empty() || folder.join(prefix).is_dir())
    {
        for entry in std::fs::read_dir(folder.join(prefix)).reading(folder)? {
            let name = entry.reading(folder)?.file_name().to_string_lossy().into_owned();
            if name.ends_with(".csv") && !name.starts_with("timings") {
                names.insert(format!("{prefix}{name}"));
            }
        }
    }
    Ok(names)
}

/// The keys of the runs that the clock stopped, on either side.
fn time_limited_runs(
    folders: [&Path; 2],
    names: &[BTreeSet<String>; 2],
) -> Result<HashSet<String>> {
    let mut keys = HashSet::new();
    let files = folders.iter().zip(names).flat_map(|(folder, names)| {
        ["runs.csv", "bounds.csv"]
            .into_iter()
            .filter(|name| names.contains(*name))
            .map(|name| folder.join(name))
    });
    for file in files {
        let runs = Sheet::read(&file)?;
        let column = runs.header.iter().position(|name| name == "repeatable");
        let is_timed = |row: &csv::StringRecord| {
            column.is_some_and(|column| row[column].eq_ignore_ascii_case("false"))
        };
        keys.extend(
            runs.rows.into_iter().filter(|(_, rows)| rows.iter().any(is_timed)).map(|(key, _)| key),
        );
    }
    Ok(keys)
}

impl Sheet {
    fn header(path: &Path) -> Result<Vec<String>> {
        let mut reader = csv::Reader::from_path(path).reading(path)?;
        Ok(reader.headers().reading(path)?.iter().map(String::from).collect())
    }

    fn read(path: &Path) -> Result<Self> {
        let reader = csv::Reader::from_path(path).reading(path)?;
        let mut sheet = Self { header: Self::header(path)?, rows: BTreeMap::new() };
        // A name says which instance is meant, so its size and cell are values like any other.
        let is_key = |name: &str| {
            KEY_COLUMNS.contains(&name)
                && !(sheet.has("instance") && ["jobs", "rdd", "tf"].contains(&name))
        };
        let keys: Vec<usize> =
            (0..sheet.header.len()).filter(|&column| is_key(&sheet.header[column])).collect();
        for row in reader.into_records() {
            let row = row.reading(path)?;
            let parts = keys
                .iter()
                .filter(|&&column| !row[column].is_empty())
                .map(|&column| format!("{}={}", sheet.header[column], &row[column]));
            sheet.rows.entry(parts.collect::<Vec<_>>().join(" ")).or_default().push(row);
        }
        Ok(sheet)
    }

    fn has(&self, column: &str) -> bool {
        self.header.iter().any(|name| name == column)
    }

    /// A column's values in the rows of one key.
    fn value(&self, key: &str, column: &str) -> String {
        let index = self
            .header
            .iter()
            .position(|name| name == column)
            .expect("only shared columns are compared");
        self.rows[key].iter().map(|row| &row[index]).collect::<Vec<_>>().join(" ")
    }
}

/// The columns to compare, those that the new side has lost, and those that are left out.
fn sort_columns([old, new]: &[Sheet; 2]) -> (Vec<&str>, Vec<&str>, Vec<&str>) {
    let is_corrected = |column: &str| {
        CORRECTED.iter().any(|(method, columns)| {
            old.has(method) != new.has(method) && columns.contains(&column)
        })
    };
    let (mut shared, lost): (Vec<&str>, Vec<&str>) =
        old.header.iter().map(String::as_str).partition(|name| new.has(name));
    let added = new.header.iter().map(String::as_str).filter(|name| !old.has(name));
    let left_out = shared.extract_if(.., |name| is_corrected(name)).chain(added).collect();
    (shared, lost, left_out)
}

fn compare([old, new]: &[Sheet; 2], shared: &[&str], left_out: &HashSet<String>) -> Vec<String> {
    let mut differences = Vec::new();
    // A breakdown that one side lacks altogether was added by a later version.
    let breakdown = |key: &str| {
        key.strip_prefix("by=").and_then(|rest| rest.split(' ').next()).map(String::from)
    };
    let [before, after] = [old, new]
        .map(|sheet| sheet.rows.keys().filter_map(|key| breakdown(key)).collect::<HashSet<_>>());
    let is_added = |key: &str| {
        old.header != new.header
            && breakdown(key).is_some_and(|by| !before.contains(&by) || !after.contains(&by))
    };
    let keys: BTreeSet<&String> = old
        .rows
        .keys()
        .chain(new.rows.keys())
        .filter(|key| !left_out.contains(*key) && !is_added(key))
        .collect();
    for key in keys {
        let changes = match (old.rows.contains_key(key), new.rows.contains_key(key)) {
            (true, false) => vec!["only in the first".into()],
            (false, _) => vec!["only in the second".into()],
            (true, true) => shared
                .iter()
                .filter_map(|column| {
                    change(column, &old.value(key, column), &new.value(key, column))
                })
                .collect(),
        };
        if !changes.is_empty() {
            differences.push(format!("{key}: {}", changes.join(", ")));
        }
    }
    differences
}

fn change(column: &str, old: &str, new: &str) -> Option<String> {
    // Format 1 kept no reason for stopping, and estimated no RDD or TF.
    let is_unknown = ["stop", "rdd", "tf"].contains(&column) && (old.is_empty() || new.is_empty());
    (old != new && !is_unknown).then(|| {
        if old.len() + new.len() > 60 {
            format!("{column} differs")
        } else {
            format!("{column} {old} -> {new}")
        }
    })
}
