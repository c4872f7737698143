//! `smtwt generate`.

use clap::Args;
use smtwt_formats::{Problem, canonical_csv};
use smtwt_generator::{DueDates, Recipe, Share, Span};

use crate::console;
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
}

impl Generate {
    pub(in crate::commands) fn run(self) -> Result {
        let mut recipe = Recipe::new(
            self.jobs,
            Share::new(self.rdd).at("--rdd")?,
            Share::new(self.tf).at("--tf")?,
        )
        .at("--jobs")?
        .with_values(self.processing_times, self.weights)
        .at("--processing-times")?;
        (recipe.replicate, recipe.due_dates) = (self.replicate, self.due_dates);
        console::print(&canonical_csv(&[Problem::new(recipe.name(), recipe.generate(self.seed))]))
            .map(drop)
    }
}
