//! The built-in algorithms and operators, with their parameters.

use smtwt_core::operators::{
    Cycle, EdgeRecombination, Insertion, Inversion, Order, OrderBased, PartiallyMapped,
    PositionBased, Rank, Roulette, Scramble, Swap, Tournament, Uniform,
};
use smtwt_core::{Descent, Dynasearch, DynasearchDescent, GeneticAlgorithm, Interchange, Rule};
use smtwt_exact::Exact;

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
        .solver("dynasearch", "Iterated dynasearch, the best heuristic here: 30 descents a job, and fewer above 255 jobs.", |_| Dynasearch::default())
        .solver("exact", "An optimal schedule and its proof, or at a limit the best schedule and a lower bound.", exact)
        .crossover(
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
        .local_search("dynasearch", "Independent swaps and insertions until no set of them lowers the cost.", |_| DynasearchDescent::default())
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

fn exact(parameters: &mut Parameters<'_>) -> Exact {
    const MEGABYTE: u64 = 1_000_000;
    let (mut exact, meaning) =
        (Exact::default(), "The most megabytes that a run's proof may take.");
    let megabytes =
        parameters.count("memory", (exact.memory / MEGABYTE) as usize, 1..=1_000_000, meaning);
    exact.memory = megabytes as u64 * MEGABYTE;
    exact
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
