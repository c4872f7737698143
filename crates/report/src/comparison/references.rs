//! What the gaps were measured against, and any reference that turned out wrong.

use std::collections::BTreeSet;

use crate::Results;
use crate::document::Document;

const NAMES_SHOWN: usize = 20;

pub(super) fn write(document: &mut Document, results: &Results) {
    let known: Vec<_> = results.instances.iter().filter_map(|info| info.standard()).collect();
    if known.is_empty() {
        return;
    }
    let proved = known.iter().filter(|reference| reference.is_proved()).count();
    let all = results.instances.len();
    let kinds = [
        ("a proved optimum", proved),
        ("a best-known cost", known.len() - proved),
        ("the best run", all - known.len()),
    ];
    let kinds: Vec<String> = kinds
        .iter()
        .filter(|kind| kind.1 > 0)
        .map(|(kind, count)| format!("{kind} on {count}"))
        .collect();
    document.conclude(format!(
        "Gaps and hits are measured against {} of the {all} instances.",
        kinds.join(" and ")
    ));

    let (mut beaten, mut impossible) = (BTreeSet::new(), BTreeSet::new());
    for run in &results.runs {
        let standard = results.instances[run.instance].standard();
        beaten.extend(standard.filter(|known| run.cost < known.cost).map(|_| run.instance));
    }
    for (index, info) in results.instances.iter().enumerate() {
        if let (Some(listed), Some(found)) = (info.listed_cost, info.reference) {
            beaten.extend((found.cost < listed).then_some(index));
            impossible.extend((Some(listed) < found.lower_bound).then_some(index));
        }
    }
    for (instances, finding) in [
        (beaten, "A run is below the reference, which is thus no optimum,"),
        (impossible, "The reference file's cost is below a proved bound, and so was set aside,"),
    ] {
        let names: Vec<&str> = instances
            .iter()
            .take(NAMES_SHOWN)
            .map(|&index| &*results.instances[index].name)
            .collect();
        if !names.is_empty() {
            document.conclude(format!(
                "{finding} on {} of the instances: {}.",
                instances.len(),
                names.join(", ")
            ));
        }
    }
}
