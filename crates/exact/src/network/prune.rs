//! Deletes the arcs that the canonical sequence cannot use.

use std::hint::select_unpredictable;

use smtwt_core::{Search, Stop};

use super::label::{Label, Tagged};
use super::{DELETED, Network, Node};
use crate::model::Rank;

/// The most that [`Network::run_length`] may be.
const LONGEST_RUN: usize = 8;

impl Network<'_> {
    /// Labels the nodes backward, and marks each arc on no path whose nodes cost at most `limit`.
    pub(super) fn delete_hopeless_arcs(
        &mut self,
        multipliers: &[i64],
        limit: i64,
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        let last = self.nodes.len() - 1;
        self.backward.clear();
        self.backward.resize(last + 1, Label::OPEN);
        for index in (1..=last).rev() {
            let job = self.nodes[index].job;
            let arcs = self.arc_range(index);
            search.spend(1, arcs.len() * (self.run_length - 1).pow(2))?;
            let label = self.closed_backward(index, multipliers);
            self.backward[index] = label;
            if !label.best.exists() {
                self.arcs[arcs].fill(DELETED);
                continue;
            }
            let checks_runs = self.run_length > 2 && index < last;
            for arc in arcs {
                let origin = self.arcs[arc] as usize;
                let before = self.forward[origin].beside(job);
                let after = label.beside(before.job());
                let mut hopeful =
                    before.exists() & after.exists() & (before.length() + after.length() <= limit);
                if checks_runs && hopeful {
                    let mut run = [0; LONGEST_RUN];
                    run[LONGEST_RUN - 2..].copy_from_slice(&[before.job(), job]);
                    hopeful =
                        self.extends(origin, &mut run, 2, limit - after.length(), multipliers);
                }
                self.arcs[arc] = select_unpredictable(hopeful, origin as u32, DELETED);
                self.backward[origin].offer(select_unpredictable(hopeful, after, Tagged::NONE));
            }
        }
        Ok(())
    }

    /// Whether the last `len` jobs of `run`, the first of them at `node`, can be led up to by a
    /// path that takes at most `room` with that node, and ends in a run that is not dominated.
    fn extends(
        &self,
        node: usize,
        run: &mut [Rank; LONGEST_RUN],
        len: usize,
        room: i64,
        multipliers: &[i64],
    ) -> bool {
        if node == 0 || len == self.run_length {
            return true;
        }
        let Node { job, end, .. } = self.nodes[node];
        let room = room - self.node_cost(job, end, multipliers);
        let front = LONGEST_RUN - len - 1;
        self.arcs[self.arc_range(node)].iter().any(|&origin| {
            let origin = origin as usize;
            let path = self.forward[origin].beside(job);
            if !path.exists() || path.length() > room {
                return false;
            }
            run[front] = path.job();
            if origin == 0 {
                return true;
            }
            let start =
                i64::from(self.nodes[origin].end) - self.model.job(path.job()).processing_time;
            self.model.allows_run(&run[front..], start)
                && self.extends(origin, run, len + 1, room, multipliers)
        })
    }

    /// Drops the marked arcs, what the two tests refuse, and the nodes that are then cut off
    /// from the source. The labels move with their nodes, and are still no longer than any path.
    pub(super) fn compact(
        &mut self,
        keeps_node: impl Fn(&Node) -> bool,
        keeps_arc: impl Fn(Rank, Rank) -> bool,
    ) {
        let mut places = Vec::with_capacity(self.nodes.len());
        places.push((0, self.nodes[0].job));
        let mut nodes = 1;
        let mut arcs = 0;
        let mut read = 0;
        for index in 1..self.nodes.len() {
            let node = self.nodes[index];
            let first = arcs;
            if keeps_node(&node) {
                for arc in read..node.arcs_end as usize {
                    // A marked arc reads the source's place, to save a branch.
                    let origin = self.arcs[arc];
                    let marked = origin == DELETED;
                    let (place, job) = places[select_unpredictable(marked, 0, origin as usize)];
                    // Each arc is written, and only a kept one is counted, which saves a branch too.
                    self.arcs[arcs] = place;
                    let is_kept = !marked & (place != DELETED) & keeps_arc(job, node.job);
                    arcs += usize::from(is_kept);
                }
            }
            read = node.arcs_end as usize;
            places.push((if arcs > first { nodes as u32 } else { DELETED }, node.job));
            if arcs > first {
                self.nodes[nodes] = Node { arcs_end: arcs as u32, ..node };
                self.forward[nodes] = self.forward[index];
                if !self.backward.is_empty() {
                    self.backward[nodes] = self.backward[index];
                }
                nodes += 1;
            }
        }
        shrink(&mut self.arcs, arcs);
        shrink(&mut self.nodes, nodes);
        shrink(&mut self.forward, nodes);
        shrink(&mut self.backward, nodes);
    }
}

fn shrink<T>(items: &mut Vec<T>, len: usize) {
    items.truncate(len);
    items.shrink_to_fit();
}
