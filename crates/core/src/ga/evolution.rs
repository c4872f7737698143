//! One run of the GA, on whichever kernel was chosen.

use std::any::Any;

use super::GeneticAlgorithm;
use super::population::{Pool, Population};
use crate::kernel::{Gene, Kernel, KernelUser, Mask};
use crate::operators::{Crossover, LocalSearch, Mutation, PositionBased, Selection};
use crate::{Cost, JobId, Search, Stop};

/// A selection gets this many tries at a second, different parent before one is drawn uniformly.
const SECOND_PARENT_TRIES: usize = 64;

/// Whether the kernels can stand in for `crossover`.
pub(super) fn is_tuned(crossover: &dyn Crossover) -> bool {
    (crossover as &dyn Any).is::<PositionBased>()
}

pub(super) struct Start<'a, 'b> {
    pub(super) settings: &'a GeneticAlgorithm,
    pub(super) search: &'a mut Search<'b>,
}

impl KernelUser for Start<'_, '_> {
    type Output = Result<(), Stop>;

    fn run(self, kernel: impl Kernel) -> Self::Output {
        let Self { settings, search } = self;
        let jobs = search.instance().job_count();
        let mut evolution = Evolution {
            settings,
            search,
            kernel,
            jobs,
            mask: Mask::default(),
            crossover: Some(settings.crossover.make()).filter(|crossover| !is_tuned(&**crossover)),
            mutation: settings.mutation.make(),
            selection: settings.selection.make(),
            local_search: settings.local_search.as_ref().map(|factory| factory.make()),
            local_searches_done: 0,
            sequences: std::array::from_fn(|_| (0..jobs as JobId).collect()),
        };
        let outcome = evolution.evolve();
        if outcome == Err(Stop::Budget)
            && evolution.local_search.is_some()
            && evolution.search.is_cut_short()
        {
            match evolution.local_searches_done {
                0 if evolution.search.rounds() > 0 => evolution.search.note("the budget ended inside its first local search, so it is no fair test of a memetic GA"),
                _ if evolution.search.rounds() == 1 => evolution.search.note("the budget ended inside its first generation, so no improved child became a parent"),
                _ => {}
            }
        }
        outcome
    }
}

struct Evolution<'a, 'b, K> {
    settings: &'a GeneticAlgorithm,
    search: &'a mut Search<'b>,
    kernel: K,
    jobs: usize,
    mask: Mask,
    /// `None` where the kernel crosses.
    crossover: Option<Box<dyn Crossover>>,
    mutation: Box<dyn Mutation>,
    selection: Box<dyn Selection>,
    local_search: Option<Box<dyn LocalSearch>>,
    local_searches_done: u64,
    /// Chromosomes as operators see them: two children, then two parents.
    sequences: [Vec<JobId>; 4],
}

impl<K: Kernel> Evolution<'_, '_, K> {
    fn evolve(&mut self) -> Result<(), Stop> {
        let mut by_rule = self.price_rules()?;
        if self.is_done() {
            return Ok(());
        }
        let mut population = self.random_population()?;
        population.admit(&mut by_rule);
        let children = self.settings.children();
        let mut brood = Pool::default();
        for _ in 0..children + self.settings.mutants(self.jobs) {
            self.search.spend(0, self.jobs)?;
            brood.push(self.blank_chromosome(), 0);
        }
        while !self.is_done() {
            self.search.next_round()?;
            self.selection.prepare(population.costs());
            for first_child in (0..children).step_by(2) {
                let parents = self.pick_parents(population.costs())?;
                self.breed(&population, parents, &mut brood, first_child)?;
            }
            for mutant in children..brood.costs.len() {
                let child = self.search.rng().below(children);
                self.mutate(&mut brood, child, mutant)?;
            }
            population.admit(&mut brood);
        }
        Ok(())
    }

    /// The rules are priced first, so that even the smallest budget gives a fair schedule.
    fn price_rules(&mut self) -> Result<Pool<K::Gene>, Stop> {
        let mut by_rule = Pool::default();
        for rule in self.settings.rules() {
            // Sorting takes many steps a job; the clock is read before it starts.
            self.search.spend(0, 20 * self.jobs)?;
            let mut chromosome = self.blank_chromosome();
            encode(&rule.sequence(self.search.instance()), &mut chromosome);
            let cost = self.evaluate(&chromosome, None)?;
            by_rule.push(chromosome, cost);
        }
        Ok(by_rule)
    }

    fn random_population(&mut self) -> Result<Population<K::Gene>, Stop> {
        let mut random = Pool::default();
        for _ in 0..self.settings.population {
            let mut chromosome = self.blank_chromosome();
            self.search.rng().shuffle(&mut chromosome[..self.jobs]);
            let cost = self.evaluate(&chromosome, None)?;
            random.push(chromosome, cost);
        }
        Ok(Population::sorted(random, self.settings.remove_duplicates))
    }

    /// Nothing beats a cost of 0. A local search may still exchange the sequence for an equally
    /// good one, so with one a run of fixed length goes on.
    fn is_done(&self) -> bool {
        let has_fixed_length =
            self.settings.planned_evaluations(self.jobs, self.search.budget()).is_some();
        self.settings.shortcuts
            && self.search.best().is_some_and(|(_, cost)| cost == 0)
            && !(self.local_search.is_some() && has_fixed_length)
    }

    fn pick_parents(&mut self, costs: &[Cost]) -> Result<[usize; 2], Stop> {
        let rng = self.search.rng();
        let first = self.selection.pick(costs, rng);
        let second = (0..SECOND_PARENT_TRIES)
            .map(|_| self.selection.pick(costs, rng))
            .find(|&second| second != first);
        let second = second.unwrap_or_else(|| rng.below_except(costs.len(), first));
        match first.max(second) {
            index if index < costs.len() => Ok([first, second]),
            index => Err(Stop::Fault(format!(
                "the selection picked index {index} of {} members",
                costs.len()
            ))),
        }
    }

    /// Fills two places of `brood`, starting at `at`.
    fn breed(
        &mut self,
        population: &Population<K::Gene>,
        ranks: [usize; 2],
        brood: &mut Pool<K::Gene>,
        at: usize,
    ) -> Result<(), Stop> {
        let parents = ranks.map(|rank| population.chromosome(rank));
        let parent_costs = ranks.map(|rank| population.costs()[rank]);
        let [first, second, ..] = &mut brood.chromosomes[at..] else {
            unreachable!("children come in pairs")
        };

        let mut copies = !self.search.rng().chance(self.settings.crossover_rate);
        if !copies && self.crossover.is_none() {
            self.mask.draw_half(self.jobs, self.search.rng());
            copies = self.settings.shortcuts
                && parent_costs[0] == parent_costs[1]
                && parents[0] == parents[1];
        }
        let known_costs = if copies {
            first.copy_from_slice(parents[0]);
            second.copy_from_slice(parents[1]);
            Some(parent_costs)
        } else if let Some(crossover) = &mut self.crossover {
            let [child_1, child_2, parent_1, parent_2] = &mut self.sequences;
            decode(parents[0], parent_1);
            decode(parents[1], parent_2);
            // A place that the operator forgets must not pass for a job.
            child_1.fill(JobId::MAX);
            child_2.fill(JobId::MAX);
            crossover.cross(
                [parent_1, parent_2],
                [child_1, child_2],
                self.search.instance(),
                self.search.rng(),
            );
            for (sequence, child) in [(child_1, &mut *first), (child_2, &mut *second)] {
                self.search.check(sequence, "a child of the crossover")?;
                encode(sequence, child);
            }
            None
        } else {
            Some(self.kernel.cross(parents, &self.mask, [first, second]))
        };
        brood.costs[at] = self.raise(first, known_costs.map(|costs| costs[0]))?;
        brood.costs[at + 1] = self.raise(second, known_costs.map(|costs| costs[1]))?;
        Ok(())
    }

    fn mutate(
        &mut self,
        brood: &mut Pool<K::Gene>,
        child: usize,
        mutant: usize,
    ) -> Result<(), Stop> {
        let sequence = &mut self.sequences[0];
        decode(&brood.chromosomes[child], sequence);
        self.mutation.mutate(sequence, self.search.instance(), self.search.rng());
        self.search.check(sequence, "a mutant")?;
        encode(sequence, &mut brood.chromosomes[mutant]);
        brood.costs[mutant] = self.raise(&mut brood.chromosomes[mutant], None)?;
        Ok(())
    }

    /// Prices a newborn and gives it the local search, if there is one.
    #[inline(always)]
    fn raise(
        &mut self,
        chromosome: &mut [K::Gene],
        known_cost: Option<Cost>,
    ) -> Result<Cost, Stop> {
        let cost = self.evaluate(chromosome, known_cost)?;
        if self.local_search.is_some() { self.improve(chromosome, cost) } else { Ok(cost) }
    }

    fn improve(&mut self, chromosome: &mut [K::Gene], cost: Cost) -> Result<Cost, Stop> {
        let Some(local_search) = &mut self.local_search else { return Ok(cost) };
        let sequence = &mut self.sequences[0];
        decode(chromosome, sequence);
        local_search.improve(sequence, cost, self.search)?;
        self.local_searches_done += 1;
        self.search.check(sequence, "the result of the local search")?;
        encode(sequence, chromosome);
        let cost = self.kernel.cost(chromosome);
        self.search.offer(sequence.iter().copied(), cost);
        Ok(cost)
    }

    #[inline(always)]
    fn evaluate(&mut self, chromosome: &[K::Gene], known_cost: Option<Cost>) -> Result<Cost, Stop> {
        self.search.spend(1, self.jobs)?;
        let cost = known_cost.unwrap_or_else(|| self.kernel.cost(chromosome));
        self.search.offer(chromosome[..self.jobs].iter().map(|&gene| gene.into()), cost);
        Ok(cost)
    }

    /// The jobs in their own order, then the padding.
    fn blank_chromosome(&self) -> Box<[K::Gene]> {
        let (width, jobs) = (self.kernel.width() as JobId, self.jobs as JobId);
        (0..width).map(|gene| Gene::from_job(gene.min(jobs))).collect()
    }
}

fn encode<G: Gene>(sequence: &[JobId], chromosome: &mut [G]) {
    chromosome.iter_mut().zip(sequence).for_each(|(gene, &job)| *gene = G::from_job(job));
}

fn decode<G: Gene>(chromosome: &[G], sequence: &mut [JobId]) {
    sequence.iter_mut().zip(chromosome).for_each(|(job, &gene)| *job = gene.into());
}
