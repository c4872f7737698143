//! What the gaps were measured against, and any run that beat it.

use std::collections::BTreeSet;

use crate::Results;
use crate::document::Document;

pub(super) fn write(document: &mut Document, results: &Results) {
    let known: Vec<_> = results.instances.iter().filter_map(|info| info.reference).collect();
    if known.is_empty() {
        return;
    }
    let proved = known.iter().filter(|reference| reference.is_proved()).count();
    document.conclude(format!(
        "Gaps and hits are measured against a proved optimum on {proved} instances, a best-known cost on {}, and the best run on {}.",
        known.len() - proved,
        results.instances.len() - known.len()
    ));
    let is_beaten = |run: &&crate::Run| {
        results.instances[run.instance].reference.is_some_and(|reference| run.cost < reference.cost)
    };
    let beaten: BTreeSet<usize> =
        results.runs.iter().filter(is_beaten).map(|run| run.instance).collect();
    if !beaten.is_empty() {
        let names: Vec<&str> =
            beaten.iter().take(20).map(|&instance| &*results.instances[instance].name).collect();
        document.conclude(format!(
            "A run is below the reference, which is thus no optimum, on {} of the instances: {}.",
            beaten.len(),
            names.join(", ")
        ));
    }
}
