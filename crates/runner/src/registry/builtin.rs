//! The built-in algorithms and operators, with their parameters.

use smtwt_core::operators::{PositionBased, Swap, Uniform};
use smtwt_core::{Descent, GeneticAlgorithm, Interchange, Rule};

use super::{Parameters, Registry};

impl Default for Registry {
    fn default() -> Self {
        let descent = |interchange| {
            move |parameters: &mut Parameters<'_>| Descent::new(interchange, look_ahead(parameters))
        };
        Self {
            solvers: vec![],
            crossovers: vec![],
            mutations: vec![],
            selections: vec![],
            local_searches: vec![],
        }
        .solver("edd", "Earliest due date first.", |_| Rule::Edd)
        .solver("wspt", "Smallest processing time per unit of weight first.", |_| Rule::Wspt)
        .solver("spt", "Shortest processing time first.", |_| Rule::Spt)
        .solver("bwf", "Biggest weight first.", |_| Rule::Bwf)
        .solver("au", "Apparent urgency at time 0.", |parameters| Rule::Au(look_ahead(parameters)))
        .solver(
            "des",
            "From AU, one pass of pairwise exchanges that lower the cost.",
            descent(Interchange::Strict),
        )
        .solver(
            "deso",
            "From AU, one pass of pairwise exchanges that do not raise the cost.",
            descent(Interchange::WithTies),
        )
        .solver(
            "ga",
            "The paper's genetic algorithm: 100 generations up to 200 jobs, 150 above.",
            genetic_algorithm,
        )
        .solver("atc", "Apparent urgency, recomputed at each step.", |parameters| {
            Rule::Atc(look_ahead(parameters))
        })
        .solver(
            "descent",
            "From AU, passes of pairwise exchanges until none lowers the cost.",
            descent(Interchange::ToConvergence),
        )
        .crossover(
            "position",
            "The paper's: the other parent's jobs at half the positions, the rest in order.",
            |_| PositionBased::default(),
        )
        .mutation("swap", "The paper's: two jobs change places.", |_| Swap)
        .selection("uniform", "The paper's: every member is equally likely.", |_| Uniform)
        .local_search("des", "One pass of pairwise exchanges.", |_| Interchange::Strict)
        .local_search("descent", "Pairwise exchanges until none lowers the cost.", |_| {
            Interchange::ToConvergence
        })
    }
}

fn look_ahead(parameters: &mut Parameters<'_>) -> Option<f64> {
    parameters.real(
        "k",
        None,
        0.001..=1e6,
        "The urgency's look-ahead; unless set, 0.5, 0.9 or 2 by the instance's TF.",
    )
}

fn genetic_algorithm(parameters: &mut Parameters<'_>) -> GeneticAlgorithm {
    let (mut ga, registry) = (GeneticAlgorithm::default(), parameters.registry);
    ga.population =
        parameters.count("population", ga.population, 2..=1_000_000, "N, the number of members.");
    ga.crossover = parameters
        .operator(
            "crossover",
            "position",
            &registry.crossovers,
            "Makes two children of two parents.",
        )
        .unwrap_or(ga.crossover);
    ga.crossover_rate = parameters.number(
        "crossover_rate",
        ga.crossover_rate,
        0.0..=1.0,
        "The chance that a pair is crossed and not copied.",
    );
    ga.mutation = parameters
        .operator("mutation", "swap", &registry.mutations, "Changes copies of children.")
        .unwrap_or(ga.mutation);
    ga.mutation_rate = parameters.real(
        "mutation_rate",
        None,
        0.0..=1.0,
        "Mutants per member and generation; unless set, 1 / jobs.",
    );
    ga.selection = parameters
        .operator("selection", "uniform", &registry.selections, "Chooses parents.")
        .unwrap_or(ga.selection);
    ga.local_search = parameters.operator(
        "local_search",
        "none",
        &registry.local_searches,
        "Improves each child, out of the same budget.",
    );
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
    ga
}
