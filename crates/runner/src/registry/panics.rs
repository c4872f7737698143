//! Turning a panic in a solver, an operator or a reader into an error.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    static PANIC_PLACE: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub(crate) fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    IS_CATCHING.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(false);
    outcome.map_err(|payload| {
        let message = payload
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(payload.downcast_ref::<&str>().copied());
        format!(
            "it panicked{}: {}",
            PANIC_PLACE.take().unwrap_or_default(),
            message.unwrap_or("no message")
        )
    })
}

/// A caught panic is reported with its run, so the usual message would only repeat it, once a run.
pub(crate) fn quieten_caught() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if IS_CATCHING.get() {
            PANIC_PLACE.set(info.location().map(|place| format!(" at {place}")));
        } else {
            usual(info);
        }
    }));
}
