//! `Registry::check`, as a user's own tests call it.

use std::sync::atomic::{AtomicUsize, Ordering};

use smtwt_runner::{
    Cost, Crossover, Instance, JobId, Mutation, Registry, Rng, Search, Selection, Solver, Stop,
};

#[derive(Clone)]
struct Broken(&'static str);

static CALLS: AtomicUsize = AtomicUsize::new(0);

impl Crossover for Broken {
    fn cross(
        &mut self,
        parents: [&[JobId]; 2],
        [first, second]: [&mut [JobId]; 2],
        _: &Instance,
        _: &mut Rng,
    ) {
        first.copy_from_slice(parents[0]);
        second.copy_from_slice(parents[1]);
        match self.0 {
            "splice" if first.len() >= 5 => first[2..].swap_with_slice(&mut second[2..]),
            "unseeded" => first
                .rotate_left(usize::from(CALLS.fetch_add(1, Ordering::Relaxed).is_multiple_of(3))),
            "panic" => assert!(first.len() < 7, "too long"),
            _ => {}
        }
    }
}

impl Mutation for Broken {
    fn mutate(&mut self, _: &mut [JobId], _: &Instance, _: &mut Rng) {}
}

impl Selection for Broken {
    fn pick(&mut self, costs: &[Cost], rng: &mut Rng) -> usize {
        rng.below(costs[costs.len() - 1] as usize) % costs.len()
    }
}

impl smtwt_runner::LocalSearch for Broken {
    fn improve(
        &mut self,
        sequence: &mut [JobId],
        cost: Cost,
        _: &mut Search<'_>,
    ) -> Result<Cost, Stop> {
        sequence.fill(0);
        Ok(cost)
    }
}

impl Solver for Broken {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        search.evaluate(&[0]).map(drop)
    }
}

#[test]
fn each_kind_of_fault_is_shown_at_its_smallest_size() {
    let crossovers = ["splice", "unseeded", "panic", "copy"]
        .into_iter()
        .fold(Registry::default(), |registry, name| {
            registry.crossover(name, "", move |_| Broken(name))
        });
    let registry = crossovers
        .mutation("idle", "", |_| Broken(""))
        .selection("by-worst", "", |_| Broken(""))
        .local_search("edd", "", |_| Broken(""))
        .solver("one-job", "", |_| Broken(""));
    for (name, failure) in [
        ("splice", "`splice` fails at size 5, seed 1: a child is no permutation\n  child   ["),
        ("unseeded", "fails at size 2, seed 1: the same seed gave different results"),
        ("panic", "fails at size 7, seed 1: it panicked: too long\n  parents ["),
        ("copy", "only ever copies a parent"),
        ("idle", "never changes a sequence"),
        ("by-worst", "costs   [0, 0]"),
        ("one-job", "fails at size 2, seed 1: an evaluated sequence is no permutation"),
        ("edd", "as a local search fails at size 2"),
        ("pxm", "did you mean `pmx`?"),
    ] {
        let found = registry.check(name).unwrap_err().to_string();
        assert!(found.contains(failure), "{found}");
    }
}

/// Keeps the best of 20 swaps. It prices them through the context only if it is honest.
#[derive(Clone)]
struct BestSwap {
    is_honest: bool,
}

impl Mutation for BestSwap {
    fn mutate_with(
        &mut self,
        sequence: &mut [JobId],
        context: &mut smtwt_runner::Context,
    ) -> Result<(), Stop> {
        let mut best = (Cost::MAX, sequence.to_vec());
        for _ in 0..20 {
            let mut trial = sequence.to_vec();
            let (first, second) = context.rng().two_below(sequence.len());
            trial.swap(first, second);
            let cost = if self.is_honest {
                context.evaluate(&trial)?
            } else {
                context.instance().cost(&trial).unwrap()
            };
            best = best.min((cost, trial));
        }
        sequence.copy_from_slice(&best.1);
        Ok(())
    }
}

#[test]
fn pricing_behind_the_harnesss_back_fails_and_counted_pricing_passes() {
    let registry = Registry::default()
        .mutation("honest", "", |_| BestSwap { is_honest: true })
        .mutation("sly", "", |_| BestSwap { is_honest: false });
    registry.check("honest").unwrap();
    assert!(
        registry
            .check("sly")
            .unwrap_err()
            .to_string()
            .contains("it priced 80 sequences that were not counted")
    );
}

#[test]
fn everything_that_is_listed_passes() {
    let smtwt = |arguments: &[&str]| {
        std::process::Command::new(env!("CARGO_BIN_EXE_smtwt")).args(arguments).output().unwrap()
    };
    let catalogue = String::from_utf8(smtwt(&["list"]).stdout).unwrap();
    let names: Vec<&str> = catalogue
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !name.is_empty())
        .collect();
    assert!(names.len() >= 26 && catalogue.contains("tournament_size"));
    for name in names {
        assert_eq!(
            String::from_utf8(smtwt(&["check", name]).stdout).unwrap(),
            format!("`{name}` passes\n")
        );
    }
}
