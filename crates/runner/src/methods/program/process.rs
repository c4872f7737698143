//! A program and its children, with what it prints as a stream of lines.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};

/// A line with its line break. It has none if it was too long, or the last.
pub(super) enum Line {
    Output(Vec<u8>),
    Error(Vec<u8>),
}

/// Dropping it kills whatever is left.
pub(super) struct Process {
    child: Child,
    /// Disconnected once both pipes are closed.
    pub(super) lines: Receiver<Line>,
}

impl Process {
    pub(super) fn start(command: &mut Command, longest_line: usize) -> std::io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let mut child =
            command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let (sender, lines) = sync_channel(64);
        let pipes = (
            child.stdout.take().expect("it was piped"),
            child.stderr.take().expect("it was piped"),
        );
        let process = Self { child, lines };
        forward(pipes.0, longest_line, Line::Output, sender.clone())?;
        forward(pipes.1, longest_line, Line::Error, sender)?;
        Ok(process)
    }

    pub(super) fn status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    /// Sends SIGTERM, or SIGKILL if `is_final`, to its whole group. Windows can only kill it alone.
    pub(super) fn stop(&mut self, is_final: bool) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            // It fails only if nothing of the group is left.
            let _ = kill_process_group(
                Pid::from_child(&self.child),
                if is_final { Signal::KILL } else { Signal::TERM },
            );
        }
        if is_final || cfg!(not(unix)) {
            let _ = self.child.kill();
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop(true);
        let _ = self.child.wait();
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
