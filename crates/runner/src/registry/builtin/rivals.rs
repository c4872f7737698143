//! The rivals' parameters.

use smtwt_rivals::{Annealing, AntColony, Dispatching, IteratedDescent, TabuSearch};

use crate::{Parameters, Registry};

impl Registry {
    pub(super) fn with_rivals(self) -> Self {
        let earlier = self.solvers.len();
        let mut registry = self
            .solver("wmdd", "Weighted modified due date.", |_| Dispatching::Wmdd)
            .solver("covert", "Cost over time.", |parameters| {
                Dispatching::Covert(parameters.number(
                    "k",
                    Dispatching::LOOK_AHEAD,
                    0.001..=1e6,
                    "The look-ahead, in processing times.",
                ))
            })
            .solver("sa", "Simulated annealing over swaps and insertions.", annealing)
            .solver("tabu", "Tabu search over samples of swaps and insertions.", tabu_search)
            .solver("ils", "Iterated descent over swaps and insertions.", iterated_descent)
            .solver("aco", "Merkle and Middendorf's ant colony system.", ant_colony);
        registry.solvers[earlier..].iter_mut().for_each(|entry| entry.gives_way = true);
        registry
    }
}

fn annealing(parameters: &mut Parameters<'_>) -> Annealing {
    let mut sa = Annealing::default();
    sa.hot = parameters.number(
        "hot",
        sa.hot,
        1e-9..=1e9,
        "The first temperature, in mean weights times mean processing times.",
    );
    sa.cold = parameters.number("cold", sa.cold, 1e-9..=1e9, "The last temperature.");
    sa.cycles = parameters.count(
        "cycles",
        sa.cycles,
        1..=100_000,
        "How often it cools within the budget; fewer above 100 jobs.",
    );
    sa.kick = parameters.count(
        "kick",
        sa.kick,
        0..=1_000_000,
        "The random moves from the best sequence that begin a further cycle; 0 goes on unkicked.",
    );
    sa
}

fn tabu_search(parameters: &mut Parameters<'_>) -> TabuSearch {
    let mut tabu = TabuSearch::default();
    tabu.tenure = parameters.count(
        "tenure",
        tabu.tenure,
        0..=1_000_000,
        "The iterations for which a moved job is tabu.",
    );
    tabu.sample = parameters.count(
        "sample",
        tabu.sample,
        1..=1_000_000_000,
        "The moves that an iteration prices.",
    );
    tabu.patience = parameters.count(
        "patience",
        tabu.patience,
        1..=1_000_000_000,
        "The iterations without a new best before a restart.",
    );
    tabu.kick =
        parameters.count("kick", tabu.kick, 0..=1_000_000, "The random moves of a restart.");
    tabu.near_share = parameters.number(
        "near_share",
        tabu.near_share,
        0.0..=1.0,
        "The share of moves that span at most 8 positions.",
    );
    tabu
}

fn iterated_descent(parameters: &mut Parameters<'_>) -> IteratedDescent {
    let mut ils = IteratedDescent::default();
    ils.kick =
        parameters.count("kick", ils.kick, 1..=1_000_000, "The most random moves of a kick.");
    ils.tolerance = parameters.number(
        "tolerance",
        ils.tolerance,
        0.0..=1e6,
        "The share above the best at which a local optimum is still accepted.",
    );
    ils
}

fn ant_colony(parameters: &mut Parameters<'_>) -> AntColony {
    let mut aco = AntColony::default();
    aco.ants = parameters.count("ants", aco.ants, 1..=1_000_000, "The ants of a generation.");
    aco.q0 = parameters.number(
        "q0",
        aco.q0,
        0.0..=1.0,
        "The chance that an ant takes the most attractive job.",
    );
    aco.rho = parameters.number("rho", aco.rho, 0.0..=1.0, "How fast pheromone evaporates.");
    aco.summation = parameters.flag(
        "summation",
        aco.summation,
        "Sum a job's pheromone over the places so far.",
    );
    aco.modified_heuristic = parameters.flag(
        "modified_heuristic",
        aco.modified_heuristic,
        "Use w / (max(t + p, d) - t), and not 1 / max(t + p, d).",
    );
    aco.weigh_plain_heuristic = parameters.flag(
        "weigh_plain_heuristic",
        aco.weigh_plain_heuristic,
        "Multiply the latter by w too.",
    );
    aco.swaps =
        parameters.flag("swaps", aco.swaps, "Give a generation's best sequence one pass of swaps.");
    aco
}
