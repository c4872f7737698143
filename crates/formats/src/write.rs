//! Instance files out.

use std::borrow::Cow;
use std::fmt::Write;

use crate::Problem;

/// Whether a spreadsheet would run `text` as a formula, once any guarding apostrophes are gone.
fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@'])
}

/// `text` without the apostrophe that [`csv_field`] puts before a formula.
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

/// The problems as canonical CSV, `job,processing_time,weight,due_date`. Several problems get a
/// first column `instance` as well, and rounded ones a last column `rounded`.
pub fn canonical_csv(problems: &[Problem]) -> String {
    let is_several = problems.len() > 1;
    let has_rounded = problems.iter().any(Problem::is_rounded);
    let mut text = format!(
        "{}job,processing_time,weight,due_date{}\n",
        if is_several { "instance," } else { "" },
        if has_rounded { format!(",{ROUNDED}") } else { String::new() }
    );
    for (problem, number) in problems.iter().zip(1..) {
        let units = problem.units;
        let prefix = if is_several { format!("{number},") } else { String::new() };
        let suffix = if has_rounded { format!(",{}", problem.is_rounded()) } else { String::new() };
        for (id, job) in (0..).zip(problem.instance.jobs()) {
            writeln!(
                text,
                "{prefix}{},{},{},{}{suffix}",
                csv_field(&problem.job_name(id)),
                units.time(job.processing_time),
                units.weight(job.weight),
                units.time(job.due_date),
            )
            .expect("memory can be written");
        }
    }
    text
}

/// The problems as OR-Library text: for each, all processing times, all weights and all due
/// dates, 20 to a line. The format has no job names and no count, so it is `None` if sizes differ.
pub fn orlib_text(problems: &[Problem]) -> Option<String> {
    let mut text = String::new();
    for Problem { instance, units, .. } in problems {
        if instance.job_count() != problems[0].instance.job_count() {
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
