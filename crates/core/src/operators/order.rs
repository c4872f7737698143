//! Crossovers that pass on the parents' relative order. Each takes O(n) time.

use std::ops::Range;

use super::Crossover;
use crate::{Instance, JobId, Rng};

/// The stretch between two different cut points.
pub(super) fn draw_segment(jobs: usize, rng: &mut Rng) -> Range<usize> {
    let (first, second) = rng.two_below(jobs + 1);
    first.min(second)..first.max(second)
}

fn mark(marks: &mut Vec<bool>, jobs: usize, marked: impl Iterator<Item = JobId>) {
    marks.clear();
    marks.resize(jobs, false);
    marked.for_each(|job| marks[job as usize] = true);
}

/// Order crossover (OX). A child keeps a segment of its own parent, and from the segment's end
/// onwards, wrapping round, takes the remaining jobs in the other parent's order from there.
#[derive(Clone, Debug, Default)]
pub struct Order {
    is_kept: Vec<bool>,
}

impl Order {
    fn child(
        &mut self,
        own: &[JobId],
        other: &[JobId],
        segment: Range<usize>,
        child: &mut [JobId],
    ) {
        child.copy_from_slice(own);
        mark(&mut self.is_kept, own.len(), own[segment.clone()].iter().copied());
        let remaining = other[segment.end..]
            .iter()
            .chain(&other[..segment.end])
            .filter(|&&job| !self.is_kept[job as usize]);
        let free_positions = (segment.end..own.len()).chain(0..segment.start);
        free_positions.zip(remaining).for_each(|(position, &job)| child[position] = job);
    }
}

impl Crossover for Order {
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

/// Order-based crossover (OBX). The jobs at random positions of the other parent are put in that
/// parent's order, in the places that they have in the child's own.
#[derive(Clone, Debug, Default)]
pub struct OrderBased {
    positions: Vec<usize>,
    is_chosen: Vec<bool>,
}

impl OrderBased {
    fn child(&mut self, own: &[JobId], other: &[JobId], child: &mut [JobId]) {
        let chosen = || self.positions.iter().map(|&position| other[position]);
        mark(&mut self.is_chosen, own.len(), chosen());
        child.copy_from_slice(own);
        child
            .iter_mut()
            .filter(|job| self.is_chosen[**job as usize])
            .zip(chosen())
            .for_each(|(place, job)| *place = job);
    }
}

impl Crossover for OrderBased {
    fn cross(
        &mut self,
        parents: [&[JobId]; 2],
        children: [&mut [JobId]; 2],
        _: &Instance,
        rng: &mut Rng,
    ) {
        self.positions.clear();
        for position in 0..parents[0].len() {
            if rng.bits() & 1 == 1 {
                self.positions.push(position);
            }
        }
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
    fn order_crossover_gives_the_textbook_children() {
        let children = children_of(["123456789", "452187693"], |own, other, child| {
            Order::default().child(own, other, 3..7, child)
        });
        assert_eq!(children, ["218456793", "345187692"]);
    }

    #[test]
    fn order_based_crossover_gives_the_textbook_children() {
        let operator = || OrderBased { positions: vec![1, 2, 5], ..Default::default() };
        assert_eq!(
            children_of(["12345678", "24687531"], |own, other, child| operator()
                .child(own, other, child)),
            ["12346578", "24387561"]
        );
    }
}
