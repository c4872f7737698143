//! Starting workers, giving them runs, and replacing those that die.

use std::io::{BufRead, BufReader};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use smtwt_core::StopReason;

use super::Host;
use super::messages::{FromWorker, Order, ToWorker, send};
use crate::methods::{Assignment, Finished};
use crate::registry::Algorithm;

/// How long it waits for a message before it looks at the worker and for a cancellation.
const PATIENCE: Duration = Duration::from_millis(20);
/// How long an idle worker gets to end by itself, and so to close its files.
const TIME_TO_LEAVE: Duration = Duration::from_secs(1);

/// It starts a worker only when none is idle, so there is at most one for each thread.
pub(crate) struct Pool<'a> {
    host: &'a dyn Host,
    is_cancelled: &'a (dyn Fn() -> bool + Sync),
    idle: Mutex<Vec<Process>>,
}

impl<'a> Pool<'a> {
    pub(crate) fn new(host: &'a dyn Host, is_cancelled: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { host, is_cancelled, idle: Mutex::default() }
    }

    /// `record` gets the name and the digest of each source that the run uses.
    pub(crate) fn run(
        &self,
        algorithm: &Algorithm,
        assignment: &Assignment<'_>,
        record: &dyn Fn(String, String) -> Result<(), String>,
    ) -> Result<Finished, String> {
        let mut worker = self.take_worker()?;
        worker.tell(&ToWorker::Run(Box::new(Order::new(algorithm, assignment))));
        while !(self.is_cancelled)() {
            match worker.listen()? {
                None => {}
                Some(FromWorker::Question(question)) => {
                    worker.tell(&ToWorker::Answer(self.host.answer(&question)?));
                }
                Some(FromWorker::Source { name, digest }) => record(name, digest)?,
                Some(FromWorker::Ended(run)) => {
                    self.idle().push(worker);
                    return run?.checked(assignment.instance);
                }
                Some(FromWorker::Abandoned(run)) => return run?.checked(assignment.instance),
            }
        }
        Ok(Finished { stop: StopReason::Interrupted.name(), ..Finished::default() })
    }

    fn take_worker(&self) -> Result<Process, String> {
        let idle = self.idle().pop();
        if let Some(mut worker) = idle
            && worker.is_alive()
        {
            return Ok(worker);
        }
        Process::start(self.host).map_err(|cause| format!("no worker process can start: {cause}"))
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Process>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Pool<'_> {
    fn drop(&mut self) {
        let mut idle = self.idle();
        for worker in idle.iter_mut() {
            drop(worker.child.stdin.take());
        }
        let dismissed = Instant::now();
        while idle.iter_mut().any(Process::is_alive) && dismissed.elapsed() < TIME_TO_LEAVE {
            std::thread::sleep(Duration::from_millis(2));
        }
    }
}

/// Dropping it kills the worker and what that has started.
struct Process {
    child: Child,
    messages: Receiver<FromWorker>,
}

impl Process {
    fn start(host: &dyn Host) -> std::io::Result<Self> {
        let mut command = host.command();
        // Ctrl-C in a terminal must reach only the experiment, which then ends its workers.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let pipe = child.stdout.take().expect("it was piped");
        let (sender, messages) = channel();
        let process = Self { child, messages };
        std::thread::Builder::new().spawn(move || forward(pipe, &sender))?;
        Ok(process)
    }

    fn is_alive(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(None))
    }

    fn tell(&mut self, message: &ToWorker) {
        if let Some(pipe) = &mut self.child.stdin {
            // It fails only if the worker has died, which `listen` reports with the cause.
            let _ = send(pipe, message);
        }
    }

    /// The next message if one comes soon, or how the worker has died.
    fn listen(&mut self) -> Result<Option<FromWorker>, String> {
        match self.messages.recv_timeout(PATIENCE) {
            Ok(message) => return Ok(Some(message)),
            // A child of a dead worker may hold the pipe open, so silence needs a look too.
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => std::thread::sleep(PATIENCE),
        }
        match self.child.try_wait() {
            Ok(None) => Ok(None),
            Ok(Some(status)) => Err(match status.code() {
                Some(code) => format!("its worker process ended with status {code}"),
                None => format!("its worker process ended with {status}"),
            }),
            Err(cause) => Err(format!("its worker process is lost: {cause}")),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            // It fails only if nothing of the group is left.
            let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        }
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Lines that are no messages are signs of life, or were printed before the worker took the pipe.
fn forward(pipe: ChildStdout, messages: &Sender<FromWorker>) {
    for line in BufReader::new(pipe).split(b'\n').map_while(Result::ok) {
        if let Ok(message) = serde_json::from_slice(&line)
            && messages.send(message).is_err()
        {
            return;
        }
    }
}
