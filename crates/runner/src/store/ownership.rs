//! Whether a folder may be written: whose it is, and whether another process is in it.

use std::collections::HashSet;
use std::fs::{self, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::Manifest;
use super::inputs::INPUTS;
use crate::error::{Context, Result, fail};
use crate::plan::Plan;

pub(crate) const JOURNAL: &str = "journal";
/// Shared by shards and reports, and held alone by a whole run.
pub(super) const FOLDER_LOCK: &str = "folder.lock";
/// Held while anything but a shard's own file is written.
pub(super) const FILES_LOCK: &str = "files.lock";

pub(super) fn check_owner(path: &Path, name: &str, overwrite: bool) -> Result {
    // Listed before the manifest is read: a fellow shard writes that before any other file.
    let entries: Vec<_> = match fs::read_dir(path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(()),
        entries => entries.and_then(Iterator::collect::<std::io::Result<_>>).writing(path)?,
    };
    // A journal folder without a manifest is what a fellow shard, or an early crash, leaves.
    let is_harmless = |entry: &fs::DirEntry| {
        let is_empty =
            || fs::read_dir(entry.path()).is_ok_and(|mut inside| inside.next().is_none());
        entry.file_name() == JOURNAL && (is_empty() || entry.path().join(FOLDER_LOCK).exists())
    };
    let way_out = "choose another --out, or pass --overwrite";
    match (Manifest::read(path)?, entries.iter().find(|entry| !is_harmless(entry))) {
        _ if overwrite => Ok(()),
        (Some(manifest), _) if manifest.experiment.name != name => {
            fail!(
                "{} holds the results of another experiment, `{}`; {way_out}",
                path.display(),
                manifest.experiment.name
            )
        }
        (None, Some(other_file)) => fail!(
            "{} holds other files, such as {}; {way_out}",
            path.display(),
            other_file.file_name().display()
        ),
        _ => Ok(()),
    }
}

/// Refuses to use the folder `path` if that would replace or remove one of `inputs`. `earlier`
/// are the results that it holds.
pub(super) fn check_inputs(
    path: &Path,
    plan: &Plan,
    inputs: &[PathBuf],
    earlier: &[String],
) -> Result {
    let Ok(folder) = path.canonicalize() else { return Ok(()) };
    let generated = plan.instances.iter().filter(|instance| instance.recipe.is_some());
    let generated = generated.map(|instance| format!("instances/{}.csv", instance.name));
    let written: HashSet<PathBuf> =
        earlier.iter().cloned().chain(generated).map(PathBuf::from).collect();
    let is_at_risk = |place: &PathBuf| {
        place.strip_prefix(&folder).is_ok_and(|name| written.contains(name) || is_result(name))
    };
    match inputs.iter().find(|input| places(input).iter().any(is_at_risk)) {
        Some(input) => fail!(
            "the experiment reads {}, which its results in {} would overwrite; copy that file elsewhere and name the copy, or choose another --out",
            input.display(),
            path.display()
        ),
        None => Ok(()),
    }
}

/// Where a file is, and where its name is if that is a link.
fn places(file: &Path) -> Vec<PathBuf> {
    let folder = Path::new(".").join(file).parent().and_then(|folder| folder.canonicalize().ok());
    let name = folder.zip(file.file_name()).map(|(folder, name)| folder.join(name));
    name.into_iter().chain(file.canonicalize()).collect()
}

/// Whether some study writes a file of this name, relative to its folder.
fn is_result(name: &Path) -> bool {
    const FOLDERS: [&str; 3] = [JOURNAL, "logs", "plots"];
    const TABLES: &str = "averages averages-orlib averages-rand15 averages-uniform best-possible \
        bounds by-instance calibration claims comparisons failures parameters published ranks \
        reference-schedules runs schedules series summary table-6 table-7 table-8 table-9 tight-cells timings \
        timings-targets timings-traces traces verdicts";
    if name.starts_with(INPUTS) {
        return false;
    }
    let Some((stem, extension)) = name.to_str().and_then(|name| name.rsplit_once('.')) else {
        return false;
    };
    let is_table = ["csv", "md", "tex"].contains(&extension)
        && TABLES.split_whitespace().any(|table| table.eq_ignore_ascii_case(stem));
    is_table || name == Manifest::FILE || FOLDERS.iter().any(|folder| name.starts_with(folder))
}

pub(super) fn busy(attempt: std::result::Result<(), TryLockError>, what: &str) -> Result {
    match attempt {
        Err(TryLockError::WouldBlock) => {
            fail!("{what} is in use by another smtwt process; wait for it, or choose another --out")
        }
        Err(TryLockError::Error(cause)) if !lacks_locks(&cause) => {
            fail!("cannot lock {what}: {cause}")
        }
        _ => Ok(()),
    }
}

/// As Lustre without `flock`, and NFS without its lock daemon, answer.
pub(super) fn lacks_locks(cause: &std::io::Error) -> bool {
    const ENOLCK: i32 = if cfg!(target_os = "linux") { 37 } else { 77 };
    cause.kind() == ErrorKind::Unsupported || cause.raw_os_error() == Some(ENOLCK)
}
