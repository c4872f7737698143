//! The threads of one run. Work is always divided in the same way, so their number changes no result.

use rayon::{ThreadPool, ThreadPoolBuilder};
use smtwt_core::Search;

/// `None` if the run has only its own thread.
pub(crate) fn pool(search: &Search<'_>) -> Option<ThreadPool> {
    if search.threads() == 1 {
        return None;
    }
    ThreadPoolBuilder::new().num_threads(search.threads()).build().ok()
}
