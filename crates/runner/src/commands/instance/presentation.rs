//! Where and in which form a schedule is shown.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use smtwt_formats::Problem;

use super::InstanceFile;
use super::schedule::Schedule;
use crate::console;
use crate::error::{Context, Result, fail};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
}

#[derive(Args)]
pub(super) struct Presentation {
    /// How to print the schedule
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Also draw it, with late jobs marked
    #[arg(long, value_name = "FILE.svg")]
    gantt: Option<PathBuf>,
}

impl Presentation {
    /// Finds out before any solving whether the chart can be saved.
    pub(super) fn check(&self, file: &InstanceFile, instances: usize) -> Result {
        match &self.gantt {
            Some(_) if instances > 1 => fail!(
                "--gantt draws one instance, and there are {instances}; pick one with --instance"
            ),
            Some(path) => file.check_output(path),
            None => Ok(()),
        }
    }

    /// False once nobody reads the output any more.
    pub(super) fn show(&self, schedule: &Schedule<'_>, is_first: bool) -> Result<bool> {
        let is_read = console::print(&match self.format {
            Format::Text => format!("{}{}", if is_first { "" } else { "\n" }, schedule.text()),
            Format::Json => schedule.json(),
            Format::Csv => format!(
                "{}{}",
                if is_first {
                    "job,start,completion,due_date,weighted_tardiness,instance\n"
                } else {
                    ""
                },
                schedule.csv()
            ),
        })?;
        // The rows have no place for this, and without it they would pass for an optimum.
        if let (Format::Csv, Some(proof)) = (self.format, schedule.proof()) {
            let Problem { name, units, .. } = schedule.problem;
            console::note(format_args!(
                "note: {name}: cost {}, {proof}",
                units.cost(schedule.cost)
            ));
        }
        if let Some(path) = &self.gantt {
            std::fs::write(path, schedule.gantt()?).writing(path)?;
        }
        Ok(is_read)
    }
}
