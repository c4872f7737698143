//! An experiment as a Slurm job array, with a report job that waits for it.

mod slurm;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use slurm::{Job, Options, Slurm};

use super::experiments::{claim, load, observed, planned};
use super::{Request, RunError};
use crate::Registry;
use crate::error::{Context, Result, fail};
use crate::library::event;
use crate::library::launcher;
use crate::plan::{Plan, PlannedAlgorithm, Shard};
use crate::registry::Value;
use crate::store::{Folder, portable_name};
use crate::text::shell_word;

/// In the folder of logs: the jobs of the last submission, and the folder of the program's copy.
const JOBS: &str = "jobs.txt";
const PROGRAM: &str = "program";

/// Copies the command line, with all that it needs, into a folder. Returns the words that start the copy.
pub type Installer = Arc<dyn Fn(&Path) -> std::result::Result<Vec<PathBuf>, String> + Send + Sync>;

/// How to run an experiment on a cluster.
#[derive(Clone)]
#[non_exhaustive]
pub struct Submission {
    /// The number of array tasks.
    pub shards: usize,
    /// The threads of each. By default they are the cores that `options` ask for, or 1.
    pub threads: Option<usize>,
    /// For `sbatch`.
    pub options: Vec<String>,
    /// Without one, this program's own file is copied.
    #[doc(hidden)]
    pub installer: Option<Installer>,
}

impl Submission {
    /// So many tasks, with Slurm's defaults.
    pub fn new(shards: usize) -> Self {
        Self { shards, threads: None, options: Vec::new(), installer: None }
    }
}

/// The jobs that Slurm has taken.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Submitted {
    /// Where the results will be.
    pub folder: PathBuf,
    /// `None` if no run was missing.
    pub array_job: Option<u64>,
    /// The tasks of that job: the shards that had runs to make.
    pub shards: usize,
    /// It starts when the array has ended.
    pub report_job: u64,
}

/// Submits the shards that still lack runs. They run the experiment and the program as they are now.
pub fn submit(
    registry: &Registry,
    request: &Request,
    submission: &Submission,
) -> std::result::Result<Submitted, RunError> {
    let experiment = load(registry, request)?;
    let count = Shard::new(1, submission.shards).at("shards")?.count;
    observed(request, || {
        let slurm = Slurm::new(submission.options.iter().cloned());
        let threads = slurm.threads(submission.threads)?;
        refuse_while_queued(&request.folder(&experiment.name).join("slurm"))?;
        let (work, sources) = planned(&experiment, request)?;
        // `fresh` takes effect here and is not passed on, so that a requeued task keeps its runs.
        let folder = claim(&work, sources.as_ref(), request, count, None)?;
        let queue = Queue { slurm, plan: &work.plan, count, threads };
        Ok(queue.submit(folder, &request.path, submission.installer.as_ref())?)
    })
}

struct Queue<'a> {
    slurm: Slurm,
    plan: &'a Plan,
    /// Of the shards.
    count: usize,
    threads: usize,
}

impl Queue<'_> {
    fn submit(
        self,
        folder: Folder,
        experiment: &Path,
        installer: Option<&Installer>,
    ) -> Result<Submitted> {
        let Self { mut slurm, plan, count, threads } = self;
        let journal = folder.journal()?;
        let unfinished = plan.split(count).filter(|&(task, _)| !journal.has_finished(plan, task));
        let shards: BTreeSet<usize> = unfinished.map(|(_, shard)| shard).collect();
        let out = std::path::absolute(&folder.path).writing(&folder.path)?;
        let logs = out.join("slurm");
        let program = install(&logs.join(PROGRAM), installer)?;
        // The tasks may start at once, and need the folder's lock.
        drop(folder);

        let name = portable_name(&plan.name);
        let mut queued = String::new();
        let mut record = |job: &Job| {
            queued += &format!("{job}\n");
            std::fs::write(logs.join(JOBS), &queued).writing(&logs)
        };
        let mut array_job = None;
        if !shards.is_empty() {
            let command = format!(
                "exec {program} run {} --submitted {} --out {} --threads {threads} --shard \"$SLURM_ARRAY_TASK_ID/{count}\"",
                path_word(&std::path::absolute(experiment).reading(experiment)?)?,
                plan.digest(),
                path_word(&out)?,
            );
            let options = Options {
                name: name.clone(),
                log: log_pattern(&logs, "shard-%a-%A.log"),
                cores: threads,
                megabytes: megabytes(plan, threads as u64),
                required: Some(slurm.array_option(&shards)),
            };
            let array = slurm.submit(&options, &command)?;
            record(&array)?;
            array_job = Some(array.id);
        }
        let options = Options {
            name: format!("{name}-report"),
            log: log_pattern(&logs, "report-%j.log"),
            cores: 1,
            megabytes: None,
            // After a failure too, so that the report's log names what is missing.
            required: array_job.map(|id| format!("--dependency=afterany:{id}")),
        };
        let copy = path_word(&logs.join(PROGRAM))?;
        let command = format!("{program} report {} && rm -rf {copy}", path_word(&out)?);
        let report = slurm.submit(&options, &command)?;
        record(&report)?;
        Ok(Submitted { folder: out, array_job, shards: shards.len(), report_job: report.id })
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

/// The tasks run a copy, so that a rebuild while they wait does not reach them. Returns its command.
fn install(folder: &Path, installer: Option<&Installer>) -> Result<String> {
    std::fs::create_dir_all(folder).writing(folder)?;
    let words = match installer {
        Some(installer) => installer(folder).at("cannot copy the program for the tasks")?,
        None => vec![copy_program(folder)?],
    };
    let words: Vec<String> = words.iter().map(|word| path_word(word)).collect::<Result<_>>()?;
    Ok(words.join(" "))
}

fn copy_program(folder: &Path) -> Result<PathBuf> {
    let original = launcher::SCRIPT
        .get()
        .map_or_else(std::env::current_exe, std::path::absolute)
        .at("cannot find this program")?;
    let copy = folder.join(original.file_name().unwrap_or_default());
    std::fs::copy(&original, &copy).writing(&copy)?;
    if Command::new(&copy).arg("--version").output().is_ok_and(|output| output.status.success()) {
        return Ok(copy);
    }
    event::warn(format_args!(
        "programs cannot run from {}, so the tasks use {}; do not rebuild it until they end",
        folder.display(),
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
fn log_pattern(folder: &Path, pattern: &str) -> String {
    format!("{}/{pattern}", folder.to_string_lossy().replace('%', "%%"))
}
