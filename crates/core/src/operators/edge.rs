//! The crossover that passes on which jobs are neighbours. It takes O(n) time.

use super::Crossover;
use crate::{Instance, JobId, Rng};

/// Edge recombination (ERX), with the parents read as closed tours. A child starts with its own
/// parent's first job, and moves on to the neighbour that has the fewest unused neighbours.
/// Ties, and a job with no neighbour left, are settled at random.
#[derive(Clone, Debug, Default)]
pub struct EdgeRecombination {
    /// Each job's unused neighbours: at most 4.
    neighbours: Vec<Vec<JobId>>,
    unused: Vec<JobId>,
    /// Each job's index in `unused`.
    slots: Vec<usize>,
}

impl EdgeRecombination {
    /// `choose` picks one of the jobs that it is given.
    fn child(
        &mut self,
        own: &[JobId],
        other: &[JobId],
        child: &mut [JobId],
        mut choose: impl FnMut(&[JobId]) -> JobId,
    ) {
        let Self { neighbours, unused, slots } = self;
        neighbours.resize(own.len(), Vec::new());
        neighbours.iter_mut().for_each(Vec::clear);
        for (&from, &to) in
            [own, other].into_iter().flat_map(|tour| tour.iter().zip(tour.iter().cycle().skip(1)))
        {
            if !neighbours[from as usize].contains(&to) {
                neighbours[from as usize].push(to);
                neighbours[to as usize].push(from);
            }
        }
        unused.splice(.., 0..own.len() as JobId);
        slots.splice(.., 0..own.len());

        let mut job = own[0];
        for place in child {
            *place = job;
            slots[unused[unused.len() - 1] as usize] = slots[job as usize];
            unused.swap_remove(slots[job as usize]);
            let mut next = std::mem::take(&mut neighbours[job as usize]);
            next.iter().for_each(|&neighbour| {
                neighbours[neighbour as usize].retain(|&other| other != job)
            });
            let fewest = next.iter().map(|&neighbour| neighbours[neighbour as usize].len()).min();
            next.retain(|&neighbour| Some(neighbours[neighbour as usize].len()) == fewest);
            let candidates = if next.is_empty() { &*unused } else { &next };
            let chosen = if candidates.is_empty() { job } else { choose(candidates) };
            // The list is put back, so that the next child reuses its memory.
            neighbours[job as usize] = next;
            job = chosen;
        }
    }
}

impl Crossover for EdgeRecombination {
    fn cross(
        &mut self,
        parents: [&[JobId]; 2],
        children: [&mut [JobId]; 2],
        _: &Instance,
        rng: &mut Rng,
    ) {
        for (own, child) in children.into_iter().enumerate() {
            self.child(parents[own], parents[1 - own], child, |jobs| jobs[rng.below(jobs.len())]);
        }
    }
}

/// The neighbours are 1: 2356, 2: 1346, 3: 124, 4: 235, 5: 146 and 6: 125. After 1, jobs 3, 5
/// and 6 have two left and job 2 has three; after 1 and 3, jobs 2 and 4 have two each.
#[test]
fn a_worked_example_with_ties_going_to_the_lowest_job() {
    let lowest = |jobs: &[JobId]| *jobs.iter().min().unwrap();
    let children = crate::strategies::children_of(["123456", "243156"], |own, other, child| {
        EdgeRecombination::default().child(own, other, child, lowest)
    });
    assert_eq!(children, ["132456", "234516"]);
}
