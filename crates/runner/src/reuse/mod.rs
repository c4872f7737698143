//! Whether a stored run may stand for a planned one. It may if both have the same [`RunKey`].
//!
//! ```text
//! key.rs            the key: of the algorithm, of the instance, and the seed
//! fingerprint.rs    what an algorithm is: its settings, its declared parts and its probe runs
//! written.rs        files that a program writes do not count
//! sources.rs        what a worker loaded as it ran does count
//! units.rs          an instance's units count for code that can see them
//! other_folders.rs  runs of the same key are taken from the folders under `reuse`
//! explanation.rs    why runs are made again, with the words of changes.rs
//! ```
//!
//! Keys are stored in users' journals, so what goes into one can be added to, and never changed.

mod changes;
mod explanation;
pub(crate) mod fingerprint;
mod key;
mod other_folders;
mod sources;
mod units;
mod written;

use std::path::Path;

pub(crate) use explanation::explain_reuse;
pub(crate) use key::RunKey;
pub(crate) use other_folders::take_runs;
pub(crate) use sources::Sources;
pub(crate) use written::WrittenFiles;

use crate::error::Result;
use crate::plan::Work;
use crate::store::Folder;
use crate::workers::Host;

/// Completes the keys of `work` by what earlier runs in `folder` have shown. The folder need not
/// exist. With a `host`, it returns the record of what runs have loaded, for new runs to add to.
pub(crate) fn complete_keys(
    work: &mut Work<'_>,
    folder: &Path,
    host: Option<&dyn Host>,
    fresh: bool,
) -> Result<Option<Sources>> {
    WrittenFiles::read(folder).restore_fingerprints(&mut work.plan);
    work.plan.key_by_units(|| Folder::stored_plan(folder).ok());
    let Some(host) = host else { return Ok(None) };
    let sources = Sources::read(folder, fresh)?;
    sources.update_fingerprints(work, |source| host.digest(source));
    Ok(Some(sources))
}
