//! Whether the rows of an instance are repeated runs of one algorithm, or runs of several.

use std::collections::{BTreeMap, BTreeSet};

use smtwt_formats::RecordedRun;

use super::{quoted, value_of};
use crate::error::{Result, fail};
use crate::library::event;

/// Words in the headings of what differs between repeated runs.
const CIRCUMSTANCES: &str = "seed seeds rng replicate replication repeat iter iteration \
    iterations evaluations evals generations host hostname node machine cpu worker thread date \
    timestamp started finished log status stop optimal proved feasible checked repeatable hit \
    note notes comment remark gap improvement";

/// `groups` are the rows of each instance, and `pooled` the headings that the user lets differ.
pub(super) fn check(groups: &[Vec<&RecordedRun>], pooled: &str, file: &str) -> Result {
    let cells = groups.iter().flatten().flat_map(|row| &row.others);
    let mut headings: BTreeSet<&str> = cells.map(|cell| &*cell.0).collect();
    headings.retain(|heading| {
        !is_circumstance(heading)
            && !pooled.split(',').any(|pooled| pooled.trim().eq_ignore_ascii_case(heading))
    });
    for heading in headings {
        let Some(split) = Split::by(heading, groups) else { continue };
        let first = split.values[0];
        let advice = format!(
            "`{heading}` tells the rows of an instance apart, as {}; choose with where = \"{heading}={first}\", or take them as runs of one algorithm with pool = \"{heading}\"",
            quoted(split.values.iter().copied())
        );
        if split.is_text && split.is_crossed && !groups.iter().all(|rows| are_numbered(rows)) {
            fail!("{advice}");
        } else if split.is_text || (split.is_crossed && groups.len() > 1) {
            event::warn(format_args!("{file}: {advice}"));
        }
    }
    Ok(())
}

/// A column whose values differ among the rows of an instance, and come back on other instances.
struct Split<'a> {
    values: Vec<&'a str>,
    is_text: bool,
    /// Each value is found on most instances, as an algorithm's name or setting is.
    is_crossed: bool,
}

impl<'a> Split<'a> {
    fn by(heading: &str, groups: &[Vec<&'a RecordedRun>]) -> Option<Self> {
        let mut instances_by_value = BTreeMap::<&str, usize>::new();
        let mut differs = false;
        for rows in groups {
            let values: BTreeSet<&str> =
                rows.iter().filter_map(|row| value_of(row, heading)).collect();
            differs |= values.len() > 1;
            values.into_iter().for_each(|value| *instances_by_value.entry(value).or_default() += 1);
        }
        let counts = || instances_by_value.values().copied();
        let comes_back = groups.len() == 1 || counts().any(|count| count > 1);
        let is_word =
            |value: &&str| value.contains(char::is_alphabetic) && value.parse::<f64>().is_err();
        (differs && comes_back).then(|| Self {
            values: instances_by_value.keys().copied().collect(),
            is_text: instances_by_value.keys().any(is_word),
            is_crossed: counts().all(|count| 2 * count > groups.len()),
        })
    }
}

fn is_circumstance(heading: &str) -> bool {
    let heading = heading.to_lowercase();
    let mut words = heading.split(|sign: char| !sign.is_alphabetic());
    words.any(|word| CIRCUMSTANCES.split_whitespace().any(|known| known == word))
}

/// Whether each of `rows`, which are in the order of their run numbers, has its own.
fn are_numbered(rows: &[&RecordedRun]) -> bool {
    rows.windows(2).all(|pair| pair[0].run.is_some() && pair[0].run < pair[1].run)
}
