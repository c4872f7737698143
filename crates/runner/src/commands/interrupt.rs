//! Ctrl-C, SIGTERM and SIGHUP as a request to stop in good order. A second one ends the process at once.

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
    #[cfg(unix)]
    let signals = [SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
    #[cfg(not(unix))]
    let signals = [SIGINT, SIGTERM];
    // Under nohup, SIGHUP (1) is meant to be ignored.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    // Where that cannot be told, a closed terminal keeps its usual effect.
    for signal in signals
        .into_iter()
        .filter(|&signal| signal != 1 || ignored.is_some_and(|ignored| ignored & 1 == 0))
    {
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
