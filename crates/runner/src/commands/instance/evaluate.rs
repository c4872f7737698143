//! `smtwt evaluate`.

use clap::{Args, ValueEnum};
use smtwt_core::JobId;
use smtwt_formats::{Problem, read_schedule};

use super::InstanceFile;
use super::presentation::Presentation;
use super::schedule::Schedule;
use crate::error::{Context, Error, Result, fail};
use crate::input;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum JobsBy {
    /// Their place in the file, from 1
    Number,
    /// The file's job column
    Name,
}

#[derive(Args)]
pub(in crate::commands) struct Evaluate {
    /// The jobs in order, by number from 1 or by name, such as 3,1,2; @FILE reads a list, or any output of solve
    #[arg(long, value_name = "JOBS", required = true, num_args = 1..)]
    sequence: Vec<String>,
    /// What the sequence lists, where the jobs' names are numbers too
    #[arg(long, value_enum)]
    by: Option<JobsBy>,
    #[command(flatten)]
    presentation: Presentation,
    #[command(flatten)]
    file: InstanceFile,
}

impl Evaluate {
    pub(in crate::commands) fn run(self) -> Result {
        let problems = self.file.problems()?;
        let [problem] = &problems[..] else {
            fail!(
                "{} has {} instances; pick one with --instance",
                input::describe(&self.file.file),
                problems.len()
            )
        };
        self.presentation.check(&self.file, 1)?;
        let sequence = self.resolve(problem).at("--sequence")?;
        let cost = problem.instance.cost(&sequence).at("--sequence")?;
        let schedule = Schedule { problem, sequence: &sequence, cost, run: None };
        self.presentation.show(&schedule, problem.instance.features(), true).map(drop)
    }

    fn resolve(&self, problem: &Problem) -> Result<Vec<JobId>> {
        let by = self.by.map(|by| match by {
            JobsBy::Number => smtwt_formats::JobsBy::Number,
            JobsBy::Name => smtwt_formats::JobsBy::Name,
        });
        match &self.sequence[..] {
            [only] if only.starts_with('@') => {
                let path = only[1..].as_ref();
                read_schedule(&input::read_bytes(path)?, problem, by).at(input::describe(path))
            }
            words => {
                let words: Vec<&str> = words.iter().map(|word| word.trim_matches(',')).collect();
                read_schedule(words.join("\n").as_bytes(), problem, by)
                    .map_err(|fault| Error(fault.to_string()))
            }
        }
    }
}
