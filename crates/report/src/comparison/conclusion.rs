//! Which algorithm is best, and how surely, in words.

use super::pair::Pair;
use crate::document::Document;
use crate::scores::{Group, Scores};
use crate::statistics::fewest_for_significance;
use crate::table::Cell;
use crate::words::counted;
use crate::{Metric, Results};

/// A sentence counts algorithms past this many, instead of naming them.
const MOST_NAMES: usize = 6;

/// What the evidence says about one algorithm and a rival.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Better,
    Worse,
    AlwaysTied,
    RarelyDifferent,
    Open,
}

/// `standings` are the algorithms' overall means, best first.
pub(super) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    standings: &[Group],
    pairs: &[Pair],
) {
    let results = scores.results;
    let best = &standings[0];
    let without_score = if results.metric == Metric::Gap { best.zero_optima } else { 0 };
    let instances = best.instances.len() - without_score;
    if instances == 0 {
        return document
            .conclude("Every reference is 0, so there is no gap to compare; see the hits.");
    }
    document.conclude(leader(results, standings, instances));
    let needed = fewest_for_significance(pairs.len());
    if !pairs.is_empty() && instances < needed {
        return document.conclude(format!(
            "There are too few instances for any difference to be significant: with {} of algorithms, that takes at least {needed}.",
            counted(pairs.len(), "pair")
        ));
    }
    judge(document, results, standings, pairs, best.algorithm);
    if let Some(control) = results.control.filter(|&control| control != best.algorithm) {
        judge(document, results, standings, pairs, control);
    }
}

fn name(results: &Results, algorithm: usize) -> String {
    format!("“{}”", results.algorithms[algorithm])
}

fn leader(results: &Results, standings: &[Group], instances: usize) -> String {
    let metric = results.metric;
    let best = &standings[0];
    let name = |group: &Group| name(results, group.algorithm);
    let value =
        |group: &Group| format!("{}%", Cell::fixed(group.score(metric), metric.decimals()).shown());
    let (noun, most, base) = match metric {
        Metric::Gap => ("gap", "lowest", "to the reference"),
        _ => ("improvement", "highest", "on the cheaper of EDD and WSPT"),
    };
    let mean = format!("{} {base}, over {}", value(best), counted(instances, "instance"));
    let tied: Vec<String> = standings
        .iter()
        .take_while(|group| group.merit(metric) == best.merit(metric))
        .map(name)
        .collect();
    match (&tied[..], standings.get(1)) {
        ([only], None) => format!("{only} has a mean {noun} of {mean}."),
        ([first], Some(next)) => format!(
            "{first} has the {most} mean {noun}: {mean}. Next is {}, with {}.",
            name(next),
            value(next)
        ),
        ([others @ .., last], _) if others.len() < MOST_NAMES => {
            format!("{} and {last} share the {most} mean {noun}: {mean}.", others.join(", "))
        }
        (many, _) => format!(
            "{} and {} others share the {most} mean {noun}: {mean}.",
            name(best),
            many.len() - 1
        ),
    }
}

/// Says how `subject` fares against each of the others.
fn judge(
    document: &mut Document,
    results: &Results,
    standings: &[Group],
    pairs: &[Pair],
    subject: usize,
) {
    let outcome = |other: usize| {
        let pair = Pair::between(pairs, subject, other);
        match (pair.significant_winner(), pair.record[0] + pair.record[2]) {
            (Some(winner), _) if winner == subject => Outcome::Better,
            (Some(_), _) => Outcome::Worse,
            (None, 0) => Outcome::AlwaysTied,
            (None, differing) if differing < fewest_for_significance(1) => Outcome::RarelyDifferent,
            (None, _) => Outcome::Open,
        }
    };
    let worse = if subject == standings[0].algorithm {
        "is, despite its mean, significantly worse instance by instance than"
    } else {
        "is significantly worse than"
    };
    for (wanted, start, end) in [
        (
            Outcome::Better,
            "is significantly better than",
            " (Wilcoxon with Holm's correction, 5% level)",
        ),
        (Outcome::Open, "cannot be told apart from", " on this evidence"),
        (
            Outcome::RarelyDifferent,
            "differs from",
            " on too few instances for any difference to be significant",
        ),
        (
            Outcome::AlwaysTied,
            "ties with",
            if results.metric == Metric::Gap {
                " on every instance that has a gap"
            } else {
                " on every instance"
            },
        ),
        (Outcome::Worse, worse, ""),
    ] {
        let rivals = standings
            .iter()
            .map(|rival| rival.algorithm)
            .filter(|&rival| rival != subject && outcome(rival) == wanted);
        let rivals = match rivals.map(|rival| name(results, rival)).collect::<Vec<_>>() {
            none if none.is_empty() => continue,
            all if all.len() > 3 && all.len() + 1 == standings.len() => {
                let quantifier = if wanted == Outcome::Open { "any of the" } else { "all" };
                format!("{quantifier} {} others", all.len())
            }
            many if many.len() > MOST_NAMES => format!("{} others", many.len()),
            few => few.join(", "),
        };
        document.conclude(format!("{} {start} {rivals}{end}.", name(results, subject)));
    }
}
