//! From the grid's surviving nodes to a network.

use smtwt_core::{Search, Stop};

use super::ends::Ends;
use super::label::{Label, Tagged};
use super::{Limits, Network, sink_job};
use crate::model::{Model, Rank};
use crate::order::Order;
use crate::timeline::Timeline;

impl<'a> Network<'a> {
    /// Makes only the arcs that lie on a short enough path, judged by `ends`, whose lengths are for
    /// `multipliers`. The timeline is exact. `None` if the arcs outgrow the memory.
    pub(crate) fn build(
        model: &'a Model,
        timeline: &Timeline,
        ends: &impl Ends,
        order: &Order,
        multipliers: &[i64],
        Limits { length: limit, memory }: Limits,
        search: &mut Search<'_>,
    ) -> Result<Option<Self>, Stop> {
        let neighbours = order.neighbours();
        let mut network = Self::of_source(model);
        // The nodes that end at step t are those from `layers[t]` to `layers[t + 1]`.
        let mut layers = vec![0, 1];
        // By step, the length of the shortest path to it.
        let mut shortest = vec![0];
        for step in 1..=timeline.len {
            let end = timeline.span(step).earliest;
            for (job, rest) in ends.at(step) {
                let cost = network.node_cost(job, end as u32, multipliers);
                let start = step - timeline.steps[usize::from(job)];
                let room = limit - cost - rest;
                let neighbours = &neighbours[usize::from(job)];
                search.spend(1, (layers[start + 1] - layers[start]) as usize)?;
                if shortest[start] > room {
                    continue;
                }
                let label =
                    network.add_arcs(layers[start]..layers[start + 1], job, room, |first| {
                        start == 0
                            || (neighbours[usize::from(first)] & model.allows_pair(first, job, end))
                    });
                network.add_node(job, end as u32, label, cost);
            }
            let labels = network.forward[layers[step] as usize..].iter();
            shortest.push(labels.map(|label| label.best).min().unwrap_or(Tagged::NONE).length());
            layers.push(network.nodes.len() as u32);
            if network.outgrows(memory) {
                return Ok(None);
            }
        }
        let sink = sink_job(model);
        let end = timeline.len;
        let label = network.add_arcs(layers[end]..layers[end + 1], sink, limit, |_| true);
        network.add_node(sink, model.horizon as u32, label, 0);
        Ok(Some(network))
    }

    /// Adds an arc to `job` from each allowed one of `origins` whose path takes at most `room`.
    #[inline(always)]
    fn add_arcs(
        &mut self,
        origins: std::ops::Range<u32>,
        job: Rank,
        room: i64,
        allows: impl Fn(Rank) -> bool,
    ) -> Label {
        let first = self.arcs.len();
        self.arcs.resize(first + origins.len(), 0);
        // Which arcs pass is unpredictable, so each is written and only then counted or not.
        let mut count = first;
        for origin in origins {
            let path = self.forward[origin as usize].beside(job);
            self.arcs[count] = origin;
            let passes = path.exists() & (path.length() <= room) & allows(path.job());
            count += usize::from(passes);
        }
        self.arcs.truncate(count);
        let mut label = Label::OPEN;
        self.arcs[first..]
            .iter()
            .for_each(|&origin| label.offer(self.forward[origin as usize].beside(job)));
        label
    }
}
