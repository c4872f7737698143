//! `smtwt run`, and the commands that run a built-in experiment.

use std::path::{Path, PathBuf};

use clap::Args;
use smtwt_core::VectorPath;

use crate::error::{Result, fail};
use crate::experiment::Experiment;
use crate::library::{self, Request, RunError};
use crate::plan::{Shard, Work, forecast};
use crate::store::Folder;
use crate::{Registry, console, interrupt};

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
    pub(super) fn request(&self) -> Request {
        let Self { out, fresh, overwrite } = self.clone();
        Request { out, fresh, overwrite, ..Request::default() }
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
    pub(super) fn run(self, registry: &Registry, vector_path: VectorPath) -> Result<bool> {
        let Some(digest) = &self.submitted else {
            let experiment = Experiment::load(&self.experiment, registry)?;
            return self.execution.run(&experiment, rerun(&self.experiment), None, vector_path);
        };
        let folder = self.execution.destination.request().folder("");
        let plan = Folder::open(&folder)?.plan()?;
        if plan.digest() != *digest {
            fail!("{} has been given another plan since this task was submitted", folder.display());
        }
        let experiment = Experiment::parse(&plan.experiment_text, &self.experiment, registry)?;
        self.execution.run(&experiment, plan.rerun, Some(digest), vector_path)
    }
}

/// The command for the report to show.
pub(super) fn rerun(experiment: &Path) -> String {
    Request::of_file(experiment).rerun
}

impl BuiltIn {
    pub(super) fn run(
        self,
        command: &str,
        text: &str,
        registry: &Registry,
        vector_path: VectorPath,
    ) -> Result<bool> {
        let mut experiment = Experiment::parse(text, Path::new(command), registry)?;
        experiment.seed = self.seed.unwrap_or(experiment.seed);
        self.execution.run(
            &experiment,
            format!("{} {command} --seed {}", console::program(), experiment.seed),
            None,
            vector_path,
        )
    }
}

impl Execution {
    fn run(
        &self,
        experiment: &Experiment,
        rerun: String,
        submitted: Option<&str>,
        vector_path: VectorPath,
    ) -> Result<bool> {
        let (observer, bar) = super::progress::observer();

        let (threads, shard) =
            (self.threads.map(usize::from), self.shard.map(|shard| (shard.index, shard.count)));
        let request =
            Request { threads, shard, observer: Some(observer), ..self.destination.request() };
        let outcome = library::observed(&request, || {
            if self.dry_run {
                return Ok(console::print(&forecast(experiment, vector_path)?).map(|_| None)?);
            }
            let work =
                Work::new(experiment, &request.folder(&experiment.name), rerun, vector_path)?;
            if submitted.is_some_and(|digest| digest != work.plan.digest()) {
                let cause = "an instance file, a reference or an algorithm has changed since this task was submitted";
                return Err(RunError::Input(format!("{cause}; submit it again")));
            }
            interrupt::deferred(|| {
                library::carry_out(&work, None, &request, &|| interrupt::signal().is_some())
            })
            .map(Some)
        });
        bar.finish_and_clear();
        outcome
            .transpose()
            .map_or(Ok(true), |outcome| super::ending::show(outcome, self.shard, request.fresh))
    }
}
