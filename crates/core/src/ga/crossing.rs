//! The two ways in which a pair of children is made: on a kernel, or by an operator.

use super::GeneticAlgorithm;
use super::population::Population;
use crate::kernel::{Gene, Kernel, Mask, decode, encode};
use crate::operators::{Context, Crossover, Members, Offspring};
use crate::{Cost, JobId, Search, Stop};

pub(super) enum Crossing {
    Kernel {
        mask: Mask,
        /// Whether two equal parents are copied, as crossing them would give the same children.
        copies_twins: bool,
    },
    Operator(OperatorCrossing),
}

/// A crossover, and chromosomes as it sees them.
pub(super) struct OperatorCrossing {
    crossover: Box<dyn Crossover>,
    parents: Vec<Vec<JobId>>,
    parent_costs: Vec<Cost>,
    children: [Vec<JobId>; 2],
}

/// The costs of two new children, where they are known without an evaluation of their own.
type KnownCosts = [Option<Cost>; 2];

pub(super) fn copy_parents<G: Gene>(
    population: &Population<G>,
    ranks: &[usize],
    children: [&mut [G]; 2],
) -> KnownCosts {
    for (child, &rank) in children.into_iter().zip(ranks) {
        child.copy_from_slice(population.chromosome(rank));
    }
    [0, 1].map(|own| Some(population.costs()[ranks[own]]))
}

impl Crossing {
    pub(super) fn new(settings: &GeneticAlgorithm, jobs: usize) -> Self {
        let crossover = settings.crossover.make();
        if settings.kernels && crossover.tuned().is_some() {
            return Self::Kernel { mask: Mask::default(), copies_twins: settings.shortcuts };
        }
        let parents = vec![vec![0; jobs]; crossover.parent_count()];
        Self::Operator(OperatorCrossing {
            crossover,
            parents,
            parent_costs: Vec::new(),
            children: [vec![0; jobs], vec![0; jobs]],
        })
    }

    pub(super) fn parent_count(&self) -> usize {
        if let Self::Operator(operator) = self { operator.parents.len() } else { 2 }
    }

    #[inline(always)]
    pub(super) fn cross<G: Gene>(
        &mut self,
        kernel: &mut dyn Kernel<Gene = G>,
        population: &Population<G>,
        ranks: &[usize],
        children: [&mut [G]; 2],
        births: &mut [Option<Offspring>],
        search: &mut Search<'_>,
    ) -> Result<KnownCosts, Stop> {
        match self {
            Self::Kernel { mask, copies_twins } => {
                kernel.draw_mask(mask, search.instance().job_count(), search.rng());
                let parents = [population.chromosome(ranks[0]), population.chromosome(ranks[1])];
                let costs = population.costs();
                if *copies_twins && costs[ranks[0]] == costs[ranks[1]] && parents[0] == parents[1] {
                    return Ok(copy_parents(population, ranks, children));
                }
                let [first, second] = kernel.cross(parents, mask, children);
                Ok([Some(first), Some(second)])
            }
            Self::Operator(operator) => {
                let birth = search.vector_path().vectorise(
                    #[inline(always)]
                    || operator.cross(population, ranks, children, search),
                )?;
                births.fill(Some(birth));
                Ok([None; 2])
            }
        }
    }

    pub(super) fn learn(&mut self, children: impl Iterator<Item = Offspring>) {
        if let Self::Operator(operator) = self {
            children.for_each(|child| operator.crossover.learn(&child));
        }
    }
}

impl OperatorCrossing {
    #[inline(always)]
    fn cross<G: Gene>(
        &mut self,
        population: &Population<G>,
        ranks: &[usize],
        children: [&mut [G]; 2],
        search: &mut Search<'_>,
    ) -> Result<Offspring, Stop> {
        self.parent_costs.clear();
        for (parent, &rank) in self.parents.iter_mut().zip(ranks) {
            decode(population.chromosome(rank), parent);
            self.parent_costs.push(population.costs()[rank]);
        }
        let [first, second] = &mut self.children;
        // An invalid id, so that a position which the operator leaves unwritten fails the check.
        first.fill(JobId::MAX);
        second.fill(JobId::MAX);
        let sequence = |rank| population.sequence(rank);
        let mut context = Context::new(search, &self.parent_costs)
            .among(Members::new(population.costs(), &sequence));
        match &self.parents[..] {
            [one, two] => self.crossover.cross_with(&[one, two], [first, second], &mut context),
            all => self.crossover.cross_with(
                &all.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                [first, second],
                &mut context,
            ),
        }?;
        let least_parent_cost = self.parent_costs.iter().copied().fold(Cost::MAX, Cost::min);
        let birth = Offspring::new(0, least_parent_cost, false, context.tag);
        for (sequence, child) in self.children.iter().zip(children) {
            search.check(sequence, "a child of the crossover")?;
            encode(sequence, child);
        }
        Ok(birth)
    }
}
