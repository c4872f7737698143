//! Work without the interpreter's lock that Ctrl-C can still stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::prelude::*;

pub(crate) const PATIENCE: Duration = Duration::from_millis(20);

/// Runs `work` on another thread, and meanwhile calls `tick` and Python's signal handlers. If either
/// raises, `work` sees its flag set, and the exception is returned beside its result.
pub(crate) fn watched<T: Send>(
    python: Python<'_>,
    tick: impl Fn(Python<'_>) -> PyResult<()> + Send,
    work: impl FnOnce(&AtomicBool) -> T + Send,
) -> (T, Option<PyErr>) {
    python.detach(move || {
        let is_cancelled = &AtomicBool::new(false);
        let (alive, ended) = channel::<()>();
        let mut raised = None;
        let result = std::thread::scope(|scope| {
            let worker = scope.spawn(move || {
                let _alive = alive;
                work(is_cancelled)
            });
            loop {
                let goes_on = ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout);
                if raised.is_none() {
                    raised =
                        Python::attach(|python| python.check_signals().and_then(|()| tick(python)))
                            .err();
                    is_cancelled.store(raised.is_some(), Ordering::Relaxed);
                }
                if !goes_on {
                    break worker.join();
                }
            }
        });
        (result.unwrap_or_else(|panic| std::panic::resume_unwind(panic)), raised)
    })
}
