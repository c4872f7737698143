//! What an operator can see of a run, and what it is told afterwards.

use crate::{Cost, Instance, JobId, Rng, Search, Stop};

/// Sequences with their costs.
#[derive(Clone, Copy)]
pub struct Members<'a> {
    costs: &'a [Cost],
    sequence: &'a dyn Fn(usize) -> Vec<JobId>,
}

impl<'a> Members<'a> {
    /// `sequence` gives the sequence at an index of `costs`.
    pub fn new(costs: &'a [Cost], sequence: &'a dyn Fn(usize) -> Vec<JobId>) -> Self {
        Self { costs, sequence }
    }

    /// Each member's cost.
    pub fn costs(&self) -> &'a [Cost] {
        self.costs
    }

    /// A copy of the sequence at `index`.
    pub fn sequence(&self, index: usize) -> Vec<JobId> {
        (self.sequence)(index)
    }
}

/// An operator's view of the run. A solver of your own makes one with [`Context::new`].
pub struct Context<'c, 'a> {
    search: &'c mut Search<'a>,
    parent_costs: &'c [Cost],
    population: Members<'c>,
    pub(crate) tag: usize,
}

impl<'c, 'a> Context<'c, 'a> {
    /// A context without a population.
    #[inline]
    pub fn new(search: &'c mut Search<'a>, parent_costs: &'c [Cost]) -> Self {
        Self { search, parent_costs, population: Members::new(&[], &|_| Vec::new()), tag: 0 }
    }

    /// The same with a population, cheapest first.
    #[inline]
    #[must_use]
    pub fn among(self, population: Members<'c>) -> Self {
        Self { population, ..self }
    }

    /// The instance being solved.
    #[inline]
    pub fn instance(&self) -> &'a Instance {
        self.search.instance()
    }

    /// The run's random stream.
    #[inline]
    pub fn rng(&mut self) -> &mut Rng {
        self.search.rng()
    }

    /// The costs of a crossover's parents, or of the sequence to be mutated.
    pub fn parent_costs(&self) -> &'c [Cost] {
        self.parent_costs
    }

    /// The population, cheapest first. It is empty while the first one is made.
    pub fn population(&self) -> Members<'c> {
        self.population
    }

    /// The generation, from 1. It is 0 while the first population is made.
    pub fn generation(&self) -> u64 {
        self.search.rounds()
    }

    /// See [`Search::budget_used`].
    pub fn budget_used(&mut self) -> f64 {
        self.search.budget_used()
    }

    /// Evaluates `sequence` for one evaluation.
    pub fn evaluate(&mut self, sequence: &[JobId]) -> Result<Cost, Stop> {
        self.search.evaluate(sequence)
    }

    /// See [`Search::record`].
    pub fn record(&mut self, name: &str, value: f64) {
        self.search.record(name, value);
    }

    /// Marks what this call makes, for [`Offspring::tag`].
    pub fn tag(&mut self, tag: usize) {
        self.tag = tag;
    }

    /// The run itself, as a [`Schedule`](crate::Schedule) needs it.
    pub fn search(&mut self) -> &mut Search<'a> {
        self.search
    }
}

/// What became of a child or a mutant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offspring {
    /// Its cost, after any local search.
    pub cost: Cost,
    /// The cost of its cheapest parent.
    pub parent_cost: Cost,
    /// Whether it is in the next population.
    pub survived: bool,
    /// What the operator gave to [`Context::tag`] as it made it, or 0.
    pub tag: usize,
}

impl Offspring {
    /// For a solver of your own to tell an operator.
    pub fn new(cost: Cost, parent_cost: Cost, survived: bool, tag: usize) -> Self {
        Self { cost, parent_cost, survived, tag }
    }
}
