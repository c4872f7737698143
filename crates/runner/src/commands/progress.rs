//! A running experiment's notes and its bar, on stderr.

use std::sync::Arc;

use indicatif::{ProgressBar, ProgressStyle};

use crate::commands::console;
use crate::library::event::{Event, Observer};

const STEPS: u64 = 10_000;

/// The bar is in expected work, so that its estimate holds although the longest runs come first.
pub(super) fn observer() -> (Observer, ProgressBar) {
    let style =
        ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg} runs, about {eta} left");
    let bar = ProgressBar::new(STEPS).with_style(style.expect("the template is valid"));
    let shown = bar.clone();
    let observer = move |event| match event {
        Event::Progress { finished, total, .. } if finished == total => shown.finish_and_clear(),
        Event::Progress { .. } if shown.is_hidden() => {}
        Event::Progress { finished, total, share } => {
            shown.set_message(format!("{finished}/{total}"));
            shown.set_position((share * STEPS as f64) as u64);
        }
        note => console::show(&note),
    };
    (Arc::new(observer), bar)
}
