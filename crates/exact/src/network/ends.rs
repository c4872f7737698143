//! What the end of a path costs at least after each node of a grid, before any arc is stored.
//!
//! The grid's own labels let any job follow any other. These obey the network's rules for
//! neighbours, so a network that is built with them has about a tenth of the arcs.

use smtwt_core::{Search, Stop};

use super::label::{Label, Tagged};
use super::{Limits, sink_job};
use crate::grid::Grid;
use crate::model::{Model, Rank};
use crate::order::Order;

/// The nodes that may join a network.
pub(crate) trait Ends {
    /// Each job that may end at `step`, with the least length of the nodes after it.
    fn at(&self, step: usize) -> impl Iterator<Item = (Rank, i64)>;
}

impl Ends for Grid<'_> {
    fn at(&self, step: usize) -> impl Iterator<Item = (Rank, i64)> {
        let rests =
            self.jobs_at(step).map(move |job| (job, self.backward.beside(step, job.into())));
        rests.filter(|(_, rest)| rest.is_finite()).map(|(job, rest)| (job, rest as i64))
    }
}

/// By step, from the last.
pub(crate) struct NetworkEnds {
    /// Those of step t are the entries from `borders[t + 1]` to `borders[t]`.
    borders: Vec<usize>,
    entries: Vec<Tagged>,
}

impl Ends for NetworkEnds {
    fn at(&self, step: usize) -> impl Iterator<Item = (Rank, i64)> {
        let entries = &self.entries[self.borders[step + 1]..self.borders[step]];
        entries.iter().map(|entry| (entry.job(), entry.length()))
    }
}

impl NetworkEnds {
    pub(crate) fn bytes(&self) -> u64 {
        (size_of_val(&self.borders[..]) + size_of_val(&self.entries[..])) as u64
    }

    /// Keeps the nodes on a path of at most `limit`, judged by the forward labels of `grid`, which
    /// is exact and was last pruned with `multipliers`. `None` if they outgrow the memory.
    pub(crate) fn new(
        model: &Model,
        grid: &Grid<'_>,
        order: &Order,
        multipliers: &[i64],
        Limits { length: limit, memory }: Limits,
        search: &mut Search<'_>,
    ) -> Result<Option<Self>, Stop> {
        let neighbours = order.neighbours();
        let timeline = &grid.timeline;
        let mut ends = Self { borders: vec![0; timeline.len + 2], entries: Vec::new() };
        // The labels of the nodes that start at each step. No node reaches further back than this ring.
        let ring = timeline.steps.iter().max().map_or(1, |longest| longest + 1);
        let mut starting: Vec<Vec<Label>> = vec![Vec::new(); ring];
        let mut bytes_of_ring = size_of_val(&starting[..]);
        for step in (1..=timeline.len).rev() {
            let end = timeline.span(step).earliest;
            let mut followers = std::mem::take(&mut starting[step % ring]);
            followers.sort_unstable_by_key(|label| label.best);
            let mut nodes = 0;
            for job in grid.jobs_at(step) {
                nodes += 1;
                let start = step - timeline.steps[usize::from(job)];
                let before = grid.forward.beside(start, job.into());
                if before.is_infinite() {
                    continue;
                }
                let cost = model.node_length(job, end, multipliers);
                let room = limit - cost - before as i64;
                let label = if step == timeline.len {
                    Label::terminal(sink_job(model))
                } else {
                    shortest_two(&followers, job, room, |next| {
                        model.allows_pair(job, next, end + model.job(next).processing_time)
                            && neighbours[usize::from(next)][usize::from(job)]
                    })
                };
                if label.best.exists() {
                    ends.entries.push(Tagged::new(label.best.length(), job));
                    starting[start % ring].push(label.closed(job, cost));
                    bytes_of_ring += size_of::<Label>();
                }
            }
            search.spend(nodes, 10 * nodes as usize)?;
            ends.borders[step] = ends.entries.len();
            // Growing lists have slack.
            if ends.bytes() + 2 * bytes_of_ring as u64 > memory {
                return Ok(None);
            }
            bytes_of_ring -= size_of_val(&followers[..]);
        }
        Ok(Some(ends))
    }
}

/// The open label of a node of `job`, from those `followers` that it `allows` within `room`. They
/// are sorted, so that most nodes look at only the first few.
#[inline(always)]
fn shortest_two(followers: &[Label], job: Rank, room: i64, allows: impl Fn(Rank) -> bool) -> Label {
    let mut label = Label::OPEN;
    for follower in followers {
        if follower.best.length() > room || follower.best >= label.second {
            break;
        }
        let path = follower.beside(job);
        if path.length() <= room && path.exists() && allows(path.job()) {
            label.offer(path);
        }
    }
    label
}
