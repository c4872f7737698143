//! Draws what a paper would have found for one value, had it used our method.
//!
//! On fixed instances a paper differs from us by its runs. On generated ones it has other instances
//! of the same cells too.

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;
use smtwt_formats::{PublishedMetric, PublishedValue};

use super::prediction::draw_from_urn;
use crate::Metric;
use crate::scores::Scores;
use crate::statistics::{quantile, student_quantile};

/// What a paper's value is drawn from: one fixed instance's runs, or one cell's instances.
struct Stratum {
    /// Values that share a stratum get the same draws, and so stay as correlated as they are.
    seed: u64,
    /// For each run or instance, its runs' scores. A gap where the reference is 0 has none.
    units: Vec<Vec<f64>>,
    /// How many units the paper has, and how many runs of each.
    drawn: usize,
    runs: usize,
    /// The instances that a unit stands for.
    weight: f64,
    is_certain: bool,
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

impl Stratum {
    fn means(&self) -> Vec<f64> {
        self.units.iter().filter(|scores| !scores.is_empty()).map(|scores| mean(scores)).collect()
    }

    /// The instances with a score that the paper is expected to have here.
    fn instances(&self) -> f64 {
        self.weight * (self.drawn * self.means().len()) as f64 / self.units.len() as f64
    }

    /// The variance of the paper's total less ours, and its degrees of freedom.
    fn variance(&self) -> Option<(f64, f64)> {
        let means = self.means();
        let ours = means.len() as f64;
        let centre = mean(&means);
        let theirs = self.instances() / self.weight;
        let spread = means.iter().map(|value| (value - centre) * (value - centre)).sum::<f64>()
            / (ours - 1.0);
        (ours > 1.0).then(|| {
            (spread * self.instances() * self.instances() * (1.0 / theirs + 1.0 / ours), ours - 1.0)
        })
    }

    /// Adds each simulated paper's total score and its count of instances to `sums`.
    fn draw(&self, sums: &mut [(f64, f64)]) {
        let means: Vec<f64> = self.units.iter().map(|scores| mean(scores)).collect();
        let [mut rng, mut run_rng] = [self.seed, !self.seed].map(Pcg64Mcg::seed_from_u64);
        let mut drawn = vec![0; self.drawn];
        let mut units = self.units.clone();
        let is_even = units.iter().all(|scores| scores.len() == 1 && scores[0] == means[0]);
        for (total, count) in sums {
            if !is_even {
                draw_from_urn(units.len(), &mut drawn, &mut rng);
            }
            for &unit in &drawn {
                let score = match units[unit].len() {
                    0 => continue,
                    ours if ours <= self.runs => means[unit],
                    _ => mean(units[unit].partial_shuffle(&mut run_rng, self.runs).0),
                };
                *total += self.weight * score;
                *count += self.weight;
            }
        }
    }
}

pub(super) struct Simulation {
    strata: Vec<Stratum>,
    metric: PublishedMetric,
}

impl Simulation {
    /// `costs` are those of each of `instances`' runs.
    pub(super) fn new(
        value: &PublishedValue,
        algorithm: usize,
        instances: &[usize],
        costs: &[&[i64]],
        scores: &Scores<'_>,
    ) -> Self {
        let results = scores.results;
        let seed = |instance: usize, algorithm: usize| {
            results.seed.rotate_left(44) ^ ((instance as u64) << 10 | algorithm as u64)
        };
        let mut strata = Vec::new();
        let mut cells = BTreeMap::<_, Stratum>::new();
        for (&instance, costs) in instances.iter().zip(costs) {
            let info = &results.instances[instance];
            let runs = value.runs.unwrap_or(costs.len());
            let reference = scores.references[instance].reference.cost;
            let unit = libm::exp10(info.cost_decimals.into());
            let score = |&cost: &i64| match value.metric {
                PublishedMetric::Cost => Some(cost as f64 / unit),
                PublishedMetric::Excess => Some((cost - reference) as f64 / unit),
                PublishedMetric::Gap => Metric::Gap.score(cost.into(), 1, info.baseline, reference),
                PublishedMetric::Hits => Some(if cost <= reference { 1.0 } else { 0.0 }),
                _ => Metric::Improvement.score(cost.into(), 1, info.baseline, reference),
            };
            let own: Vec<f64> = costs.iter().filter_map(score).collect();
            if let Some(mode) = info.due_dates {
                let cell = (
                    &info.group,
                    info.jobs,
                    info.cell.map(|(rdd, tf)| (rdd.to_bits(), tf.to_bits())),
                    mode,
                    &info.timing_recipe,
                );
                let empty = Stratum {
                    seed: seed(instance, 1023),
                    units: Vec::new(),
                    drawn: 0,
                    runs,
                    weight: 1.0,
                    is_certain: false,
                };
                cells.entry(cell).or_insert(empty).units.push(own);
            } else if !own.is_empty() {
                let is_certain =
                    results.details.get(algorithm).is_some_and(|info| info.is_deterministic);
                let units = own.into_iter().map(|score| vec![score]).collect();
                let drawn = if is_certain { 1 } else { runs };
                strata.push(Stratum {
                    seed: seed(instance, algorithm),
                    units,
                    drawn,
                    runs: 1,
                    weight: 1.0 / drawn as f64,
                    is_certain,
                });
            }
        }
        // The paper's instances are spread evenly over the cells.
        let count = cells.len();
        for (index, mut cell) in cells.into_values().enumerate() {
            cell.drawn = match value.instances {
                Some(all) if index < all % count => all / count + 1,
                Some(all) => all / count,
                None => cell.units.len(),
            };
            if cell.instances() > 0.0 {
                strata.push(cell);
            }
        }
        Self { strata, metric: value.metric }
    }

    /// The random numbers that one simulated paper takes.
    pub(super) fn work(&self) -> usize {
        self.strata.iter().map(|stratum| stratum.drawn).sum()
    }

    fn instances(&self) -> f64 {
        self.strata.iter().map(Stratum::instances).sum()
    }

    /// Hits are a count, and the other metrics are means.
    fn divisor(&self, instances: f64) -> f64 {
        if self.metric == PublishedMetric::Hits { 1.0 } else { instances }
    }

    /// Our own value, if any instance has one.
    pub(super) fn mean(&self) -> Option<f64> {
        let total: f64 =
            self.strata.iter().map(|stratum| stratum.instances() * mean(&stratum.means())).sum();
        (!self.strata.is_empty()).then(|| total / self.divisor(self.instances()))
    }

    /// Whether nothing is left to chance.
    pub(super) fn is_certain(&self) -> bool {
        self.strata.iter().all(|stratum| stratum.is_certain)
    }

    /// `None` where a single run or instance gives no idea of the spread.
    pub(super) fn draws(&self, count: usize) -> Option<Vec<f64>> {
        let centre = self.mean()?;
        let uncertain = || self.strata.iter().filter(|stratum| !stratum.is_certain);
        if uncertain().any(|stratum| stratum.units.len() < 2) {
            return None;
        }
        let variances: Vec<(f64, f64)> = uncertain().filter_map(Stratum::variance).collect();
        let variance: f64 = variances.iter().map(|part| part.0).sum();
        if variance == 0.0 {
            return Some(vec![centre; count]);
        }
        let mut sums = vec![(0.0, 0.0); count];
        self.strata.iter().for_each(|stratum| stratum.draw(&mut sums));
        let deviation = |&(total, count): &(f64, f64)| {
            if count > 0.0 { total / self.divisor(count) - centre } else { 0.0 }
        };
        let deviations: Vec<f64> = sums.iter().map(deviation).collect();

        // Resampling a few values understates their spread, so each side is stretched to Student's
        // prediction interval. Costs have heavy tails, so it takes half of Satterthwaite's
        // degrees of freedom.
        let freedom = variance * variance
            / variances.iter().map(|(part, freedom)| part * part / freedom).sum::<f64>();
        let reach = student_quantile((freedom / 2.0 + 0.6) as usize) * variance.sqrt()
            / self.divisor(self.instances());
        let mut sorted = deviations.clone();
        sorted.sort_by(f64::total_cmp);
        let [down, up] = [-quantile(&sorted, 0.025), quantile(&sorted, 0.975)]
            .map(|own| if own > 1e-6 * reach { (reach / own).max(1.0) } else { 1.0 });
        let (least, most) = match self.metric {
            PublishedMetric::Improvement => (f64::MIN, 100.0),
            PublishedMetric::Hits => (0.0, self.instances()),
            _ if sorted[0] + centre < -1e-9 => (f64::MIN, f64::MAX),
            _ => (0.0, f64::MAX),
        };
        let stretched = |&deviation: &f64| {
            let stretch = if deviation < 0.0 { down } else { up };
            (centre + deviation * stretch).clamp(least, most)
        };
        Some(deviations.iter().map(stretched).collect())
    }
}
