//! The built-in algorithms and operators, with their parameters.
//!
//! When the results of one are meant to move, give it the next [`Parameters::version`], from 2, as
//! a user would. That keeps stored runs from being reused where the probe runs see no change.

mod ga;
#[cfg(test)]
mod goldens;
mod rivals;
mod setups;

use smtwt_core::{Descent, Dynasearch, Interchange, Rule};
use smtwt_exact::Exact;

use self::ga::{genetic_algorithm, look_ahead};
use super::{Entry, Parameters, Registry};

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
            initialisations: vec![],
            replacements: vec![],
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
        .solver("dynasearch", "Iterated dynasearch, the best heuristic for the plain problem: 30 descents a job, and fewer above 255 jobs.", dynasearch)
        .solver("exact", "An optimal schedule and its proof, or at a limit the best schedule and a lower bound.", exact)
        .with_rivals()
        .with_operators()
        .with_methods_for_setups()
        .marked_as_built_in()
    }
}

impl Registry {
    fn marked_as_built_in(mut self) -> Self {
        fn mark<T>(entries: &mut [Entry<T>]) {
            for entry in entries {
                entry.is_built_in = true;
            }
        }
        mark(&mut self.solvers);
        mark(&mut self.crossovers);
        mark(&mut self.mutations);
        mark(&mut self.selections);
        mark(&mut self.local_searches);
        mark(&mut self.initialisations);
        mark(&mut self.replacements);
        self
    }
}

fn dynasearch(parameters: &mut Parameters<'_>) -> Dynasearch {
    let mut dynasearch = Dynasearch::default();
    let meaning = "Above 500 jobs, start from the prices of machine time, which also give a bound.";
    dynasearch.priced_start =
        parameters.added_later(|parameters| parameters.flag("priced_start", true, meaning));
    dynasearch
}

fn exact(parameters: &mut Parameters<'_>) -> Exact {
    const MEGABYTE: u64 = 1_000_000;
    let mut exact = Exact::default();
    let meaning = "The most megabytes that a run's proof may take.";
    let megabytes =
        parameters.count("memory", (exact.memory / MEGABYTE) as usize, 1..=1_000_000, meaning);
    exact.memory = megabytes as u64 * MEGABYTE;
    exact
}
