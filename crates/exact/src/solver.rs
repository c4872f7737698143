//! Chooses the way to a proof, and says so where there is none.

use smtwt_core::{Budget, Dynasearch, Rng, Search, Solver, Stop};

use crate::model::Model;
use crate::proof::{End, Proof};
use crate::{backlog_bound, subsets};

/// A proof makes about this many passes over the network's nodes.
const PASSES: i64 = 100;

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

impl Exact {
    fn prove(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let instance = search.instance();
        let (jobs, heuristic) = (instance.job_count(), Dynasearch::default());
        search.prove_bound(0);
        heuristic.iterate(0, search)?;
        let model = Model::new(instance);
        let subsets_fit = subsets::bytes(jobs).is_some_and(|bytes| bytes <= self.memory);
        if let (Err(cause), false) = (&model, subsets_fit) {
            search.note(format!(
                "{cause} for a proof; this is dynasearch's schedule, with a simple bound"
            ));
        }
        let bound = backlog_bound::prove(search)?;
        let descents = heuristic.default_budget(jobs).rounds.unwrap_or(0);
        heuristic.iterate(descents.min(jobs as u64), search)?;
        if search.best().is_some_and(|(_, cost)| cost == bound) {
            return Ok(());
        }

        let subsets_are_quicker = subsets_fit && (1 << jobs) / PASSES <= instance.horizon();
        if let (Ok(model), false) = (&model, subsets_are_quicker) {
            match Proof::new(model, self.memory, search).run() {
                End::Proved => return Ok(()),
                End::Stopped(stop) => return Err(stop),
                End::OutOfMemory if subsets_fit => {}
                End::OutOfMemory => search.note("the proof needs more than its `memory` limit"),
            }
        }
        if subsets_fit { subsets::solve(search) } else { heuristic.iterate(descents, search) }
    }
}

impl Solver for Exact {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        // With a stream of its own, the answer is the instance's alone.
        let callers = std::mem::replace(search.rng(), Rng::new(0));
        let outcome = self.prove(search);
        *search.rng() = callers;
        outcome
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
