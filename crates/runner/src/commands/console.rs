//! Results to stdout and notes to stderr. A reader that has gone away is no error.

use std::io::{ErrorKind, IsTerminal, Write};

use crate::error::{Context, Result};
use crate::library::Event;
use crate::text::printable;

/// Prints `text`, and says whether anyone is still reading.
pub(super) fn print(text: &str) -> Result<bool> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(false),
        outcome => outcome.map(|()| true).at("cannot write to standard output"),
    }
}

/// Writes a note or a warning to stderr.
pub(crate) fn show(event: &Event) {
    let (label, text) = match event {
        Event::Note(text) => ("", text),
        Event::Warning(text) if is_coloured() => ("\x1B[1;33mwarning:\x1B[0m ", text),
        Event::Warning(text) => ("warning: ", text),
        Event::InstancesRead { .. } | Event::Progress { .. } => return,
    };
    // With stderr gone there is nowhere left to complain.
    let _ = writeln!(std::io::stderr(), "{label}{}", printable(text, '\n'));
}

fn is_coloured() -> bool {
    cfg!(unix) && std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none()
}
