//! Users' operators and solvers that write each method of the release's traits.

use std::collections::BTreeMap;

use smtwt_core::Surroundings;
use smtwt_formats::Units;
use smtwt_runner::{
    Context, Cost, Crossover, Initialisation, Instance, JobId, Members, Move, Mutation, Offspring,
    Recipe, Registry, Replacement, Rng, Rule, Schedule, Search, Selection, Share, Solver, Stop,
    library,
};

#[derive(Clone)]
struct Own;

impl Crossover for Own {
    fn cross_with(
        &mut self,
        parents: &[&[JobId]],
        children: [&mut [JobId]; 2],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop> {
        for (child, parent) in children.into_iter().zip(&parents[1..]) {
            child.copy_from_slice(parent);
            child.rotate_left(context.rng().below(2));
        }
        Ok(())
    }

    fn parent_count(&self) -> usize {
        3
    }

    fn learn(&mut self, _: &Offspring) {}
}

impl Mutation for Own {
    fn mutate_with(
        &mut self,
        sequence: &mut [JobId],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop> {
        context.rng().shuffle(sequence);
        Ok(())
    }

    fn learn(&mut self, _: &Offspring) {}
}

impl Selection for Own {
    fn prepare_with(&mut self, _: &mut Context<'_, '_>) -> Result<(), Stop> {
        Ok(())
    }

    fn pick(&mut self, costs: &[Cost], rng: &mut Rng) -> usize {
        rng.below(costs.len())
    }
}

impl Initialisation for Own {
    fn initialise(
        &mut self,
        sequence: &mut [JobId],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop> {
        sequence.copy_from_slice(&Rule::Spt.sequence(context.instance()));
        context.rng().shuffle(sequence);
        Ok(())
    }
}

impl Replacement for Own {
    fn survivors(
        &mut self,
        candidates: Members<'_>,
        size: usize,
        _: &mut Context<'_, '_>,
    ) -> Result<Vec<usize>, Stop> {
        Ok((0..candidates.costs().len()).rev().take(size).collect())
    }
}

impl Solver for Own {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let mut schedule = Schedule::new(Rule::Edd.sequence(search.instance()), search)?;
        loop {
            let step = Move::random(schedule.sequence().len(), search.rng());
            if schedule.price_below(step, schedule.cost(), search)?.is_some() {
                schedule.apply(step, search)?;
            }
        }
    }

    fn evaluation_kind(&self) -> &'static str {
        "moves"
    }

    fn takes_start(&self) -> bool {
        false
    }

    fn revision(&self, _: &Instance) -> u8 {
        1
    }
}

/// The cost and the hash of the path of a run on 30 jobs.
fn outcome(registry: &Registry, name: &str, settings: &[(&str, &str)]) -> (Cost, u64) {
    let share = |value| Share::new(value).unwrap();
    let instance = Recipe::new(30, share(0.4), share(0.6)).unwrap().generate(1);
    let mut given = BTreeMap::from([("evaluations".into(), library::Setting::Integer(3000))]);
    for &(key, value) in settings {
        given.insert(key.into(), library::Setting::Text(value.into()));
    }
    let algorithm = registry.configure(name, &given).unwrap();
    let solution = algorithm.solve(&instance, Units::default(), 1, Surroundings::default());
    solution.map(|solution| (solution.cost, solution.path_digest)).unwrap()
}

#[test]
fn a_users_operators_and_solver_give_the_same_runs() {
    let registry = Registry::default()
        .crossover("own", "", |_| Own)
        .mutation("own", "", |_| Own)
        .selection("own", "", |_| Own)
        .initialisation("own", "", |_| Own)
        .replacement("own", "", |_| Own)
        .solver("own", "", |_| Own);
    registry.check("own").unwrap();
    let kinds = ["crossover", "mutation", "selection", "initialisation", "replacement"];
    let found = [
        outcome(&registry, "ga", &kinds.map(|kind| (kind, "own"))),
        outcome(&registry, "own", &[]),
    ];
    assert_eq!(found, [(17742, 16774801965933437828), (10725, 5134143455209367466)]);
}

#[test]
fn the_rivals_give_the_same_runs() {
    let found = ["wmdd", "covert", "sa", "tabu", "ils", "aco"]
        .map(|name| outcome(&Registry::default(), name, &[]));
    assert_eq!(
        found,
        [
            (11027, 57460660728877071),
            (11182, 6293057066381228102),
            (10986, 16777803956790670682),
            (11055, 6494100332921009496),
            (11027, 12710503133237618448),
            (10935, 2259673097204773004)
        ]
    );
}

#[test]
fn a_users_solver_may_have_a_name_that_the_release_left_free() {
    let expected = outcome(&Registry::default().solver("own", "", |_| Own), "own", &[]);
    for name in ["sa", "atcs", "blocks", "auto"] {
        assert_eq!(outcome(&Registry::default().solver(name, "", |_| Own), name, &[]), expected);
    }
}
