//! Raising the bound of a relaxation by changing the multipliers.
//!
//! In a large relaxation most steps are made on a core of its promising paths. Only the best multipliers
//! of each round are tried on the whole, which alone gives a bound.

use smtwt_core::Stop;

use super::{End, Proof, best_sequence};
use crate::ascent::Ascent;
use crate::relaxation::{Core, Path, Relaxation};

/// How long the multipliers of one relaxation are worked on.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    /// Progress is judged over this many steps for each job, and ten more.
    steps_per_job: f64,
    /// Those steps must close this share of the gap.
    least_progress: f64,
    /// With a core, no fewer steps than this are judged. One round on it often gains nothing by chance.
    least_steps_with_a_core: usize,
    /// Pruning is due when the gap has shrunk to this share of what it last was.
    pruning_share: f64,
    /// The first core holds the paths that are within this share of the gap from the shortest.
    core_share: f64,
}

pub(super) const ON_THE_GRID: Patience = Patience {
    steps_per_job: 0.1,
    least_progress: 0.03,
    least_steps_with_a_core: 0,
    pruning_share: 0.7,
    core_share: 0.02,
};
pub(super) const BEFORE_A_QUICK_NETWORK: Patience =
    Patience { least_progress: 0.15, ..ON_THE_GRID };
pub(super) const ON_A_COARSE_GRID: Patience =
    Patience { steps_per_job: 0.08, least_progress: 0.04, ..ON_THE_GRID };
pub(super) const IN_THE_NETWORK: Patience = Patience {
    steps_per_job: 0.15,
    least_progress: 0.01,
    least_steps_with_a_core: 3 * STEPS_ON_A_CORE,
    pruning_share: 0.85,
    core_share: 0.16,
};
const STEPS_BETWEEN_REPAIRS: usize = 40;
const STEPS_ON_A_CORE: usize = 40;
/// A core that needs more of the gap saves too little.
const MOST_CORE_SHARE: f64 = 0.5;

/// An ascent under way.
struct Climb {
    ascent: Ascent,
    /// The part of the gap that is due to rounding, which no multipliers can close.
    loss: i64,
    /// The greatest length of a shortest path so far. On a core that is no bound.
    highest: i64,
}

impl Proof<'_, '_> {
    /// Raises the bound until it stalls, and prunes as the gap narrows.
    pub(super) fn ascend(
        &mut self,
        relaxation: &mut impl Relaxation,
        patience: Patience,
    ) -> Result<(), End> {
        let mut span = 10 + (patience.steps_per_job * self.multipliers.len() as f64) as usize;
        if relaxation.needs_core() {
            span = span.max(patience.least_steps_with_a_core);
        }
        let sequence = best_sequence(self.model, self.search);
        let mut climb = Climb {
            ascent: Ascent::new(self.model, &sequence, &self.multipliers),
            loss: relaxation.rounding_loss(&sequence),
            highest: i64::MIN,
        };
        let mut core = None;
        let mut core_share = patience.core_share;
        // After each step, the best bound.
        let mut history: Vec<i64> = Vec::new();
        let mut pruned_at = f64::INFINITY;
        while history.len() < self.effort.most_steps {
            let is_on_core = core.is_some();
            let (multipliers, steps) = match core.take() {
                Some(mut core) => (self.climb_on(&mut core, &mut climb)?, STEPS_ON_A_CORE),
                None => (climb.ascent.multipliers(), 1),
            };
            let path = self.bound(relaxation, &multipliers)?;
            let all_steps = history.len() + steps;
            if all_steps / STEPS_BETWEEN_REPAIRS > history.len() / STEPS_BETWEEN_REPAIRS {
                self.repair(&path)?;
            }
            let before = history.last().copied().unwrap_or(i64::MIN);
            let best = before.max(path.length);
            let gap = (self.cutoff() - path.length) as f64;
            if path.length > before {
                self.multipliers = multipliers;
                if gap < patience.pruning_share * pruned_at {
                    self.prune(relaxation)?;
                    pruned_at = gap;
                }
            }
            // A repair may have brought the best cost down to an earlier bound.
            if best > self.cutoff() {
                return Err(End::Proved);
            }
            history.resize(all_steps - 1, before);
            history.push(best);

            let has_stalled = |&earlier: &i64| {
                (best - earlier) as f64
                    <= patience.least_progress * (self.cutoff() - earlier) as f64
            };
            // If the whole gains under half of what the core did, the core was too small.
            if is_on_core && path.length - before < (climb.highest - before) / 2 {
                core_share *= 2.0;
                climb.ascent.return_to(&self.multipliers);
                if path.length < best {
                    self.bound(relaxation, &self.multipliers.clone())?;
                }
            } else if history.iter().rev().nth(span).is_some_and(has_stalled) {
                break;
            } else if !is_on_core {
                self.step(&mut climb, &path);
            }
            climb.highest = best;
            let has_best_labels = is_on_core || path.length > before;
            if core_share < MOST_CORE_SHARE && has_best_labels && relaxation.needs_core() {
                let cutoff = best + (core_share * (self.cutoff() - best) as f64) as i64;
                core = Some(relaxation.core(&self.multipliers, cutoff, self.search)?);
            }
        }
        Ok(())
    }

    fn step(&self, climb: &mut Climb, path: &Path) {
        let gap = self.cutoff() - path.length;
        let closable = (gap - climb.loss).max(gap / 16);
        let has_improved = path.length > climb.highest;
        climb.ascent.step(&path.jobs, closable + self.model.lengths.scale(), has_improved);
        climb.highest = climb.highest.max(path.length);
    }

    /// Makes a round of steps on `core`, and returns their best multipliers.
    fn climb_on(&mut self, core: &mut impl Core, climb: &mut Climb) -> Result<Vec<i64>, Stop> {
        let mut best = self.multipliers.clone();
        for _ in 0..STEPS_ON_A_CORE {
            let multipliers = climb.ascent.multipliers();
            let Some(path) = core.short_path(&multipliers, self.search)? else { break };
            if path.length > climb.highest {
                best = multipliers;
            }
            if path.length > self.cutoff() {
                climb.highest = path.length;
                break;
            }
            self.step(climb, &path);
        }
        Ok(best)
    }
}
