//! `smtwt solve`.

use std::ops::ControlFlow;

use clap::Args;
use smtwt_core::{Status, StopReason, Surroundings, VectorPath};

use super::InstanceFile;
use super::presentation::Presentation;
use super::schedule::Schedule;
use super::status_line::StatusLine;
use crate::error::{Context, Error, Result, fail};
use crate::registry::{Value, parse_settings};
use crate::{Registry, console, interrupt};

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
    #[command(flatten)]
    presentation: Presentation,
    #[command(flatten)]
    file: InstanceFile,
}

impl Solve {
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
            surroundings.instance_name = &problem.name;
            let outcome =
                interrupt::deferred(|| algorithm.run(&problem.instance, &options, surroundings));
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
