//! The second relaxation, with explicit arcs: no job twice in three positions, and no pair of
//! neighbours that would be better exchanged. Splitting its nodes makes it ever tighter.

mod build;
mod core;
mod ends;
mod label;
mod prefixes;
mod prune;
mod split;

use smtwt_core::{Search, Stop};

pub(crate) use self::ends::NetworkEnds;
use self::label::Label;
pub(crate) use self::prefixes::NetworkPrefixes;
use crate::model::{Model, Rank};
use crate::order::Order;
use crate::relaxation::{Path, Relaxation};
use crate::window::Window;

/// Stands in the place of an arc until the network is compacted.
const DELETED: u32 = u32::MAX;

/// What a new network must stay within.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// The most that a path's nodes may cost.
    pub(crate) length: i64,
    /// In bytes.
    pub(crate) memory: u64,
}

#[derive(Clone, Copy)]
struct Node {
    job: Rank,
    end: u32,
    /// Its incoming arcs end here, and begin where the previous node's end.
    arcs_end: u32,
}

/// Nodes in order of time, from the source to the sink, whose jobs are two ranks past the last.
pub(crate) struct Network<'a> {
    model: &'a Model,
    nodes: Vec<Node>,
    /// The node that each arc comes from.
    arcs: Vec<u32>,
    forward: Vec<Label>,
    /// As of the last pruning.
    backward: Vec<Label>,
    /// Pruning looks at runs of up to this many jobs.
    pub(crate) run_length: usize,
    /// With fewer arcs than this it has no core.
    pub(crate) arcs_for_a_core: usize,
    /// Nor if it takes over half of this many bytes.
    pub(crate) memory_with_a_core: u64,
}

fn sink_job(model: &Model) -> Rank {
    model.jobs.len() as Rank + 1
}

impl<'a> Network<'a> {
    fn of_source(model: &'a Model) -> Self {
        let source = model.jobs.len() as Rank;
        let nodes = vec![Node { job: source, end: 0, arcs_end: 0 }];
        let forward = vec![Label::terminal(source)];
        Self {
            model,
            nodes,
            arcs: Vec::new(),
            forward,
            backward: Vec::new(),
            run_length: 2,
            arcs_for_a_core: usize::MAX,
            memory_with_a_core: 0,
        }
    }

    /// With the backward labels and the table of new places that pruning adds.
    pub(crate) fn bytes(&self) -> u64 {
        let node = size_of::<Node>() + 2 * size_of::<Label>() + size_of::<(u32, Rank)>();
        (self.nodes.len() * node + self.arcs.len() * size_of::<u32>()) as u64
    }

    /// Whether it takes more than `memory` bytes, or nears the end of 32-bit indices.
    fn outgrows(&self, memory: u64) -> bool {
        self.bytes() > memory || self.arcs.len() > i32::MAX as usize
    }

    /// How many nodes each job has.
    pub(crate) fn node_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.model.jobs.len() + 2];
        self.nodes.iter().for_each(|node| counts[usize::from(node.job)] += 1);
        counts.truncate(self.model.jobs.len());
        counts
    }

    #[inline(always)]
    fn arc_range(&self, node: usize) -> std::ops::Range<usize> {
        self.nodes[node - 1].arcs_end as usize..self.nodes[node].arcs_end as usize
    }

    #[inline(always)]
    fn node_cost(&self, job: Rank, end: u32, multipliers: &[i64]) -> i64 {
        let is_terminal = usize::from(job) >= self.model.jobs.len();
        if is_terminal { 0 } else { self.model.node_length(job, end.into(), multipliers) }
    }

    /// The backward label of a node that all later ones have offered their paths to.
    #[inline(always)]
    fn closed_backward(&self, index: usize, multipliers: &[i64]) -> Label {
        let Node { job, end, .. } = self.nodes[index];
        if index == self.nodes.len() - 1 {
            return Label::terminal(job);
        }
        self.backward[index].closed(job, self.node_cost(job, end, multipliers))
    }

    /// Makes a node of the arcs added since the last one, if there are any.
    #[inline(always)]
    fn add_node(&mut self, job: Rank, end: u32, label: Label, cost: i64) {
        if label.best.exists() {
            self.nodes.push(Node { job, end, arcs_end: self.arcs.len() as u32 });
            self.forward.push(label.closed(job, cost));
        }
    }

    fn trace_back(&self) -> Option<Vec<Rank>> {
        let mut jobs = Vec::new();
        let mut node = self.nodes.len() - 1;
        let mut next_job = sink_job(self.model);
        loop {
            let job = self.nodes[node].job;
            let origins = self.arcs[self.arc_range(node)].iter().map(|&origin| origin as usize);
            let origins = origins.filter(|&origin| self.nodes[origin].job != next_job);
            node = origins.min_by_key(|&origin| self.forward[origin].beside(job))?;
            if node == 0 {
                jobs.reverse();
                return Some(jobs);
            }
            jobs.push(self.nodes[node].job);
            next_job = job;
        }
    }
}

impl<'a> Relaxation for Network<'a> {
    type Core = Self;

    fn shortest_path(
        &mut self,
        multipliers: &[i64],
        search: &mut Search<'_>,
    ) -> Result<Option<Path>, Stop> {
        let last = self.nodes.len() - 1;
        if self.nodes[last].job != sink_job(self.model) {
            return Ok(None);
        }
        for index in 1..=last {
            let Node { job, end, .. } = self.nodes[index];
            let origins = &self.arcs[self.arc_range(index)];
            search.spend(origins.len() as u64, origins.len())?;
            let mut label = Label::OPEN;
            origins
                .iter()
                .for_each(|&origin| label.offer(self.forward[origin as usize].beside(job)));
            self.forward[index] = label.closed(job, self.node_cost(job, end, multipliers));
        }
        let best = self.forward[last].best;
        if !best.exists() {
            return Ok(None);
        }
        let jobs = self.trace_back().ok_or_else(|| Stop::Fault("a label has no path".into()))?;
        Ok(Some(Path { length: best.length() + multipliers.iter().sum::<i64>(), jobs }))
    }

    fn prune(
        &mut self,
        multipliers: &[i64],
        cutoff: i64,
        search: &mut Search<'_>,
    ) -> Result<Vec<Window>, Stop> {
        self.delete_hopeless_arcs(multipliers, cutoff - multipliers.iter().sum::<i64>(), search)?;
        self.compact(|_| true, |_, _| true);
        let mut windows = vec![Window::EMPTY; self.model.jobs.len() + 2];
        self.nodes.iter().for_each(|node| windows[usize::from(node.job)].include(node.end.into()));
        windows.truncate(self.model.jobs.len());
        Ok(windows)
    }

    fn core(
        &mut self,
        multipliers: &[i64],
        cutoff: i64,
        search: &mut Search<'_>,
    ) -> Result<Self, Stop> {
        self.promising_part(multipliers, cutoff - multipliers.iter().sum::<i64>(), search)
    }

    fn needs_core(&self) -> bool {
        self.arcs.len() >= self.arcs_for_a_core && self.bytes() <= self.memory_with_a_core / 2
    }

    fn restrict(&mut self, order: &Order) {
        let neighbours = order.neighbours();
        self.compact(
            |node| {
                order
                    .windows
                    .get(usize::from(node.job))
                    .is_none_or(|window| window.contains(node.end.into()))
            },
            |first, second| {
                let row = neighbours.get(usize::from(second));
                row.and_then(|row| row.get(usize::from(first))).is_none_or(|&allowed| allowed)
            },
        );
    }
}
