//! The GA's parameters, and its built-in operators.

use smtwt_core::operators::{
    Crowding, Cycle, EdgeRecombination, Elitist, Generational, Insertion, Inversion, Order,
    OrderBased, PartiallyMapped, PositionBased, RandomOrder, Rank, Roulette, Scramble, Swap,
    Tournament, Uniform,
};
use smtwt_core::{DynasearchDescent, GeneticAlgorithm, Interchange};

use crate::{Parameters, Registry};

impl Registry {
    pub(super) fn with_operators(self) -> Self {
        self.crossover(
            "position",
            "The paper's: the other parent's jobs at half the positions, the rest in order.",
            |_| PositionBased::default(),
        )
        .crossover(
            "ox",
            "Order: a segment stays, and the rest follows the other parent's order.",
            |_| Order::default(),
        )
        .crossover("obx", "Order-based: about half the jobs take the other parent's order.", |_| {
            OrderBased::default()
        })
        .crossover(
            "pmx",
            "Partially mapped: a segment of the other parent is swapped into place.",
            |_| PartiallyMapped::default(),
        )
        .crossover(
            "cycle",
            "Cycle: the parents' cycles of positions go to the children in turn.",
            |_| Cycle::default(),
        )
        .crossover("edge", "Edge recombination: jobs stay beside their neighbours.", |_| {
            EdgeRecombination::default()
        })
        .mutation("swap", "The paper's: two jobs change places.", |_| Swap)
        .mutation("insertion", "One job moves to another position.", |_| Insertion)
        .mutation("inversion", "A stretch of jobs is reversed.", |_| Inversion)
        .mutation("scramble", "A stretch of jobs is shuffled.", |_| Scramble)
        .selection("uniform", "The paper's: every member is equally likely.", |_| Uniform)
        .selection("rank", "By the paper's rank fitness: N - 1 for the best, down to 0.", |_| Rank)
        .selection("tournament", "The cheapest of a few random members.", |parameters| {
            Tournament::new(parameters.count("tournament_size", 2, 1..=1000, "The members drawn."))
        })
        .selection("roulette", "By how far a cost lies below the worst.", |_| Roulette::default())
        .local_search("des", "One pass of pairwise exchanges.", |_| Interchange::Strict)
        .local_search("descent", "Pairwise exchanges until none lowers the cost.", |_| {
            Interchange::ToConvergence
        })
        .local_search("dynasearch", "The best set of independent moves, until none helps.", |_| {
            DynasearchDescent::default()
        })
        .initialisation("random", "The paper's: uniformly random sequences.", |_| RandomOrder)
        .replacement("elitist", "The paper's: the best of members and offspring.", |_| Elitist)
        .replacement("generational", "Offspring replace all but the best members.", |parameters| {
            Generational::new(parameters.count(
                "elites",
                1,
                0..=1_000_000,
                "The members that stay.",
            ))
        })
        .replacement(
            "crowding",
            "A child replaces a worse member that is like it.",
            |parameters| {
                Crowding::new(parameters.count(
                    "window",
                    20,
                    1..=10_000,
                    "The members that it meets.",
                ))
            },
        )
    }
}

pub(super) fn genetic_algorithm(parameters: &mut Parameters<'_>) -> GeneticAlgorithm {
    let mut ga = GeneticAlgorithm::default();
    ga.population =
        parameters.count("population", ga.population, 2..=1_000_000, "N, the number of members.");
    ga.crossover = parameters.crossover("position");
    ga.crossover_rate = parameters.number(
        "crossover_rate",
        ga.crossover_rate,
        0.0..=1.0,
        "The chance that a pair is crossed and not copied.",
    );
    ga.mutation = parameters.mutation("swap");
    ga.mutation_rate = parameters.real(
        "mutation_rate",
        None,
        0.0..=1.0,
        "Mutants per member and generation; unless set, 1 / jobs.",
    );
    ga.selection = parameters.selection("uniform");
    ga.local_search = parameters.local_search("none");
    ga.seed_with_rules = parameters.flag(
        "seed_with_rules",
        ga.seed_with_rules,
        "Offer the five rules' sequences to the first population.",
    );
    ga.remove_duplicates = parameters.flag(
        "remove_duplicates",
        ga.remove_duplicates,
        "Refuse a sequence that the population already holds.",
    );
    ga.look_ahead = look_ahead(parameters);
    parameters.added_later(|parameters| {
        ga.initialisation = parameters.initialisation("random");
        ga.replacement = parameters.replacement("elitist");
        ga.kernels = parameters.flag("kernels", ga.kernels, "Run the paper's crossover on vector kernels; false is fair to other crossovers at equal time.");
    });
    ga
}

pub(super) fn look_ahead(parameters: &mut Parameters<'_>) -> Option<f64> {
    parameters.real(
        "k",
        None,
        0.001..=1e6,
        "The urgency's look-ahead; unless set, 0.5, 0.9 or 2 by the instance's TF.",
    )
}
