//! Instance files out.

use std::borrow::Cow;
use std::fmt::Write;

use crate::Problem;

/// Whether a spreadsheet would run `text` as a formula, once any guarding apostrophes are gone.
pub(crate) fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@'])
}

/// `text` with an apostrophe in front if a spreadsheet would otherwise run it as a formula.
pub fn spreadsheet_safe(text: &str) -> Cow<'_, str> {
    if looks_like_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// The problem as canonical CSV: `job,processing_time,weight,due_date`.
pub fn canonical_csv(problem: &Problem) -> String {
    let mut writer = csv::Writer::from_writer(Vec::from("job,processing_time,weight,due_date\n"));
    let (units, mut field) = (problem.units, String::new());
    for (id, job) in (0..).zip(problem.instance.jobs()) {
        writer
            .write_field(&*spreadsheet_safe(&problem.job_name(id)))
            .expect("memory can be written");
        for value in
            [units.time(job.processing_time), units.weight(job.weight), units.time(job.due_date)]
        {
            field.clear();
            write!(field, "{value}").expect("memory can be written");
            writer.write_field(&field).expect("memory can be written");
        }
        writer.write_record(None::<&[u8]>).expect("every row has four fields");
    }
    String::from_utf8(writer.into_inner().expect("memory needs no flushing"))
        .expect("the fields are text")
}
