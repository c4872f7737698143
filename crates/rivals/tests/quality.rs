//! No rival is a straw man.

use smtwt_core::{Dynasearch, RunOptions, Solver, solve};
use smtwt_generator::{Recipe, Share};
use smtwt_rivals::{Annealing, AntColony, IteratedDescent, TabuSearch};

#[test]
fn each_search_ends_within_half_a_percent_of_dynasearch_on_average() {
    let rivals: [&dyn Solver; 4] = [
        &Annealing::default(),
        &TabuSearch::default(),
        &IteratedDescent::default(),
        &AntColony::default(),
    ];
    for (index, rival) in rivals.into_iter().enumerate() {
        let gap = |(rdd, tf)| {
            let instance = Recipe::new(40, Share::new(rdd).unwrap(), Share::new(tf).unwrap())
                .unwrap()
                .generate(5);
            let cost =
                |solver| solve(solver, &instance, &RunOptions::seeded(1)).unwrap().cost as f64;
            cost(rival) / cost(&Dynasearch::default()) - 1.0
        };
        let gaps = [(0.2, 0.4), (0.6, 0.6), (1.0, 0.8), (0.4, 0.4), (0.2, 1.0)].map(gap);
        assert!(gaps.iter().sum::<f64>() < 5.0 * 0.005, "rival {index}: {gaps:?}");
    }
}
