//! Deletes the arcs that no plan below the upper bound takes, and marks the most promising of the rest.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::labels::{Paths, lanes_at, only};
use super::{Arc, Labels, Mask, Network};
use crate::timed::grid::LANES;
use crate::timed::scale::{Length, Multipliers, NO_PATH};

/// The classes into which arcs are sorted by how much longer than the shortest their paths are.
const GRADES: usize = 256;
/// For how many rounds an arc stays in the core after it was last among the best.
const CORE_ROUNDS: u8 = 3;

/// How a pruning changes the core.
#[derive(Clone, Copy)]
pub(in crate::timed) struct CoreUpdate {
    /// So many of each job's best arcs join it.
    pub(in crate::timed) quota: usize,
    /// Whether the others come a round nearer to leaving it.
    pub(in crate::timed) ages: bool,
}

impl Network {
    /// Lemma 6: keeps the arcs of the paths whose bound is at most `cutoff`. `onward` must hold the
    /// labels of [`bound`](Self::bound).
    pub(in crate::timed) fn prune(
        &mut self,
        multipliers: &Multipliers,
        [bound, cutoff]: [Length; 2],
        update: CoreUpdate,
        [onward, so_far]: [&mut Labels; 2],
        vectors: Level,
    ) {
        let lengths = [bound - multipliers.total, cutoff - multipliers.total];
        let grades = dispatch!(vectors, simd => self.prune_forward(simd, multipliers, lengths, onward, so_far));
        self.update_core(&grades, update);
        if self.arcs.len() < self.arcs.capacity() / 4 * 3 {
            self.strips.shrink_to_fit();
            self.arcs.shrink_to_fit();
            self.core_rounds.shrink_to_fit();
        }
    }

    /// Returns the grades of the arcs that are left. A strip stays as long as an arc leads to it.
    #[inline(always)]
    fn prune_forward<S: Simd>(
        &mut self,
        simd: S,
        multipliers: &Multipliers,
        [shortest, longest]: [Length; 2],
        onward: &Labels,
        so_far: &mut Labels,
    ) -> Vec<u8> {
        let onward = onward.tables();
        let mut so_far = so_far.tables_for(&self.grid);
        for strip in &self.strips {
            so_far.write(strip.cell as usize, Paths::of_length(simd, NO_PATH));
            if let Some(release) = strip.waiting_cell() {
                so_far.write(release - LANES, Paths::of_length(simd, NO_PATH));
            }
        }
        if let Some(start) = self.start() {
            so_far.write(start.cell as usize, Paths::of_length(simd, 0));
        }
        let mut grades = Vec::with_capacity(self.arcs.len());
        let mut kept_strips = 0;
        for index in 0..self.strips.len() {
            let strip = self.strips[index];
            let cell = strip.cell as usize;
            if let Some(release) = strip.waiting_cell() {
                so_far.gather_waiting_cells(release);
            }
            let arrivals = so_far.read(simd, cell);
            let reached = strip.lanes & arrivals.best.simd_lt(NO_PATH).to_bitmask() as Mask;
            if reached == 0 {
                continue;
            }
            let multiplier = multipliers.values[usize::from(strip.job)];
            let paths = arrivals.extended(lanes_at(simd, &self.grid.costs, cell) - multiplier);
            let first_arc = grades.len();
            for index in (strip.first_arc as usize..).take(strip.arc_count.into()) {
                let arc = self.arcs[index];
                let before = paths.avoiding(arc.job);
                let through = before + onward.read(simd, arc.cell as usize).avoiding(strip.job);
                let lanes = arc.lanes & reached & through.simd_le(longest).to_bitmask() as Mask;
                if lanes == 0 {
                    continue;
                }
                // A kept arc must reach its head, so its length stays below that of no path.
                let mut head = so_far.read(simd, arc.cell as usize);
                head.merge(only(lanes, before.min(NO_PATH - 1)), strip.job);
                so_far.write(arc.cell as usize, head);
                let least = only(lanes, through).reduce_min();
                self.arcs[grades.len()] = Arc { lanes, ..arc };
                self.core_rounds[grades.len()] = self.core_rounds[index];
                grades.push(grade(least - shortest));
            }
            self.strips[kept_strips] = strip.with(reached, grades.len() - first_arc);
            self.strips[kept_strips].first_arc = first_arc as u32;
            kept_strips += 1;
        }
        self.strips.truncate(kept_strips);
        self.arcs.truncate(grades.len());
        self.core_rounds.truncate(grades.len());
        grades
    }

    /// Each job has its own quota, so that one whose multiplier is far too low is still in the core.
    fn update_core(&mut self, grades: &[u8], CoreUpdate { quota, ages }: CoreUpdate) {
        let mut counts = vec![[0u32; GRADES]; self.grid.rows.len()];
        for strip in &self.strips {
            let counts = &mut counts[usize::from(strip.job)];
            for &grade in &grades[strip.first_arc as usize..][..strip.arc_count.into()] {
                counts[usize::from(grade)] += 1;
            }
        }
        let worst_grade = |counts: &[u32; GRADES]| {
            let mut total = 0;
            let fills_quota = |&count: &u32| {
                total += count as usize;
                total >= quota
            };
            counts.iter().position(fills_quota).unwrap_or(GRADES - 1) as u8
        };
        let worst_grades: Vec<u8> = counts.iter().map(worst_grade).collect();
        for strip in &self.strips {
            let arcs =
                strip.first_arc as usize..strip.first_arc as usize + usize::from(strip.arc_count);
            let worst = worst_grades[usize::from(strip.job)];
            for (rounds, &grade) in self.core_rounds[arcs.clone()].iter_mut().zip(&grades[arcs]) {
                if grade <= worst {
                    *rounds = CORE_ROUNDS;
                } else if ages {
                    *rounds = rounds.saturating_sub(1);
                }
            }
        }
    }
}

/// Eight grades for each doubling of `excess`: the exponent and the first three bits of a float.
#[inline(always)]
fn grade(excess: Length) -> u8 {
    let bits = (excess.max(1) as f32).to_bits() - 1f32.to_bits();
    (bits >> (f32::MANTISSA_DIGITS - 4)) as u8
}
