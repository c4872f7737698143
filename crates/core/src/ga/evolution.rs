//! One run of the GA, on whichever kernel was chosen.

use super::GeneticAlgorithm;
use super::brood::Brood;
use super::crossing::{Crossing, copy_parents};
use super::population::{Pool, Population};
use crate::kernel::{Gene, Kernel, KernelUser, decode, encode};
use crate::operators::{
    Context, LocalSearch, Members, Mutation, Offspring, Replacement, Selection,
};
use crate::{Cost, JobId, Search, Stop};

/// A selection gets this many tries at a further, different parent before one is drawn uniformly.
const PARENT_TRIES: usize = 64;

pub(super) struct Start<'a, 'b> {
    pub(super) settings: &'a GeneticAlgorithm,
    pub(super) search: &'a mut Search<'b>,
}

impl KernelUser for Start<'_, '_> {
    type Output = Result<(), Stop>;

    fn run<G: Gene>(self, kernel: &mut dyn Kernel<Gene = G>) -> Self::Output {
        let Self { settings, search } = self;
        let jobs = search.instance().job_count();
        let crossing = Crossing::new(settings, jobs);
        let mut evolution = Evolution {
            settings,
            search,
            kernel,
            jobs,
            parents: vec![0; crossing.parent_count()],
            crossing,
            replacement: settings.replacement.make(),
            mutation: settings.mutation.make(),
            selection: settings.selection.make(),
            local_search: settings.local_search.as_ref().map(|factory| factory.make()),
            local_searches_done: 0,
            sequence: vec![0; jobs],
        };
        let outcome = evolution.evolve();
        if outcome == Err(Stop::Budget) {
            evolution.warn_if_local_search_took_the_budget();
        }
        outcome
    }
}

struct Evolution<'a, 'b, G> {
    settings: &'a GeneticAlgorithm,
    search: &'a mut Search<'b>,
    kernel: &'a mut dyn Kernel<Gene = G>,
    jobs: usize,
    crossing: Crossing,
    replacement: Box<dyn Replacement>,
    mutation: Box<dyn Mutation>,
    selection: Box<dyn Selection>,
    local_search: Option<Box<dyn LocalSearch>>,
    local_searches_done: u64,
    /// The ranks of the parents being crossed.
    parents: Vec<usize>,
    /// A chromosome as operators see it.
    sequence: Vec<JobId>,
}

impl<G: Gene> Evolution<'_, '_, G> {
    fn evolve(&mut self) -> Result<(), Stop> {
        let mut by_rule = self.evaluate_rules()?;
        if self.is_done() {
            return Ok(());
        }
        let mut population = self.first_population()?;
        population.admit(&mut by_rule);
        let children = self.settings.children();
        let mut brood = self.empty_brood()?;
        let mutants = children..brood.births.len();
        while !self.is_done() {
            self.search.next_round()?;
            in_context(self.search, &population, &[], |context| {
                self.selection.prepare_with(context)
            })?;
            for first_child in (0..children).step_by(2) {
                self.pick_parents(population.costs())?;
                self.breed(&population, &mut brood, first_child)?;
            }
            for mutant in mutants.clone() {
                let child = self.search.rng().below(children);
                self.mutate(&population, &mut brood, child, mutant)?;
            }
            self.replace(&mut population, &mut brood)?;
            self.crossing.learn(brood.offspring(0..children));
            for mutant in brood.offspring(mutants.clone()) {
                self.mutation.learn(&mutant);
            }
        }
        Ok(())
    }

    fn warn_if_local_search_took_the_budget(&mut self) {
        if self.local_search.is_none() || !self.search.is_cut_short() {
            return;
        }
        let generations = self.search.rounds();
        if generations > 0 && self.local_searches_done == 0 {
            self.search.note("the budget ended inside its first local search, so it is no fair test of a memetic GA");
        } else if generations == 1 {
            self.search.note("the budget ended inside its first generation, so no improved child became a parent");
        }
    }

    /// The rules are evaluated first, so that even the smallest budget gives a reasonable schedule.
    fn evaluate_rules(&mut self) -> Result<Pool<G>, Stop> {
        let mut by_rule = Pool::default();
        if self.search.start().is_some()
            && let Some((start, cost)) = self.search.best()
        {
            let mut chromosome = self.blank_chromosome();
            encode(start, &mut chromosome);
            by_rule.push(chromosome, cost);
        }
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

    fn first_population(&mut self) -> Result<Population<G>, Stop> {
        let mut members = Pool::default();
        let mut initialisation = self.settings.initialisation.make();
        for _ in 0..self.settings.population {
            let mut chromosome = self.blank_chromosome();
            decode(&chromosome, &mut self.sequence);
            initialisation.initialise(&mut self.sequence, &mut Context::new(self.search, &[]))?;
            self.search.check(&self.sequence, "a first member")?;
            encode(&self.sequence, &mut chromosome);
            let cost = self.evaluate(&chromosome, None)?;
            members.push(chromosome, cost);
        }
        Ok(Population::sorted(members, self.jobs, self.settings.remove_duplicates))
    }

    fn empty_brood(&mut self) -> Result<Brood<G>, Stop> {
        let mut pool = Pool::default();
        for _ in 0..self.settings.children() + self.settings.mutants(self.jobs) {
            self.search.spend(0, self.jobs)?;
            pool.push(self.blank_chromosome(), 0);
        }
        Ok(Brood { births: vec![None; pool.costs.len()], pool })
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

    #[inline(always)]
    fn pick_parents(&mut self, costs: &[Cost]) -> Result<(), Stop> {
        let rng = self.search.rng();
        for index in 0..self.parents.len() {
            let taken = &self.parents[..index];
            let picked = (0..PARENT_TRIES)
                .map(|_| self.selection.pick(costs, rng))
                .find(|rank| !taken.contains(rank));
            let uniform =
                || (0..).filter(|rank| !taken.contains(rank)).nth(rng.below(costs.len() - index));
            let rank = picked.or_else(uniform).unwrap_or_default();
            if rank >= costs.len() {
                return Err(Stop::Fault(format!(
                    "the selection picked index {rank} of {} members",
                    costs.len()
                )));
            }
            self.parents[index] = rank;
        }
        Ok(())
    }

    /// Fills two places of `brood`, starting at `at`.
    #[inline(always)]
    fn breed(
        &mut self,
        population: &Population<G>,
        brood: &mut Brood<G>,
        at: usize,
    ) -> Result<(), Stop> {
        let [first, second, ..] = &mut brood.pool.chromosomes[at..] else {
            unreachable!("children come in pairs")
        };
        let costs = if self.search.rng().chance(self.settings.crossover_rate) {
            self.crossing.cross(
                self.kernel,
                population,
                &self.parents,
                [first, second],
                &mut brood.births[at..at + 2],
                self.search,
            )?
        } else {
            copy_parents(population, &self.parents, [first, second])
        };
        brood.pool.costs[at] = self.evaluate_and_improve(first, costs[0])?;
        brood.pool.costs[at + 1] = self.evaluate_and_improve(second, costs[1])?;

        Ok(())
    }

    fn mutate(
        &mut self,
        population: &Population<G>,
        brood: &mut Brood<G>,
        child: usize,
        mutant: usize,
    ) -> Result<(), Stop> {
        let Pool { costs, chromosomes } = &mut brood.pool;
        decode(&chromosomes[child], &mut self.sequence);
        let tag = in_context(self.search, population, &[costs[child]], |context| {
            self.mutation.mutate_with(&mut self.sequence, context).map(|()| context.tag)
        })?;
        self.search.check(&self.sequence, "a mutant")?;
        encode(&self.sequence, &mut chromosomes[mutant]);
        costs[mutant] = self.evaluate_and_improve(&mut chromosomes[mutant], None)?;
        brood.births[mutant] = Some(Offspring::new(0, costs[child], false, tag));
        Ok(())
    }

    fn replace(
        &mut self,
        population: &mut Population<G>,
        brood: &mut Brood<G>,
    ) -> Result<(), Stop> {
        if self.replacement.tuned().is_some() {
            population.admit(&mut brood.pool);
        } else {
            let size = population.costs().len();
            let entrants = population.entrants(&brood.pool).to_vec();
            let costs: Vec<Cost> = population
                .costs()
                .iter()
                .copied()
                .chain(entrants.iter().map(|entrant| entrant.0))
                .collect();
            let sequence = |index: usize| match index.checked_sub(size) {
                None => population.sequence(index),
                Some(entrant) => population.decoded(&brood.pool.chromosomes[entrants[entrant].1]),
            };
            let survivors = in_context(self.search, population, &[], |context| {
                self.replacement.survivors(Members::new(&costs, &sequence), size, context)
            })?;
            population.keep(&survivors, &mut brood.pool)?;
        }
        brood.close(population.admitted());
        Ok(())
    }

    #[inline(always)]
    fn evaluate_and_improve(
        &mut self,
        chromosome: &mut [G],
        known_cost: Option<Cost>,
    ) -> Result<Cost, Stop> {
        let cost = self.evaluate(chromosome, known_cost)?;
        if self.local_search.is_some() { self.improve(chromosome, cost) } else { Ok(cost) }
    }

    fn improve(&mut self, chromosome: &mut [G], cost: Cost) -> Result<Cost, Stop> {
        let Some(local_search) = &mut self.local_search else { return Ok(cost) };
        let sequence = &mut self.sequence;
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
    fn evaluate(&mut self, chromosome: &[G], known_cost: Option<Cost>) -> Result<Cost, Stop> {
        self.search.charge(1, self.jobs)?;
        let cost = known_cost.unwrap_or_else(|| self.kernel.cost(chromosome));
        self.search.offer(chromosome[..self.jobs].iter().map(|&gene| gene.into()), cost);
        Ok(cost)
    }

    /// The jobs in the order of their ids, then the padding.
    fn blank_chromosome(&self) -> Box<[G]> {
        let width = self.kernel.width() as JobId;
        let jobs = self.jobs as JobId;
        (0..width).map(|gene| Gene::from_job(gene.min(jobs))).collect()
    }
}

fn in_context<G: Gene, T>(
    search: &mut Search<'_>,
    population: &Population<G>,
    parent_costs: &[Cost],
    call: impl FnOnce(&mut Context<'_, '_>) -> T,
) -> T {
    let sequence = |rank| population.sequence(rank);
    call(&mut Context::new(search, parent_costs).among(Members::new(population.costs(), &sequence)))
}
