//! Priorities that count the other way from weights.

use super::lexicon::{Concept, Term, Terms};

/// Whether `text` speaks of weights and says that a small number is urgent, as "Priority rank",
/// "Priority (1 = highest)" and "priority: lower is more urgent" do.
pub(crate) fn describes_rank(text: &str) -> bool {
    let terms = Terms::outside_brackets(&text.replace(['(', ')', '[', ']', '（', '）'], " "));
    if !terms.has(Concept::Weight) {
        return false;
    }
    let number = |term: &Term| term.text.parse::<u32>().ok();
    let is_level = |term: &Term| term.is(Concept::High) || term.is(Concept::Low);
    let scale: Vec<&Term> =
        terms.iter().filter(|term| is_level(term) || number(term).is_some()).collect();
    let is_reversed = |number: Option<u32>, level: &Term| match number {
        Some(0 | 1) => level.is(Concept::High),
        Some(_) => level.is(Concept::Low),
        None => false,
    };
    let is_named_rank = terms.has(Concept::Rank) && terms.len() <= 3;
    match scale[..] {
        [.., level, value] if is_level(level) && !is_level(value) => {
            is_reversed(number(value), level)
        }
        [first, .., last] if scale.iter().all(|term| is_level(term)) => {
            first.is(Concept::Low) && last.is(Concept::High) && terms.iter().any(is_comparative)
        }
        _ => match scale.windows(2).find(|pair| !is_level(pair[0]) && is_level(pair[1])) {
            Some(pair) => is_reversed(number(pair[0]), pair[1]),
            None => is_named_rank,
        },
    }
}

/// "Low to high" says how rows are sorted, and "lower is higher" what the numbers mean.
fn is_comparative(term: &Term) -> bool {
    ["lower", "lowest", "smaller", "smallest", "more"].contains(&&*term.text)
}

#[test]
fn a_rank_is_told_from_a_weight_that_grows_with_urgency() {
    let ranks = "Priority (1=highest)|Priority rank|Prio [1 = high, 5 = low]|Priority (1-5, 1 is most urgent)|Priority (5=lowest)|Priority (high=1, low=3)|Priorität (1 = höchste)|Prioridad (1 alta)|priority: lower is more urgent|优先级（1最高）";
    let weights = "Priority|Priority (1-5)|Priority (5=highest)|Priority (1=low, 5=high)|Priority (low=1, high=5)|Weight (higher is more important)|Priority (low to high)|Rank|Job 1 first";
    ranks.split('|').for_each(|text| assert!(describes_rank(text), "{text}"));
    weights.split('|').for_each(|text| assert!(!describes_rank(text), "{text}"));
}
