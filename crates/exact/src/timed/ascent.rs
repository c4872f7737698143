//! Raises the bound of a network by changing the multipliers.
//!
//! Most arcs are far from any shortest path. So each round climbs on a core of the promising ones,
//! and only its best multipliers are tried on the whole network. That gives the valid bound, prunes
//! the network, and brings into the core the arcs that were missed.

use std::collections::VecDeque;

use smtwt_core::{JobId, Stop};

use super::model::Model;
use super::network::{CoreUpdate, Network, Visit};
use super::scale::{Length, Multipliers};
use super::shor::Shor;
use super::worker::Worker;

/// How far a first multiplier is taken to be from the best, as a share of their mean.
const FIRST_SPREAD: f64 = 0.3;
/// How much of its stretching an ascent forgets when its network changes.
const FORGETTING: f64 = 0.3;
/// The passes over the core in a round.
const PASSES_PER_JOB: f64 = 0.7;
const FEWEST_PASSES: usize = 10;
/// The core takes this share of the arcs, but no fewer than so many for each job.
const CORE_SHARE: f64 = 0.01;
const LEAST_CORE_QUOTA: f64 = 60.0;
/// A round that fails has missed arcs, so the next has a larger core.
const CORE_GROWTH: f64 = 1.3;
const LEAST_TRUST: f64 = 0.1;
/// The trust doubles after a round that gains this share of what the core predicted.
const KEPT_PROMISE: f64 = 0.3;
/// The bound is level once so many rounds predict a gain of less than this share of the gap.
const LEVEL_ROUNDS: usize = 2;
const LEVEL_GAIN: f64 = 0.1;
const MOST_FAILURES: i32 = 10;
const KEPT_PATHS: usize = 60;

#[derive(Clone)]
pub(super) struct Ascent {
    shor: Shor,
    /// The multipliers of the highest bound.
    best_point: Vec<f64>,
    /// After each round, the highest bound so far.
    bounds: Vec<Length>,
    /// The rounds that have not raised it, since the last that did.
    failures: i32,
    is_level: bool,
    /// How much of the way to the core's best multipliers a round goes.
    trust: f64,
    /// Whether the next step is to be as long as would close the gap.
    must_aim: bool,
    /// The last shortest paths. Their mean is about the relaxation's fractional solution.
    pub(super) paths: VecDeque<Vec<Visit>>,
}

/// What each job costs a sequence, itself and by delaying others: a fair guess at its multiplier.
pub(super) fn marginal_costs(model: &Model<'_>, sequence: &[JobId]) -> Vec<f64> {
    let slots: Vec<_> = model.instance.timeline(sequence).collect();
    let total: f64 = slots.iter().map(|slot| slot.cost as f64).sum();
    let mut costs = vec![0.0; model.count()];
    let mut delayed_weight = 0.0;
    for slot in slots.iter().rev() {
        let job = &model.jobs[slot.job as usize];
        let delay_cost = delayed_weight * (slot.setup + job.processing_time) as f64;
        costs[slot.job as usize] = slot.cost as f64 + delay_cost.min(total);
        if slot.idle() > 0 {
            delayed_weight = 0.0;
        } else if slot.cost > 0 {
            delayed_weight += job.weight as f64;
        }
    }
    costs
}

impl Ascent {
    pub(super) fn new(point: Vec<f64>) -> Self {
        let mean = point.iter().sum::<f64>() / point.len() as f64;
        Self::with(Shor::new(point, (mean + 1.0) * FIRST_SPREAD))
    }

    /// An ascent on a part of this one's network, or on a finer one, which goes on from here.
    pub(super) fn continued(&self) -> Self {
        let mut shor = self.shor.clone();
        shor.move_to(&self.best_point);
        shor.relax(FORGETTING);
        Self { must_aim: true, ..Self::with(shor) }
    }

    fn with(shor: Shor) -> Self {
        Self {
            best_point: shor.point.clone(),
            shor,
            bounds: Vec::new(),
            failures: 0,
            is_level: false,
            trust: 1.0,
            must_aim: false,
            paths: VecDeque::new(),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.shor.bytes() + self.paths.iter().map(|path| size_of_val(&path[..])).sum::<usize>()
    }

    pub(super) fn bound(&self) -> Length {
        self.bounds.last().copied().unwrap_or(Length::MIN)
    }

    pub(super) fn multipliers(&self, model: &Model<'_>) -> Multipliers {
        Multipliers::near(&self.best_point, model)
    }

    /// Whether more rounds would close little of the gap.
    pub(super) fn is_level(&self) -> bool {
        self.is_level
    }

    pub(super) fn round(
        &mut self,
        network: &mut Network,
        worker: &mut Worker<'_>,
    ) -> Result<(), Stop> {
        if self.bounds.is_empty() {
            return self.try_on(network, self.best_point.clone(), worker);
        }
        worker.meter.spend(network.size())?;
        let passes = (PASSES_PER_JOB * worker.model.count() as f64) as usize + FEWEST_PASSES;
        let (target, promised) = self.climb(&network.core(), passes, worker)?;
        let promised = f64::from(promised);
        let before = f64::from(self.bound());
        let towards = |(best, target): (&f64, &f64)| best + self.trust * (target - best);
        let point = self.best_point.iter().zip(&target).map(towards).collect();
        self.try_on(network, point, worker)?;

        let gain = f64::from(self.bound()) - before;
        if gain <= 0.0 {
            self.failures += 1;
            self.trust = (self.trust / 2.0).max(LEAST_TRUST);
            self.shor.move_to(&self.best_point);
        } else {
            self.failures = 0;
            if gain > KEPT_PROMISE * self.trust * (promised - before) {
                self.trust = (self.trust * 2.0).min(1.0);
            }
        }
        let gap = f64::from(worker.cutoff()) - f64::from(self.bound());
        let earlier = self.bounds.iter().rev().nth(LEVEL_ROUNDS);
        let is_flat = earlier.is_some_and(|&bound| promised - f64::from(bound) < LEVEL_GAIN * gap);
        self.is_level = is_flat || self.failures >= MOST_FAILURES;
        Ok(())
    }

    /// Bounds and prunes the whole network with the multipliers of `point`.
    fn try_on(
        &mut self,
        network: &mut Network,
        point: Vec<f64>,
        worker: &mut Worker<'_>,
    ) -> Result<(), Stop> {
        let multipliers = Multipliers::near(&point, worker.model);
        let bound = worker.bound(network, &multipliers)?;
        let is_better = bound > self.bound();
        if is_better {
            self.best_point = point;
        }
        self.bounds.push(bound.max(self.bound()));
        if bound <= worker.cutoff() {
            let share = CORE_SHARE * network.arc_count() as f64 / worker.model.count() as f64;
            let quota = share.max(LEAST_CORE_QUOTA) * libm::pow(CORE_GROWTH, self.failures.into());
            let update = CoreUpdate { quota: quota as usize, ages: is_better };
            worker.prune(network, &multipliers, bound, update)?;
        }
        Ok(())
    }

    /// Returns the best multipliers of `passes` steps on `core`, and the length that they give there.
    pub(super) fn climb(
        &mut self,
        core: &Network,
        passes: usize,
        worker: &mut Worker<'_>,
    ) -> Result<(Vec<f64>, Length), Stop> {
        let model = worker.model;
        let mut best = (self.shor.point.clone(), Length::MIN);
        for _ in 0..passes {
            let multipliers = Multipliers::near(&self.shor.point, model);
            let length = worker.bound(core, &multipliers)?;
            if length > best.1 {
                best = (self.shor.point.clone(), length);
            }
            if length > worker.cutoff() {
                break;
            }
            let path = core.shortest_path(model, &worker.workspace.onward);
            let subgradient = subgradient(&path, &multipliers, model);
            if is_plan(&path, model) {
                worker.offer(path.iter().map(|visit| visit.job as JobId).collect());
            }
            if self.paths.len() >= KEPT_PATHS {
                self.paths.pop_front();
            }
            self.paths.push_back(path);
            if std::mem::take(&mut self.must_aim) {
                self.shor.aim_at(f64::from(worker.cutoff() - length + 1), &subgradient);
            }
            worker.meter.spend(model.count().pow(2) / 4)?;
            let has_moved = worker.vectors.vectorise(
                #[inline(always)]
                || self.shor.step(&subgradient),
            );
            if !has_moved {
                break;
            }
        }
        Ok(best)
    }
}

/// A subgradient: for each job, how many visits the path has too few.
fn subgradient(path: &[Visit], multipliers: &Multipliers, model: &Model<'_>) -> Vec<f64> {
    let mut subgradient = vec![0.0; model.count()];
    for visit in path {
        subgradient[visit.job] -= 1.0;
    }
    for (job, subgradient) in subgradient.iter_mut().enumerate() {
        let value = multipliers.values[job];
        let is_due = !model.is_optional(job) || value < 0 || (value == 0 && *subgradient < 0.0);
        if is_due {
            *subgradient += 1.0;
        }
    }
    subgradient
}

fn is_plan(path: &[Visit], model: &Model<'_>) -> bool {
    let mut is_visited = vec![false; model.count()];
    let has_no_repeat =
        path.iter().all(|visit| !std::mem::replace(&mut is_visited[visit.job], true));
    has_no_repeat && (0..model.count()).all(|job| is_visited[job] || model.is_optional(job))
}
