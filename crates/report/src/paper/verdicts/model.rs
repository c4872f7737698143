//! What a published table could have been, if its instances and methods were like ours.

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::paper::grid::{self, Grid, Row, Sample};
use crate::scores::Scores;
use crate::verdicts::{DRAWS, Prediction, draw_from_urn};

/// The paper's instances a cell.
pub(super) const CELL_SIZE: usize = 5;
/// The fewest instances a cell that intervals are estimated from.
pub(super) const ESTIMATION_SIZE: usize = 100;
const MOST_HELD_OUT_TABLES: usize = 10;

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
        let cells: Vec<Vec<Observation>> =
            sample.cells.iter().map(|cell| cell.iter().map(observe).collect()).collect();
        Self::of_observations(sample.jobs, &cells, seed)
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
        prediction(self.simulated.iter().filter_map(value).collect())
    }
}

fn draw_cell(known: &[Observation], rng: &mut Pcg64Mcg) -> [Observation; CELL_SIZE] {
    let mut drawn = [0; CELL_SIZE];
    draw_from_urn(known.len(), &mut drawn, rng);
    drawn.map(|index| known[index])
}

/// The spread of a value that the paper prints with two decimals.
pub(super) fn prediction(values: Vec<f64>) -> Prediction {
    Prediction::new(values, 0.005)
}

fn cell_mean(instances: &[Observation]) -> Row {
    if instances.iter().all(Option::is_none) {
        return None;
    }
    let values = instances.iter().map(|observation| observation.as_ref().unwrap_or(&[0.0; 3]));
    grid::mean(values)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::verdicts::Verdict;

    #[test]
    fn intervals_cover_95_percent_of_fresh_means_for_even_skewed_and_mostly_zero_cells() {
        let mut rng = Pcg64Mcg::seed_from_u64(1);
        let mut observe = |kind: usize| {
            let uniform: f64 = rng.random();
            let has_baseline = kind == 0 || rng.random_bool(0.3);
            has_baseline.then_some([
                uniform * 50.0,
                -20.0 * libm::log(1.0 - uniform),
                uniform.powi(4) * 100.0,
            ])
        };
        let cells: Vec<Vec<Observation>> =
            (0..200).map(|cell| (0..150).map(|_| observe(cell % 2)).collect()).collect();
        let model = Model::of_observations(50, &cells, 2);
        for (kind, method) in
            [0, 1].into_iter().flat_map(|kind| [0, 1, 2].map(|method| (kind, method)))
        {
            let mut inside = 0.0;
            let mut all = 0.0;
            for cell in (kind..200).step_by(2) {
                let prediction = model.predict(|grid| Some(grid.rows[cell]?[method]));
                for row in model.held_out.iter().filter_map(|grid| grid.rows[cell]) {
                    if prediction.verdict(row[method]) == Verdict::Consistent {
                        inside += 1.0;
                    }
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
}
