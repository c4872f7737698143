//! polars keeps one pool of threads for good, and a forked process has the pool without the threads.

use std::sync::OnceLock;

use polars_async::executor::ALLOW_RAYON_THREADS;

/// Does `work`, and keeps polars off its pool if that was started by another process.
pub(crate) fn with_usable_polars<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL_OWNER: OnceLock<u32> = OnceLock::new();
    if *POOL_OWNER.get_or_init(std::process::id) == std::process::id() {
        return work();
    }
    // polars then makes a pool of the calling thread, so that must not be in one already.
    let outcome = std::thread::scope(|scope| {
        let alone = scope.spawn(|| {
            ALLOW_RAYON_THREADS.set(false);
            work()
        });
        alone.join()
    });
    outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
