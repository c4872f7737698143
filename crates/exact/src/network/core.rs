//! The most promising arcs of a network, on which multipliers are tried quickly. Nothing here is a bound.

use smtwt_core::{Search, Stop};

use super::label::Label;
use super::{Network, Node};
use crate::relaxation::{Core, Path, Relaxation};

impl<'a> Network<'a> {
    /// A copy with the arcs on a path whose nodes cost at most `limit`. The last shortest path must
    /// have been for `multipliers`.
    pub(super) fn promising_part(
        &mut self,
        multipliers: &[i64],
        limit: i64,
        search: &mut Search<'_>,
    ) -> Result<Self, Stop> {
        let last = self.nodes.len() - 1;
        self.backward.clear();
        self.backward.resize(last + 1, Label::OPEN);
        // From the sink back: each node that is kept, and where its arcs begin.
        let mut kept = Vec::new();
        let mut arcs = Vec::new();
        for index in (1..=last).rev() {
            if index < last && !self.backward[index].best.exists() {
                continue;
            }
            let label = self.closed_backward(index, multipliers);
            let origins = &self.arcs[self.arc_range(index)];
            search.spend(1, origins.len())?;
            kept.push((index, arcs.len()));
            for &origin in origins {
                let before = self.forward[origin as usize].beside(label.best.job());
                let after = label.beside(before.job());
                if before.exists() & after.exists() & (before.length() + after.length() <= limit) {
                    arcs.push(origin);
                    self.backward[origin as usize].offer(after);
                }
            }
        }

        let mut part = Self::of_source(self.model);
        let mut places = vec![0; last + 1];
        for &(index, first_arc) in kept.iter().rev() {
            places[index] = part.nodes.len() as u32;
            part.arcs.extend(arcs.drain(first_arc..).map(|origin| places[origin as usize]));
            part.nodes.push(Node { arcs_end: part.arcs.len() as u32, ..self.nodes[index] });
        }
        part.forward.resize(part.nodes.len(), Label::OPEN);
        Ok(part)
    }
}

impl Core for Network<'_> {
    fn short_path(
        &mut self,
        multipliers: &[i64],
        search: &mut Search<'_>,
    ) -> Result<Option<Path>, Stop> {
        self.shortest_path(multipliers, search)
    }
}
