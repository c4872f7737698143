//! Which algorithm is best, and how surely, in words.

use super::pair::Pair;
use crate::document::Document;
use crate::scores::Group;
use crate::statistics::fewest_for_significance;
use crate::words::counted;

/// A sentence counts algorithms past this many, instead of naming them.
const MOST_NAMES: usize = 6;

/// What the evidence says about the leader and one rival.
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
    labels: &[String],
    standings: &[Group],
    pairs: &[Pair],
) {
    let (best, name) = (&standings[0], |group: &Group| format!("“{}”", labels[group.algorithm]));
    let mean = format!(
        "{:.2}% on the cheaper of EDD and WSPT, over {} instance{}",
        best.improvement,
        best.instances,
        if best.instances == 1 { "" } else { "s" }
    );
    document.conclude(match standings.get(1) {
        None => format!("{} has a mean improvement of {mean}.", name(best)),
        Some(next) if next.improvement == best.improvement => {
            let tied = standings.iter().take_while(|group| group.improvement == best.improvement);
            let names = match tied.map(name).collect::<Vec<_>>().as_slice() {
                [others @ .., last] if others.len() < MOST_NAMES => {
                    format!("{} and {last}", others.join(", "))
                }
                many => format!("{} and {} others", name(best), many.len() - 1),
            };
            format!("{names} share the highest mean improvement: {mean}.")
        }
        Some(next) => format!(
            "{} has the highest mean improvement: {mean}. Next is {}, with {:.2}%.",
            name(best),
            name(next),
            next.improvement
        ),
    });
    let needed = fewest_for_significance(pairs.len());
    if !pairs.is_empty() && best.instances < needed {
        return document.conclude(format!(
            "There are too few instances for any difference to be significant: with {} of algorithms, that takes at least {needed}.",
            counted(pairs.len(), "pair")
        ));
    }
    let outcome = |other: usize| {
        let key = (best.algorithm.min(other), best.algorithm.max(other));
        let pair =
            pairs.iter().find(|pair| (pair.a, pair.b) == key).expect("all pairs are compared");
        match (pair.significant_winner(), pair.record[0] + pair.record[2]) {
            (Some(winner), _) if winner == best.algorithm => Outcome::Better,
            (Some(_), _) => Outcome::Worse,
            (None, 0) => Outcome::AlwaysTied,
            (None, differing) if differing < fewest_for_significance(1) => Outcome::RarelyDifferent,
            (None, _) => Outcome::Open,
        }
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
        (Outcome::AlwaysTied, "ties with", " on every instance"),
        (Outcome::Worse, "is, despite its mean, significantly worse instance by instance than", ""),
    ] {
        let rivals = standings[1..].iter().filter(|rival| outcome(rival.algorithm) == wanted);
        let rivals = match rivals.map(name).collect::<Vec<_>>() {
            none if none.is_empty() => continue,
            all if all.len() > 3 && all.len() + 1 == standings.len() => {
                format!("all {} others", all.len())
            }
            many if many.len() > MOST_NAMES => format!("{} others", many.len()),
            few => few.join(", "),
        };
        document.conclude(format!("{} {start} {rivals}{end}.", name(best)));
    }
}
