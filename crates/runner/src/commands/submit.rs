//! `smtwt submit`.

use std::path::PathBuf;

use clap::Args;

use super::Embedding;
use super::run::Destination;
use crate::Registry;
use crate::commands::console;
use crate::error::{Error, Result};
use crate::library::event;
use crate::library::{self, Submission};
use crate::plan::Shard;
use crate::text::counted;

#[derive(Args)]
pub(super) struct Submit {
    /// The experiment file. Its instance files and the output folder must be on a shared file system
    #[arg(value_name = "EXPERIMENT.toml")]
    experiment: PathBuf,
    /// The number of array tasks
    #[arg(long, value_name = "N", default_value_t = 16, value_parser = clap::value_parser!(u32).range(1..=Shard::MOST as i64))]
    shards: u32,
    /// The cores for each task [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Slurm's partition
    #[arg(long, value_name = "NAME")]
    partition: Option<String>,
    /// Slurm's time limit for each task, such as 2:00:00
    #[arg(long)]
    time: Option<String>,
    /// Slurm's account
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
    #[command(flatten)]
    destination: Destination,
    /// Further options for sbatch
    #[arg(last = true, value_name = "SBATCH_OPTION")]
    sbatch_options: Vec<String>,
}

impl Submit {
    pub(super) fn run(self, registry: &Registry, embedding: &Embedding) -> Result {
        let mut submission = Submission::new(self.shards as usize);
        submission.threads = self.threads.map(usize::from);
        submission.installer.clone_from(&embedding.installer);
        let chosen =
            [("partition", self.partition), ("time", self.time), ("account", self.account)];
        for (option, value) in chosen {
            submission.options.extend(value.map(|value| format!("--{option}={value}")));
        }
        submission.options.extend(self.sbatch_options);
        let request = self.destination.request_for(&self.experiment);
        let submitted = library::submit(registry, &request, &submission)
            .map_err(|error| Error(error.to_string()))?;
        if let Some(id) = submitted.array_job {
            let shards = counted(submitted.shards, "shard");
            console::print(&format!("array job {id}: {shards} of {}\n", self.shards))?;
        }
        console::print(&format!("report job {}\n", submitted.report_job))?;
        event::note(format_args!(
            "results will be in {}, and logs in its folder slurm",
            submitted.folder.display()
        ));
        Ok(())
    }
}
