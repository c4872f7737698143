//! Reads canonical CSV and OR-Library's files of 125 instances.

use smtwt_core::{Instance, Job};

use crate::error::{Result, refuse};
use crate::{Problem, ReadError};

/// What the user has settled about a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {}

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// At least one.
    pub problems: Vec<Problem>,
    /// What the user should know about how it was read.
    pub notes: Vec<String>,
}

/// The text of a file.
pub fn decode_text(bytes: &[u8]) -> Result<String> {
    Ok(encoding_rs::UTF_8.decode(bytes).0.into_owned())
}

/// Reads a file whose stem is `name`.
pub fn read(bytes: &[u8], name: &str, _: &ReadOptions) -> Result<Reading> {
    let text = decode_text(bytes)?;
    let is_csv = text.starts_with("job,processing_time,weight,due_date");
    let mut numbers = Vec::new();
    for (line, number) in text.lines().zip(1..).skip(is_csv.into()) {
        let fields: Vec<&str> = if is_csv {
            line.split(',').skip(1).collect()
        } else {
            line.split_whitespace().collect()
        };
        if is_csv && !line.is_empty() && fields.len() != 3 {
            refuse!("line {number}: expected 4 fields");
        }
        for field in fields {
            numbers.push(
                field
                    .parse::<i64>()
                    .map_err(|_| ReadError(format!("line {number}: `{field}` is not a number")))?,
            );
        }
    }
    let problem = |name: String, jobs| {
        Instance::new(jobs)
            .map(|instance| Problem::new(name, instance))
            .map_err(|fault| ReadError(fault.to_string()))
    };
    let problems = if is_csv || numbers.is_empty() {
        vec![problem(
            name.into(),
            numbers.chunks(3).map(|job| Job::new(job[0], job[1], job[2])).collect(),
        )?]
    } else if numbers.len() % 375 == 0 {
        let count = numbers.len() / 375;
        let jobs = |values: &[i64]| {
            (0..count)
                .map(|job| Job::new(values[job], values[count + job], values[2 * count + job]))
                .collect()
        };
        numbers
            .chunks(3 * count)
            .zip(1..)
            .map(|(values, index)| problem(format!("{name}-{index}"), jobs(values)))
            .collect::<Result<_>>()?
    } else {
        refuse!("{} numbers are not 125 OR-Library instances", numbers.len());
    };
    Ok(Reading { problems, notes: Vec::new() })
}
