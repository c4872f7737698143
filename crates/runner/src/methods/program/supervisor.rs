//! One run of a program: it evaluates what the program prints, and stops it at its limit.

use std::process::Command;
use std::sync::mpsc::RecvTimeoutError;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use smtwt_core::{Features, JobId, Search, Solver, Stop, StopReason};

use super::output::{FLOOD_BYTES, Log, sequence_on};
use super::process::{Line, Process, Signal};
use super::watchdog::Watchdog;

/// How long it waits for a line before it looks at the program and the monitor.
const PATIENCE: Duration = Duration::from_millis(5);
/// How long a child such as `tee` may go on printing after the program's own end.
const SETTLING: Duration = Duration::from_millis(100);
/// How long it reads after SIGKILL, from a child that the signal has not reached.
const LAST_WORDS: Duration = Duration::from_millis(500);

pub(super) struct Supervisor {
    handles: Features,
    limit: Option<Duration>,
    grace: Duration,
    watchdog: Option<Arc<Watchdog>>,
    state: Mutex<State>,
}

/// How far the program and its children are towards their end, and since when.
#[derive(Clone, Copy)]
enum Phase {
    Running,
    /// The program has ended by itself, but its pipes are still open.
    Ended(Instant),
    Terminated(Instant),
    Killed(Instant),
}

impl Phase {
    fn terminate(process: &mut Process<'_>) -> Self {
        process.stop(Signal::Terminate);
        Self::Terminated(Instant::now())
    }

    fn kill(process: &mut Process<'_>) -> Self {
        process.stop(Signal::Kill);
        Self::Killed(Instant::now())
    }
}

struct State {
    command: Command,
    log: Log,
    /// Why the program was stopped.
    stopped: Option<StopReason>,
    /// When its best sequence came.
    best_at: Duration,
}

impl Supervisor {
    pub(super) fn new(
        command: Command,
        handles: Features,
        limit: Option<Duration>,
        grace: Duration,
        watchdog: Option<Arc<Watchdog>>,
    ) -> Self {
        Self {
            handles,
            limit,
            grace,
            watchdog,
            state: Mutex::new(State {
                command,
                log: Log::default(),
                stopped: None,
                best_at: Duration::ZERO,
            }),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The log, why the program was stopped if it was, and whether its best sequence came late.
    pub(super) fn ending(self) -> (Log, Option<StopReason>, bool) {
        let state = self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        let is_late = self
            .limit
            .is_some_and(|limit| state.best_at > limit.mul_f64(1.02) + Duration::from_millis(2));
        (state.log, state.stopped, is_late)
    }

    /// A program that has printed nothing yet may print only as it ends, and gets the grace for that.
    fn deadline(&self, search: &Search<'_>) -> Option<Duration> {
        Some(self.limit? + if search.best().is_some() { Duration::ZERO } else { self.grace })
    }

    fn reason_to_stop(&self, search: &Search<'_>, started: Instant) -> Option<StopReason> {
        if search.best().is_some_and(|(_, cost)| Some(cost) <= search.budget().target) {
            return Some(StopReason::Target);
        }
        (started.elapsed() >= self.deadline(search)?).then_some(StopReason::Time)
    }
}

impl Solver for Supervisor {
    fn handles(&self) -> Features {
        self.handles
    }

    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let state = &mut *self.state();
        let started = Instant::now();
        let longest_line = (1 << 16) + 12 * search.instance().job_count();
        let mut process =
            Process::start(&mut state.command, longest_line, self.watchdog.as_deref())
                .map_err(|cause| Stop::Fault(format!("it cannot be started: {cause}")))?;
        let mut phase = Phase::Running;
        let mut nap = Duration::from_micros(50);
        let status = loop {
            let patience = match (phase, self.deadline(search)) {
                (Phase::Running, Some(deadline)) => {
                    deadline.saturating_sub(started.elapsed()).min(PATIENCE)
                }
                _ => PATIENCE,
            };
            let received = process.lines.recv_timeout(patience);
            let is_closed = matches!(received, Err(RecvTimeoutError::Disconnected));
            received.map_or(Ok(()), |line| state.take(line, search, started))?;
            if search.is_interrupted() {
                state.stopped = Some(StopReason::Interrupted);
                return Ok(());
            }
            // A wrapper script ends at SIGTERM, while the solver behind it is still printing.
            let status = process.status();
            if let Some(status) = status {
                let is_given_up = matches!(phase, Phase::Killed(at) if at.elapsed() > LAST_WORDS);
                if is_given_up || (is_closed && !process.has_descendants()) {
                    break status;
                }
            }
            if is_closed {
                std::thread::sleep(nap);
                nap = PATIENCE.min(nap * 2);
            }
            phase = match phase {
                Phase::Running if status.is_some() => Phase::Ended(Instant::now()),
                Phase::Running => {
                    state.stopped = self.reason_to_stop(search, started);
                    if state.stopped.is_some() { Phase::terminate(&mut process) } else { phase }
                }
                Phase::Ended(at) if at.elapsed() >= SETTLING => Phase::terminate(&mut process),
                Phase::Terminated(at) if at.elapsed() >= self.grace => Phase::kill(&mut process),
                _ => phase,
            };
        };
        let fault = match (state.stopped, search.best()) {
            (None, _) if !status.success() => format!("it ended with {status}"),
            (None, None) => "it printed no sequence, which is a line of all job numbers from 1 with spaces between".into(),
            (Some(_), None) => format!("it printed no sequence in its time and a grace of {} s", self.grace.as_secs_f64()),
            (_, Some(_)) => return Ok(()),
        };
        Err(Stop::Fault(fault))
    }
}

impl State {
    fn take(&mut self, line: Line, search: &mut Search<'_>, started: Instant) -> Result<(), Stop> {
        let instance = search.instance();
        let before = search.best().map(|best| best.1);
        let (sequence, text) = match line {
            // A line that the program was stopped in the middle of is no fault of its own.
            Line::Output(text) if text.ends_with(b"\n") || self.stopped.is_none() => {
                (sequence_on(&text, instance.job_count()), text)
            }
            Line::Output(text) | Line::Error(text) => (None, text),
        };
        let Some(sequence) = sequence else {
            self.log.add(&text);
            return if self.log.total > FLOOD_BYTES {
                Err(Stop::Fault(format!(
                    "it printed over {} MiB that is no sequence",
                    FLOOD_BYTES >> 20
                )))
            } else {
                Ok(())
            };
        };
        let cost = instance.cost(&sequence).map_err(|fault| {
            self.log.add(&text);
            let fault = if sequence.contains(&JobId::MAX) {
                "jobs count from 1".into()
            } else {
                fault.to_string()
            };
            Stop::Fault(format!("it printed a wrong sequence: {fault}"))
        })?;
        // Past the target nothing more counts.
        if search.spend(1, 1).is_ok() {
            search.offer(sequence, cost);
            self.best_at = if before.is_none_or(|before| cost < before) {
                started.elapsed()
            } else {
                self.best_at
            };
        }
        Ok(())
    }
}
