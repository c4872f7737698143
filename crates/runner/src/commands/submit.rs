//! `smtwt submit`: an experiment as a Slurm job array, with a report job that waits for it.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::Args;
use smtwt_core::VectorPath;

use super::run::{Destination, rerun, shell_word};
use crate::Registry;
use crate::console::{self, counted};
use crate::error::{Context, Result, fail};
use crate::experiment::Experiment;
use crate::plan::{Shard, Work};
use crate::store::portable_name;

#[derive(Args)]
pub(super) struct Submit {
    /// The experiment file. It, its instance files and this program must be on a shared file system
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
    sbatch_options: Vec<OsString>,
}

impl Submit {
    pub(super) fn run(self, registry: &Registry, vector_path: VectorPath) -> Result {
        let experiment = Experiment::load(&self.experiment, registry)?;
        let work = Work::new(&experiment, rerun(&self.experiment), vector_path)?;
        let count = self.shards as usize;
        // --fresh takes effect here and is not passed on, so that a requeued task keeps its runs.
        let folder = self.destination.claim(&work, count, None)?;
        let journal = folder.journal()?;
        let unfinished = work
            .plan
            .split(count)
            .filter(|&(task, _)| journal.outcome(work.plan.key(task)).is_none());
        let shards: BTreeSet<usize> = unfinished.map(|(_, shard)| shard).collect();
        let out = std::path::absolute(&folder.path).writing(&folder.path)?;
        let logs = out.join("slurm");
        std::fs::create_dir_all(&logs).writing(&logs)?;
        // The tasks may start at once, and need the folder's lock.
        drop(folder);

        let program = path_word(&std::env::current_exe().at("cannot find this program")?)?;
        let name = portable_name(&work.plan.name);
        let mut report_options =
            vec![format!("--job-name={name}-report"), log_option(&logs, "report-%j.log")];
        if !shards.is_empty() {
            let file =
                path_word(&std::path::absolute(&self.experiment).reading(&self.experiment)?)?;
            let command = format!(
                "{program} run {file} --out {} --threads {} --shard \"$SLURM_ARRAY_TASK_ID/{count}\"",
                path_word(&out)?,
                self.threads
            );
            let options = [
                format!("--job-name={name}"),
                log_option(&logs, "shard-%a-%A.log"),
                format!("--array={}", ranges(&shards)),
                format!("--cpus-per-task={}", self.threads),
            ];
            let array = self.sbatch(&options, &command)?;
            console::print(&format!(
                "array job {array}: {} of {count}\n",
                counted(shards.len(), "shard")
            ))?;
            // After a failure too, so that the report's log names what is missing.
            report_options.push(format!("--dependency=afterany:{array}"));
        }
        let report =
            self.sbatch(&report_options, &format!("{program} report {}", path_word(&out)?))?;
        console::print(&format!("report job {report}\n"))?;
        console::note(format_args!(
            "results will be in {}, and logs in its folder slurm",
            out.display()
        ));
        Ok(())
    }

    /// Submits `command` and returns the job's number.
    fn sbatch(&self, options: &[String], command: &str) -> Result<String> {
        let chosen =
            [("partition", &self.partition), ("time", &self.time), ("account", &self.account)];
        let chosen = chosen
            .into_iter()
            .filter_map(|(option, value)| Some(format!("--{option}={}", value.as_ref()?)));
        let mut sbatch = Command::new("sbatch");
        sbatch.arg("--parsable").args(chosen).args(&self.sbatch_options).args(options);
        let mut child = sbatch
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .at("cannot start sbatch; run this on a Slurm login node")?;
        // If sbatch has already given up, its own message says more than the broken pipe.
        let _ = write!(child.stdin.take().expect("it was piped"), "#!/bin/sh\nexec {command}\n");
        let output = child.wait_with_output().at("sbatch")?;
        let (answer, complaint) = (
            String::from_utf8_lossy(&output.stdout),
            String::from_utf8_lossy(&output.stderr).replace("sbatch: error: ", ""),
        );
        match answer
            .lines()
            .filter_map(|line| line.split(';').next())
            .rfind(|id| id.trim().parse::<u64>().is_ok())
        {
            Some(id) if output.status.success() => Ok(id.trim().into()),
            _ if complaint.contains("array") => {
                fail!("{}; --shards must be below the cluster's MaxArraySize", complaint.trim())
            }
            _ => fail!("Slurm refused the job: {}", complaint.trim()),
        }
    }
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

/// Such as `1-3,7`.
fn ranges(numbers: &BTreeSet<usize>) -> String {
    let numbers: Vec<usize> = numbers.iter().copied().collect();
    let range = |run: &[usize]| {
        if run.len() == 1 {
            run[0].to_string()
        } else {
            format!("{}-{}", run[0], run[run.len() - 1])
        }
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}
