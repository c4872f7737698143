//! Crossovers that pass on the parents' absolute positions. Each takes O(n) time.

use std::ops::Range;

use super::Crossover;
use super::order::draw_segment;
use crate::{Instance, JobId, Rng};

fn locate(positions: &mut Vec<usize>, sequence: &[JobId]) {
    positions.resize(sequence.len(), 0);
    sequence.iter().enumerate().for_each(|(position, &job)| positions[job as usize] = position);
}

/// Partially mapped crossover (PMX). A child takes a segment of the other parent, and each job
/// that this displaces goes where its replacement stood.
#[derive(Clone, Debug, Default)]
pub struct PartiallyMapped {
    positions: Vec<usize>,
}

impl PartiallyMapped {
    fn child(
        &mut self,
        own: &[JobId],
        other: &[JobId],
        segment: Range<usize>,
        child: &mut [JobId],
    ) {
        child.copy_from_slice(own);
        locate(&mut self.positions, own);
        for position in segment {
            let from = self.positions[other[position] as usize];
            self.positions.swap(child[position] as usize, child[from] as usize);
            child.swap(position, from);
        }
    }
}

impl Crossover for PartiallyMapped {
    fn cross(
        &mut self,
        parents: [&[JobId]; 2],
        children: [&mut [JobId]; 2],
        _: &Instance,
        rng: &mut Rng,
    ) {
        let segment = draw_segment(parents[0].len(), rng);
        for (own, child) in children.into_iter().enumerate() {
            self.child(parents[own], parents[1 - own], segment.clone(), child);
        }
    }
}

/// Cycle crossover (CX). Where the parents differ, their cycles of positions go to the two
/// children in turn, so every job has a position that one parent gave it.
#[derive(Clone, Debug, Default)]
pub struct Cycle {
    positions: Vec<usize>,
    is_done: Vec<bool>,
}

impl Cycle {
    fn child(&mut self, own: &[JobId], other: &[JobId], child: &mut [JobId]) {
        child.copy_from_slice(own);
        locate(&mut self.positions, own);
        self.is_done.clear();
        self.is_done.extend(own.iter().zip(other).map(|(own, other)| own == other));
        let mut donors = [own, other];
        for mut position in 0..own.len() {
            if !self.is_done[position] {
                while !std::mem::replace(&mut self.is_done[position], true) {
                    child[position] = donors[0][position];
                    position = self.positions[other[position] as usize];
                }
                donors.reverse();
            }
        }
    }
}

impl Crossover for Cycle {
    fn cross(
        &mut self,
        parents: [&[JobId]; 2],
        children: [&mut [JobId]; 2],
        _: &Instance,
        _: &mut Rng,
    ) {
        for (own, child) in children.into_iter().enumerate() {
            self.child(parents[own], parents[1 - own], child);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::strategies::children_of;

    #[test]
    fn pmx_gives_the_textbook_children_and_follows_chains() {
        let children = |parents, segment: Range<usize>| {
            children_of(parents, |own, other, child| {
                PartiallyMapped::default().child(own, other, segment.clone(), child)
            })
        };
        assert_eq!(children(["123456789", "452187693"], 3..7), ["423187659", "182456793"]);
        assert_eq!(children(["12345678", "37516824"], 3..6), ["42316875", "37845621"]);
    }

    #[test]
    fn cycle_crossover_gives_the_textbook_children() {
        assert_eq!(
            children_of(["123456789", "412876935"], |own, other, child| Cycle::default()
                .child(own, other, child)),
            ["123476985", "412856739"]
        );
    }
}
