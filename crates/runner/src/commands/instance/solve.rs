//! `smtwt solve`.

use clap::Args;
use smtwt_core::VectorPath;

use super::InstanceFile;
use super::schedule::{Presentation, Schedule};
use crate::error::{Context, Error, Result};
use crate::registry::{Value, parse_settings};
use crate::{Registry, console};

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
        let problems = self.file.problems()?;
        self.presentation.check(&self.file, problems.len())?;
        problems.iter().try_for_each(|problem| {
            algorithm.solver.accepts(problem.instance.job_count()).at(&problem.name)
        })?;

        for (index, problem) in problems.iter().enumerate() {
            let solution = match algorithm
                .run(&problem.instance, &algorithm.options(self.seed, problem.units, vector_path))
            {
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
            let schedule = Schedule {
                problem,
                sequence: &solution.sequence,
                cost: solution.cost,
                run: Some((&self.algorithm, self.seed, &solution)),
            };
            if !self.presentation.show(&schedule, index == 0)? {
                break;
            }
        }
        Ok(true)
    }
}
