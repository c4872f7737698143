//! How this program was started.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::text::shell_word;

/// The script that started the command line, where the process is an interpreter.
pub(crate) static SCRIPT: OnceLock<PathBuf> = OnceLock::new();

/// What to type for this program, which may be a user's own with further operators.
pub(crate) fn program() -> String {
    let path = SCRIPT.get().cloned().or_else(|| std::env::args_os().next().map(PathBuf::from));
    match path.as_deref().and_then(Path::file_stem) {
        Some(name) => shell_word(&name.to_string_lossy()),
        None => "smtwt".into(),
    }
}
