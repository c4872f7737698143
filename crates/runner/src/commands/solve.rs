//! `smtwt solve`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde::Serialize;
use serde_json::value::RawValue;
use smtwt_core::{Solution, VectorPath};
use smtwt_formats::{Problem, ReadOptions};

use crate::error::{Context, Error, Result, fail};
use crate::experiment::read_problems;
use crate::registry::{Settings, Value};
use crate::{Registry, console};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Args)]
pub(super) struct Solve {
    /// The instance file
    file: PathBuf,
    /// See `smtwt list`
    #[arg(long, value_name = "NAME", default_value = "ga")]
    algorithm: String,
    /// A parameter of the algorithm; see `smtwt list`
    #[arg(long = "set", value_name = "KEY=VALUE")]
    settings: Vec<String>,
    /// Seeds the algorithm
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Stop after this long on each instance, with the best schedule so far
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
    /// Solve only the file's Kth instance
    #[arg(long, value_name = "K")]
    instance: Option<usize>,
    /// How to print the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Serialize)]
struct Line<'a> {
    instance: &'a str,
    jobs: usize,
    algorithm: &'a str,
    seed: u64,
    cost: Box<RawValue>,
    baseline: Box<RawValue>,
    improvement: f64,
    sequence: Vec<u32>,
    evaluations: u64,
    seconds: f64,
    lower_bound: Option<Box<RawValue>>,
    optimal: Option<bool>,
}

impl Solve {
    pub(super) fn run(self, registry: &Registry, vector_path: VectorPath) -> Result<bool> {
        let mut settings = Settings::new();
        for setting in &self.settings {
            let Some((key, value)) = setting.split_once('=') else {
                fail!("--set {setting}: write KEY=VALUE")
            };
            settings.insert(key.trim().into(), Value::guess(value.trim()));
        }
        settings.extend(self.time_limit.map(|seconds| ("seconds".into(), Value::Number(seconds))));
        let algorithm =
            registry.algorithm(&self.algorithm, &settings).map_err(|bad| Error(bad.message))?;
        let mut problems = read_problems(&self.file, &ReadOptions::default())?;
        if let Some(number) = self.instance {
            if !(1..=problems.len()).contains(&number) {
                fail!(
                    "--instance {number}: {} has instances 1 to {}",
                    self.file.display(),
                    problems.len()
                );
            }
            problems = vec![problems.swap_remove(number - 1)];
        }
        for problem in &problems {
            let solution = algorithm
                .run(&problem.instance, &algorithm.options(self.seed, problem.units, vector_path))
                .at(&problem.name)?;
            if !console::print(&self.show(problem, &solution))? {
                break;
            }
        }
        Ok(true)
    }

    fn show(&self, problem: &Problem, solution: &Solution) -> String {
        let baseline = smtwt_core::baseline(&problem.instance);
        let cost = |cost| {
            RawValue::from_string(problem.units.cost(cost).to_string()).expect("a decimal is JSON")
        };
        let line = Line {
            instance: &problem.name,
            jobs: problem.instance.job_count(),
            algorithm: &self.algorithm,
            seed: self.seed,
            cost: cost(solution.cost),
            baseline: cost(baseline),
            improvement: (smtwt_core::improvement(baseline, solution.cost) * 1e4).round() / 1e4,
            sequence: solution.sequence.iter().map(|job| job + 1).collect(),
            evaluations: solution.evaluations,
            seconds: solution.elapsed.as_secs_f64(),
            lower_bound: solution.lower_bound.map(cost),
            optimal: solution.lower_bound.map(|bound| bound == solution.cost),
        };
        match self.format {
            Format::Json => serde_json::to_string(&line).expect("the line is plain data") + "\n",
            Format::Text => format!(
                "{}: cost {}, {}% below the baseline\n{:?}\n",
                line.instance, line.cost, line.improvement, line.sequence
            ),
        }
    }
}
