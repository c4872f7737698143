//! The genetic algorithm of the paper's Fig. 1.

mod brood;
mod crossing;
mod evolution;
mod population;
#[cfg(test)]
mod tests;

use crate::operators::{
    Crossover, Elitist, Factory, Initialisation, LocalSearch, Mutation, PositionBased, RandomOrder,
    Replacement, Selection, Swap, Uniform,
};
use crate::{Budget, Features, Rule, Search, Solver, Stop, kernel};

/// Parents and children together may hold this many genes: 8 GB at most.
const MOST_GENES: f64 = 2e9;

/// The GA's settings. The default is the paper's algorithm.
///
/// ```
/// use smtwt_core::{GeneticAlgorithm, operators::Swap};
///
/// let mut ga = GeneticAlgorithm::default();
/// ga.population = 50;
/// ga.mutation = Swap.into();
/// ```
#[derive(Clone)]
#[non_exhaustive]
pub struct GeneticAlgorithm {
    /// N, at least 2.
    pub population: usize,
    /// Breeds N / 2 pairs a generation.
    pub crossover: Factory<dyn Crossover>,
    /// The chance that a pair is crossed; otherwise its children are copies.
    pub crossover_rate: f64,
    /// Changes copies of randomly drawn children.
    pub mutation: Factory<dyn Mutation>,
    /// Mutants per member, rounded up over the population; `None` is one over the number of jobs.
    pub mutation_rate: Option<f64>,
    /// Chooses the parents.
    pub selection: Factory<dyn Selection>,
    /// Improves each child and mutant, out of the same budget.
    pub local_search: Option<Factory<dyn LocalSearch>>,
    /// Whether the five dispatching rules are offered to the first population.
    pub seed_with_rules: bool,
    /// The k of [`Rule::Au`].
    pub look_ahead: Option<f64>,
    /// Whether a sequence is refused when the population already holds it.
    pub remove_duplicates: bool,
    /// Whether work with a known outcome is skipped. It changes no sequence, and the count of
    /// evaluations only where a run stops at a cost of 0.
    pub shortcuts: bool,
    /// Makes the first N members.
    pub initialisation: Factory<dyn Initialisation>,
    /// Chooses each next population.
    pub replacement: Factory<dyn Replacement>,
    /// Whether the paper's crossover runs on vector kernels. Without them it is called like any
    /// other crossover, which is fair at equal time. It changes no result but the speed.
    pub kernels: bool,
}

impl Default for GeneticAlgorithm {
    fn default() -> Self {
        Self {
            population: 200,
            crossover: PositionBased::default().into(),
            crossover_rate: 1.0,
            mutation: Swap.into(),
            mutation_rate: None,
            selection: Uniform.into(),
            local_search: None,
            seed_with_rules: true,
            look_ahead: None,
            remove_duplicates: false,
            shortcuts: true,
            initialisation: RandomOrder.into(),
            replacement: Elitist.into(),
            kernels: true,
        }
    }
}

impl GeneticAlgorithm {
    fn rules(&self) -> Vec<Rule> {
        let rules = [Rule::Edd, Rule::Wspt, Rule::Spt, Rule::Bwf, Rule::Au(self.look_ahead)];
        if self.seed_with_rules { rules.into() } else { Vec::new() }
    }

    fn children(&self) -> usize {
        self.population / 2 * 2
    }

    fn mutants(&self, jobs: usize) -> usize {
        // The margin keeps a product such as 100 * 0.07 = 7.000000000000001 from rounding up.
        let at_rate = |rate: f64| (self.population as f64 * rate - 1e-9).ceil() as usize;
        self.mutation_rate.map_or(self.population.div_ceil(jobs), at_rate)
    }

    /// The evaluations of a whole run without local search, if its budget fixes them.
    fn planned_evaluations(&self, jobs: usize, budget: &Budget) -> Option<u64> {
        let first = self.population + self.rules().len();
        let each = self.children() + self.mutants(jobs);
        let by_rounds = budget
            .rounds
            .map(|rounds| rounds.saturating_mul(each as u64).saturating_add(first as u64));
        by_rounds.into_iter().chain(budget.evaluations).min()
    }
}

impl Solver for GeneticAlgorithm {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        if search.instance().job_count() == 1 {
            return search.evaluate(&[0]).map(drop);
        }
        kernel::with_kernel(
            search.instance(),
            search.vector_path(),
            evolution::Start { settings: self, search },
        )
    }

    fn default_budget(&self, jobs: usize) -> Budget {
        Budget { rounds: Some(if jobs <= 200 { 100 } else { 150 }), ..Budget::default() }
    }

    /// The GA evaluates every child itself, so only a local search can overlook anything.
    fn handles(&self) -> Features {
        match &self.local_search {
            Some(local_search) => local_search.make().handles(),
            None => Features::SETUPS | Features::RELEASE_DATES,
        }
    }

    fn advice(&self, needed: Features) -> String {
        let advice = self.local_search.as_ref().map(|factory| factory.make().advice(needed));
        format!("the cause is its local search: {}", advice.unwrap_or_default())
    }

    fn takes_start(&self) -> bool {
        true
    }

    fn rounds_name(&self) -> Option<&'static str> {
        Some("generations")
    }

    fn accepts(&self, jobs: usize) -> Result<(), String> {
        let is_rate = |rate: f64| (0.0..=1.0).contains(&rate);
        if self.population < 2 {
            Err("the population must be at least 2".into())
        } else if !(2..=self.population).contains(&self.crossover.make().parent_count()) {
            Err("a crossover needs at least 2 parents, and no more than the population".into())
        } else if !is_rate(self.crossover_rate) || !self.mutation_rate.is_none_or(is_rate) {
            Err("crossover and mutation rates must be from 0 to 1".into())
        } else if (2.0 * self.population as f64 + self.mutants(jobs) as f64) * (jobs + 32) as f64
            > MOST_GENES
        {
            Err(format!(
                "a population of {} on {jobs} jobs needs too much memory; lower `population`",
                self.population
            ))
        } else {
            Ok(())
        }
    }

    fn evaluation_kind(&self) -> &'static str {
        if self.local_search.is_some() { "moves" } else { "sequences" }
    }

    fn expected_work(&self, jobs: usize, budget: &Budget) -> f64 {
        let evaluations =
            self.planned_evaluations(jobs, budget).map_or(f64::INFINITY, |count| count as f64);
        let per_gene =
            if self.kernels && self.crossover.make().tuned().is_some() { 1.0 } else { 6.0 };
        let local_search = if self.local_search.is_some() && budget.evaluations.is_none() {
            10.0 * jobs as f64
        } else {
            1.0
        };
        evaluations * (40.0 + per_gene * jobs as f64) * local_search
    }
}
