//! Instance files out.

mod canonical;

use std::borrow::Cow;
use std::fmt::Write;

pub use canonical::canonical_csv;

use crate::Problem;

/// Whether a spreadsheet would run `text` as a formula, once any guarding apostrophes are gone.
fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@'])
}

/// `text` without the apostrophe that [`csv_field`] puts before a formula.
#[doc(hidden)]
pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(text)
}

/// A user's text as one CSV field that a spreadsheet shows as text, and that is no comment.
pub fn csv_field(text: &str) -> Cow<'_, str> {
    let text: Cow<'_, str> =
        if looks_like_formula(text) { format!("'{text}").into() } else { text.into() };
    if text.contains([',', ';', '\t', '"', '\n', '\r']) || text.starts_with(['#', '%', '/']) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text
    }
}

/// The heading of the column that says that an instance's values are rounded ones.
pub(crate) const ROUNDED: &str = "rounded";

/// The problems as OR-Library text: for each, all processing times, all weights and all due
/// dates, 20 to a line. The format has no job names and no count, so it is `None` if sizes differ.
/// It is also `None` for setups or release dates, which it has no place for.
pub fn orlib_text(problems: &[Problem]) -> Option<String> {
    let mut text = String::new();
    for Problem { instance, units, .. } in problems {
        if !instance.is_plain() || instance.job_count() != problems[0].instance.job_count() {
            return None;
        }
        for vector in 0..3 {
            for line in instance.jobs().chunks(20) {
                for job in line {
                    let value = [
                        units.time(job.processing_time),
                        units.weight(job.weight),
                        units.time(job.due_date),
                    ][vector];
                    write!(text, " {value:>5}").expect("memory can be written");
                }
                text.push('\n');
            }
        }
    }
    Some(text)
}
