//! Where and in which form a schedule is shown.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use smtwt_core::Features;
use smtwt_formats::Problem;
use smtwt_report::FigureFormat;

use super::InstanceFile;
use super::schedule::Schedule;
use crate::commands::console;
use crate::error::{Context, Result, fail};
use crate::library::event;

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
    /// Also draw it, with late jobs marked, as SVG, PDF or PNG
    #[arg(long, value_name = "FILE")]
    gantt: Option<PathBuf>,
}

impl Presentation {
    pub(super) fn is_for_a_person(&self) -> bool {
        matches!(self.format, Format::Text)
    }

    /// Finds out before any solving whether the chart can be saved.
    pub(super) fn check(&self, file: &InstanceFile, instances: usize) -> Result {
        match &self.gantt {
            Some(_) if instances > 1 => fail!(
                "--gantt draws one instance, and there are {instances}; pick one with --instance"
            ),
            Some(path) => figure_format(path).and_then(|_| file.check_output(path)),
            None => Ok(()),
        }
    }

    /// `features` are those of all the instances that are shown. False once nobody reads the output
    /// any more.
    pub(super) fn show(
        &self,
        schedule: &Schedule<'_>,
        features: Features,
        is_first: bool,
    ) -> Result<bool> {
        let is_read = console::print(&match self.format {
            Format::Text => format!("{}{}", if is_first { "" } else { "\n" }, schedule.text()),
            Format::Json => schedule.json(),
            Format::Csv if is_first => Schedule::csv_header(features) + &schedule.csv(features),
            Format::Csv => schedule.csv(features),
        })?;
        // The rows have no place for this, and without it they would pass for an optimum.
        if let (Format::Csv, Some(proof)) = (self.format, schedule.proof()) {
            let Problem { name, units, .. } = schedule.problem;
            event::note(format_args!("note: {name}: cost {}, {proof}", units.cost(schedule.cost)));
        }
        if let Some(path) = &self.gantt {
            let svg = schedule.gantt()?;
            let format = figure_format(path)?;
            let content = smtwt_report::convert_figure(&svg, format).at("--gantt")?;
            std::fs::write(path, content).writing(path)?;
            if format != FigureFormat::Svg {
                crate::publish::warn_of_missing_letters([svg.as_str()]);
            }
        }
        Ok(is_read)
    }
}

/// By the file's ending. One that names no kind of picture gets SVG.
fn figure_format(path: &Path) -> Result<FigureFormat> {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_picture =
        ["jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "eps"].contains(&&*ending);
    ending
        .parse()
        .or_else(|fault| if is_picture { Err(fault) } else { Ok(FigureFormat::Svg) })
        .at("--gantt")
}
