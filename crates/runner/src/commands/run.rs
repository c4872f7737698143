//! `smtwt run`, and the commands that run a built-in experiment.

use std::path::{Path, PathBuf};

use clap::Args;

use super::{Embedding, interrupt};
use crate::Registry;
use crate::commands::console;
use crate::error::{Result, fail};
use crate::experiment::Experiment;
use crate::library::launcher;
use crate::library::{self, Request};
use crate::plan::{Shard, forecast};
use crate::store::Folder;

/// Where results go, and what becomes of those already there.
#[derive(Args, Clone)]
pub(super) struct Destination {
    /// The output folder [default: out/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Compute every run again, reusing none
    #[arg(long)]
    fresh: bool,
    /// Use the folder even if it holds other files or another experiment's results
    #[arg(long)]
    overwrite: bool,
}

impl Destination {
    pub(super) fn request_for(&self, experiment: &Path) -> Request {
        let Self { out, fresh, overwrite } = self.clone();
        Request { out, fresh, overwrite, ..Request::of_file(experiment) }
    }
}

#[derive(Args)]
struct Execution {
    #[command(flatten)]
    destination: Destination,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Run only part I of N; `smtwt report` then merges the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Print the plan's size and an estimate of its time, and write nothing
    #[arg(long)]
    dry_run: bool,
}

#[derive(Args)]
pub(super) struct Run {
    /// The experiment file
    #[arg(value_name = "EXPERIMENT.toml")]
    experiment: PathBuf,
    /// Run the plan with this digest that `submit` left in the folder, whatever the file now holds
    #[arg(long, value_name = "DIGEST", requires = "out", hide = true)]
    submitted: Option<String>,
    #[command(flatten)]
    execution: Execution,
}

#[derive(Args)]
pub(super) struct BuiltIn {
    /// Seeds the instances and the runs [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    execution: Execution,
}

impl Run {
    pub(super) fn run(self, registry: &Registry, embedding: &Embedding) -> Result<bool> {
        let mut request = self.execution.destination.request_for(&self.experiment);
        request.host.clone_from(&embedding.host);
        if let Some(digest) = self.submitted {
            let folder = Folder::open(&request.folder(""))?;
            let plan = folder.plan()?;
            if plan.digest() != digest {
                let folder = folder.path.display();
                fail!("{folder} has been given another plan since this task was submitted");
            }
            request.text = Some(plan.experiment_text);
            request.attachments = folder.inputs()?;
            request
                .attachments
                .retain(|name, _| request.text.iter().any(|text| text.contains(name)));
            request.rerun = plan.rerun;
            request.submitted = Some(digest);
        }
        self.execution.run(&library::load(registry, &request)?, request)
    }
}

impl BuiltIn {
    pub(super) fn run(self, command: &str, text: &str, registry: &Registry) -> Result<bool> {
        let mut request = self.execution.destination.request_for(Path::new(command));
        request.text = Some(text.into());
        let mut experiment = library::load(registry, &request)?;
        experiment.seed = self.seed.unwrap_or(experiment.seed);
        request.rerun = format!("{} {command} --seed {}", launcher::program(), experiment.seed);
        self.execution.run(&experiment, request)
    }
}

impl Execution {
    fn run(&self, experiment: &Experiment, mut request: Request) -> Result<bool> {
        let (observer, bar) = super::progress::observer();
        request.observer = Some(observer);
        request.threads = self.threads.map(usize::from);
        request.shard = self.shard.map(|shard| (shard.index, shard.count));
        let outcome = library::observed(&request, || {
            if self.dry_run {
                console::print(&forecast(experiment, library::vector_path()?)?)?;
                return Ok(None);
            }
            let (work, sources) = library::planned(experiment, &request)?;
            let is_cancelled = || interrupt::signal().is_some();
            let carry_out = || library::carry_out(&work, sources.as_ref(), &request, &is_cancelled);
            interrupt::deferred(carry_out).map(Some)
        });
        bar.finish_and_clear();
        outcome
            .transpose()
            .map_or(Ok(true), |outcome| super::ending::show(outcome, self.shard, request.fresh))
    }
}
