//! `smtwt submit`: an experiment as a Slurm job array, with a report job that waits for it.

mod slurm;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::Args;
use slurm::{Job, Slurm};
use smtwt_core::VectorPath;

use super::run::{Destination, rerun};
use crate::Registry;
use crate::console::{self, counted, shell_word};
use crate::error::{Context, Result, fail};
use crate::experiment::Experiment;
use crate::plan::{Plan, PlannedAlgorithm, Shard, Work};
use crate::registry::Value;
use crate::store::portable_name;

/// In the folder of logs: the jobs of the last submission, and the folder of the program's copy.
const JOBS: &str = "jobs.txt";
const PROGRAM: &str = "program";

#[derive(Args)]
pub(super) struct Submit {
    /// The experiment file. Its instance files and the output folder must be on a shared file system
    #[arg(value_name = "EXPERIMENT.toml")]
    experiment: PathBuf,
    /// The number of array tasks
    #[arg(long, value_name = "N", default_value_t = 16, value_parser = clap::value_parser!(u32).range(1..=Shard::MOST as i64))]
    shards: u32,
    /// The cores for each task
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: u16,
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
    pub(super) fn run(self, registry: &Registry, vector_path: VectorPath) -> Result {
        let experiment = Experiment::load(&self.experiment, registry)?;
        let chosen =
            [("partition", &self.partition), ("time", &self.time), ("account", &self.account)];
        let chosen = chosen
            .into_iter()
            .filter_map(|(option, value)| Some(format!("--{option}={}", value.as_ref()?)));
        let mut slurm = Slurm::new(chosen.chain(self.sbatch_options.iter().cloned()));
        let request = self.destination.request();
        let out = request.folder(&experiment.name);
        let out = std::path::absolute(&out).writing(&out)?;
        let logs = out.join("slurm");
        refuse_while_queued(&logs)?;

        let work = Work::new(&experiment, &out, rerun(&self.experiment), vector_path)?;
        let (plan, count) = (&work.plan, self.shards as usize);
        // --fresh takes effect here and is not passed on, so that a requeued task keeps its runs.
        let folder = crate::library::claim(&work, &request, count, None)?;
        let journal = folder.journal()?;
        let unfinished = plan.split(count).filter(|&(task, _)| !journal.has_finished(plan, task));
        let shards: BTreeSet<usize> = unfinished.map(|(_, shard)| shard).collect();
        std::fs::create_dir_all(&logs).writing(&logs)?;
        // The tasks may start at once, and need the folder's lock.
        drop(folder);

        let (program, name) = (path_word(&copy_program(&logs)?)?, portable_name(&plan.name));
        let mut report_options =
            vec![format!("--job-name={name}-report"), log_option(&logs, "report-%j.log")];
        let mut queued = String::new();
        let mut record = |job: &Job| {
            queued += &format!("{job}\n");
            std::fs::write(logs.join(JOBS), &queued).writing(&logs)
        };
        if !shards.is_empty() {
            let file =
                path_word(&std::path::absolute(&self.experiment).reading(&self.experiment)?)?;
            let command = format!(
                "exec {program} run {file} --submitted {} --out {} --threads {} --shard \"$SLURM_ARRAY_TASK_ID/{count}\"",
                plan.digest(),
                path_word(&out)?,
                self.threads
            );
            let options = [
                format!("--job-name={name}"),
                log_option(&logs, "shard-%a-%A.log"),
                slurm.array_option(&shards),
                format!("--cpus-per-task={}", self.threads),
            ];
            let array = slurm.submit(&options, megabytes(plan, self.threads.into()), &command)?;
            record(&array)?;
            console::print(&format!(
                "array job {}: {} of {count}\n",
                array.id,
                counted(shards.len(), "shard")
            ))?;
            // After a failure too, so that the report's log names what is missing.
            report_options.push(format!("--dependency=afterany:{}", array.id));
        }
        let command = format!(
            "{program} report {} && rm -rf {}",
            path_word(&out)?,
            path_word(&logs.join(PROGRAM))?
        );
        let report = slurm.submit(&report_options, None, &command)?;
        record(&report)?;
        console::print(&format!("report job {}\n", report.id))?;
        console::note(format_args!(
            "results will be in {}, and logs in its folder slurm",
            out.display()
        ));
        Ok(())
    }
}

/// A second submission would make the same runs again, into the same files.
fn refuse_while_queued(logs: &Path) -> Result {
    let jobs = std::fs::read_to_string(logs.join(JOBS)).unwrap_or_default();
    for job in jobs.lines().filter_map(Job::parse) {
        if job.is_queued()? {
            fail!(
                "job {} of an earlier submission to this folder is still pending or running; wait for it, or cancel it with scancel",
                job.id
            );
        }
    }
    Ok(())
}

/// The tasks run a copy, so that a rebuild while they wait does not reach them.
fn copy_program(logs: &Path) -> Result<PathBuf> {
    let original = console::LAUNCHER
        .get()
        .map_or_else(std::env::current_exe, std::path::absolute)
        .at("cannot find this program")?;
    let copy = logs.join(PROGRAM).join(original.file_name().unwrap_or_default());
    std::fs::create_dir_all(logs.join(PROGRAM))
        .and_then(|()| std::fs::copy(&original, &copy))
        .writing(&copy)?;
    if Command::new(&copy).arg("--version").output().is_ok_and(|output| output.status.success()) {
        return Ok(copy);
    }
    console::warn(format_args!(
        "programs cannot run from {}, so the tasks use {}; do not rebuild it until they end",
        logs.display(),
        original.display()
    ));
    Ok(original)
}

/// What a task needs if that is more than clusters give by default, about 1 GB.
fn megabytes(plan: &Plan, threads: u64) -> Option<u64> {
    let jobs = plan.instances.iter().map(|instance| instance.jobs as u64).max().unwrap_or(0);
    let of_a_run = |algorithm: &PlannedAlgorithm| {
        let setting = |key| algorithm.settings.get(key).and_then(Value::count).unwrap_or(0);
        // A population and its children hold up to three sequences a member.
        setting("memory") + jobs * (200 + 12 * setting("population")) / 1_000_000
    };
    let needed = 300
        + plan.tasks().count() as u64 / 4000
        + threads * plan.algorithms.iter().map(of_a_run).max()?;
    (needed > 1000).then_some(needed)
}

fn path_word(path: &Path) -> Result<String> {
    let Some(text) = path.to_str() else {
        fail!("{} is not UTF-8; choose another path", path.display())
    };
    Ok(shell_word(text))
}

/// Slurm expands `%` in the whole path, so the user's part is escaped.
fn log_option(folder: &Path, pattern: &str) -> String {
    format!("--output={}/{pattern}", folder.to_string_lossy().replace('%', "%%"))
}
