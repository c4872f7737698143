//! Friedman's ranks and test, and Nemenyi's critical difference.

use std::collections::{BTreeMap, BTreeSet};

use super::{ALPHA, bisect, normal_tail, ranks};

/// The exact test gives up after this many steps, and is not tried on more algorithms than this.
const MOST_STEPS: usize = 500_000;
const MOST_EXACT_ALGORITHMS: usize = 7;

pub(crate) struct Friedman {
    /// 1 is the best.
    pub(crate) mean_ranks: Vec<f64>,
    /// Tie-corrected; 1 where everything ties.
    pub(crate) p_value: f64,
    /// Otherwise the p-value is from the chi-square approximation.
    pub(crate) is_exact: bool,
    pub(crate) critical_difference: f64,
}

impl Friedman {
    /// `columns` hold one value for each instance, and lower is better.
    pub(crate) fn test(columns: &[Vec<f64>]) -> Self {
        let instances = columns[0].len() as f64;
        let k = columns.len() as f64;
        let mut sums = vec![0.0; columns.len()];
        let mut all_ties = 0.0;
        let mut blocks = Vec::new();
        for instance in 0..columns[0].len() {
            let values: Vec<f64> = columns.iter().map(|column| column[instance]).collect();
            let (ranks, ties) = ranks(&values);
            sums.iter_mut().zip(&ranks).for_each(|(sum, rank)| *sum += rank);
            blocks.push(ranks.iter().map(|rank| (2.0 * rank) as u64).collect());
            all_ties += ties;
        }
        let spread: f64 = sums
            .iter()
            .map(|sum| sum - instances * (k + 1.0) / 2.0)
            .map(|offset| offset * offset)
            .sum();
        let statistic = 12.0 * spread / (instances * k * (k + 1.0) - all_ties / (k - 1.0));
        let exact = exact_p_value(&blocks, &sums);
        Self {
            is_exact: exact.is_some(),
            mean_ranks: sums.iter().map(|sum| sum / instances).collect(),
            p_value: if spread == 0.0 {
                1.0
            } else {
                exact.unwrap_or_else(|| chi_square_tail(statistic, columns.len() - 1))
            },
            critical_difference: range_of_normals(k) * (k * (k + 1.0) / (12.0 * instances)).sqrt(),
        }
    }
}

/// The chance of rank sums as uneven as `sums`, if each block of doubled ranks is shuffled.
/// The algorithms are then alike, so a state is their sums in sorted order.
fn exact_p_value(blocks: &[Vec<u64>], sums: &[f64]) -> Option<f64> {
    if sums.len() > MOST_EXACT_ALGORITHMS {
        return None;
    }
    let mut states = BTreeMap::from([(vec![0; sums.len()], 1.0)]);
    let mut steps = 0;
    for block in blocks {
        let permutations = arrangements(block);
        let mut next = BTreeMap::new();
        steps += states.len() * permutations.len();
        if steps > MOST_STEPS {
            return None;
        }
        for (state, chance) in &states {
            for permutation in &permutations {
                let mut state: Vec<u64> =
                    state.iter().zip(permutation).map(|(sum, rank)| sum + rank).collect();
                state.sort_unstable();
                *next.entry(state).or_default() += chance / permutations.len() as f64;
            }
        }
        states = next;
    }
    let seen: u64 = sums.iter().map(|sum| ((2.0 * sum) as u64).pow(2)).sum();
    let as_uneven =
        states.iter().filter(|state| state.0.iter().map(|sum| sum * sum).sum::<u64>() >= seen);
    Some(as_uneven.map(|state| state.1).sum::<f64>().min(1.0))
}

fn arrangements(values: &[u64]) -> BTreeSet<Vec<u64>> {
    values.iter().fold(BTreeSet::from([Vec::new()]), |shorter, &value| {
        let inserted = |list: &Vec<u64>, at: usize| [&list[..at], &[value], &list[at..]].concat();
        shorter.iter().flat_map(|list| (0..=list.len()).map(move |at| inserted(list, at))).collect()
    })
}

/// The finite series that holds for whole degrees of freedom.
fn chi_square_tail(x: f64, freedom: usize) -> f64 {
    let term = |twice: usize| {
        libm::exp(
            twice as f64 / 2.0 * libm::log(x / 2.0)
                - x / 2.0
                - libm::lgamma(twice as f64 / 2.0 + 1.0),
        )
    };
    let start = if freedom % 2 == 1 { 2.0 * normal_tail(x.sqrt()) } else { 0.0 };
    (start + (freedom % 2..freedom).step_by(2).map(term).sum::<f64>()).min(1.0)
}

/// The range that `count` standard normals exceed with probability `ALPHA`.
fn range_of_normals(count: f64) -> f64 {
    const STEP: f64 = 0.05;
    let chance_within = |range: f64| {
        let density = |z: f64| {
            libm::exp(-z * z / 2.0) / std::f64::consts::TAU.sqrt()
                * libm::pow(normal_tail(z) - normal_tail(z + range), count - 1.0)
        };
        count * STEP * (-160..=160).map(|step| density(f64::from(step) * STEP)).sum::<f64>()
    };
    bisect(0.0, 12.0, 40, |range| chance_within(range) < 1.0 - ALPHA)
}
