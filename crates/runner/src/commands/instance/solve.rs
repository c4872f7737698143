//! `smtwt solve`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;
use smtwt_core::{JobId, Status, StopReason, Surroundings, VectorPath};
use smtwt_formats::{Problem, read_schedule};

use super::InstanceFile;
use super::presentation::Presentation;
use super::schedule::Schedule;
use super::status_line::StatusLine;
use crate::error::{Context, Error, Result, fail};
use crate::registry::{Algorithm, Value, parse_settings};
use crate::{Registry, console, input, interrupt};

#[derive(Args)]
pub(in crate::commands) struct Solve {
    /// See `smtwt list`
    #[arg(long, value_name = "NAME", default_value = "dynasearch")]
    algorithm: String,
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
    fn start(&self, problems: &[Problem], is_taken: bool) -> Result<Option<Vec<JobId>>> {
        let Some(path) = &self.start else { return Ok(None) };
        if !is_taken {
            fail!("--start: {} cannot begin from a given schedule", self.algorithm);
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
        let algorithm = registry.algorithm(&self.algorithm, &settings).map_err(|bad| match self
            .time_limit
        {
            Some(_) if bad.key == "seconds" => Error(format!("--time-limit: {}", bad.message)),
            _ => Error(bad.message),
        })?;
        if algorithm.limits.targets_reference() {
            fail!("a single file has no reference; give `target` as a cost");
        }
        let problems = self.file.problems()?;
        self.presentation.check(&self.file, problems.len())?;
        problems.iter().try_for_each(|problem| {
            algorithm.solver.accepts(problem.instance.job_count()).at(&problem.name)
        })?;

        let start = self.start(&problems, algorithm.solver.takes_start())?;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads.map_or_else(cores, usize::from);

        for (index, problem) in problems.iter().enumerate() {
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
                interrupt::deferred(|| run(&algorithm, &problem.instance, &options, surroundings));
            drop(line);
            let solution = match outcome {
                Ok(solution) => solution,
                Err(cause) => {
                    console::note(format_args!(
                        "error: {} failed on {}: {cause}",
                        self.algorithm, problem.name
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
                run: Some((&self.algorithm, self.seed, &solution)),
            };
            if !self.presentation.show(&schedule, index == 0)? || interrupt::signal().is_some() {
                break;
            }
        }
        Ok(true)
    }
}
