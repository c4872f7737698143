//! The shortest path through a network, found from the finish backward.

use fearless_simd::{Level, Simd, dispatch};

use super::labels::{Paths, lanes_at, only};
use super::{Arc, Labels, Network, Strip};
use crate::timed::grid::LANES;
use crate::timed::model::Model;
use crate::timed::scale::{Length, Multipliers, NO_PATH};

/// A node of a path.
#[derive(Clone, Copy)]
pub(in crate::timed) struct Visit {
    pub(in crate::timed) job: usize,
    pub(in crate::timed) step: i64,
}

impl Network {
    /// Lemma 5: a lower bound on every plan that is a path here. It leaves in `labels` the shortest
    /// paths on from each node, the node's own length included.
    pub(in crate::timed) fn bound(
        &self,
        multipliers: &Multipliers,
        labels: &mut Labels,
        vectors: Level,
    ) -> Length {
        dispatch!(vectors, simd => self.label_backward(simd, multipliers, labels));
        match self.start() {
            Some(start) => labels.tables().best[start.cell as usize] + multipliers.total,
            None => NO_PATH,
        }
    }

    #[inline(always)]
    fn label_backward<S: Simd>(&self, simd: S, multipliers: &Multipliers, labels: &mut Labels) {
        let costs = &self.grid.costs[..];
        let mut tables = labels.tables_for(&self.grid);
        tables.write(self.grid.finish_cell(), Paths::of_length(simd, 0));
        for strip in self.strips.iter().rev() {
            let cell = strip.cell as usize;
            let node = lanes_at(simd, costs, cell) - multipliers.values[usize::from(strip.job)];
            let mut paths = Paths::of_length(simd, NO_PATH);
            for arc in self.arcs_of(strip) {
                let onward = tables.read(simd, arc.cell as usize).avoiding(strip.job);
                paths.add(only(arc.lanes, onward), arc.job);
            }
            tables.write_lanes(cell, strip.lanes, paths.extended(node));
            if let Some(release) = strip.waiting_cell() {
                tables.spread_to_waiting_cells(release);
            }
        }
    }

    /// The strip of the idle machine, unless no path is left.
    pub(super) fn start(&self) -> Option<&Strip> {
        let start = self.grid.rows.len() - 2;
        let mut first_strips = self.strips.iter().take_while(|strip| self.step_of(strip) == 0);
        first_strips.find(|strip| usize::from(strip.job) == start)
    }

    /// The path whose length [`bound`](Self::bound) has just found, or as much of it as there is.
    pub(in crate::timed) fn shortest_path(&self, model: &Model<'_>, labels: &Labels) -> Vec<Visit> {
        let tables = labels.tables();
        let mut path = Vec::with_capacity(model.count() + 8);
        let mut previous = model.finish() + 1;
        let mut here = Visit { job: model.start(), step: 0 };
        loop {
            let cell = self.grid.rows[here.job].cell(here.step);
            let next = match usize::try_from(tables.neighbour[cell]) {
                Ok(next) if next == previous => self.second_choice(here, previous, labels),
                next => next.ok(),
            };
            let Some(job) = next.filter(|&job| job != model.finish()) else { return path };
            let arrival = here.step + self.grid.duration(model, here.job, job);
            previous = here.job;
            here = Visit { job, step: arrival.max(self.grid.rows[job].release) };
            path.push(here);
        }
    }

    /// The best job to follow `node`, other than `avoided`.
    fn second_choice(&self, node: Visit, avoided: usize, labels: &Labels) -> Option<usize> {
        let lane = node.step as usize % LANES;
        let first =
            self.strips.partition_point(|strip| self.step_of(strip) + LANES as i64 <= node.step);
        let holds_node =
            |strip: &&Strip| usize::from(strip.job) == node.job && strip.lanes >> lane & 1 == 1;
        let strip = self.strips[first..].iter().find(holds_node)?;
        let tables = labels.tables();
        let length = |arc: &&Arc| {
            let cell = arc.cell as usize + lane;
            let turns_back = tables.neighbour[cell] == i32::from(strip.job);
            if turns_back { tables.second[cell] } else { tables.best[cell] }
        };
        let arcs = self.arcs_of(strip).iter().filter(|arc| arc.lanes >> lane & 1 == 1);
        let others = arcs.filter(|arc| usize::from(arc.job) != avoided);
        others.min_by_key(length).map(|arc| arc.job.into())
    }
}
