//! What a published table could have been, if its instances and methods were like ours.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::paper::grid::{self, Grid, Row, Sample};
use crate::scores::Scores;

/// The paper's instances a cell.
pub(super) const CELL_SIZE: usize = 5;
/// The fewest instances a cell that intervals are estimated from.
pub(super) const ESTIMATION_SIZE: usize = 100;
const MOST_HELD_OUT_TABLES: usize = 10;
pub(super) const DRAWS: usize = 10_000;

/// One instance's %Imp under the three methods; `None` if its baseline is 0.
type Observation = Row;

/// One size and due-date mode.
pub(super) struct Model {
    pub(super) jobs: usize,
    /// Tables drawn from the estimation instances. An instance keeps its three values together,
    /// so the methods stay as correlated as they are.
    pub(super) simulated: Vec<Grid>,
    /// Real tables, from instances that play no part in the estimate.
    pub(super) held_out: Vec<Grid>,
    /// For each cell, the chance that all five baselines are 0.
    pub(super) dash_chances: Vec<f64>,
}

impl Model {
    pub(super) fn new(
        sample: &Sample,
        methods: [usize; 3],
        scores: &Scores<'_>,
        seed: u64,
    ) -> Self {
        let observe = |&instance: &usize| {
            (scores.results.instances[instance].baseline > 0)
                .then(|| methods.map(|method| scores.improvement(instance, method)))
        };
        Self::of_observations(
            sample.jobs,
            &sample.cells.iter().map(|cell| cell.iter().map(observe).collect()).collect::<Vec<_>>(),
            seed,
        )
    }

    fn of_observations(jobs: usize, cells: &[Vec<Observation>], seed: u64) -> Self {
        let spare = cells.iter().map(|cell| cell.len() - ESTIMATION_SIZE).min().unwrap_or(0);
        let tables = (spare / CELL_SIZE).min(MOST_HELD_OUT_TABLES);
        let parts: Vec<_> =
            cells.iter().map(|cell| cell.split_at(cell.len() - tables * CELL_SIZE)).collect();
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let held_out = |table: usize| {
            parts.iter().map(|part| cell_mean(&part.1[table * CELL_SIZE..][..CELL_SIZE])).collect()
        };
        let zero_share = |known: &[Observation]| {
            known.iter().filter(|observation| observation.is_none()).count() as f64
                / known.len() as f64
        };
        Self {
            jobs,
            simulated: (0..DRAWS)
                .map(|_| Grid {
                    jobs,
                    rows: parts
                        .iter()
                        .map(|part| cell_mean(&draw_cell(part.0, &mut rng)))
                        .collect(),
                })
                .collect(),
            held_out: (0..tables).map(|table| Grid { jobs, rows: held_out(table) }).collect(),
            dash_chances: parts
                .iter()
                .map(|part| [zero_share(part.0); CELL_SIZE].iter().product())
                .collect(),
        }
    }

    /// The spread of one value of a table, over the simulated tables that have it.
    pub(super) fn predict(&self, value: impl Fn(&Grid) -> Option<f64>) -> Prediction {
        Prediction::new(self.simulated.iter().filter_map(value).collect())
    }
}

/// A Pólya urn: each instance drawn goes back with a copy. That is the Bayesian bootstrap's
/// predictive draw, which also carries the uncertainty of having only a sample to draw from.
fn draw_cell(known: &[Observation], rng: &mut Pcg64Mcg) -> [Observation; CELL_SIZE] {
    let mut drawn = [None; CELL_SIZE];
    for count in 0..CELL_SIZE {
        let index = rng.random_range(0..(known.len() + count) as u64) as usize;
        drawn[count] = if index < known.len() { known[index] } else { drawn[index - known.len()] };
    }
    drawn
}

fn cell_mean(instances: &[Observation]) -> Row {
    let values = instances.iter().map(|observation| observation.as_ref().unwrap_or(&[0.0; 3]));
    grid::mean(values).filter(|_| instances.iter().any(Option::is_some))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Consistent,
    Above,
    Below,
}

impl Verdict {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Consistent => "consistent",
            Self::Above => "above",
            Self::Below => "below",
        }
    }
}

/// The simulated values of one quantity, and their central 95%.
pub(super) struct Prediction {
    sorted: Vec<f64>,
    pub(super) mean: f64,
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Prediction {
    /// The paper prints two decimals.
    const ROUNDING: f64 = 0.005;

    /// With no values, every baseline was 0, and so was every %Imp.
    pub(super) fn new(mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        let sorted = if values.is_empty() { vec![0.0] } else { values };
        let tail = sorted.len() / 40;
        let mean = sorted.iter().sum::<f64>() / sorted.len() as f64;
        Self { mean, low: sorted[tail], high: sorted[sorted.len() - 1 - tail], sorted }
    }

    pub(super) fn verdict(&self, value: f64) -> Verdict {
        if value > self.high + Self::ROUNDING {
            Verdict::Above
        } else if value < self.low - Self::ROUNDING {
            Verdict::Below
        } else {
            Verdict::Consistent
        }
    }

    /// The two-sided chance of a value at least as far out. The value itself counts as one draw,
    /// so that the chance is never 0.
    pub(super) fn tail_chance(&self, value: f64) -> f64 {
        let at_most = self.sorted.partition_point(|&other| other <= value + Self::ROUNDING);
        let at_least = self.sorted.len()
            - self.sorted.partition_point(|&other| other < value - Self::ROUNDING);
        (2.0 * (at_most.min(at_least) + 1) as f64 / (self.sorted.len() + 1) as f64).min(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_cover_95_percent_of_fresh_means_for_even_skewed_and_mostly_zero_cells() {
        let mut rng = Pcg64Mcg::seed_from_u64(1);
        let mut observe = |kind: usize| {
            let uniform: f64 = rng.random();
            Some([uniform * 50.0, -20.0 * libm::log(1.0 - uniform), uniform.powi(4) * 100.0])
                .filter(|_| kind == 0 || rng.random_bool(0.3))
        };
        let cells: Vec<Vec<Observation>> =
            (0..200).map(|cell| (0..150).map(|_| observe(cell % 2)).collect()).collect();
        let model = Model::of_observations(50, &cells, 2);
        for (kind, method) in
            [0, 1].into_iter().flat_map(|kind| [0, 1, 2].map(|method| (kind, method)))
        {
            let (mut inside, mut all) = (0.0, 0.0);
            for cell in (kind..200).step_by(2) {
                let prediction = model.predict(|grid| Some(grid.rows[cell]?[method]));
                for row in model.held_out.iter().filter_map(|grid| grid.rows[cell]) {
                    inside += f64::from(prediction.verdict(row[method]) == Verdict::Consistent);
                    all += 1.0;
                }
            }
            assert!(
                (0.92..0.985).contains(&(inside / all)),
                "kind {kind}, method {method}: {inside} of {all}"
            );
        }
    }

    #[test]
    fn a_dash_needs_all_five_baselines_to_be_zero() {
        let half_zero = (0..100).map(|index| (index % 2 == 0).then_some([10.0; 3])).collect();
        let model = Model::of_observations(50, &[half_zero], 1);
        assert_eq!(model.dash_chances, [1.0 / 32.0]);
        assert_eq!(cell_mean(&[None, None, Some([10.0; 3]), None, None]), Some([2.0; 3]));
    }

    #[test]
    fn a_verdict_says_where_the_published_value_lies() {
        let prediction = Prediction::new((0..1000).map(f64::from).collect());
        assert_eq!((prediction.low, prediction.high), (25.0, 974.0));
        assert_eq!(
            [24.9, 24.996, 974.1].map(|value| prediction.verdict(value)),
            [Verdict::Below, Verdict::Consistent, Verdict::Above]
        );
        assert_eq!(prediction.tail_chance(-5.0), 2.0 / 1001.0);
    }
}
