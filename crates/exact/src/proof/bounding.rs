//! What the proof does with any relaxation: read its bound, prune it, and draw conclusions.

use smtwt_core::Stop;

use super::{End, Proof};
use crate::relaxation::{Path, Relaxation};
use crate::repair::repair;
use crate::window::Window;

const ROUNDS_OF_DEDUCTION: usize = 4;

impl Proof<'_, '_> {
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

    pub(super) fn repair(&mut self, path: &Path) -> Result<(), Stop> {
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

    pub(super) fn prune(&mut self, relaxation: &mut impl Relaxation) -> Result<(), End> {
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
