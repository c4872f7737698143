//! Chooses the way to a proof, and says so where there is none.

use smtwt_core::{Budget, Dynasearch, Features, Instance, Prices, Rng, Search, Solver, Stop};

use crate::model::Model;
use crate::proof::{End, Proof};
use crate::{backlog_bound, subsets, timed};

/// A proof makes about this many passes over the network's nodes.
const PASSES: i64 = 100;
/// Jobs times horizon.
const MOST_NODES_OF_A_SMALL_GRID: i64 = 700_000;

/// Finds an optimal sequence and proves it. Stopped by its budget or its memory limit, it leaves
/// the best sequence so far and a valid lower bound.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Exact {
    /// The most bytes that a run's tables may take; 2 GB by default.
    pub memory: u64,
}

impl Default for Exact {
    fn default() -> Self {
        Self { memory: 2_000_000_000 }
    }
}

/// The model of an instance that is proved sooner than it could be reduced and priced.
fn small_model(instance: &Instance) -> Option<Model> {
    let is_small = instance.horizon() <= MOST_NODES_OF_A_SMALL_GRID / instance.job_count() as i64;
    is_small.then(|| Model::new(instance)).flatten().filter(|model| model.lengths.margin == 0)
}

impl Exact {
    /// A limit on evaluations under which a run with setups or release dates ends within a few seconds.
    /// On more jobs, each takes longer.
    pub fn quick_evaluations(jobs: usize) -> u64 {
        (60_000_000_000 / jobs as u64).min(1_000_000_000)
    }

    fn prove(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let instance = search.instance();
        let (jobs, heuristic) = (instance.job_count(), Dynasearch::default());
        let is_proved =
            |search: &Search<'_>| search.best().map(|best| best.1) == search.lower_bound();
        search.prove_bound(0);
        heuristic.iterate(0, search)?;
        backlog_bound::prove(search)?;
        let (model, prices) = match small_model(instance) {
            None if is_proved(search) => return Ok(()),
            None => (Model::reduced(instance), Some(Prices::find(search, true)?)),
            small => (small, None),
        };
        let descents = heuristic.default_budget(jobs).rounds.unwrap_or(0);
        let subsets_fit = subsets::bytes(jobs).is_some_and(|bytes| bytes <= self.memory);
        search.set_stage("looking for a good schedule");
        if prices.is_some() && is_proved(search) {
            return Ok(());
        }
        let Some(model) = model else {
            search.note("there are too many jobs for a proof; this is dynasearch's schedule, with the bound from pricing machine time");
            return heuristic
                .iterate(if search.budget().time.is_some() { u64::MAX } else { descents }, search);
        };
        heuristic.iterate(descents.min(jobs as u64), search)?;
        if is_proved(search) {
            return Ok(());
        }

        let horizon = if prices.is_some() { model.horizon.min(10_000) } else { model.horizon };
        let subsets_are_quicker = subsets_fit && (1 << jobs) / PASSES <= horizon;
        if !subsets_are_quicker {
            let mut proof = Proof::new(&model, self.memory, search);
            if prices.is_none() {
                (proof.effort.first_sets, proof.effort.coarse_steps) = (0, &[]);
            }
            match proof.run(prices.as_ref()) {
                End::Proved => return Ok(()),
                End::Stopped(stop) => return Err(stop),
                End::OutOfMemory if subsets_fit => {}
                End::OutOfMemory => search.note("the proof needs more than its `memory` limit"),
            }
        }
        search.set_stage(if subsets_fit {
            "searching all sets of jobs"
        } else {
            "looking for a good schedule"
        });
        if subsets_fit { subsets::solve(search) } else { heuristic.iterate(descents, search) }
    }
}

impl Solver for Exact {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        // With a stream of its own, the answer is the instance's alone.
        let callers = std::mem::replace(search.rng(), Rng::new(0));
        let outcome = match search.instance().is_plain() {
            true => self.prove(search),
            false => timed::prove(self.memory, search),
        };
        *search.rng() = callers;
        outcome
    }

    fn handles(&self) -> Features {
        Features::SETUPS | Features::RELEASE_DATES
    }

    fn takes_start(&self) -> bool {
        true
    }

    fn revision(&self, instance: &Instance) -> u8 {
        u8::from(instance.is_plain() && small_model(instance).is_none())
    }

    fn is_stochastic(&self) -> bool {
        false
    }

    fn default_budget(&self, jobs: usize) -> Budget {
        // Dynasearch has such a limit only on more jobs than any proof can take.
        let mut budget = Budget::default();
        budget.evaluations = Dynasearch::default().default_budget(jobs).evaluations;
        budget
    }

    fn evaluation_kind(&self) -> &'static str {
        "steps of a proof"
    }

    fn expected_work(&self, jobs: usize, budget: &Budget) -> f64 {
        let by_evaluations = budget.evaluations.map_or(f64::INFINITY, |limit| limit as f64);
        by_evaluations.min(30.0 * (jobs as f64).powi(3))
    }
}
