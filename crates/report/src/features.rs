//! What a report says of instances with setups or release dates.

use std::collections::BTreeMap;

use crate::Results;

/// How many instances have each set of features. Plain ones come first, under the empty key.
fn counts(results: &Results) -> BTreeMap<&str, usize> {
    let mut counts = BTreeMap::new();
    for info in &results.instances {
        *counts.entry(info.features.as_str()).or_default() += 1;
    }
    counts
}

/// Such as ` with setups`, if that holds for every instance.
pub(crate) fn in_title(results: &Results) -> String {
    match counts(results).into_keys().collect::<Vec<_>>()[..] {
        [features] if !features.is_empty() => format!(" with {features}"),
        _ => String::new(),
    }
}

/// A sentence that counts the kinds of instances, if there are several.
pub(crate) fn mixture(results: &Results) -> Option<String> {
    let counts = counts(results);
    let clause = |(&features, count): (&&str, &usize)| match features {
        "" => format!("{count} plain"),
        _ => format!("{count} with {features}"),
    };
    let clauses: Vec<String> = counts.iter().map(clause).collect();
    (clauses.len() > 1)
        .then(|| format!("The instances are of several kinds: {}.", clauses.join(", ")))
}
