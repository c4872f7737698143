//! Ctrl-C and SIGTERM as a request to stop in good order. A second one ends the process at once.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

struct Flags {
    /// Whether a signal has its usual effect.
    is_fatal: Arc<AtomicBool>,
    /// The number of the signal that came, or 0.
    signal: Arc<AtomicUsize>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags { is_fatal: Arc::new(true.into()), signal: Arc::default() };
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal simply ends the process, which loses no finished run.
        let _ = flag::register_conditional_default(signal, flags.is_fatal.clone())
            .and_then(|_| flag::register(signal, flags.is_fatal.clone()))
            .and_then(|_| flag::register_usize(signal, flags.signal.clone(), signal as usize));
    }
    flags
});

/// Runs `work`, which should end soon after [`signal`] gives one.
pub(crate) fn deferred<T>(work: impl FnOnce() -> T) -> T {
    FLAGS.is_fatal.store(signal().is_some(), Ordering::Relaxed);
    let result = work();
    FLAGS.is_fatal.store(true, Ordering::Relaxed);
    result
}

/// The number of the signal that has asked the process to stop.
pub(crate) fn signal() -> Option<u8> {
    Some(FLAGS.signal.load(Ordering::Relaxed) as u8).filter(|&signal| signal != 0)
}
