//! Results to stdout and notes to stderr. A reader that has gone away is no error.

use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write};

use crate::error::{Context, Result};

/// Prints `text`, and says whether anyone is still reading.
pub(crate) fn print(text: &str) -> Result<bool> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(false),
        outcome => outcome.map(|()| true).at("cannot write to standard output"),
    }
}

pub(crate) fn note(text: impl Display) {
    // With stderr gone there is nowhere left to complain.
    let _ = writeln!(std::io::stderr(), "{}", printable(&text.to_string(), '\n'));
}

/// Something that looks wrong, though the command goes on.
pub(crate) fn warn(text: impl Display) {
    let is_coloured =
        std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none() && cfg!(unix);
    let label = if is_coloured { "\x1B[1;33mwarning:\x1B[0m" } else { "warning:" };
    let _ = writeln!(std::io::stderr(), "{label} {}", printable(&text.to_string(), '\n'));
}

/// What to type for this program, which may be a user's own with further operators.
pub(crate) fn program() -> String {
    let path = std::env::args_os().next().map(std::path::PathBuf::from);
    shell_word(
        &path
            .as_deref()
            .and_then(std::path::Path::file_stem)
            .map_or("smtwt".into(), |name| name.to_string_lossy()),
    )
}

pub(crate) fn shell_word(text: &str) -> String {
    shlex::try_quote(text).expect("arguments and paths hold no NUL").into()
}

/// Users' text without the control characters that a terminal would obey, but for `allowed`.
pub(crate) fn printable(text: &str, allowed: char) -> String {
    text.replace(|letter: char| letter.is_control() && letter != allowed, " ")
}

/// "1 run", "2 runs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
