//! From a file, a folder or a glob to the files that it means.

use std::path::{Path, PathBuf};

use crate::error::{Context, Result, fail};

/// The files that `pattern` means, with `a2` before `a10`.
pub(super) fn expand(
    folder: &Path,
    pattern: &str,
    reference: Option<&Path>,
) -> Result<Vec<PathBuf>> {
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
