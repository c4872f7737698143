//! Sublimation: splits nodes so that every path holds some chosen jobs exactly once.

use smtwt_core::{Search, Stop};

use super::label::Label;
use super::{Limits, Network, Node};
use crate::model::Rank;
use crate::order::Order;

/// The chosen jobs that a path has done, a bit each.
type Done = u16;

impl Network<'_> {
    /// Copies each node once for each set of `chosen` jobs that a short enough path can have done
    /// there. The network was last pruned with `multipliers`. `None` if the copy outgrows the memory.
    pub(crate) fn split(
        &self,
        chosen: &[Rank],
        order: &Order,
        multipliers: &[i64],
        Limits { length: limit, memory }: Limits,
        search: &mut Search<'_>,
    ) -> Result<Option<Self>, Stop> {
        assert!(chosen.len() <= Done::BITS as usize);
        let mut split = Self {
            run_length: self.run_length,
            arcs_for_a_core: self.arcs_for_a_core,
            memory_with_a_core: self.memory_with_a_core,
            ..Self::of_source(self.model)
        };
        // The copies of old node v are those from `copies[v]` to `copies[v + 1]`.
        let mut copies = vec![0u32, 1];
        let mut done_at = vec![0 as Done];
        let mut arrivals: Vec<(Done, u32)> = Vec::new();
        for (index, &Node { job, end, .. }) in self.nodes.iter().enumerate().skip(1) {
            let (own, required, forbidden) = self.demands(chosen, order, job, end.into());
            arrivals.clear();
            for &origin in &self.arcs[self.arc_range(index)] {
                let after = self.backward[index].beside(self.nodes[origin as usize].job);
                for copy in copies[origin as usize]..copies[origin as usize + 1] {
                    let done = done_at[copy as usize];
                    let before = split.forward[copy as usize].beside(job);
                    let hopeful = before.exists()
                        && after.exists()
                        && before.length() + after.length() <= limit;
                    if hopeful && done & (required | forbidden) == required {
                        arrivals.push((done | own, copy));
                    }
                }
            }
            search.spend(1, 10 * (arrivals.len() + self.arc_range(index).len()))?;
            arrivals.sort_unstable();
            for group in arrivals.chunk_by(|one, other| one.0 == other.0) {
                let mut label = Label::OPEN;
                for &(_, copy) in group {
                    split.arcs.push(copy);
                    label.offer(split.forward[copy as usize].beside(job));
                }
                split.add_node(job, end, label, self.node_cost(job, end, multipliers));
                done_at.push(group[0].0);
            }
            copies.push(split.nodes.len() as u32);
            if split.outgrows(memory) {
                return Ok(None);
            }
        }
        Ok(Some(split))
    }

    /// For `job` ending at `end`: its own bit, and the bits that must and must not be done before.
    fn demands(&self, chosen: &[Rank], order: &Order, job: Rank, end: i64) -> (Done, Done, Done) {
        let mut own = 0;
        let mut required = 0;
        let mut forbidden = 0;
        for (&other, bit) in chosen.iter().zip((0..Done::BITS).map(|index| 1 << index)) {
            let latest_start =
                order.windows[usize::from(other)].latest - self.model.job(other).processing_time;
            if other == job {
                own = bit;
                forbidden |= bit;
            } else if latest_start < end || order.precedes(other, job) {
                // The sink comes here too, as no job starts at the horizon.
                required |= bit;
            } else if order.precedes(job, other) {
                forbidden |= bit;
            }
        }
        (own, required, forbidden)
    }
}
