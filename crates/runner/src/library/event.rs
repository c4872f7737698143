//! What the library tells its caller as it works.

use std::cell::RefCell;
use std::fmt::Display;
use std::sync::Arc;

/// Something that the user may want to see.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// A line on what is being done, or how a file was read.
    Note(String),
    /// Something looks wrong, though the work goes on.
    Warning(String),
    /// Runs are about to start, or one has ended.
    Progress {
        /// The runs that have ended. Reused runs are not counted.
        finished: usize,
        /// The runs that there were to do.
        total: usize,
        /// The share of the expected work that is done, which suits an estimate of the time left.
        share: f64,
    },
    /// Instance files have been read.
    InstancesRead {
        /// So many of the notes and warnings that come next say how.
        remarks: usize,
    },
}

/// Is called with each [`Event`], from any thread.
pub type Observer = Arc<dyn Fn(Event) + Send + Sync>;

thread_local! {
    static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
}

/// Gives this thread's events to `observer`, and returns the one before.
pub(crate) fn observe(observer: Option<Observer>) -> Option<Observer> {
    OBSERVER.replace(observer)
}

/// Where nobody observes this thread, the event is shown as the command line would show it.
pub(crate) fn send(event: Event) {
    match OBSERVER.with_borrow(Clone::clone) {
        Some(observer) => observer(event),
        None => crate::commands::show_event(&event),
    }
}

pub(crate) fn note(text: impl Display) {
    send(Event::Note(text.to_string()));
}

/// Something that looks wrong, though the work goes on.
pub(crate) fn warn(text: impl Display) {
    send(Event::Warning(text.to_string()));
}
