//! `smtwt run`, and the commands that run a built-in experiment.

use std::path::{Path, PathBuf};

use clap::Args;
use smtwt_core::VectorPath;

use crate::console::{self, shell_word};
use crate::error::{Context, Result, fail};
use crate::execute::execute;
use crate::experiment::Experiment;
use crate::plan::{Shard, Work, forecast};
use crate::store::{Claim, Folder, portable_name};
use crate::{Registry, interrupt, publish};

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
    pub(super) fn path(&self, experiment: &str) -> PathBuf {
        self.out.clone().unwrap_or_else(|| Path::new("out").join(portable_name(experiment)))
    }

    pub(super) fn claim(
        &self,
        work: &Work<'_>,
        shards: usize,
        shard: Option<Shard>,
    ) -> Result<Folder> {
        Folder::claim(
            &self.path(&work.plan.name),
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
        let folder = self.execution.destination.path("");
        let plan = Folder::open(&folder)?.plan()?;
        if plan.digest() != *digest {
            fail!("{} has been given another plan since this task was submitted", folder.display());
        }
        let experiment = Experiment::parse(&plan.experiment_text, &self.experiment, registry)?;
        self.execution.run(&experiment, plan.rerun, Some(digest), vector_path)
    }
}

/// The command for the report to show. It has no folder in it, so that the report's bytes do not
/// depend on where it was made.
pub(super) fn rerun(experiment: &Path) -> String {
    format!(
        "{} run {}",
        console::program(),
        shell_word(&experiment.file_name().unwrap_or_default().to_string_lossy())
    )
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
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.unwrap_or(0).into())
            .build()
            .at("--threads")?;
        pool.install(|| {
            if self.dry_run {
                return console::print(&forecast(experiment, vector_path)?).map(|_| true);
            }
            let work = Work::new(experiment, rerun, vector_path)?;
            if submitted.is_some_and(|digest| digest != work.plan.digest()) {
                fail!("an instance file, a reference or an algorithm has changed since this task was submitted; submit it again");
            }
            let shard = self.shard.unwrap_or(Shard::WHOLE);
            let folder = self.destination.claim(
                &work,
                shard.count,
                (shard != Shard::WHOLE).then_some(shard),
            )?;
            let is_cancelled = || interrupt::signal().is_some();
let failures = interrupt::deferred(|| execute(&work, &folder, shard, self.destination.fresh, &is_cancelled))?;
if is_cancelled() {
    let again = if self.destination.fresh { " without --fresh" } else { "" };
    console::note(format_args!("interrupted; the finished runs are kept in {}. To resume, run the same command again{again}", folder.path.display()));
    return Ok(false);
}
            if shard == Shard::WHOLE {
                return publish::publish(&folder, &work.plan);
            }
            if failures.is_empty() {
                console::note(format_args!(
                    "shard {shard} is done; when all are, run: {} report {}", console::program(),
                    shell_word(&folder.path.to_string_lossy())
                ));
            } else {
                publish::name_failures(&work.plan, &failures);
            }
            Ok(failures.is_empty())
        })
    }
}
