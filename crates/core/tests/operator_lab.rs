//! What operators see and are told, through the public interface alone.

use std::sync::{Arc, Mutex};

use smtwt_core::operators::{
    Context, Crossover, Crowding, Elitist, Factory, Generational, Members, Mutation, Offspring,
    Order, Replacement, Selection, Uniform,
};
use smtwt_core::rand::RngExt;
use smtwt_core::{
    Cost, Dynasearch, GeneticAlgorithm, Instance, Job, JobId, Rng, RunOptions, Search, Solution,
    Solver, Stop, solve,
};

fn instance() -> Instance {
    let mut rng = Rng::new(3);
    Instance::new(
        (0..30)
            .map(|_| {
                Job::new(
                    rng.random_range(1..100),
                    rng.random_range(1..10),
                    rng.random_range(0..700),
                )
            })
            .collect(),
    )
    .unwrap()
}

fn run(change: impl FnOnce(&mut GeneticAlgorithm), generations: u64) -> Result<Solution, String> {
    let mut ga = GeneticAlgorithm::default();
    let mut options = RunOptions::seeded(1);
    ga.population = 20;
    options.budget.rounds = Some(generations);
    change(&mut ga);
    solve(&ga, &instance(), &options).map_err(|fault| fault.to_string())
}

/// A crossover of three parents that holds all it is told against what it has seen.
#[derive(Clone, Default)]
struct Auditor {
    /// Each child's cost and its cheapest parent's.
    born: Vec<(Cost, Cost)>,
    survivors: Vec<Cost>,
    told: Arc<Mutex<Vec<bool>>>,
}

impl Crossover for Auditor {
    fn parent_count(&self) -> usize {
        3
    }

    fn cross_with(
        &mut self,
        parents: &[&[JobId]],
        [first, second]: [&mut [JobId]; 2],
        context: &mut Context,
    ) -> Result<(), Stop> {
        let instance = context.instance();
        let population = context.population();
        let costs: Vec<Cost> =
            parents.iter().map(|parent| instance.cost(parent).unwrap()).collect();
        assert_eq!((costs.len(), &costs[..]), (3, context.parent_costs()));
        assert_eq!(instance.cost(&population.sequence(7)), Ok(population.costs()[7]));
        assert!(
            population.costs().is_sorted()
                && self.survivors.drain(..).all(|cost| population.costs().contains(&cost))
        );
        assert_eq!(
            (context.generation(), context.budget_used()),
            (self.born.len() as u64 / 20 + 1, (self.born.len() / 20) as f64 / 10.0)
        );
        Order::default().cross([parents[0], parents[2]], [first, second], instance, context.rng());
        context.tag(self.born.len());
        for child in [first, second] {
            self.born.push((context.evaluate(child)?, *costs.iter().min().unwrap()));
        }
        Ok(())
    }

    fn learn(&mut self, child: &Offspring) {
        let mut told = self.told.lock().unwrap();
        assert_eq!(
            ((child.cost, child.parent_cost), child.tag),
            (self.born[told.len()], told.len() / 2 * 2)
        );
        self.survivors.extend(child.survived.then_some(child.cost));
        told.push(child.survived);
    }
}

#[test]
fn a_crossover_sees_the_run_pays_for_its_evaluations_and_is_told_of_each_child() {
    let replacements: [Factory<dyn Replacement>; 3] =
        [Elitist.into(), Crowding::new(5).into(), Generational::new(2).into()];
    for (replacement, survivors) in replacements.into_iter().zip([20..150, 20..150, 180..181]) {
        let auditor = Auditor::default();
        let solution = run(
            |ga| {
                (ga.crossover, ga.replacement, ga.mutation_rate) =
                    (auditor.clone().into(), replacement, Some(0.0))
            },
            10,
        )
        .unwrap();
        let told = auditor.told.lock().unwrap();
        assert_eq!(
            (told.len(), solution.evaluations, solution.uncounted),
            (200, 25 + 2 * 200, 4 * 100)
        );
        assert!(survivors.contains(&told.iter().filter(|&&survived| survived).count()));
        assert!(solution.notes[0].contains("without being counted"));
    }
}

#[derive(Clone)]
struct Diversity;

impl Selection for Diversity {
    fn prepare_with(&mut self, context: &mut Context) -> Result<(), Stop> {
        let population = context.population();
        let differences = population
            .sequence(0)
            .iter()
            .zip(population.sequence(10))
            .filter(|(a, b)| **a != *b)
            .count();
        context.record("distance", differences as f64);
        context.record("broken", f64::NAN);
        Ok(())
    }

    fn pick(&mut self, costs: &[Cost], rng: &mut Rng) -> usize {
        Uniform.pick(costs, rng)
    }
}

#[test]
fn crowding_keeps_a_population_more_diverse_as_a_recorded_series_shows() {
    let distance = |replacement: Factory<dyn Replacement>| {
        let solution =
            run(|ga| (ga.selection, ga.replacement) = (Diversity.into(), replacement), 40).unwrap();
        assert_eq!((solution.series.len(), solution.notes.len()), (1, 1));
        solution.series[0].points.iter().map(|point| point.1).sum::<f64>()
    };
    assert!(distance(Crowding::new(20).into()) > 1.3 * distance(Elitist.into()));
}

#[derive(Clone)]
struct Careless;

impl Replacement for Careless {
    fn survivors(
        &mut self,
        _: Members<'_>,
        size: usize,
        _: &mut Context,
    ) -> Result<Vec<usize>, Stop> {
        Ok(vec![0; size])
    }
}

impl Mutation for Careless {
    fn mutate_with(&mut self, sequence: &mut [JobId], context: &mut Context) -> Result<(), Stop> {
        loop {
            context.evaluate(sequence)?;
        }
    }
}

#[test]
fn a_careless_operator_can_neither_spoil_the_population_nor_outspend_the_budget() {
    assert_eq!(
        run(|ga| ga.replacement = Careless.into(), 1).unwrap_err(),
        "the replacement must choose 20 different indices below 41"
    );
    let mut ga = GeneticAlgorithm::default();
    let mut options = RunOptions::seeded(1);
    ga.mutation = Careless.into();
    options.budget.evaluations = Some(1000);
    assert_eq!(solve(&ga, &instance(), &options).unwrap().evaluations, 1000);
}

struct FromReverse;

impl Solver for FromReverse {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let mut start: Vec<JobId> = (0..30).rev().collect();
        let before = search.evaluate(&start)?;
        let after = Dynasearch::default().iterate_from(&mut start, before, 3, search)?;
        assert!(after < before && search.evaluate(&start)? == after && search.budget_used() < 1.0);
        Ok(())
    }
}

#[test]
fn dynasearch_starts_anywhere_and_a_run_that_the_clock_steers_is_not_repeatable() {
    let mut options = RunOptions::seeded(1);
    assert!(solve(&FromReverse, &instance(), &options).unwrap().repeatable);
    options.budget.time = Some(std::time::Duration::from_secs(1000));
    assert!(!solve(&FromReverse, &instance(), &options).unwrap().repeatable);
}
