//! Finds the arcs of a single node, for the search over sets.

use super::labels::Tables;
use super::{Labels, Network};
use crate::job_set;
use crate::timed::grid::LANES;
use crate::timed::scale::Length;

const NO_STRIP: u32 = u32::MAX;

pub(in crate::timed) struct Index<'a> {
    network: &'a Network,
    onward: Tables<&'a [Length]>,
    /// For each group of [`LANES`] cells, one of its strips.
    strip_at: Vec<u32>,
    /// For each strip, another part of it if it is split.
    other_parts: Vec<u32>,
}

impl<'a> Index<'a> {
    /// `onward` must hold the labels of [`Network::bound`].
    pub(in crate::timed) fn new(network: &'a Network, onward: &'a Labels) -> Self {
        let mut strip_at = vec![NO_STRIP; network.grid.costs.len() / LANES];
        let strips = network.strips.iter().zip(0..);
        let other_parts = strips
            .map(|(strip, index)| {
                std::mem::replace(&mut strip_at[strip.cell as usize / LANES], index)
            })
            .collect();
        Self { network, onward: onward.tables(), strip_at, other_parts }
    }

    pub(in crate::timed) fn start_cell(&self) -> Option<u32> {
        self.network.start().map(|strip| strip.cell)
    }

    /// Visits each job outside `done` that may follow the node of `cell`, with its cell and the
    /// shortest path on from there, if that is at most `longest`. Returns the number of arcs seen.
    #[inline(always)]
    pub(in crate::timed) fn each_next(
        &self,
        cell: u32,
        done: &[u64],
        longest: Length,
        mut visit: impl FnMut(usize, u32, Length),
    ) -> usize {
        let lane = cell as usize % LANES;
        let mut index = self.strip_at[cell as usize / LANES];
        while index != NO_STRIP && self.network.strips[index as usize].lanes >> lane & 1 == 0 {
            index = self.other_parts[index as usize];
        }
        let Some(strip) = self.network.strips.get(index as usize) else { return 0 };
        let arcs = self.network.arcs_of(strip);
        for arc in arcs {
            let job = usize::from(arc.job);
            let cell = arc.cell as usize + lane;
            // One branch for all three, since none of them can be predicted.
            let is_open = (arc.lanes >> lane & 1 == 1)
                & !job_set::contains(done, job)
                & (self.onward.best[cell] <= longest);
            if !is_open {
                continue;
            }
            let after = usize::try_from(self.onward.neighbour[cell]);
            let length = if after.is_ok_and(|after| job_set::contains(done, after)) {
                self.onward.second[cell]
            } else {
                self.onward.best[cell]
            };
            if length <= longest {
                visit(job, self.network.grid.rows[job].after_waiting(cell) as u32, length);
            }
        }
        arcs.len()
    }
}
