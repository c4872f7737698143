//! The time that a run took: which heading means it, and in which unit.

use crate::cells::{Cell, Notation};
use crate::error::Result;
use crate::words::{Concept, Terms, unit};

/// Words for a time that is not the one that the run took.
const OTHER_TIMES: &[&str] = &[
    "limit", "lim", "budget", "max", "maximum", "out", "cutoff", "cap", "allowed", "allotted",
    "stamp", "target", "per", "ticks", "cycles", "limite", "maximo", "length",
];
const CLOCKS: &[&str] = &["runtime", "cpu", "elapsed", "wall", "wallclock", "cputime", "walltime"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct TimeUnit {
    pub(super) name: &'static str,
    seconds: f64,
    /// A division keeps 1500 microseconds at exactly 0.0015.
    parts: f64,
}

impl TimeUnit {
    pub(super) const SECOND: Self = Self { name: "seconds", seconds: 1.0, parts: 1.0 };

    /// The unit that a heading states.
    pub(super) fn of(heading: &str) -> Option<Self> {
        let (outside, inside) = Terms::of(heading);
        let mut words = outside.iter().chain(inside.iter()).map(|term| &*term.text);
        let name = words.find_map(small_unit).or_else(|| unit(heading))?;
        let (seconds, parts) = match name {
            "nanoseconds" => (1.0, 1e9),
            "microseconds" => (1.0, 1e6),
            "milliseconds" => (1e-3, 1.0),
            "seconds" => (1.0, 1.0),
            "minutes" => (60.0, 1.0),
            "hours" => (3600.0, 1.0),
            "days" => (86_400.0, 1.0),
            _ => return None,
        };
        Some(Self { name, seconds, parts })
    }

    /// The unit that `word` is, if it is one and nothing else.
    pub(super) fn of_word(word: &str) -> Option<Self> {
        if word.contains(|sign: char| !sign.is_alphabetic()) {
            return None;
        }
        Self::of(&format!("({word})"))
    }

    fn in_seconds(self, time: f64) -> f64 {
        time * self.seconds / self.parts
    }
}

/// Units that no job's time has, and that the lexicon thus leaves out.
fn small_unit(word: &str) -> Option<&'static str> {
    match word.strip_suffix('s').unwrap_or(word) {
        "n" | "u" | "μ" if !word.ends_with('s') => None,
        "n" | "nsec" | "nano" | "nanosec" | "nanosecond" => Some("nanoseconds"),
        "u" | "μ" | "usec" | "μsec" | "micro" | "microsec" | "microsecond" => {
            Some("microseconds")
        }
        "milli" | "millisec" => Some("milliseconds"),
        _ => None,
    }
}

/// How surely `heading` means the time that a run took, if it can at all.
pub(super) fn time_rank(heading: &str) -> Option<u8> {
    use Concept::*;
    let (terms, inside) = Terms::of(heading);
    let has = |words: &[&str]| terms.iter().any(|term| words.contains(&&*term.text));
    let is_other = terms.iter().chain(inside.iter()).any(|term| {
        OTHER_TIMES.contains(&&*term.text)
            || [Best, Start, Result, Setup, Date, Due].into_iter().any(|concept| term.is(concept))
    });
    let is_clock_or_unit = |word: &str| {
        CLOCKS.contains(&word)
            || ["duration", "total", "clock", "run"].contains(&word)
            || TimeUnit::of_word(word).is_some()
    };
    if is_other {
        None
    } else if terms.len() == 1 && has(&["seconds", "time", "runtime", "cpu", "elapsed", "secs"]) {
        Some(2)
    } else if terms.has(Time) || has(&["runtime"]) {
        Some(1)
    } else {
        let is_timed = has(CLOCKS) || has(&["duration"]) || TimeUnit::of(heading).is_some();
        let is_letter = heading.len() == 1;
        let says_no_more = terms.iter().all(|term| is_clock_or_unit(&term.text));
        (is_timed && says_no_more && !is_letter).then_some(0)
    }
}

/// What people and programs write for a time that was not measured.
pub(super) fn is_missing(cell: &Cell<'_>) -> bool {
    let words = ["n/a", "#n/a", "n.a.", "na", "nan", "null", "none"];
    cell.says_none() || words.contains(&&*cell.text.to_lowercase())
}

/// A cell such as `12 ms` as its number and its unit.
pub(super) fn split_unit<'a>(cell: &'a Cell<'_>) -> (Cell<'a>, Option<TimeUnit>) {
    let number = cell.text.trim_end_matches(char::is_alphabetic);
    match TimeUnit::of_word(&cell.text[number.len()..]) {
        Some(unit) if !number.is_empty() => (Cell::borrowed(number), Some(unit)),
        _ => (cell.clone(), None),
    }
}

/// The time in `cell`: a number in `unit`, a number with its own unit, or `h:mm:ss`.
pub(super) fn seconds(cell: &Cell<'_>, unit: TimeUnit, notation: Notation) -> Result<f64> {
    if let [hours, minutes, seconds] = cell.text.split(':').collect::<Vec<_>>()[..]
        && let (Ok(hours), Ok(minutes)) = (hours.parse::<u16>(), minutes.parse::<u8>())
        && let Ok(seconds @ 0.0..60.0) = seconds.replace(',', ".").parse::<f64>()
    {
        return Ok(3600.0 * f64::from(hours) + 60.0 * f64::from(minutes) + seconds);
    }
    let (number, own_unit) = split_unit(cell);
    Ok(own_unit.unwrap_or(unit).in_seconds(notation.parse(&number, "time")?.approximate()))
}

#[test]
fn a_heading_says_whether_it_is_the_run_time_and_in_which_unit() {
    for (headings, expected) in [
        ("time|cpu_s|CPU (s)|wall_sec|elapsed|run_time|duration|Zeit [s]|seconds", Some("seconds")),
        ("time_ms|cpu_ms|elapsedMillis|Time (msec)|ms", Some("milliseconds")),
        ("time_us|Time (µs)|time [μs]|runtime_usec|microseconds|wall_micros", Some("microseconds")),
        ("time_ns|elapsed_nanos|CPU time (nanoseconds)", Some("nanoseconds")),
        ("time_min|Runtime (minutes)|cpu_min", Some("minutes")),
        ("time_limit|timeLimit|max_time|Time (limit)|time_budget_s|time_out|timestamp", None),
        ("time_to_best|start_time|end_time|cpu_cores|cpu_model|time_per_iteration|n|run|min", None),
    ] {
        for heading in headings.split('|') {
            let unit = TimeUnit::of(heading).unwrap_or(TimeUnit::SECOND);
            assert_eq!(time_rank(heading).map(|_| unit.name), expected, "{heading}");
        }
    }
}
