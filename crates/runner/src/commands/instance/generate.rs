//! `smtwt generate`.

use clap::Args;
use smtwt_formats::{Problem, canonical_csv};
use smtwt_generator::{DueDates, Recipe, Share, Span, Spread};

use crate::commands::console;
use crate::error::{Context, Result};

#[derive(Args)]
#[command(allow_negative_numbers = true)]
pub(in crate::commands) struct Generate {
    /// The number of jobs
    #[arg(long, value_name = "N")]
    jobs: usize,
    /// The range of due dates, from 0 to 1
    #[arg(long, value_name = "R")]
    rdd: f64,
    /// The tightness factor, from 0 to 1
    #[arg(long, value_name = "T")]
    tf: f64,
    /// An experiment with this seed has the same instance
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Which of the cell's instances to make
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    replicate: u32,
    /// How due dates are drawn: uniform, orlib or rand15
    #[arg(long, value_name = "MODE", default_value = "uniform")]
    due_dates: DueDates,
    /// The range of the weights
    #[arg(long, value_name = "LOW-HIGH", default_value_t = Span::weights())]
    weights: Span,
    /// The range of the processing times
    #[arg(long, value_name = "LOW-HIGH", default_value_t = Span::processing_times())]
    processing_times: Span,
    /// The range of the setup times [default: no setups]
    #[arg(long, value_name = "LOW-HIGH")]
    setup_times: Option<Span>,
    /// Draw setups between this many families, and not between each two jobs
    #[arg(long, value_name = "N")]
    families: Option<u32>,
    /// Release the jobs over this share of the machine's work, from 0 to 10 [default: all at 0]
    #[arg(long, value_name = "S")]
    release_spread: Option<f64>,
}

impl Generate {
    pub(in crate::commands) fn run(self) -> Result {
        let spread = self.release_spread.map(Spread::new).transpose().at("--release-spread")?;
        let setups_flag = if self.families.is_some() { "--families" } else { "--setup-times" };
        let mut recipe = Recipe::new(
            self.jobs,
            Share::new(self.rdd).at("--rdd")?,
            Share::new(self.tf).at("--tf")?,
        )
        .at("--jobs")?
        .with_values(self.processing_times, self.weights)
        .at("--processing-times")?
        .with_timing(self.setup_times, self.families, None)
        .at(setups_flag)?
        .with_timing(self.setup_times, self.families, spread)
        .at("--release-spread")?;
        recipe.replicate = self.replicate;
        recipe.due_dates = self.due_dates;
        console::print(&canonical_csv(&[Problem::new(recipe.name(), recipe.generate(self.seed))]))
            .map(drop)
    }
}
