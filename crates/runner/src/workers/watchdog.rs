//! A worker's second thread. It gives up a run that overruns its time, and ends an orphaned worker.

use std::fs::File;
use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use smtwt_core::Solution;

use super::messages::{FromWorker, send};
use crate::methods::Finished;

/// How often it tries the pipe. Waiting in a read of stdin would block DLLs from loading on Windows.
const HEARTBEAT: Duration = Duration::from_millis(500);

#[derive(Clone, Copy)]
pub(super) struct Deadline {
    pub(super) started: Instant,
    pub(super) limit: Duration,
    pub(super) grace: Duration,
}

pub(super) struct Watchdog {
    output: Mutex<File>,
    deadline: Mutex<Option<Deadline>>,
    deadline_changed: Condvar,
    /// The best of the run in progress.
    pub(super) checkpoint: Mutex<Option<Solution>>,
}

impl Watchdog {
    pub(super) fn new(output: File) -> Self {
        Self {
            output: Mutex::new(output),
            deadline: Mutex::default(),
            deadline_changed: Condvar::new(),
            checkpoint: Mutex::default(),
        }
    }

    pub(super) fn send(&self, message: &FromWorker) {
        if send(&mut *lock(&self.output), message).is_err() {
            end_orphan();
        }
    }

    /// Once a run has been abandoned, this waits until the worker is killed.
    pub(super) fn set(&self, deadline: Option<Deadline>) {
        let mut current = lock(&self.deadline);
        *current = deadline;
        *lock(&self.checkpoint) = None;
        self.deadline_changed.notify_one();
    }

    pub(super) fn watch(&self) -> ! {
        let mut deadline = lock(&self.deadline);
        loop {
            let left = deadline.map_or(HEARTBEAT, |deadline| {
                (deadline.limit + deadline.grace).saturating_sub(deadline.started.elapsed())
            });
            if let Some(passed) = *deadline
                && left.is_zero()
            {
                self.abandon(passed);
            }
            let waited = self.deadline_changed.wait_timeout(deadline, left.min(HEARTBEAT));
            deadline = waited.unwrap_or_else(PoisonError::into_inner).0;
            self.try_pipe();
        }
    }

    fn abandon(&self, deadline: Deadline) -> ! {
        let grace = deadline.grace.as_secs_f64();
        let run = match lock(&self.checkpoint).take() {
            Some(mut best) => {
                best.elapsed = deadline.started.elapsed();
                best.notes.push(format!(
                    "it was ended {grace} s after its time limit, and its best sequence was kept"
                ));
                Ok(Finished::from(best).into())
            }
            None => Err(format!(
                "it evaluated no sequence in its time and a grace of {grace} s; \
                 evaluate one early, or raise `grace`"
            )),
        };
        self.send(&FromWorker::Abandoned(run));
        loop {
            std::thread::sleep(HEARTBEAT);
            self.try_pipe();
        }
    }

    fn try_pipe(&self) {
        if lock(&self.output).write_all(b"\n").is_err() {
            end_orphan();
        }
    }
}

/// The experiment's process has gone, so nobody else will end this one and what it has started.
fn end_orphan() -> ! {
    #[cfg(unix)]
    {
        use rustix::process::{Signal, getpid, kill_process_group};
        let _ = kill_process_group(getpid(), Signal::KILL);
    }
    std::process::exit(1)
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
