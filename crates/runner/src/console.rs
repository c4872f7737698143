//! Results to stdout and notes to stderr. A reader that has gone away is no error.

use std::fmt::Display;
use std::io::{ErrorKind, Write};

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

/// Users' text without the control characters that a terminal would obey, but for `allowed`.
pub(crate) fn printable(text: &str, allowed: char) -> String {
    text.replace(|letter: char| letter.is_control() && letter != allowed, " ")
}

/// "1 run", "2 runs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
