//! `smtwt solve`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use smtwt_core::{Features, JobId, Status, StopReason, Surroundings, VectorPath};
use smtwt_formats::{Problem, read_schedule};

use super::InstanceFile;
use super::presentation::Presentation;
use super::schedule::Schedule;
use super::status_line::StatusLine;
use crate::commands::interrupt;
use crate::error::{Context, Error, Result, fail};
use crate::library::event;
use crate::library::{Configured, default_algorithm};
use crate::registry::{Settings, Value, parse_settings};
use crate::{Registry, input};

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
    /// Also find a lower bound where that is not the default, which takes up to a second an instance
    #[arg(long)]
    bound: bool,
    /// The threads that a proof may use, which change no result [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    presentation: Presentation,
    #[command(flatten)]
    file: InstanceFile,
}

impl Solve {
    fn configure(
        &self,
        registry: &Registry,
        name: &str,
        settings: &Settings,
        vector_path: VectorPath,
    ) -> Result<Configured> {
        registry.configure_on(name, settings, vector_path).map_err(|bad| match self.time_limit {
            Some(_) if bad.key == "seconds" => Error(format!("--time-limit: {}", bad.message)),
            _ => Error(bad.message),
        })
    }

    /// The algorithm that suits each of `problems`.
    fn choose(
        &self,
        registry: &Registry,
        problems: &[Problem],
        settings: &Settings,
        vector_path: VectorPath,
    ) -> Result<Vec<Configured>> {
        if let Some(Problem { name, instance, .. }) =
            problems.iter().find(|problem| !problem.instance.is_plain())
        {
            event::note(format_args!(
                "note: {name} has {}, so the algorithm is {}; --algorithm picks another",
                instance.features().in_words(),
                default_algorithm(instance, settings).0
            ));
        }
        let configure = |problem: &Problem| {
            let (name, settings) = default_algorithm(&problem.instance, settings);
            self.configure(registry, name, &settings, vector_path)
        };
        problems.iter().map(configure).collect()
    }

    /// A program that loops over instances, or names its algorithm, is not made to wait for a bound.
    fn adds_bound(&self, configured: &Configured, problem: &Problem, problems: usize) -> bool {
        let is_expected =
            self.presentation.is_for_a_person() || (self.algorithm.is_none() && problems == 1);
        self.bound || (is_expected && configured.wants_bound(&problem.instance))
    }

    fn start(
        &self,
        problems: &[Problem],
        algorithms: &[&Configured],
    ) -> Result<Option<Vec<JobId>>> {
        let Some(path) = &self.start else { return Ok(None) };
        if let Some(refusing) = algorithms.iter().find(|each| !each.algorithm.solver.takes_start())
        {
            fail!("--start: {} cannot begin from a given schedule", refusing.algorithm.name);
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
        let named = self
            .algorithm
            .as_ref()
            .map(|name| self.configure(registry, name, &settings, vector_path));
        let named = named.transpose()?;
        let problems = self.file.problems()?;
        self.presentation.check(&self.file, problems.len())?;
        let chosen;
        let algorithms: Vec<&Configured> = match &named {
            Some(algorithm) => vec![algorithm; problems.len()],
            None => {
                chosen = self.choose(registry, &problems, &settings, vector_path)?;
                chosen.iter().collect()
            }
        };
        for (problem, configured) in problems.iter().zip(&algorithms) {
            configured.admit(&problem.instance).at(&problem.name)?;
        }

        let start = self.start(&problems, &algorithms)?;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads.map_or_else(cores, usize::from);

        let features =
            problems.iter().fold(Features::NONE, |all, problem| all | problem.instance.features());

        for (index, (problem, configured)) in problems.iter().zip(algorithms).enumerate() {
            let algorithm = &configured.algorithm;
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
            surroundings.instance_name = &problem.name;
            surroundings.start = start.as_deref();
            surroundings.threads = threads;
            let solve = if self.adds_bound(configured, problem, problems.len()) {
                Configured::solve_with_bound
            } else {
                Configured::solve
            };
            let outcome = interrupt::deferred(|| {
                solve(configured, &problem.instance, problem.units, self.seed, surroundings)
            });
            drop(line);
            let solution = match outcome {
                Ok(solution) => solution,
                Err(cause) => {
                    event::note(format_args!(
                        "error: {} failed on {}: {cause}",
                        algorithm.name, problem.name
                    ));
                    return Ok(false);
                }
            };
            solution
                .notes
                .iter()
                .for_each(|note| event::note(format_args!("note: {}: {note}", problem.name)));
            if solution.stop == StopReason::Interrupted {
                event::note(format_args!(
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
