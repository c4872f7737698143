//! What the gaps were measured against, and any reference that looks wrong.

use crate::document::Document;
use crate::words::counted;
use crate::{InstanceInfo, Results};

const NAMES_SHOWN: usize = 20;
/// On the public sets, the cheaper of EDD and WSPT never costs this many times the optimum.
const ABSURD_RATIO: i128 = 50;

pub(super) fn write(document: &mut Document, results: &Results) {
    describe(document, results);
    // Each is given an instance, its listed cost and its best run.
    type Test = fn(&InstanceInfo, Option<i64>, i64) -> bool;
    let doubts: [(Test, &str); 5] = [
        (
            |info, _, best| Some(best) < info.reference.and_then(|known| known.lower_bound),
            "A run is below a proved bound, so one of the two is wrong,",
        ),
        (
            |info, listed, best| {
                listed.or(info
                    .standard()
                    .filter(|known| known.lower_bound <= Some(best))
                    .map(|known| known.cost))
                    > Some(best)
            },
            "A run is below the reference, which is thus no optimum,",
        ),
        (
            |info, listed, best| {
                listed <= Some(best)
                    && listed
                        > Some(
                            info.reference
                                .map_or(info.baseline, |known| known.cost.min(info.baseline)),
                        )
            },
            "A schedule from outside the comparison costs less than the reference file's cost, which is thus no optimum,",
        ),
        (
            |info, listed, _| {
                listed.is_some() && listed < info.reference.and_then(|known| known.lower_bound)
            },
            "The reference file's cost is below a proved bound, and so was set aside,",
        ),
        (
            |info, listed, best| {
                let cheapest =
                    info.reference.map_or(best, |known| known.cost.min(best)).min(info.baseline);
                listed
                    .is_some_and(|listed| ABSURD_RATIO * i128::from(listed) < i128::from(cheapest))
            },
            "Every run and both EDD and WSPT cost over 50 times the reference file's cost, so check its column, its units and its decimal mark,",
        ),
    ];
    let best_runs = results.best_runs();
    for (applies, doubt) in doubts {
        let instances = results.instances.iter().zip(&best_runs);
        let names: Vec<&str> = instances
            .filter(|(info, best)| applies(info, info.listed_cost, **best))
            .map(|(info, _)| &*info.name)
            .collect();
        if !names.is_empty() {
            let more = if names.len() > NAMES_SHOWN { " and others" } else { "" };
            let shown = names[..names.len().min(NAMES_SHOWN)].join(", ");
            document.warn(format!("{doubt} on {} of the instances: {shown}{more}.", names.len()));
        }
    }
}

fn describe(document: &mut Document, results: &Results) {
    let (all, infos) = (results.instances.len(), || results.instances.iter());
    let known = infos().filter(|info| info.standard().is_some()).count();
    let proved = || infos().filter(|info| info.standard().is_some_and(|known| known.is_proved()));
    let kinds = [
        ("a proved optimum", proved().count()),
        ("a best-known cost", known - proved().count()),
        ("the best run", all - known),
    ];
    let kinds: Vec<String> = kinds
        .iter()
        .filter(|kind| kind.1 > 0)
        .map(|(kind, count)| format!("{kind} on {count}"))
        .collect();
    let against = format!("{} of the {}", kinds.join(" and "), counted(all, "instance"));
    document.conclude(match results.yardsticks().iter().filter(|&&cost| cost == 0).count() {
        0 => format!("Gaps and hits are measured against {against}."),
        zeros if zeros == all => format!("Hits are counted against {against}. That cost is always 0, so there is no gap."),
        zeros => format!("Hits are counted against {against}. That cost is 0 on {zeros}, so the mean gap is over the other {}.", all - zeros),
    });
    let rounded = infos().filter(|info| info.is_rounded).count();
    if rounded > 0 {
        document.conclude(format!("The values of {} were rounded when read. Costs, bounds and proofs there are those of the rounded values.", counted(rounded, "instance")));
    }
}
