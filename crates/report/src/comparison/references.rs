//! What the gaps were measured against, and any reference that looks wrong.

use crate::document::Document;
use crate::scores::Scores;
use crate::words::counted;
use crate::{InstanceInfo, Reference};

const NAMES_SHOWN: usize = 20;
/// On the public sets, the cheaper of EDD and WSPT never costs this many times the optimum.
const ABSURD_RATIO: i128 = 50;

pub(super) fn write(document: &mut Document, scores: &Scores<'_>) {
    describe(document, scores);
    let results = scores.results;
    // Each is given an instance, its reference and its best run.
    type Test = fn(&InstanceInfo, Reference, i64) -> bool;
    let doubts: [(Test, &str); 5] = [
        (
            |_, reference, best| Some(best) < reference.lower_bound,
            "A run is below a proved bound, so one of the two is wrong,",
        ),
        (
            |info, reference, best| {
                Some(best) >= reference.lower_bound
                    && info.listed_cost.unwrap_or(reference.cost) > best
            },
            "A run is below the reference, which is thus no optimum,",
        ),
        (
            |info, reference, best| {
                info.listed_cost.is_some_and(|listed| {
                    listed <= best && listed > reference.cost.min(info.baseline)
                })
            },
            "A schedule from outside the comparison costs less than the reference file's cost, which is thus no optimum,",
        ),
        (
            |info, reference, _| {
                info.listed_cost.is_some() && info.listed_cost < reference.lower_bound
            },
            "The reference file's cost is below a proved bound, and so was set aside,",
        ),
        (
            |info, _, best| {
                // EDD finds a cost of 0 only on a plain instance, and elsewhere it can be hard to reach.
                if info.listed_cost == Some(0) && !info.features.is_empty() {
                    return false;
                }
                let cheapest =
                    info.reference.map_or(best, |known| known.cost.min(best)).min(info.baseline);
                info.listed_cost
                    .is_some_and(|listed| ABSURD_RATIO * i128::from(listed) < i128::from(cheapest))
            },
            "Every run and both EDD and WSPT cost over 50 times the reference file's cost, so check its column, its units and its decimal mark,",
        ),
    ];
    let best_runs = results.best_runs();
    for (applies, doubt) in doubts {
        let instances = results.instances.iter().zip(&scores.references).zip(&best_runs);
        let names: Vec<&str> = instances
            .filter(|((info, chosen), best)| applies(info, chosen.reference, **best))
            .map(|((info, _), _)| &*info.name)
            .collect();
        if !names.is_empty() {
            let more = if names.len() > NAMES_SHOWN { " and others" } else { "" };
            let shown = names[..names.len().min(NAMES_SHOWN)].join(", ");
            document.warn(format!("{doubt} on {} of the instances: {shown}{more}.", names.len()));
        }
    }
}

fn describe(document: &mut Document, scores: &Scores<'_>) {
    let results = scores.results;
    let all = results.instances.len();
    let infos = || results.instances.iter();
    let known = scores.references.iter().filter(|chosen| !chosen.is_best_run).count();
    let proved = || scores.references.iter().filter(|chosen| chosen.is_proved());
    let kinds = [
        ("a proved optimum", proved().count()),
        ("a best-known cost", known - proved().count()),
        ("the best run", all - known),
    ];
    let kinds: Vec<_> = kinds.into_iter().filter(|&(_, count)| count > 0).collect();
    let against = if all == 1 {
        format!("{} on the one instance", kinds[0].0)
    } else {
        let shares: Vec<String> =
            kinds.iter().map(|(kind, count)| format!("{kind} on {count}")).collect();
        format!("{} of the {all} instances", shares.join(" and "))
    };
    document.conclude(match scores.references.iter().filter(|chosen| chosen.reference.cost == 0).count() {
        0 => format!("Gaps and hits are measured against {against}."),
        zeros if zeros == all => format!("Hits are counted against {against}. That cost is always 0, so there is no gap."),
        zeros => format!("Hits are counted against {against}. That cost is 0 on {zeros}, so the mean gap is over the other {}.", all - zeros),
    });
    if !results.hidden_runs.is_empty() {
        document.conclude("The algorithms that are not shown count towards the references too.");
    }
    let at_zero =
        results.runs.iter().filter(|run| scores.references[run.instance].reference.cost == 0);
    let missed = at_zero.filter(|run| run.cost > 0).count();
    if missed > 0 && results.metric == crate::Metric::Gap {
        document.conclude(format!(
            "{} did not reach a reference of 0, which shows in the hits alone.",
            counted(missed, "run")
        ));
    }
    let unchecked: std::collections::BTreeSet<usize> =
        results.runs.iter().filter(|run| !run.is_checked).map(|run| run.algorithm).collect();
    for algorithm in unchecked {
        document.conclude(format!(
            "Costs of “{}” that came without a sequence are unchecked.",
            results.algorithms[algorithm]
        ));
    }
    let rounded = infos().filter(|info| info.is_rounded).count();
    if rounded > 0 {
        document.conclude(format!("The values of {} were rounded when read. Costs, bounds and proofs there are those of the rounded values.", counted(rounded, "instance")));
    }
}
