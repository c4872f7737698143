//! The two ways in which a pair of children is made: on a kernel, or by an operator.

use super::GeneticAlgorithm;
use super::population::Population;
use crate::kernel::{Gene, Kernel, Mask, decode, encode};
use crate::operators::{Context, Crossover, Members, Offspring};
use crate::{Cost, JobId, Search, Stop};

pub(super) enum Crossing {
    Kernel { mask: Mask, copies_twins: bool },
    Operator(OperatorCrossing),
}

/// A crossover, and chromosomes as it sees them.
pub(super) struct OperatorCrossing {
    crossover: Box<dyn Crossover>,
    parents: Vec<Vec<JobId>>,
    parent_costs: Vec<Cost>,
    children: [Vec<JobId>; 2],
}

/// What is known of two new children.
pub(super) struct Pair {
    pub(super) costs: [Option<Cost>; 2],
    pub(super) birth: Option<Offspring>,
}

impl Pair {
    pub(super) fn copies<G: Gene>(
        population: &Population<G>,
        ranks: &[usize],
        children: [&mut [G]; 2],
    ) -> Self {
        children
            .into_iter()
            .zip(ranks)
            .for_each(|(child, &rank)| child.copy_from_slice(population.chromosome(rank)));
        Self { costs: [0, 1].map(|own| Some(population.costs()[ranks[own]])), birth: None }
    }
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
    pub(super) fn cross<K: Kernel>(
        &mut self,
        kernel: &mut K,
        population: &Population<K::Gene>,
        ranks: &[usize],
        children: [&mut [K::Gene]; 2],
        search: &mut Search<'_>,
    ) -> Result<Pair, Stop> {
        match self {
            Self::Kernel { mask, copies_twins } => {
                mask.draw_half(search.instance().job_count(), search.rng());
                let (parents, costs) = (
                    [population.chromosome(ranks[0]), population.chromosome(ranks[1])],
                    population.costs(),
                );
                Ok(
                    match *copies_twins
                        && costs[ranks[0]] == costs[ranks[1]]
                        && parents[0] == parents[1]
                    {
                        true => Pair::copies(population, ranks, children),
                        false => Pair {
                            costs: kernel.cross(parents, mask, children).map(Some),
                            birth: None,
                        },
                    },
                )
            }
            Self::Operator(operator) => search.vector_path().vectorise(
                #[inline(always)]
                || operator.cross(population, ranks, children, search),
            ),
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
    ) -> Result<Pair, Stop> {
        self.parent_costs.clear();
        for (parent, &rank) in self.parents.iter_mut().zip(ranks) {
            decode(population.chromosome(rank), parent);
            self.parent_costs.push(population.costs()[rank]);
        }
        let [first, second] = &mut self.children;
        // A place that the operator forgets must not pass for a job.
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
        let birth = Offspring::new(
            0,
            self.parent_costs.iter().copied().fold(Cost::MAX, Cost::min),
            false,
            context.tag,
        );
        for (sequence, child) in self.children.iter().zip(children) {
            search.check(sequence, "a child of the crossover")?;
            encode(sequence, child);
        }
        Ok(Pair { costs: [None; 2], birth: Some(birth) })
    }
}
