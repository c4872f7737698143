//! Closing a gap by searching the sets of jobs that can end a sequence.

use super::strides::Strides;
use super::{End, Proof, best_sequence};
use crate::repair::repair;
use crate::suffixes::{Found, Prefixes, Suffixes};
use crate::timeline::Timeline;

const SHARES_FOR_A_FIRST_SEARCH: usize = 16;

impl Proof<'_, '_> {
    /// Looks for a better sequence among the suffixes that `prefixes` make look cheapest, and says
    /// whether it found one. A best cost that is a little too high multiplies the work of a proof.
    pub(super) fn follow_beam(
        &mut self,
        prefixes: &impl Prefixes,
        timeline: &Timeline,
        memory: u64,
        width: usize,
    ) -> Result<bool, End> {
        let before = self.best_cost();
        if self.effort.repairs && self.effort.first_sets > 0 {
            let suffixes = Suffixes {
                model: self.model,
                timeline,
                prefixes,
                most_sets: usize::MAX,
                order: &self.order,
                multipliers: &self.multipliers,
                memory,
            };
            let guide = best_sequence(self.model, self.search);
            let ranks = suffixes.beam(&guide, width, self.cutoff(), self.search)?;
            repair(self.model, &ranks, self.search)?;
        }
        Ok(self.best_cost() < before)
    }

    /// Searches under a rising cutoff, so that each search which ends leaves a better bound. It
    /// returns if a search needs more than `memory`, or looks like needing more than `most_sets`.
    pub(super) fn search_suffixes(
        &mut self,
        prefixes: &impl Prefixes,
        timeline: &Timeline,
        memory: u64,
        most_sets: usize,
    ) -> Result<(), End> {
        self.search.set_stage("searching sets of jobs, to close the gap");
        let is_coarse = timeline.grain > Timeline::exact_grain(self.model);
        let mut proved = self.proved_length();
        let mut strides = Strides::over(self.cutoff() - proved);
        loop {
            let stride = strides.next(self.cutoff() - proved);
            if most_sets < usize::MAX && strides.expected_sets(stride) > most_sets as f64 {
                return Ok(());
            }
            // On a coarse grid, if the first stride takes many of the sets, the later ones cannot fit.
            let is_first_of_many = strides.is_first() && stride < self.cutoff() - proved;
            let most_sets = if most_sets < usize::MAX && is_coarse && is_first_of_many {
                most_sets.div_ceil(SHARES_FOR_A_FIRST_SEARCH)
            } else {
                most_sets
            };
            let cutoff = proved + stride;
            let suffixes = Suffixes {
                model: self.model,
                timeline,
                prefixes,
                most_sets,
                order: &self.order,
                multipliers: &self.multipliers,
                memory,
            };
            match suffixes.search(cutoff, self.search)? {
                Found::TooMany => return Ok(()),
                Found::Nothing(sets) => strides.record(sets),
                Found::Sequence(ranks) => {
                    self.search.evaluate(&self.model.sequence(&ranks))?;
                }
            }
            // No sequence within the cutoff beats the best one now.
            if cutoff >= self.cutoff() {
                return Err(End::Proved);
            }
            self.search.prove_bound(self.model.bound(cutoff));
            proved = cutoff;
        }
    }
}
