//! The line on a terminal that shows how a long solve is going.

use std::sync::atomic::{AtomicU64, Ordering};

use indicatif::{ProgressBar, ProgressStyle};
use smtwt_core::Status;
use smtwt_formats::Problem;

use crate::text::printable;

/// A solve that ends sooner shows nothing.
const FIRST_MILLISECONDS: u64 = 500;
const FIRST_LOGGED: u64 = 10_000;
const MILLISECONDS_BETWEEN: u64 = 100;

pub(super) struct StatusLine<'a> {
    problem: &'a Problem,
    bar: ProgressBar,
    next_at: AtomicU64,
}

impl<'a> StatusLine<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let style = ProgressStyle::with_template("{wide_msg}").expect("the template is valid");
        Self {
            problem,
            bar: ProgressBar::no_length().with_style(style),
            next_at: FIRST_MILLISECONDS.into(),
        }
    }

    pub(super) fn show(&self, status: &Status) {
        let now = status.elapsed.as_millis() as u64;
        if now < self.next_at.load(Ordering::Relaxed) {
            return;
        }
        // A log gets a line each time that a long wait has doubled.
        let is_logged = self.bar.is_hidden();
        self.next_at.store(
            if is_logged { (2 * now).max(FIRST_LOGGED) } else { now + MILLISECONDS_BETWEEN },
            Ordering::Relaxed,
        );
        let units = self.problem.units;
        let bound = status.lower_bound.map(|bound| format!(", bound {}", units.cost(bound)));
        let stage =
            if status.stage.is_empty() { String::new() } else { format!("; {}", status.stage) };
        let message = format!(
            "{:.1} s: best cost {}{}{stage} ({}; Ctrl-C prints it)",
            status.elapsed.as_secs_f64(),
            units.cost(status.cost),
            bound.unwrap_or_default(),
            printable(&self.problem.name, ' '),
        );
        if !is_logged {
            self.bar.set_message(message);
        } else if now >= FIRST_LOGGED && !status.stage.is_empty() {
            crate::library::event::note(message);
        }
    }
}

impl Drop for StatusLine<'_> {
    fn drop(&mut self) {
        if self.next_at.load(Ordering::Relaxed) > FIRST_MILLISECONDS {
            self.bar.finish_and_clear();
        }
    }
}
