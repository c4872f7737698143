//! `smtwt run`, and the commands that run a built-in experiment.

use std::path::{Path, PathBuf};

use clap::Args;
use smtwt_core::VectorPath;

use crate::error::{Context, Result};
use crate::execute::execute;
use crate::experiment::Experiment;
use crate::plan::{Shard, Work};
use crate::store::{Claim, Folder, portable_name};
use crate::{Registry, console, publish};

/// Where results go, and what becomes of those already there.
#[derive(Args)]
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
    pub(super) fn claim(
        &self,
        work: &Work<'_>,
        shards: usize,
        shard: Option<Shard>,
    ) -> Result<Folder> {
        let path = self
            .out
            .clone()
            .unwrap_or_else(|| Path::new("out").join(portable_name(&work.plan.name)));
        Folder::claim(
            &path,
            work,
            Claim { shards, shard, fresh: self.fresh, overwrite: self.overwrite },
        )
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
        self.execution.run(
            &Experiment::load(&self.experiment, registry)?,
            rerun(&self.experiment),
            vector_path,
        )
    }
}

/// The command for the report to show. It has no folder in it, so that the report's bytes do not
/// depend on where it was made.
pub(super) fn rerun(experiment: &Path) -> String {
    format!(
        "smtwt run {}",
        shell_word(&experiment.file_name().unwrap_or_default().to_string_lossy())
    )
}

pub(super) fn shell_word(text: &str) -> String {
    shlex::try_quote(text).expect("arguments and paths hold no NUL").into()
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
            format!("smtwt {command} --seed {}", experiment.seed),
            vector_path,
        )
    }
}

impl Execution {
    fn run(&self, experiment: &Experiment, rerun: String, vector_path: VectorPath) -> Result<bool> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.unwrap_or(0).into())
            .build()
            .at("--threads")?;
        pool.install(|| {
            let work = Work::new(experiment, rerun, vector_path)?;
            if self.dry_run {
                return console::print(&work.forecast()).map(|_| true);
            }
            let shard = self.shard.unwrap_or(Shard::WHOLE);
            let folder = self.destination.claim(
                &work,
                shard.count,
                (shard != Shard::WHOLE).then_some(shard),
            )?;
            let failures = execute(&work, &folder, shard, self.destination.fresh)?;
            if shard == Shard::WHOLE {
                return publish::publish(&folder, &work.plan);
            }
            if failures.is_empty() {
                console::note(format_args!(
                    "shard {shard} is done; when all are, run: smtwt report {}",
                    shell_word(&folder.path.to_string_lossy())
                ));
            } else {
                publish::name_failures(&work.plan, &failures);
            }
            Ok(failures.is_empty())
        })
    }
}
