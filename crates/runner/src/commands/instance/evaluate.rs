//! `smtwt evaluate`.

use std::collections::HashMap;

use clap::{Args, ValueEnum};
use smtwt_core::JobId;
use smtwt_formats::Problem;

use super::InstanceFile;
use super::schedule::{Presentation, Schedule};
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
    /// The jobs in order, by number from 1 or by name, such as 3,1,2; @FILE reads them from a file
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
        self.presentation
            .show(&Schedule { problem, sequence: &sequence, cost, run: None }, true)
            .map(drop)
    }

    fn resolve(&self, problem: &Problem) -> Result<Vec<JobId>> {
        let words = match &self.sequence[..] {
            [only] => split(
                &only
                    .strip_prefix('@')
                    .map_or(Ok(only.clone()), |file| input::read_text(file.as_ref()))?,
            ),
            several => several.iter().map(|word| word.trim_matches(',').into()).collect(),
        };
        let jobs = problem.instance.job_count() as JobId;
        let look_up = |name: &dyn Fn(JobId) -> String| {
            let ids: HashMap<String, JobId> = (0..jobs).map(|job| (name(job), job)).collect();
            if ids.len() < jobs as usize {
                fail!("two jobs share a name; list them by number");
            }
            let id = |word: &String| {
                ids.get(word).copied().ok_or_else(|| Error(format!("there is no job `{word}`; jobs go by their names, or count from 1 to {jobs}")))
            };
            let sequence = words.iter().map(id).collect::<Result<Vec<JobId>>>()?;
            let mut counts = vec![0; jobs as usize];
            sequence.iter().for_each(|&job| counts[job as usize] += 1);
            match (
                counts.iter().position(|&count| count > 1),
                counts.iter().position(|&count| count == 0),
            ) {
                (Some(job), _) => fail!("job {} occurs twice", name(job as JobId)),
                (_, Some(job)) => fail!("job {} is missing", name(job as JobId)),
                _ => Ok(sequence),
            }
        };
        match (
            look_up(&|job| (job + 1).to_string()),
            look_up(&|job| problem.job_name(job)),
            self.by,
        ) {
            (by_number, _, Some(JobsBy::Number)) => by_number,
            (_, by_name, Some(JobsBy::Name)) => by_name,
            (Ok(by_number), Ok(by_name), None) if by_number != by_name => fail!(
                "these could be job numbers or job names; say which with --by number or --by name"
            ),
            (Ok(sequence), ..) | (_, Ok(sequence), _) => Ok(sequence),
            (by_number, by_name, _) => {
                if words.iter().all(|word| word.parse::<u64>().is_ok()) {
                    by_number
                } else {
                    by_name
                }
            }
        }
    }
}

/// Accepts `3,1,2`, `3 1 2`, `[3, 1, 2]`, one job a line, and the paper's `3-1-2`.
fn split(text: &str) -> Vec<String> {
    let text = text.trim();
    let text = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let is_numeric = !text.contains(char::is_alphabetic);
    let has_list_signs = text.contains([',', ';', '\n']);
    let is_separator = |sign: char| {
        ",;\n".contains(sign)
            || (sign.is_whitespace() && (is_numeric || !has_list_signs))
            || (sign == '-' && is_numeric && !has_list_signs)
    };
    text.split(is_separator)
        .map(|word| word.trim().trim_matches('"'))
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}
