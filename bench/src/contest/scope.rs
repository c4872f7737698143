//! How much of the suite is run. The whole takes hours, so environment variables can cut it down.

use std::num::NonZeroUsize;

/// The seconds that a proof may take.
pub(crate) const PROOF_SECONDS: usize = 600;
const MOST_THREADS: usize = 2;

pub(crate) struct Scope {
    every: usize,
    most_seconds: usize,
    most_threads: usize,
}

impl Scope {
    /// Reads the environment, and says what it leaves out.
    pub(crate) fn announced() -> Self {
        let every = variable("BENCH_EVERY").unwrap_or(1);
        let most_seconds = variable("BENCH_SECONDS").unwrap_or(PROOF_SECONDS);
        let most_threads = variable("BENCH_THREADS").unwrap_or(MOST_THREADS);
        if every > 1 {
            println!("**Shortened:** only one instance in {every} is run (BENCH_EVERY).\n");
        }
        if most_seconds < PROOF_SECONDS {
            println!(
                "**Shortened:** `exact` and SiPSi get at most {most_seconds} s (BENCH_SECONDS).\n"
            );
        }
        Self { every, most_seconds, most_threads }
    }

    pub(crate) fn sample<T>(&self, all: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
        all.into_iter().step_by(self.every)
    }

    pub(crate) fn seconds(&self, wanted: usize) -> usize {
        wanted.min(self.most_seconds)
    }

    pub(crate) fn threads(&self) -> impl Iterator<Item = usize> {
        1..=self.most_threads
    }
}

fn variable(name: &str) -> Option<usize> {
    let text = std::env::var(name).ok()?;
    let value: NonZeroUsize = text
        .parse()
        .unwrap_or_else(|_| panic!("{name} must be a whole number above 0, not `{text}`"));
    Some(value.get())
}
