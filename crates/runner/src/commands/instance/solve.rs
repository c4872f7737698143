//! `smtwt solve`.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use smtwt_core::{Features, JobId, Status, StopReason, Surroundings, VectorPath};
use smtwt_formats::{Problem, read_schedule};

use super::InstanceFile;
use super::presentation::Presentation;
use super::schedule::Schedule;
use super::status_line::StatusLine;
use crate::error::{Context, Error, Result, fail};
use crate::library::default_algorithm;
use crate::registry::{Algorithm, Settings, Value, parse_settings};
use crate::{Registry, console, input, interrupt};

#[derive(Args)]
pub(in crate::commands) struct Solve {
    /// See `smtwt list` [default: dynasearch; with setups or release dates, exact for a few seconds]
    #[arg(long, value_name = "NAME")]
    algorithm: Option<String>,
    /// A parameter of the algorithm; see `smtwt list`
    #[arg(long = "set", value_name = "KEY=VALUE")]
    settings: Vec<String>,
    /// Seeds the algorithm
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Search each instance for up to this long, instead of the default budget
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Begin from this schedule: jobs such as 3,1,2, or a file with a list or any output of solve
    #[arg(long, value_name = "SCHEDULE")]
    start: Option<PathBuf>,
    /// The threads that a proof may use, which change no result [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    presentation: Presentation,
    #[command(flatten)]
    file: InstanceFile,
}

impl Solve {
    fn configure(&self, registry: &Registry, name: &str, settings: &Settings) -> Result<Algorithm> {
        let algorithm =
            registry.algorithm(name, settings).map_err(|bad| match self.time_limit {
                Some(_) if bad.key == "seconds" => Error(format!("--time-limit: {}", bad.message)),
                _ => Error(bad.message),
            })?;
        if algorithm.limits.targets_reference() {
            fail!("a single file has no reference; give `target` as a cost");
        }
        Ok(algorithm)
    }

    /// The algorithms that suit `problems`, by whether a problem is plain.
    fn choose(
        &self,
        registry: &Registry,
        problems: &[Problem],
        settings: &Settings,
    ) -> Result<BTreeMap<bool, Algorithm>> {
        let mut chosen = BTreeMap::new();
        for Problem { name, instance, .. } in problems {
            if chosen.contains_key(&instance.is_plain()) {
                continue;
            }
            let (algorithm, settings) = default_algorithm(instance, settings);
            if !instance.is_plain() {
                console::note(format_args!(
                    "note: {name} has {}, so the algorithm is {algorithm}; --algorithm picks another",
                    instance.features().in_words()
                ));
            }
            chosen.insert(instance.is_plain(), self.configure(registry, algorithm, &settings)?);
        }
        Ok(chosen)
    }

    fn start(&self, problems: &[Problem], algorithms: &[&Algorithm]) -> Result<Option<Vec<JobId>>> {
        let Some(path) = &self.start else { return Ok(None) };
        if let Some(algorithm) = algorithms.iter().find(|each| !each.solver.takes_start()) {
            fail!("--start: {} cannot begin from a given schedule", algorithm.name);
        }
        let [problem] = problems else {
            fail!(
                "--start is for one instance, and there are {}; pick one with --instance",
                problems.len()
            )
        };
        if let Some(list) = path.to_str().filter(|text| text.contains(',') && !path.exists()) {
            let jobs: Vec<&str> = list.split(',').map(str::trim).collect();
            return read_schedule(jobs.join("\n").as_bytes(), problem, None)
                .at("--start names no file, and as a list of jobs")
                .map(Some);
        }
        read_schedule(&input::read_bytes(path).at("--start")?, problem, None)
            .at(input::describe(path))
            .at("--start")
            .map(Some)
    }

    /// False if the solver failed.
    pub(in crate::commands) fn run(
        self,
        registry: &Registry,
        vector_path: VectorPath,
    ) -> Result<bool> {
        let mut settings = parse_settings(&self.settings)?;
        settings.extend(self.time_limit.map(|seconds| ("seconds".into(), Value::Number(seconds))));
        let named = self.algorithm.as_ref().map(|name| self.configure(registry, name, &settings));
        let named = named.transpose()?;
        let problems = self.file.problems()?;
        self.presentation.check(&self.file, problems.len())?;
        let chosen;
        let algorithms: Vec<&Algorithm> = match &named {
            Some(algorithm) => vec![algorithm; problems.len()],
            None => {
                chosen = self.choose(registry, &problems, &settings)?;
                problems.iter().map(|problem| &chosen[&problem.instance.is_plain()]).collect()
            }
        };
        for (Problem { name, instance, .. }, algorithm) in problems.iter().zip(&algorithms) {
            smtwt_core::admit(&*algorithm.solver, instance.job_count(), instance.features())
                .at(name)?;
        }

        let start = self.start(&problems, &algorithms)?;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads.map_or_else(cores, usize::from);

        let features =
            problems.iter().fold(Features::NONE, |all, problem| all | problem.instance.features());

        for (index, (problem, algorithm)) in problems.iter().zip(algorithms).enumerate() {
            let options = algorithm.options(
                self.seed,
                problem.instance.job_count(),
                problem.units,
                None,
                vector_path,
            );
            let line = StatusLine::new(problem);
            let monitor = |status: &Status| {
                line.show(status);
                if interrupt::signal().is_some() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            };
            let mut surroundings = Surroundings::monitored(&monitor);
            surroundings.decimals = problem.units.decimals();
            (surroundings.instance_name, surroundings.start) = (&problem.name, start.as_deref());
            surroundings.threads = threads;
            let run = if self.presentation.is_for_a_person() {
                Algorithm::run_with_bound
            } else {
                Algorithm::run
            };
            let outcome =
                interrupt::deferred(|| run(algorithm, &problem.instance, &options, surroundings));
            drop(line);
            let solution = match outcome {
                Ok(solution) => solution,
                Err(cause) => {
                    console::note(format_args!(
                        "error: {} failed on {}: {cause}",
                        algorithm.name, problem.name
                    ));
                    return Ok(false);
                }
            };
            solution
                .notes
                .iter()
                .for_each(|note| console::note(format_args!("note: {}: {note}", problem.name)));
            if solution.stop == StopReason::Interrupted {
                console::note(format_args!(
                    "note: {}: interrupted; this is the best schedule so far",
                    problem.name
                ));
            }
            let schedule = Schedule {
                problem,
                sequence: &solution.sequence,
                cost: solution.cost,
                run: Some((&algorithm.name, self.seed, &solution)),
            };
            let is_read = self.presentation.show(&schedule, features, index == 0)?;
            if !is_read || interrupt::signal().is_some() {
                break;
            }
        }
        Ok(true)
    }
}
