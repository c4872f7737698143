//! Two algorithms, compared instance by instance.

use crate::scores::Scores;
use crate::statistics::{ALPHA, Interval, Intervals, SignedRank, holm};

/// Leads are those of `a` over `b` in the experiment's metric, so above 0 `a` is better.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) a: usize,
    pub(super) b: usize,
    /// The wins, ties and losses of `a`.
    pub(super) record: [usize; 3],
    /// `None` where no instance has a score.
    pub(super) mean_lead: Option<f64>,
    pub(super) interval: Option<Interval>,
    pub(super) test: SignedRank,
    pub(super) p_holm: f64,
}

impl Pair {
    pub(super) fn significant_winner(&self) -> Option<usize> {
        (self.p_holm < ALPHA).then_some(if self.test.effect_size > 0.0 { self.a } else { self.b })
    }

    /// The comparison of `a` with `b`, whichever way round `pairs` hold it.
    pub(super) fn between(pairs: &[Self], a: usize, b: usize) -> Self {
        let found = pairs.binary_search_by_key(&(a.min(b), a.max(b)), |pair| (pair.a, pair.b));
        let pair = pairs[found.expect("all pairs are compared")];
        if pair.a == a {
            return pair;
        }
        let [wins, ties, losses] = pair.record;
        Self {
            a,
            b,
            record: [losses, ties, wins],
            mean_lead: pair.mean_lead.map(|lead| -lead),
            interval: pair.interval.map(Interval::negated),
            test: SignedRank { effect_size: -pair.test.effect_size, ..pair.test },
            ..pair
        }
    }
}

/// Every pair in order, on those of `instances` that have a score.
pub(super) fn compare(scores: &Scores<'_>, instances: &[usize]) -> Vec<Pair> {
    let leads = |a, b| {
        instances.iter().filter_map(|&instance| scores.lead(instance, a, b)).collect::<Vec<f64>>()
    };
    let intervals = Intervals::for_size(leads(0, 0).len());
    let count = scores.results.algorithms.len();
    let pair = |(a, b): (usize, usize)| {
        let leads = leads(a, b);
        let wins = leads.iter().filter(|&&lead| lead > 0.0).count();
        let losses = leads.iter().filter(|&&lead| lead < 0.0).count();
        Pair {
            a,
            b,
            record: [wins, leads.len() - wins - losses, losses],
            mean_lead: (!leads.is_empty()).then(|| leads.iter().sum::<f64>() / leads.len() as f64),
            interval: intervals.as_ref().map(|intervals| intervals.of(&leads)),
            test: SignedRank::test(&leads),
            p_holm: 1.0,
        }
    };
    let mut pairs: Vec<Pair> =
        (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b))).map(pair).collect();
    let p_values: Vec<f64> = pairs.iter().map(|pair| pair.test.p_value).collect();
    for (pair, p_holm) in pairs.iter_mut().zip(holm(&p_values)) {
        pair.p_holm = p_holm;
    }
    pairs
}
