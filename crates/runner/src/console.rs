//! Results to stdout and notes to stderr. A reader that has gone away is no error.

use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::error::{Context, Result};
use crate::library::event::{self, Event};

/// Prints `text`, and says whether anyone is still reading.
pub(crate) fn print(text: &str) -> Result<bool> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(false),
        outcome => outcome.map(|()| true).at("cannot write to standard output"),
    }
}

pub(crate) fn note(text: impl Display) {
    event::send(Event::Note(text.to_string())).iter().for_each(show);
}

/// Something that looks wrong, though the command goes on.
pub(crate) fn warn(text: impl Display) {
    event::send(Event::Warning(text.to_string())).iter().for_each(show);
}

/// Writes a note or a warning to stderr.
pub(crate) fn show(event: &Event) {
    let is_coloured =
        || std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none() && cfg!(unix);
    let (label, text) = match event {
        Event::Note(text) => ("", text),
        Event::Warning(text) if is_coloured() => ("\x1B[1;33mwarning:\x1B[0m ", text),
        Event::Warning(text) => ("warning: ", text),
        Event::InstancesRead { .. } | Event::Progress { .. } => return,
    };
    // With stderr gone there is nowhere left to complain.
    let _ = writeln!(std::io::stderr(), "{label}{}", printable(text, '\n'));
}

/// The script that started the command line, where the process is an interpreter.
pub(crate) static LAUNCHER: OnceLock<PathBuf> = OnceLock::new();

/// What to type for this program, which may be a user's own with further operators.
pub(crate) fn program() -> String {
    let path = LAUNCHER.get().cloned().or_else(|| std::env::args_os().next().map(PathBuf::from));
    shell_word(
        &path
            .as_deref()
            .and_then(Path::file_stem)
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
