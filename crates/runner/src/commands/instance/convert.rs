//! `smtwt convert`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use smtwt_formats::{Problem, ReadOptions};

use super::InstanceFile;
use crate::commands::console;
use crate::error::{Context, Result, fail};
use crate::library::event;

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// job,processing_time,weight,due_date, and any release dates and setups
    Csv,
    /// All processing times, all weights, then all due dates
    Orlib,
}

#[derive(Args)]
pub(in crate::commands) struct Convert {
    /// The format to write
    #[arg(long, value_enum, default_value = "csv")]
    format: Target,
    /// The file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    file: InstanceFile,
}

impl Convert {
    pub(in crate::commands) fn run(self) -> Result {
        self.out.as_deref().map_or(Ok(()), |path| self.file.check_output(path))?;
        let problems = self.file.problems()?;
        let text = match self.format {
            Target::Csv => smtwt_formats::canonical_csv(&problems),
            Target::Orlib => orlib_text(&problems)?,
        };
        match &self.out {
            Some(path) => std::fs::write(path, text).writing(path),
            None => console::print(&text).map(drop),
        }
    }
}

/// The format states neither size nor order, so the user is told where they cannot be inferred.
fn orlib_text(problems: &[Problem]) -> Result<String> {
    if problems.iter().any(|problem| !problem.instance.is_plain()) {
        fail!("OR-Library text has no place for setups or release dates; use --format csv");
    }
    let Some(text) = smtwt_formats::orlib_text(problems) else {
        fail!("OR-Library text needs instances of one size; pick one with --instance")
    };
    let reads_back =
        smtwt_formats::read(text.as_bytes(), "", &ReadOptions::default()).is_ok_and(|reading| {
            reading
                .problems
                .iter()
                .map(|problem| &problem.instance)
                .eq(problems.iter().map(|problem| &problem.instance))
        });
    if !reads_back {
        event::note(format_args!(
            "note: read the result with --jobs {} --columns p,w,d --layout vectors",
            problems[0].instance.job_count()
        ));
    }
    if problems.iter().any(Problem::has_job_names) {
        event::note("note: OR-Library text has no place for the jobs' names");
    }
    if problems.iter().any(Problem::is_rounded) {
        event::warn("OR-Library text cannot say that its values are rounded ones; CSV can");
    }
    Ok(text)
}
