//! One run as one line of the journal.
//!
//! Tabs separate: the CRC-32 of the rest of the line, the run's key (algorithm, instance, seed),
//! and then either `failed` and the cause, or `done`, cost, evaluations, repeatable, seconds,
//! lower bound, sequence and trace. Format 2 adds why the run stopped, and its machine.

use std::fmt::Write;

use smtwt_core::{Cost, Solution, StopReason};

use crate::console::printable;
use crate::plan::RunKey;

/// The numbers of a finished run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outcome {
    pub(crate) cost: Cost,
    pub(crate) evaluations: u64,
    pub(crate) repeatable: bool,
    pub(crate) seconds: f64,
    pub(crate) lower_bound: Option<Cost>,
    /// `None` in format 1.
    pub(crate) stop: Option<StopReason>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Record<'a> {
    Done {
        outcome: Outcome,
        /// Job numbers from 1, separated by spaces.
        sequence: &'a str,
        /// `evaluations:cost` steps, separated by spaces.
        trace: &'a str,
        /// Empty in format 1.
        machine: &'a str,
    },
    Failed(&'a str),
}

impl<'a> Record<'a> {
    pub(super) fn line(key: RunKey, result: &Result<Solution, String>, machine: &str) -> String {
        let mut body = format!("{:016x}\t{:016x}\t{}\t", key.algorithm, key.instance, key.seed);
        match result {
            Err(cause) => body += &format!("failed\t{}", printable(cause, ' ')),
            Ok(solution) => {
                write_solution(&mut body, solution, machine).expect("memory can be written")
            }
        }
        format!("{:08x}\t{body}\n", crc32fast::hash(body.as_bytes()))
    }

    /// `None` for a line that is torn or damaged.
    pub(super) fn parse(line: &'a [u8]) -> Option<(RunKey, Self)> {
        let (checksum, body) = std::str::from_utf8(line)
            .ok()?
            .strip_suffix('\n')?
            .trim_end_matches('\r')
            .split_once('\t')?;
        if u32::from_str_radix(checksum, 16).ok()? != crc32fast::hash(body.as_bytes()) {
            return None;
        }
        let mut fields = body.split('\t');
        let mut hexadecimal = || u64::from_str_radix(fields.next()?, 16).ok();
        let key = RunKey {
            algorithm: hexadecimal()?,
            instance: hexadecimal()?,
            seed: fields.next()?.parse().ok()?,
        };
        if fields.next()? == "failed" {
            return Some((key, Self::Failed(fields.next()?)));
        }
        let mut outcome = Outcome {
            cost: fields.next()?.parse().ok()?,
            evaluations: fields.next()?.parse().ok()?,
            repeatable: fields.next()?.parse().ok()?,
            seconds: fields.next()?.parse().ok()?,
            lower_bound: fields.next()?.parse().ok(),
            stop: None,
        };
        let (sequence, trace, stop) = (fields.next()?, fields.next()?, fields.next());
        outcome.stop = StopReason::ALL.iter().copied().find(|reason| Some(reason.name()) == stop);
        Some((
            key,
            Self::Done { outcome, sequence, trace, machine: fields.next().unwrap_or_default() },
        ))
    }

    pub(crate) fn steps(trace: &str) -> Vec<(u64, Cost)> {
        let step = |step: &str| {
            step.split_once(':').and_then(|(at, cost)| Some((at.parse().ok()?, cost.parse().ok()?)))
        };
        trace.split(' ').filter_map(step).collect()
    }
}

fn write_solution(body: &mut String, solution: &Solution, machine: &str) -> std::fmt::Result {
    let Solution { cost, evaluations, repeatable, .. } = solution;
    let bound = solution.lower_bound.map(|bound| bound.to_string()).unwrap_or_default();
    write!(
        body,
        "done\t{cost}\t{evaluations}\t{repeatable}\t{:.9}\t{bound}",
        solution.elapsed.as_secs_f64()
    )?;
    let separator = |index: usize| if index == 0 { '\t' } else { ' ' };
    for (index, job) in solution.sequence.iter().enumerate() {
        write!(body, "{}{}", separator(index), job + 1)?;
    }
    for (index, step) in solution.trace.iter().enumerate() {
        write!(body, "{}{}:{}", separator(index), step.evaluations, step.cost)?;
    }
    write!(body, "\t{}\t{machine}", solution.stop.name())
}

#[test]
fn a_line_cut_anywhere_or_changed_anywhere_is_no_record() {
    use smtwt_core::{Instance, Job, Rule, RunOptions};
    let instance = Instance::new(vec![Job::new(3, 2, 4), Job::new(2, 1, 0)]).unwrap();
    let key = RunKey { algorithm: 1, instance: 2, seed: 3 };
    let line = Record::line(
        key,
        &Ok(smtwt_core::solve(&Rule::Edd, &instance, &RunOptions::seeded(3)).unwrap()),
        "node;cpu;1;1",
    )
    .into_bytes();
    assert!(
        matches!(Record::parse(&line), Some((read, Record::Done { sequence: "2 1", trace: "1:4", .. })) if read == key)
    );
    for at in 0..line.len() {
        let mut changed = line.clone();
        changed[at] ^= 1;
        assert_eq!((Record::parse(&line[..at]), Record::parse(&changed)), (None, None));
    }
}
