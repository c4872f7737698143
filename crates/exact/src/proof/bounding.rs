//! What the proof does with any relaxation: raise its bound, prune it, and draw conclusions.

use smtwt_core::Stop;

use super::{End, Proof, best_sequence};
use crate::ascent::Ascent;
use crate::relaxation::{Path, Relaxation};
use crate::repair::repair;
use crate::window::Window;

/// How long the multipliers of one relaxation are worked on.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    /// Progress is judged over this many steps for each job, and ten more.
    steps_per_job: f64,
    /// Those steps must close this share of the gap.
    least_progress: f64,
    /// Pruning is due when the gap has shrunk to this share of what it last was.
    pruning_share: f64,
}

pub(super) const ON_THE_GRID: Patience =
    Patience { steps_per_job: 0.1, least_progress: 0.03, pruning_share: 0.7 };
pub(super) const ON_A_COARSE_GRID: Patience =
    Patience { steps_per_job: 0.08, least_progress: 0.04, pruning_share: 0.7 };
pub(super) const IN_THE_NETWORK: Patience =
    Patience { steps_per_job: 0.15, least_progress: 0.01, pruning_share: 0.85 };
const STEPS_BETWEEN_REPAIRS: usize = 40;
const ROUNDS_OF_DEDUCTION: usize = 4;

impl Proof<'_, '_> {
    /// Raises the bound until it stalls, and prunes as the gap narrows.
    pub(super) fn ascend(
        &mut self,
        relaxation: &mut impl Relaxation,
        patience: Patience,
    ) -> Result<(), End> {
        let span = 10 + (patience.steps_per_job * self.multipliers.len() as f64) as usize;
        let sequence = best_sequence(self.model, self.search);
        let mut ascent = Ascent::new(self.model, &sequence, &self.multipliers);
        // No multipliers can close the part of a gap that is due to rounding.
        let loss = relaxation.rounding_loss(&sequence);
        let closable = |gap: i64| (gap - loss).max(gap / 16);
        let (mut best, mut history, mut pruned_at) = (i64::MIN, Vec::new(), f64::INFINITY);
        for step in 0..self.effort.most_steps {
            let multipliers = ascent.multipliers();
            let path = self.bound(relaxation, &multipliers)?;
            if (step + 1).is_multiple_of(STEPS_BETWEEN_REPAIRS) {
                self.repair(&path)?;
            }
            let (improved, gap) = (path.length > best, self.cutoff() - path.length);
            if improved {
                (best, self.multipliers) = (path.length, multipliers);
                if (gap as f64) < patience.pruning_share * pruned_at {
                    self.prune(relaxation)?;
                    pruned_at = gap as f64;
                }
            }
            // A repair may have brought the best cost down to an earlier bound.
            if best > self.cutoff() {
                return Err(End::Proved);
            }
            history.push(best);

            if let Some(earlier) = step.checked_sub(span).map(|step| history[step])
                && (best - earlier) as f64
                    <= patience.least_progress * (self.cutoff() - earlier) as f64
            {
                break;
            }
            ascent.step(&path.jobs, closable(gap) + self.model.lengths.scale(), improved);
        }
        Ok(())
    }

    /// Prunes with the best multipliers, and returns the shortest path before that.
    pub(super) fn repair_and_prune(
        &mut self,
        relaxation: &mut impl Relaxation,
    ) -> Result<Path, End> {
        let path = self.bound(relaxation, &self.multipliers.clone())?;
        self.repair(&path)?;
        self.prune(relaxation)?;
        Ok(path)
    }

    fn repair(&mut self, path: &Path) -> Result<(), Stop> {
        if self.effort.repairs { repair(self.model, &path.jobs, self.search) } else { Ok(()) }
    }

    /// Finds the shortest path and records its bound.
    pub(super) fn bound(
        &mut self,
        relaxation: &mut impl Relaxation,
        multipliers: &[i64],
    ) -> Result<Path, End> {
        let path = relaxation.shortest_path(multipliers, self.search)?.ok_or(End::Proved)?;
        if occurrences(&path, self.model.jobs.len()).iter().all(|&count| count == 1) {
            self.search.evaluate(&self.model.sequence(&path.jobs))?;
        }
        // The bound holds only for sequences that beat the best one.
        let bound = self.model.bound(path.length);
        if path.length > self.cutoff() || bound >= self.best_cost() {
            return Err(End::Proved);
        }
        self.search.prove_bound(bound);
        Ok(path)
    }

    fn prune(&mut self, relaxation: &mut impl Relaxation) -> Result<(), End> {
        let windows = relaxation.prune(&self.multipliers, self.cutoff(), self.search)?;
        self.deduce(&windows)?;
        relaxation.restrict(&self.order);
        Ok(())
    }

    pub(super) fn deduce(&mut self, windows: &[Window]) -> Result<(), End> {
        for _ in 0..ROUNDS_OF_DEDUCTION {
            self.search.spend(0, windows.len().pow(2))?;
            if !self.order.tighten(self.model, windows).ok_or(End::Proved)? {
                break;
            }
        }
        Ok(())
    }
}

pub(super) fn occurrences(path: &Path, jobs: usize) -> Vec<u32> {
    let mut counts = vec![0; jobs];
    path.jobs.iter().for_each(|&job| counts[usize::from(job)] += 1);
    counts
}
