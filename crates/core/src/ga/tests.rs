//! Holds the tuned GA equal to Fig. 1 written out step by step.

use proptest::prelude::*;

use super::*;
use crate::operators::{Context, Members};
use crate::strategies::{any_instance, config, permutation};
use crate::{Cost, Instance, Job, JobId, Rng, RunOptions, Solution, VectorPath, solve};

type Member = (Cost, Vec<JobId>);

/// Every sequence that Fig. 1 evaluates, in order.
fn figure_1(
    instance: &Instance,
    ga: &GeneticAlgorithm,
    generations: u64,
    seed: u64,
) -> Vec<Member> {
    let jobs = instance.job_count();
    let size = ga.population;
    let rng = &mut Rng::new(seed);
    let evaluated = |sequence: Vec<JobId>| (instance.cost(&sequence).unwrap(), sequence);
    let insert = |population: &mut Vec<Member>, newcomer: &Member| {
        if !(ga.remove_duplicates && population.contains(newcomer)) {
            population.insert(
                population.partition_point(|member| member.0 <= newcomer.0),
                newcomer.clone(),
            );
            population.pop();
        }
    };
    let mut history: Vec<Member> =
        ga.rules().into_iter().map(|rule| evaluated(rule.sequence(instance))).collect();
    let mut population: Vec<Member> =
        (0..size).map(|_| evaluated(permutation(jobs, rng))).collect();
    let rules = history.clone();
    history.extend(population.clone());
    population.sort_by_key(|member| member.0);
    rules.iter().for_each(|rule| insert(&mut population, rule));

    for _ in 0..generations {
        let mut brood = Vec::new();
        for _ in 0..size / 2 {
            let first = rng.below(size);
            let second =
                std::iter::repeat_with(|| rng.below(size)).find(|&second| second != first).unwrap();
            let [mut child_1, mut child_2] =
                [population[first].1.clone(), population[second].1.clone()];
            if rng.chance(ga.crossover_rate) {
                let parents = [&population[first].1[..], &population[second].1];
                PositionBased::default().cross(
                    parents,
                    [&mut child_1, &mut child_2],
                    instance,
                    rng,
                );
            }
            brood.extend([evaluated(child_1), evaluated(child_2)]);
        }
        for _ in 0..size.div_ceil(jobs) {
            let mut mutant = brood[rng.below(size / 2 * 2)].1.clone();
            Swap.mutate(&mut mutant, instance, rng);
            brood.push(evaluated(mutant));
        }
        brood.iter().for_each(|newcomer| insert(&mut population, newcomer));
        history.extend(brood);
    }
    history
}

/// The paper's replacement without the GA's fast path for it.
#[derive(Clone)]
struct UntunedElitist;

impl Replacement for UntunedElitist {
    fn survivors(
        &mut self,
        candidates: Members<'_>,
        size: usize,
        context: &mut Context<'_, '_>,
    ) -> Result<Vec<usize>, Stop> {
        Elitist.survivors(candidates, size, context)
    }
}

struct Replay(Vec<Member>);

impl Solver for Replay {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        self.0.iter().try_for_each(|member| search.evaluate(&member.1).map(drop))
    }
}

fn options(seed: u64, generations: u64) -> RunOptions {
    RunOptions {
        budget: Budget { rounds: Some(generations), ..Budget::default() },
        ..RunOptions::seeded(seed)
    }
}

/// All that a run reports. A run that stops at cost 0 takes a shorter path to it.
fn outcome(solution: Solution) -> impl PartialEq + std::fmt::Debug {
    (
        solution.sequence,
        solution.trace,
        (solution.cost > 0).then_some((solution.evaluations, solution.path_digest)),
    )
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn every_path_follows_figure_1_step_by_step(
        instance in any_instance(2..70),
        population in 2..24usize,
        (seed_with_rules, remove_duplicates, always_cross, shortcuts, kernels, is_untuned) in any::<(bool, bool, bool, bool, bool, bool)>(),
        seed: u64,
    ) {
        let crossover_rate = if always_cross { 1.0 } else { 0.6 };
        let replacement = if is_untuned { UntunedElitist.into() } else { Elitist.into() };
        let ga = GeneticAlgorithm { population, seed_with_rules, remove_duplicates, crossover_rate, shortcuts, kernels, replacement, ..Default::default() };
        let expected = solve(&Replay(figure_1(&instance, &ga, 12, seed)), &instance, &options(seed, 12)).unwrap();
        for vector_path in VectorPath::available() {
            let solution = solve(&ga, &instance, &RunOptions { vector_path, ..options(seed, 12) }).unwrap();
            prop_assert!(ga.rules().iter().all(|rule| solution.cost <= rule.cost(&instance)));
            prop_assert_eq!(outcome(solution), outcome(expected.clone()));
        }
    }

    #[test]
    fn an_evaluation_budget_is_met_exactly(instance in any_instance(2..20), evaluations in 1..700u64) {
        let budget = Budget { evaluations: Some(evaluations), ..Budget::default() };
        let solution = solve(&GeneticAlgorithm::default(), &instance, &RunOptions { budget, ..RunOptions::seeded(1) });
        let solution = solution.unwrap();
        prop_assert!(solution.evaluations == evaluations || (solution.cost == 0 && solution.evaluations < evaluations));
    }
}

#[test]
fn one_two_and_three_identical_jobs_work_with_an_odd_population() {
    for (jobs, cost) in [(1, 2), (2, 10), (3, 24)] {
        let instance = Instance::new(vec![Job::new(3, 2, 2); jobs]).unwrap();
        let ga = GeneticAlgorithm { population: 3, ..Default::default() };
        assert_eq!(solve(&ga, &instance, &RunOptions::seeded(1)).unwrap().cost, cost);
    }
}

#[test]
fn a_run_that_stops_at_cost_0_counts_only_what_it_evaluated() {
    let instance = Instance::new(vec![Job::new(3, 2, 900); 50]).unwrap();
    for (seed_with_rules, evaluations) in [(true, 5), (false, 200)] {
        let ga = GeneticAlgorithm { seed_with_rules, ..Default::default() };
        let solution = solve(&ga, &instance, &RunOptions::seeded(1)).unwrap();
        assert_eq!(
            (solution.evaluations, solution.stop),
            (evaluations, crate::StopReason::Optimal)
        );
    }
}

#[test]
fn a_local_search_improves_every_child_out_of_the_same_budget() {
    use crate::{DynasearchDescent, Interchange};
    let instance = crate::strategies::random_instance(30, 100, 10, 5).unwrap();
    let basic = GeneticAlgorithm { population: 6, seed_with_rules: false, ..Default::default() };
    let without = solve(&basic, &instance, &options(1, 2)).unwrap();
    for local_search in [Interchange::ToConvergence.into(), DynasearchDescent::default().into()] {
        let ga = GeneticAlgorithm { local_search: Some(local_search), ..basic.clone() };
        let with = solve(&ga, &instance, &options(1, 2)).unwrap();
        assert!(with.cost < without.cost && with.evaluations > 14 * 30 * 29 / 4);
        for (first, second) in
            (0..30).flat_map(|first| (0..first).map(move |second| (first, second)))
        {
            let mut neighbour = with.sequence.clone();
            neighbour.swap(first, second);
            assert!(instance.cost(&neighbour).unwrap() >= with.cost);
        }
    }
}

#[derive(Clone)]
struct Nonsense;

impl Crossover for Nonsense {
    fn cross(&mut self, _: [&[JobId]; 2], children: [&mut [JobId]; 2], _: &Instance, _: &mut Rng) {
        children.into_iter().for_each(|child| child.fill(65_536));
    }
}

impl Mutation for Nonsense {
    fn mutate(&mut self, sequence: &mut [JobId], _: &Instance, _: &mut Rng) {
        sequence.fill(0);
    }
}

impl Selection for Nonsense {
    fn pick(&mut self, costs: &[Cost], _: &mut Rng) -> usize {
        costs.len()
    }
}

#[test]
fn an_operator_that_returns_nonsense_fails_the_run() {
    let instance = Instance::new(vec![Job::new(3, 2, 0); 40]).unwrap();
    let fault = |ga: GeneticAlgorithm| {
        solve(&ga, &instance, &RunOptions::seeded(1)).unwrap_err().to_string()
    };
    let paper = GeneticAlgorithm::default;
    assert_eq!(
        fault(GeneticAlgorithm { crossover: Nonsense.into(), ..paper() }),
        "a child of the crossover is no permutation: there is no job 65537"
    );
    assert_eq!(
        fault(GeneticAlgorithm { mutation: Nonsense.into(), ..paper() }),
        "a mutant is no permutation: job 1 occurs twice"
    );
    assert_eq!(
        fault(GeneticAlgorithm { selection: Nonsense.into(), ..paper() }),
        "the selection picked index 200 of 200 members"
    );
}
