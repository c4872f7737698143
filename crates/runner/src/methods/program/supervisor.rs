//! One run of a program: it prices what the program prints, and stops it at its limit.

use std::process::Command;
use std::sync::mpsc::RecvTimeoutError;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use smtwt_core::{JobId, Search, Solver, Stop, StopReason};

use super::output::{FLOOD_BYTES, Log, sequence_on};
use super::process::{Line, Process};

/// How long it waits for a line before it looks at the program and the monitor.
const PATIENCE: Duration = Duration::from_millis(5);
/// How long it reads after the program's end, from a child that has left its group.
const LAST_WORDS: Duration = Duration::from_millis(500);

pub(super) struct Supervisor {
    limit: Option<Duration>,
    grace: Duration,
    state: Mutex<State>,
}

struct State {
    command: Command,
    log: Log,
    /// Why the program was stopped, and when.
    stopped: Option<(StopReason, Instant)>,
    /// When its best sequence came.
    best_at: Duration,
}

impl Supervisor {
    pub(super) fn new(command: Command, limit: Option<Duration>, grace: Duration) -> Self {
        Self {
            limit,
            grace,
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
        (state.log, state.stopped.map(|stopped| stopped.0), is_late)
    }

    /// A program that has printed nothing yet may print only as it ends, and gets the grace for that.
    fn deadline(&self, search: &Search<'_>) -> Option<Duration> {
        Some(self.limit? + if search.best().is_some() { Duration::ZERO } else { self.grace })
    }
}

impl Solver for Supervisor {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let (state, started) = (&mut *self.state(), Instant::now());
        let longest_line = (1 << 16) + 12 * search.instance().job_count();
        let mut process = Process::start(&mut state.command, longest_line)
            .map_err(|cause| Stop::Fault(format!("it cannot be started: {cause}")))?;
        let (mut ended_at, mut nap) = (None, Duration::from_micros(50));
        let status = loop {
            let left = self
                .deadline(search)
                .filter(|_| state.stopped.is_none())
                .map(|deadline| deadline.saturating_sub(started.elapsed()));
            let received =
                process.lines.recv_timeout(left.map_or(PATIENCE, |left| left.min(PATIENCE)));
            let is_closed = matches!(received, Err(RecvTimeoutError::Disconnected));
            received.map_or(Ok(()), |line| state.take(line, search, started))?;
            if search.is_interrupted() {
                state.stopped = Some((StopReason::Interrupted, Instant::now()));
                return Ok(());
            }
            if let Some(status) = process.status() {
                // Its children may hold the pipes open.
                process.stop(true);
                if is_closed || ended_at.get_or_insert_with(Instant::now).elapsed() > LAST_WORDS {
                    break status;
                }
                continue;
            } else if is_closed {
                std::thread::sleep(nap);
                nap = PATIENCE.min(nap * 2);
            }
            let reason = match search.best() {
                Some((_, cost)) if Some(cost) <= search.budget().target => Some(StopReason::Target),
                _ => self
                    .deadline(search)
                    .is_some_and(|deadline| started.elapsed() >= deadline)
                    .then_some(StopReason::Time),
            };
            match (state.stopped, reason) {
                (Some((_, since)), _) if since.elapsed() >= self.grace => process.stop(true),
                (None, Some(reason)) => {
                    state.stopped = Some((reason, Instant::now()));
                    process.stop(false);
                }
                _ => {}
            }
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
        let (instance, before) = (search.instance(), search.best().map(|best| best.1));
        let (sequence, text) = match line {
            // A line that the program was stopped in the middle of is no fault of its own.
            Line::Output(text) if text.ends_with(b"\n") || self.stopped.is_none() => {
                (sequence_on(&text, instance.job_count()), text)
            }
            Line::Output(text) | Line::Error(text) => (None, text),
        };
        let Some(sequence) = sequence else {
            self.log.add(&text);
            return match self.log.total > FLOOD_BYTES {
                true => Err(Stop::Fault(format!(
                    "it printed over {} MiB that is no sequence",
                    FLOOD_BYTES >> 20
                ))),
                false => Ok(()),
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
