//! Chooses the way to a proof, and says so where there is none.

use smtwt_core::{
    Budget, Dynasearch, Features, Instance, JobId, Prices, Rng, Search, Solver, Stop, StopReason,
};

use crate::model::Model;
use crate::proof::{End, Proof};
use crate::reduction::Reduction;
use crate::{backlog_bound, subsets, timed};

/// A proof makes about this many passes over the network's nodes.
const PASSES: i64 = 100;
/// Jobs times horizon.
const MOST_NODES_OF_A_SMALL_GRID: i64 = 700_000;
const ROUNDS_OF_DESCENTS: u64 = 16;
/// As a share of the gap.
const LEAST_GAIN_OF_A_ROUND: f64 = 0.02;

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

/// The model of an instance that is proved sooner than it could be reduced and given [`Prices`].
fn small_model(instance: &Instance) -> Option<Model> {
    let is_small = instance.horizon() <= MOST_NODES_OF_A_SMALL_GRID / instance.job_count() as i64;
    if !is_small {
        return None;
    }
    Model::new(instance).filter(|model| model.lengths.margin == 0)
}

impl Exact {
    /// A limit on evaluations under which a run with setups or release dates ends within a few seconds.
    /// On more jobs, each takes longer.
    #[doc(hidden)]
    pub fn quick_evaluations(jobs: usize) -> u64 {
        (60_000_000_000 / jobs as u64).min(1_000_000_000)
    }

    fn prove(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let instance = search.instance();
        let jobs = instance.job_count();
        let heuristic = Dynasearch::default();
        search.prove_bound(0);
        heuristic.iterate(0, search)?;
        backlog_bound::prove(search)?;
        let mut model = small_model(instance);
        let mut prices = None;
        if model.is_none() {
            if is_proved(search) || self.prove_reduced(search)? {
                return Ok(());
            }
            model = Model::reduced(instance);
            prices = Some(Prices::find(search, true)?);
            if is_proved(search) {
                return Ok(());
            }
        }
        search.set_stage("looking for a good schedule");
        let descents = heuristic.default_budget(jobs).rounds.unwrap_or(0);
        match (&model, &prices) {
            (None, _) => heuristic.iterate(descents.min(1), search)?,
            (Some(_), None) => heuristic.iterate(descents.min(jobs as u64), search)?,
            (Some(_), Some(_)) => descend_while_it_pays(descents.min(jobs as u64), search)?,
        }
        if is_proved(search) || self.prove_reduced(search)? {
            return Ok(());
        }
        let Some(model) = model else {
            search.note("there are too many jobs for a proof; this is dynasearch's schedule, with the bound from pricing machine time");
            let has_time_limit = search.budget().time.is_some();
            return heuristic.iterate(if has_time_limit { u64::MAX } else { descents }, search);
        };

        let route = ByRelaxations { model: &model, prices: prices.as_ref(), memory: self.memory };
        if subsets::bytes(jobs).is_none_or(|bytes| bytes > self.memory) {
            route.solve(search)?;
            if !is_proved(search) {
                search.note("the proof needs more than its `memory` limit");
                search.set_stage("looking for a good schedule");
                heuristic.iterate(descents, search)?;
            }
            return Ok(());
        }
        let horizon = if prices.is_some() { model.horizon.min(10_000) } else { model.horizon };
        let sets: i64 = 1 << jobs;
        let may_be_quicker = sets / PASSES > horizon;
        let is_short_of_budget = search.budget().evaluations.is_some_and(|most| most < sets as u64);
        if may_be_quicker && is_short_of_budget {
            // The table of sets gives nothing until it is full.
            route.solve(search)?;
        } else if may_be_quicker {
            // Nothing tells beforehand which way is quicker, so each gets about the same time.
            let mut budget = Budget::default();
            budget.evaluations = Some(subsets::steps(jobs));
            let start = search.best().map(|(sequence, _)| sequence.to_vec());
            search.delegate(&route, budget, start.as_deref())?;
        }
        if is_proved(search) {
            return Ok(());
        }
        search.set_stage("searching all sets of jobs");
        subsets::solve(search)
    }

    /// Hands the work over to a smaller instance, if the best cost so far allows one. Returns whether it did.
    fn prove_reduced(&self, search: &mut Search<'_>) -> Result<bool, Stop> {
        let instance = search.instance();
        let Some((best, upper)) = search.best() else { return Ok(false) };
        let reduction = Reduction::new(instance, upper);
        let Some(reduction) = reduction.filter(|reduction| reduction.is_worthwhile(instance))
        else {
            return Ok(false);
        };
        let start = reduction.reduce(best);
        let restore = |sequence: &[JobId]| reduction.restore(sequence);
        let solution = search.delegate_on(
            &reduction.instance,
            self,
            Budget::default(),
            Some(&start),
            restore,
        )?;
        for note in solution.notes {
            search.note(note);
        }
        match solution.stop {
            StopReason::Finished | StopReason::Optimal => Ok(true),
            // Spending this much reads the clock, which records the reason for stopping.
            _ => search.spend(0, usize::MAX).and(Err(Stop::Budget)),
        }
    }
}

/// Makes up to `descents` in rounds, and stops after one that hardly narrows the gap. The proof's
/// beams find the rest of the way more cheaply.
fn descend_while_it_pays(descents: u64, search: &mut Search<'_>) -> Result<(), Stop> {
    let gap = |search: &Search<'_>| {
        search.best().map_or(0, |(_, cost)| cost) - search.lower_bound().unwrap_or(0)
    };
    for _ in 0..ROUNDS_OF_DESCENTS {
        let before = gap(search);
        Dynasearch::default().iterate(descents.div_ceil(ROUNDS_OF_DESCENTS), search)?;
        if (before - gap(search)) as f64 <= LEAST_GAIN_OF_A_ROUND * before as f64 {
            break;
        }
    }
    Ok(())
}

fn is_proved(search: &Search<'_>) -> bool {
    search.best().map(|(_, cost)| cost) == search.lower_bound()
}

/// The proof by ever tighter relaxations. It ends without one if the memory runs out.
struct ByRelaxations<'a> {
    model: &'a Model,
    /// With them, the model is the reduced one.
    prices: Option<&'a Prices>,
    memory: u64,
}

impl Solver for ByRelaxations<'_> {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let mut proof = Proof::new(self.model, self.memory, search);
        if self.prices.is_none() {
            proof.effort.arcs_for_a_core = usize::MAX;
            proof.effort.network_ends = false;
            proof.effort.first_sets = 0;
            proof.effort.coarse_steps = &[];
        }
        match proof.run(self.prices) {
            End::Proved | End::OutOfMemory => Ok(()),
            End::Stopped(stop) => Err(stop),
        }
    }

    fn takes_start(&self) -> bool {
        true
    }
}

impl Solver for Exact {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        // A fixed random stream makes the result depend on the instance only, and not on the seed.
        let callers = std::mem::replace(search.rng(), Rng::new(0));
        let outcome = if search.instance().is_plain() {
            self.prove(search)
        } else {
            timed::prove(self.memory, search)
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
        if instance.is_plain() && small_model(instance).is_none() { 1 } else { 0 }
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
