//! A program and its children, with what it prints as a stream of lines.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

use super::family::{Descendant, descendants};
use super::watchdog::Watchdog;

/// A line with its line break. It has none if it was too long, or the last.
pub(super) enum Line {
    Output(Vec<u8>),
    Error(Vec<u8>),
}

/// Dropping it kills whatever is left.
pub(super) struct Process<'a> {
    child: Child,
    status: Option<ExitStatus>,
    /// Its own process group, and any that its descendants have moved to.
    groups: Vec<u32>,
    /// Those that it had when it was told to stop.
    descendants: Vec<Descendant>,
    watchdog: Option<&'a Watchdog>,
    /// Disconnected once both pipes are closed.
    pub(super) lines: Receiver<Line>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Signal {
    Terminate,
    Kill,
}

impl<'a> Process<'a> {
    pub(super) fn start(
        command: &mut Command,
        longest_line: usize,
        watchdog: Option<&'a Watchdog>,
    ) -> std::io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let (sender, lines) = sync_channel(64);
        let child =
            command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let mut process = Self {
            child,
            status: None,
            groups: Vec::new(),
            descendants: Vec::new(),
            watchdog,
            lines,
        };
        process.add_group(process.child.id());
        let output = process.child.stdout.take().expect("it was piped");
        let errors = process.child.stderr.take().expect("it was piped");
        forward(output, longest_line, Line::Output, sender.clone())?;
        forward(errors, longest_line, Line::Error, sender)?;
        Ok(process)
    }

    /// How the program itself ended, if it has.
    pub(super) fn status(&mut self) -> Option<ExitStatus> {
        self.status = self.child.try_wait().ok().flatten();
        self.status
    }

    /// Whether any descendant that was told to stop is still running.
    pub(super) fn has_descendants(&self) -> bool {
        self.descendants.iter().any(|descendant| descendant.is_running())
    }

    /// Signals the program and all that it has started. Windows can only kill it alone.
    pub(super) fn stop(&mut self, signal: Signal) {
        // Once it has ended, its children have another parent.
        if self.status.is_none() {
            for descendant in descendants(self.child.id()) {
                // A group that another process leads is not ours to signal.
                if descendant.id == descendant.group {
                    self.add_group(descendant.group);
                }
                self.descendants.push(descendant);
            }
        }
        #[cfg(unix)]
        for &group in &self.groups {
            signal_group(group, signal);
        }
        if signal == Signal::Kill || cfg!(not(unix)) {
            let _ = self.child.kill();
        }
    }

    fn add_group(&mut self, group: u32) {
        if self.groups.contains(&group) {
            return;
        }
        self.groups.push(group);
        if let Some(watchdog) = self.watchdog {
            watchdog.watch(group);
        }
    }
}

impl Drop for Process<'_> {
    fn drop(&mut self) {
        self.stop(Signal::Kill);
        if let Some(watchdog) = self.watchdog {
            self.groups.iter().for_each(|&group| watchdog.forget(group));
        }
        let _ = self.child.wait();
    }
}

#[cfg(unix)]
fn signal_group(group: u32, signal: Signal) {
    use rustix::process::{self, Pid};
    let signal = match signal {
        Signal::Terminate => process::Signal::TERM,
        Signal::Kill => process::Signal::KILL,
    };
    if let Some(group) = Pid::from_raw(group as i32) {
        // It fails only if nothing of the group is left.
        let _ = process::kill_process_group(group, signal);
    }
}

fn forward(
    pipe: impl Read + Send + 'static,
    longest: usize,
    kind: fn(Vec<u8>) -> Line,
    sender: SyncSender<Line>,
) -> std::io::Result<()> {
    let mut reader = BufReader::new(pipe);
    let work = move || loop {
        let mut line = Vec::new();
        let has_read =
            matches!(reader.by_ref().take(longest as u64).read_until(b'\n', &mut line), Ok(1..));
        if !has_read || sender.send(kind(line)).is_err() {
            return;
        }
    };
    std::thread::Builder::new().spawn(work).map(drop)
}
