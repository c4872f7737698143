//! Programs that prove, side by side on the same instances.

pub(crate) mod outcome;
pub(crate) mod scope;
pub(crate) mod table;

use std::path::Path;

use smtwt_core::Cost;

use crate::workshop::Workshop;
use outcome::Outcome;

/// `exact` of the `smtwt` at `build`, on the instance that the workshop holds as CSV.
pub(crate) fn exact(workshop: &Workshop, build: &Path, seconds: usize, threads: usize) -> Outcome {
    let arguments = format!(
        "solve instance.csv --algorithm exact --time-limit {seconds} --threads {threads} --format json"
    );
    let usage = workshop.measure(build, &arguments);
    let number = |key| {
        number_after(&usage.stdout, key).unwrap_or_else(|| panic!("no {key} in {}", usage.stdout))
    };
    let cost = number("\"cost\":");
    let bound = number("\"lower_bound\":");
    Outcome::new(&format!("exact --threads {threads}"), cost, bound, &usage)
}

pub(crate) fn number_after(printed: &str, key: &str) -> Option<Cost> {
    let (_, rest) = printed.split_once(key)?;
    rest.split([',', '}', '\n']).next()?.trim().parse().ok()
}
