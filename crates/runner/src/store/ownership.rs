//! Whether a folder may be written: whose it is, and whether another process is in it.

use std::fs::{self, TryLockError};
use std::io::ErrorKind;
use std::path::Path;

use super::Manifest;
use crate::error::{Context, Result, fail};

pub(super) const JOURNAL: &str = "journal";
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
        (None, Some(stranger)) => fail!(
            "{} holds other files, such as {}; {way_out}",
            path.display(),
            stranger.file_name().display()
        ),
        _ => Ok(()),
    }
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
