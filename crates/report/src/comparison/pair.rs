//! Two algorithms, compared instance by instance.

use crate::scores::Scores;
use crate::statistics::{ALPHA, Intervals, SignedRank, holm};

/// Differences are the %Imp of `a` less that of `b`.
pub(super) struct Pair {
    pub(super) a: usize,
    pub(super) b: usize,
    /// The wins, ties and losses of `a`.
    pub(super) record: [usize; 3],
    pub(super) mean: f64,
    pub(super) interval: Option<[f64; 2]>,
    pub(super) test: SignedRank,
    pub(super) p_holm: f64,
}

impl Pair {
    pub(super) fn significant_winner(&self) -> Option<usize> {
        (self.p_holm < ALPHA).then_some(if self.test.effect_size > 0.0 { self.a } else { self.b })
    }
}

pub(super) fn compare(scores: &Scores<'_>, columns: &[Vec<f64>]) -> Vec<Pair> {
    if columns.len() < 2 {
        return Vec::new();
    }
    let intervals = Intervals::for_size(columns[0].len());
    let pair = |(a, b): (usize, usize)| {
        let differences: Vec<f64> =
            (0..columns[a].len()).map(|instance| scores.difference(instance, a, b)).collect();
        let [wins, losses] = [1.0, -1.0]
            .map(|sign| differences.iter().filter(|&&difference| sign * difference > 0.0).count());
        let mean = differences.iter().sum::<f64>() / differences.len() as f64;
        let interval = intervals.as_ref().map(|intervals| intervals.of(&differences));
        let record = [wins, differences.len() - wins - losses, losses];
        Pair { a, b, record, mean, interval, test: SignedRank::test(&differences), p_holm: 1.0 }
    };
    let mut pairs: Vec<Pair> = (0..columns.len())
        .flat_map(|a| (a + 1..columns.len()).map(move |b| (a, b)))
        .map(pair)
        .collect();
    let adjusted = holm(&pairs.iter().map(|pair| pair.test.p_value).collect::<Vec<_>>());
    pairs.iter_mut().zip(adjusted).for_each(|(pair, p_holm)| pair.p_holm = p_holm);
    pairs
}
