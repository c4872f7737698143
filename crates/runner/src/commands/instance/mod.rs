//! The commands that work on single instances, and how they name an instance file.

mod columns;
mod convert;
mod evaluate;
mod generate;
mod json;
mod presentation;
mod schedule;
mod solve;
mod status_line;

use std::path::PathBuf;

use clap::Args;
pub(super) use convert::Convert;
pub(super) use evaluate::Evaluate;
pub(super) use generate::Generate;
use smtwt_formats::{Columns, DecimalMark, Layout, Problem, ReadOptions};
pub(super) use solve::Solve;

use crate::error::{Context, Result};
use crate::input;

#[derive(Args)]
struct InstanceFile {
    /// The instance file: a table, a workbook, JSON or bare numbers; - is standard input
    file: PathBuf,
    /// Only the file's Kth instance
    #[arg(long, value_name = "K", help_heading = "Reading the file")]
    instance: Option<u64>,
    /// Which column is which: in order (job,p,-,w,d) or by heading (p=Hours,w=none)
    #[arg(
        long,
        value_name = "p,w,d",
        allow_hyphen_values = true,
        help_heading = "Reading the file"
    )]
    columns: Option<Columns>,
    /// The jobs in each instance, where the file does not say
    #[arg(long, value_name = "N", help_heading = "Reading the file")]
    jobs: Option<usize>,
    /// How bare numbers are arranged
    #[arg(long, value_name = "rows|vectors", help_heading = "Reading the file")]
    layout: Option<Layout>,
    /// What 1,234 and 1.234 mean
    #[arg(long, value_name = "point|comma", help_heading = "Reading the file")]
    decimal: Option<DecimalMark>,
    /// The workbook's sheet
    #[arg(long, value_name = "NAME", help_heading = "Reading the file")]
    sheet: Option<String>,
    /// The setup times: a matrix whose rows are "from", in a file or on a sheet of the workbook
    #[arg(long, value_name = "FILE|SHEET", help_heading = "Reading the file")]
    setups: Option<PathBuf>,
}

impl InstanceFile {
    /// Notes on how the file was read go to stderr.
    fn problems(&self) -> Result<Vec<Problem>> {
        let mut options = ReadOptions::default();
        options.columns = self.columns.clone();
        options.jobs = self.jobs;
        options.layout = self.layout;
        options.decimal = self.decimal;
        options.sheet = self.sheet.clone();
        if let Some(path) = &self.setups {
            options.setups = Some(input::setup_source(path, &path.to_string_lossy())?);
        }
        let file = input::describe(&self.file);
        let mut reading = input::read_instances(&self.file, &options)?.at(&file)?;
        if let Some(number) = self.instance {
            let index = input::instance_index(number, reading.problems.len()).at(&file)?;
            reading.problems = vec![reading.problems.swap_remove(index)];
        }
        reading.remarks.iter().for_each(|remark| input::show_remark(&file, remark, ""));
        Ok(reading.problems)
    }

    /// Refuses to write over the input, whose other sheets and columns would be lost.
    fn check_output(&self, path: &std::path::Path) -> Result {
        let inputs = self.setups.iter().chain([&self.file]);
        let mut inputs = inputs.filter_map(|input| input.canonicalize().ok());
        if path.canonicalize().is_ok_and(|path| inputs.any(|input| input == path)) {
            crate::error::fail!("{} is the file being read; choose another name", path.display());
        }
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref());
        if path.exists() {
            std::fs::File::options().append(true).open(path)
        } else {
            tempfile::tempfile_in(folder)
        }
        .map(drop)
        .writing(path)
    }
}
