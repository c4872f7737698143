//! Talking to `sbatch` and `squeue`.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::error::{Context, Result, fail};
use crate::library::event;

/// A submitted job, as `sbatch --parsable` names it: `12` or `12;cluster`.
pub(super) struct Job {
    pub(super) id: u64,
    cluster: Option<String>,
}

impl Job {
    pub(super) fn parse(line: &str) -> Option<Self> {
        let mut parts = line.trim().split(';');
        Some(Self { id: parts.next()?.parse().ok()?, cluster: parts.next().map(String::from) })
    }

    /// Whether it, or any of its tasks, is pending or running.
    pub(super) fn is_queued(&self) -> Result<bool> {
        let mut squeue = Command::new("squeue");
        squeue.args([
            "--noheader",
            "--all",
            "--format=%F",
            "--states=PENDING,RUNNING,SUSPENDED,CONFIGURING",
        ]);
        squeue
            .arg(format!("--jobs={}", self.id))
            .args(self.cluster.iter().map(|name| format!("--clusters={name}")));
        // These filter the list, and could hide the job.
        for (name, _) in std::env::vars_os() {
            if name.to_string_lossy().starts_with("SQUEUE_") {
                squeue.env_remove(name);
            }
        }
        let output = squeue.output().at("cannot start squeue; run this on a Slurm login node")?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        // Slurm forgets a job some minutes after its end.
        if !output.status.success() && !complaint.contains("Invalid job id") {
            fail!("cannot tell whether job {} is still queued: {}", self.id, complaint.trim());
        }
        Ok(String::from_utf8_lossy(&output.stdout)
            .lines()
            .any(|line| line.trim().parse() == Ok(self.id)))
    }
}

impl std::fmt::Display for Job {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.id.fmt(formatter)?;
        self.cluster.iter().try_for_each(|name| write!(formatter, ";{name}"))
    }
}

/// What smtwt wants of one job. The user's own options win over all but `required`.
#[derive(Clone)]
pub(super) struct Options {
    pub(super) name: String,
    pub(super) log: String,
    pub(super) cores: usize,
    pub(super) megabytes: Option<u64>,
    pub(super) required: Option<String>,
}

/// The user's options for `sbatch`, sorted into those for every job and those that need care.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Slurm {
    options: Vec<String>,
    /// How many tasks may run at once.
    throttle: Option<String>,
    clusters: Option<String>,
    /// The value of `--cpus-per-task`, which is among the `options` too.
    cores: Option<String>,
}

impl Slurm {
    pub(super) fn new(mut options: impl Iterator<Item = String>) -> Self {
        let mut slurm = Self::default();
        while let Some(option) = options.next() {
            let mut value = |short: &str, long: &[&str]| match option.split_once('=') {
                Some((name, value)) if long.contains(&name) => Some(value.to_string()),
                _ if option == short || long.contains(&&*option) => options.next(),
                _ => option.strip_prefix(short).map(String::from),
            };
            if let Some(array) = value("-a", &["--array"]) {
                let (tasks, throttle) = array
                    .split_once('%')
                    .map_or((&*array, None), |(tasks, most)| (tasks, Some(most)));
                if !tasks.is_empty() {
                    event::note(
                        "note: --shards sets the array's tasks; of --array, only a limit such as %4 is used",
                    );
                }
                slurm.throttle = throttle.map(String::from);
            } else if let Some(clusters) = value("-M", &["--clusters", "--cluster"]) {
                slurm.clusters = Some(clusters);
            } else if let Some(cores) = value("-c", &["--cpus-per-task"]) {
                slurm.options.push(format!("--cpus-per-task={cores}"));
                slurm.cores = Some(cores);
            // A quiet sbatch would not print the job's number.
            } else if !["-Q", "--quiet"].contains(&&*option) {
                slurm.options.push(option);
            }
        }
        slurm
    }

    /// The threads of a task, where the user has `chosen` so many or not.
    pub(super) fn threads(&self, chosen: Option<usize>) -> Result<usize> {
        let Some(text) = &self.cores else { return Ok(chosen.unwrap_or(1)) };
        let Ok(cores @ 1..=1024) = text.parse::<usize>() else {
            fail!("--cpus-per-task must be a whole number from 1 to 1024, not `{text}`");
        };
        match chosen {
            Some(threads) if threads > cores => fail!(
                "{threads} threads are more than --cpus-per-task={cores}; give only one of the two"
            ),
            _ => Ok(chosen.unwrap_or(cores)),
        }
    }

    pub(super) fn array_option(&self, tasks: &BTreeSet<usize>) -> String {
        let throttle = self.throttle.as_ref().map(|most| format!("%{most}"));
        format!("--array={}{}", ranges(tasks), throttle.unwrap_or_default())
    }

    /// Submits a line of shell.
    pub(super) fn submit(&mut self, wanted: &Options, command: &str) -> Result<Job> {
        let is_chosen = self
            .options
            .iter()
            .any(|option| option.starts_with("--mem") && !option.starts_with("--mem-bind"))
            || ["SBATCH_MEM_PER_NODE", "SBATCH_MEM_PER_CPU"]
                .iter()
                .any(|name| std::env::var_os(name).is_some());
        let memory = match wanted.megabytes {
            Some(megabytes) if !is_chosen => Some(format!("--mem={megabytes}M")),
            _ => None,
        };
        let mut sbatch = Command::new("sbatch");
        sbatch.arg("--parsable").arg(format!("--cpus-per-task={}", wanted.cores));
        let defaults = [
            ("SBATCH_JOB_NAME", "--job-name", &wanted.name),
            ("SBATCH_OUTPUT", "--output", &wanted.log),
        ];
        for (variable, option, value) in defaults {
            if std::env::var_os(variable).is_none() {
                sbatch.arg(format!("{option}={value}"));
            }
        }
        // Of two values for an option, sbatch takes the later.
        sbatch.args(&memory).args(&self.options).args(&wanted.required);
        sbatch
            .args(self.clusters.iter().map(|names| format!("--clusters={names}")))
            .env_remove("SBATCH_ARRAY_INX");
        let mut child =
            (sbatch.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn())
                .at("cannot start sbatch; run this on a Slurm login node")?;
        // If sbatch has already given up, its own message says more than the broken pipe.
        let _ = write!(child.stdin.take().expect("it was piped"), "#!/bin/sh\n{command}\n");
        let output = child.wait_with_output().at("sbatch")?;
        let complaint = String::from_utf8_lossy(&output.stderr).replace("sbatch: error: ", "");
        match (
            String::from_utf8_lossy(&output.stdout).lines().filter_map(Job::parse).next_back(),
            memory,
        ) {
            (Some(job), _) if output.status.success() => {
                // A job can depend only on one of its own cluster.
                self.clusters = job.cluster.clone().or(self.clusters.take());
                Ok(job)
            }
            // A cluster that does not count memory gives its nodes 1 MB.
            (_, Some(memory)) if complaint.contains("Memory specification") => {
                event::warn(format_args!(
                    "no node offers {memory}, so the tasks ask for no memory; if they run out, lower `memory` or --threads"
                ));
                self.submit(&Options { megabytes: None, ..wanted.clone() }, command)
            }
            _ if complaint.contains("array") => {
                fail!("{}; --shards must be below the cluster's MaxArraySize", complaint.trim())
            }
            _ => fail!("Slurm refused the job: {}", complaint.trim()),
        }
    }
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

#[test]
fn options_that_would_break_a_submission_are_set_aside_however_they_are_spelled() {
    for line in [
        "-Q -a %4 -M east,west --qos low",
        "--array=%4 --clusters=east,west --qos low --quiet",
        "-a%4 --qos low -Meast,west",
    ] {
        let slurm = Slurm::new(line.split(' ').map(String::from));
        assert_eq!(
            (slurm.options.join(" "), slurm.clusters.as_deref()),
            ("--qos low".into(), Some("east,west"))
        );
        assert_eq!(slurm.array_option(&[1, 2, 3, 7].into()), "--array=1-3,7%4");
    }
}

#[test]
fn the_cores_that_the_user_asks_for_become_the_threads() {
    for line in ["-c 4", "-c4", "--cpus-per-task=4", "--cpus-per-task 4"] {
        let slurm = Slurm::new(line.split(' ').map(String::from));
        assert_eq!(slurm.options, ["--cpus-per-task=4"]);
        assert_eq!(slurm.threads(None).ok(), Some(4));
        assert_eq!(slurm.threads(Some(2)).ok(), Some(2));
        assert!(slurm.threads(Some(5)).is_err());
    }
}
