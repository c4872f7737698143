//! What has changed about an algorithm since a folder's last plan, in words.

use std::collections::BTreeSet;

use crate::plan::{Plan, PlannedAlgorithm};
use crate::registry::Value;

const MOST_CHANGES: usize = 6;

impl Plan {
    /// The algorithms that `earlier` has under the same label but with another fingerprint: each
    /// one's index in this plan, and what has changed.
    pub(super) fn changes_since(&self, earlier: &Self) -> Vec<(usize, String)> {
        let changed = |(index, algorithm): (usize, &PlannedAlgorithm)| {
            let before = earlier.algorithms.iter().find(|other| other.label == algorithm.label)?;
            if before.fingerprint != algorithm.fingerprint {
                return Some((index, describe(before, algorithm)));
            }
            let (features, _) = algorithm.probes.iter().find(|&(features, probe)| {
                before.probes.get(features).is_some_and(|old| old != probe)
            })?;
            Some((index, format!("what its code does with {features} has changed")))
        };
        self.algorithms.iter().enumerate().filter_map(changed).collect()
    }
}

fn describe(before: &PlannedAlgorithm, now: &PlannedAlgorithm) -> String {
    if before.name != now.name {
        return format!("it was `{}` and is `{}`", before.name, now.name);
    }
    let mut changes = changed_settings(before, now);
    // Earlier releases kept a fingerprint without its parts.
    let are_parts_known = !before.parts.is_empty();
    if are_parts_known {
        changes.extend(changed_parts(before, now));
    }
    if changes.is_empty() {
        return if are_parts_known {
            "its code has changed".into()
        } else {
            "its code or its files have changed, or an earlier smtwt stored its runs \
              without checking all of them"
                .into()
        };
    }
    if changes.len() > MOST_CHANGES {
        let others = changes.split_off(MOST_CHANGES - 1);
        changes.push(format!("and {} more changes", others.len()));
    }
    changes.join("; ")
}

fn changed_settings(before: &PlannedAlgorithm, now: &PlannedAlgorithm) -> Vec<String> {
    let keys: BTreeSet<&String> = before.settings.keys().chain(now.settings.keys()).collect();
    let shown = |value: Option<&Value>| value.map_or("not set".into(), Value::to_string);
    let change = |key: &String| {
        let old = shown(before.settings.get(key));
        let new = shown(now.settings.get(key));
        (old != new).then(|| format!("`{key}` was {old} and is {new}"))
    };
    keys.into_iter().filter_map(change).collect()
}

fn changed_parts(before: &PlannedAlgorithm, now: &PlannedAlgorithm) -> Vec<String> {
    let names: BTreeSet<&String> = before.parts.keys().chain(now.parts.keys()).collect();
    let change = |name: &String| match (before.parts.get(name), now.parts.get(name)) {
        (old, new) if old == new => None,
        (None, _) => Some(format!("{name} is new")),
        (_, None) => Some(format!("{name} is gone")),
        _ => Some(format!("{name} has changed")),
    };
    names.into_iter().filter_map(change).collect()
}
