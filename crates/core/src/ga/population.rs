//! Members in order of cost, and the paper's elitist INSERT.

use std::hint::select_unpredictable;

use crate::kernel::Gene;
use crate::{Cost, JobId, Stop};

/// Chromosomes and their costs. Pools swap their buffers, so a generation allocates nothing.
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
    jobs: usize,
    remove_duplicates: bool,
    keys: Vec<u64>,
    /// Costs and indices in the brood. After a replacement, of those that it admitted.
    entrants: Vec<(Cost, usize)>,
}

impl<G: Gene> Population<G> {
    pub(super) fn sorted(pool: Pool<G>, jobs: usize, remove_duplicates: bool) -> Self {
        let mut members: Vec<_> = pool.costs.into_iter().zip(pool.chromosomes).collect();
        members.sort_by_key(|member| member.0);
        let (costs, chromosomes) = members.into_iter().unzip();
        Self {
            members: Pool { costs, chromosomes },
            jobs,
            remove_duplicates,
            keys: Vec::new(),
            entrants: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn costs(&self) -> &[Cost] {
        &self.members.costs
    }

    #[inline]
    pub(super) fn chromosome(&self, rank: usize) -> &[G] {
        &self.members.chromosomes[rank]
    }

    pub(super) fn sequence(&self, rank: usize) -> Vec<JobId> {
        self.decoded(self.chromosome(rank))
    }

    pub(super) fn decoded(&self, chromosome: &[G]) -> Vec<JobId> {
        chromosome[..self.jobs].iter().map(|&gene| gene.into()).collect()
    }

    /// The indices in the last brood of those that became members.
    pub(super) fn admitted(&self) -> impl Iterator<Item = usize> {
        self.entrants.iter().map(|entrant| entrant.1)
    }

    /// Those of `brood` that a replacement may choose, in order of birth; [`keep`](Self::keep) follows.
    pub(super) fn entrants(&mut self, brood: &Pool<G>) -> &[(Cost, usize)] {
        self.entrants.clear();
        self.entrants.extend(brood.costs.iter().copied().zip(0..));
        if self.remove_duplicates {
            self.entrants.sort_unstable();
            self.drop_duplicate_entrants(brood);
            self.entrants.sort_unstable_by_key(|entrant| entrant.1);
        }
        &self.entrants
    }

    /// `survivors` are indices of the members followed by the entrants.
    pub(super) fn keep(&mut self, survivors: &[usize], brood: &mut Pool<G>) -> Result<(), Stop> {
        let Pool { costs, chromosomes } = &mut self.members;
        let size = costs.len();
        let mut stays = vec![false; size + self.entrants.len()];
        let mut is_new = |&index: &usize| {
            stays.get_mut(index).is_some_and(|stays| !std::mem::replace(stays, true))
        };
        if survivors.len() != size || !survivors.iter().all(&mut is_new) {
            return Err(Stop::Fault(format!(
                "the replacement must choose {size} different indices below {}",
                stays.len()
            )));
        }
        let mut entrant_stays = stays[size..].iter();
        self.entrants.retain(|_| entrant_stays.next() == Some(&true));
        for (place, &(cost, index)) in (0..size).filter(|&place| !stays[place]).zip(&self.entrants)
        {
            costs[place] = cost;
            std::mem::swap(&mut chromosomes[place], &mut brood.chromosomes[index]);
        }
        let mut members: Vec<_> = costs.drain(..).zip(&stays).zip(chromosomes.drain(..)).collect();
        members.sort_by_key(|&((cost, &has_stayed), _)| (cost, !has_stayed));
        (*costs, *chromosomes) =
            members.into_iter().map(|((cost, _), chromosome)| (cost, chromosome)).unzip();
        Ok(())
    }

    /// INSERTs each of `brood` in turn, as one stable merge. `brood` is left with spare buffers.
    pub(super) fn admit(&mut self, brood: &mut Pool<G>) {
        self.sort_entrants(&brood.costs);
        if self.remove_duplicates {
            self.drop_duplicate_entrants(brood);
        }

        let Pool { costs, chromosomes } = &mut self.members;
        let pairs = self.entrants.iter().zip(costs.iter().rev());
        let admitted = pairs.take_while(|&(entrant, &member)| entrant.0 < member).count();
        self.entrants.truncate(admitted);
        // Merge from the back into the places of the members that drop out. Which list is next
        // cannot be predicted, so each step chooses without a branch.
        let mut staying = costs.len() - admitted;
        let mut waiting = admitted;
        while waiting > 0 {
            let (cost, index) = self.entrants[waiting - 1];
            let place = staying + waiting - 1;
            let (before, rest) = chromosomes.split_at_mut(place);
            let member = staying.saturating_sub(1);
            let moves_member = (staying > 0) & (costs[member] > cost);
            costs[place] = select_unpredictable(moves_member, costs[member], cost);
            let entrant = &mut brood.chromosomes[index];
            let source = match before.get_mut(member) {
                Some(member) => select_unpredictable(moves_member, member, entrant),
                None => entrant,
            };
            std::mem::swap(&mut rest[0], source);
            let members_moved = usize::from(moves_member);
            staying -= members_moved;
            waiting -= 1 - members_moved;
        }
    }

    /// Lists those of `costs` that beat the worst member, cheapest first and else in their order.
    fn sort_entrants(&mut self, costs: &[Cost]) {
        // Single words sort much faster than pairs. Costs too large for one lose their low bits.
        let worst = self.members.costs[self.members.costs.len() - 1];
        let index_bits = costs.len().max(1).ilog2() + 1;
        let lost_bits = index_bits.saturating_sub(worst.leading_zeros());
        self.keys.resize(costs.len(), 0);
        let mut count = 0;
        for (index, &cost) in costs.iter().enumerate() {
            // Every key is written, and only an entrant's is counted, which saves a branch.
            self.keys[count] = (cost as u64) >> lost_bits << index_bits | index as u64;
            let is_entrant = cost < worst;
            count += usize::from(is_entrant);
        }
        self.keys[..count].sort_unstable();
        let indices = self.keys[..count].iter().map(|key| (key & ((1 << index_bits) - 1)) as usize);
        self.entrants.clear();
        self.entrants.extend(indices.map(|index| (costs[index], index)));
        if lost_bits > 0 {
            self.entrants.sort_unstable();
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
