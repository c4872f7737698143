//! Members in order of cost, and the paper's elitist INSERT.

use crate::Cost;

/// Chromosomes and their costs. Buffers change owner, so a generation allocates nothing.
#[derive(Default)]
pub(super) struct Pool<G> {
    pub(super) costs: Vec<Cost>,
    pub(super) chromosomes: Vec<Box<[G]>>,
}

impl<G> Pool<G> {
    pub(super) fn push(&mut self, chromosome: Box<[G]>, cost: Cost) {
        self.chromosomes.push(chromosome);
        self.costs.push(cost);
    }
}

/// A pool sorted by cost, earlier arrivals first among equals.
pub(super) struct Population<G> {
    members: Pool<G>,
    remove_duplicates: bool,
    entrants: Vec<(Cost, usize)>,
}

impl<G: Eq> Population<G> {
    pub(super) fn sorted(pool: Pool<G>, remove_duplicates: bool) -> Self {
        let mut members: Vec<_> = pool.costs.into_iter().zip(pool.chromosomes).collect();
        members.sort_by_key(|member| member.0);
        let (costs, chromosomes) = members.into_iter().unzip();
        Self { members: Pool { costs, chromosomes }, remove_duplicates, entrants: Vec::new() }
    }

    #[inline]
    pub(super) fn costs(&self) -> &[Cost] {
        &self.members.costs
    }

    #[inline]
    pub(super) fn chromosome(&self, rank: usize) -> &[G] {
        &self.members.chromosomes[rank]
    }

    /// INSERTs each of `brood` in turn, as one stable merge. `brood` is left with spare buffers.
    pub(super) fn admit(&mut self, brood: &mut Pool<G>) {
        let size = self.members.costs.len();
        let worst = self.members.costs[size - 1];
        self.entrants.resize(brood.costs.len(), (0, 0));
        let mut count = 0;
        for (index, &cost) in brood.costs.iter().enumerate() {
            self.entrants[count] = (cost, index);
            count += usize::from(cost < worst);
        }
        self.entrants.truncate(count);
        self.entrants.sort_by_key(|entrant| entrant.0);
        if self.remove_duplicates {
            self.drop_duplicate_entrants(brood);
        }

        let Pool { costs, chromosomes } = &mut self.members;
        let pairs = self.entrants.iter().zip(costs.iter().rev());
        let admitted = pairs.take_while(|&(entrant, &member)| entrant.0 < member).count();
        // Merge from the back into the places of the members that drop out.
        let mut staying = size - admitted;
        for (before, &(cost, index)) in self.entrants[..admitted].iter().enumerate().rev() {
            while staying > 0 && costs[staying - 1] > cost {
                costs[staying + before] = costs[staying - 1];
                chromosomes.swap(staying + before, staying - 1);
                staying -= 1;
            }
            costs[staying + before] = cost;
            std::mem::swap(&mut chromosomes[staying + before], &mut brood.chromosomes[index]);
        }
    }

    fn drop_duplicate_entrants(&mut self, brood: &Pool<G>) {
        let Pool { costs, chromosomes } = &self.members;
        let mut distinct = 0;
        for at in 0..self.entrants.len() {
            let (cost, index) = self.entrants[at];
            let members = &chromosomes[costs.partition_point(|&other| other < cost)
                ..costs.partition_point(|&other| other <= cost)];
            let earlier =
                self.entrants[..distinct].iter().rev().take_while(|other| other.0 == cost);
            let mut equally_good =
                members.iter().chain(earlier.map(|other| &brood.chromosomes[other.1]));
            if equally_good.all(|other| *other != brood.chromosomes[index]) {
                self.entrants[distinct] = (cost, index);
                distinct += 1;
            }
        }
        self.entrants.truncate(distinct);
    }
}
