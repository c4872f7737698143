//! One run as one line of the journal.
//!
//! Tabs separate: the CRC-32 of the rest of the line, the run's key (algorithm, instance, seed),
//! and then either `failed` and the cause, or `done`, cost, evaluations, repeatable, seconds,
//! lower bound, sequence and trace. Format 2 adds why the run stopped, its machine, its trace
//! against nanoseconds, its notes, and its own series.

use std::fmt::Write;

use smtwt_core::{Cost, StopReason};

use crate::methods::{Finished, RECORDED};
use crate::reuse::RunKey;
use crate::text::printable;

const SEPARATOR: char = '\u{1F}';

/// The numbers of a finished run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Outcome {
    pub(crate) cost: Cost,
    pub(crate) evaluations: u64,
    pub(crate) repeatable: bool,
    /// False for a cost without a sequence.
    pub(crate) is_checked: bool,
    /// NaN if it is not known.
    pub(crate) seconds: f64,
    pub(crate) seconds_to_best: Option<f64>,
    pub(crate) lower_bound: Option<Cost>,
    /// Empty in format 1.
    pub(crate) stop: &'static str,
}

/// The longer parts of a finished run, as the journal has them. Those of format 2 may be empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Details<'a> {
    /// Job numbers from 1, separated by spaces.
    pub(crate) sequence: &'a str,
    pub(crate) machine: &'a str,
    /// `effort:cost` steps, separated by spaces.
    traces: [&'a str; 2],
    notes: &'a str,
    /// Each is a name and its `evaluations:value` points.
    series: &'a str,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Record<'a> {
    Done(Outcome, Details<'a>),
    Failed(&'a str),
}

impl<'a> Details<'a> {
    /// The best cost against evaluations, and against nanoseconds.
    pub(crate) fn traces(&self) -> [Vec<(u64, Cost)>; 2] {
        self.traces.map(|trace| trace.split(' ').filter_map(step).collect())
    }

    pub(crate) fn series(&self) -> impl Iterator<Item = (&'a str, Vec<(u64, f64)>)> {
        let mut parts = self.series.split(SEPARATOR);
        std::iter::from_fn(move || {
            Some((parts.next()?, parts.next()?.split(' ').filter_map(step).collect()))
        })
    }

    pub(crate) fn notes(&self) -> impl Iterator<Item = &'a str> {
        self.notes.split(SEPARATOR).filter(|note| !note.is_empty())
    }
}

fn step<T: std::str::FromStr>(text: &str) -> Option<(u64, T)> {
    text.split_once(':').and_then(|(at, cost)| Some((at.parse().ok()?, cost.parse().ok()?)))
}

impl<'a> Record<'a> {
    pub(super) fn line(key: RunKey, result: &Result<Finished, String>, machine: &str) -> String {
        let mut body = format!("{:016x}\t{:016x}\t{}\t", key.algorithm, key.instance, key.seed);
        match result {
            Err(cause) => body += &format!("failed\t{}", printable(cause, ' ')),
            Ok(run) => write_run(&mut body, run, machine).expect("memory can be written"),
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
        let [cost, evaluations, repeatable, seconds, bound, sequence, trace] =
            [(); 7].map(|()| fields.next());
        let [stop, machine, timed_trace, notes, series] =
            [(); 5].map(|()| fields.next().unwrap_or_default());
        let mut stops = StopReason::ALL.iter().map(|reason| reason.name()).chain([RECORDED]);
        let last_step = match stop {
            RECORDED => None,
            _ => timed_trace.rsplit(' ').next().and_then(step::<Cost>),
        };
        let outcome = Outcome {
            cost: cost?.parse().ok()?,
            evaluations: evaluations?.parse().ok()?,
            repeatable: repeatable?.parse().ok()?,
            is_checked: !sequence?.is_empty(),
            seconds: seconds?.parse().ok()?,
            seconds_to_best: last_step.map(|step| step.0 as f64 / 1e9),
            lower_bound: bound?.parse().ok(),
            stop: stops.find(|&known| known == stop).unwrap_or_default(),
        };
        Some((
            key,
            Self::Done(
                outcome,
                Details {
                    sequence: sequence?,
                    machine,
                    traces: [trace?, timed_trace],
                    notes,
                    series,
                },
            ),
        ))
    }
}

fn write_run(body: &mut String, run: &Finished, machine: &str) -> std::fmt::Result {
    let Finished { cost, evaluations, repeatable, seconds, stop, .. } = run;
    let bound = run.lower_bound.map(|bound| bound.to_string()).unwrap_or_default();
    write!(body, "done\t{cost}\t{evaluations}\t{repeatable}\t{seconds:.9}\t{bound}\t")?;
    let space = |index: usize| if index == 0 { "" } else { " " };
    for (index, job) in run.sequence.iter().enumerate() {
        write!(body, "{}{}", space(index), job + 1)?;
    }
    let write_trace = |body: &mut String, trace: &[(u64, Cost)]| {
        body.push('\t');
        trace
            .iter()
            .enumerate()
            .try_for_each(|(index, (at, cost))| write!(body, "{}{at}:{cost}", space(index)))
    };
    write_trace(body, &run.traces[0])?;
    write!(body, "\t{stop}\t{}", if *stop == RECORDED { "" } else { machine })?;
    write_trace(body, &run.traces[1])?;
    body.push('\t');
    run.notes.iter().try_for_each(|note| write!(body, "{}{SEPARATOR}", printable(note, ' ')))?;
    body.push('\t');
    for series in &run.series {
        write!(body, "{}{SEPARATOR}", printable(&series.name, ' '))?;
        series.points.iter().try_for_each(|(at, value)| write!(body, "{at}:{value:?} "))?;
        body.push(SEPARATOR);
    }
    Ok(())
}

#[test]
fn a_line_cut_anywhere_or_changed_anywhere_is_no_record() {
    let key = RunKey { algorithm: 1, instance: 2, seed: 3 };
    let run = Finished {
        cost: 4,
        sequence: vec![1, 0],
        traces: [vec![(1, 4)], vec![(9, 4)]],
        ..Finished::default()
    };
    let line = Record::line(key, &Ok(run), "node;cpu;1;1").into_bytes();
    assert!(
        matches!(Record::parse(&line), Some((read, Record::Done(_, Details { sequence: "2 1", traces: ["1:4", "9:4"], .. }))) if read == key)
    );
    for at in 0..line.len() {
        let mut changed = line.clone();
        changed[at] ^= 1;
        assert_eq!((Record::parse(&line[..at]), Record::parse(&changed)), (None, None));
    }
}
