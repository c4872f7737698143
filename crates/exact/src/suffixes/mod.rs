//! Dynamic programming over the sets of jobs that end a sequence, in the true times.
//!
//! A relaxation, however coarse, bounds what the jobs before them cost. Only sets that may lead to a
//! sequence within a cutoff are kept, so a search that finds none proves a bound.

mod beam;
mod candidates;
mod layer;

use rayon::prelude::*;
use smtwt_core::{Job, Rng, Search, Stop};

use self::candidates::Candidates;
use self::layer::{Extension, Layer, Link, SHARDS, Shard, Suffix};
use crate::job_set;
use crate::model::{Model, Rank};
use crate::order::Order;
use crate::timeline::Timeline;

/// Suffixes are extended in batches, in pieces that threads share.
const MOST_IN_A_BATCH: u64 = 1 << 15;
const PIECE: usize = 1 << 8;

/// A relaxation's shortest paths from the start.
pub(crate) trait Prefixes: Sync {
    /// Visits each job that may end at `step`, with the least length of the nodes before it.
    fn each_job_at(&self, step: usize, visit: impl FnMut(Rank, f64));
}

pub(crate) enum Found {
    /// The cheapest sequence within the cutoff.
    Sequence(Vec<Rank>),
    /// There is none, as this many sets showed.
    Nothing(usize),
    TooMany,
}

pub(crate) struct Suffixes<'a, P> {
    pub(crate) model: &'a Model,
    pub(crate) timeline: &'a Timeline,
    /// Their lengths are for `multipliers`.
    pub(crate) prefixes: &'a P,
    pub(crate) order: &'a Order,
    pub(crate) multipliers: &'a [i64],
    pub(crate) memory: u64,
    pub(crate) most_sets: usize,
}

impl<P: Prefixes> Suffixes<'_, P> {
    /// Work is divided in the same way for any number of threads, so they change nothing.
    pub(crate) fn search(&self, cutoff: i64, search: &mut Search<'_>) -> Result<Found, Stop> {
        let (mut layer, keys) = self.first_layer();
        let mut history = Vec::new();
        let mut total = 0;
        let mut pool = None;
        let mut candidates = None;
        for _ in 0..self.model.jobs.len() {
            let len = layer.suffixes.len();
            let is_large = len > 8 * PIECE;
            let steps = || layer.suffixes.iter().map(|suffix| suffix.steps);
            let mut candidate_bytes = 0;
            if is_large {
                pool = pool.or_else(|| crate::threads::pool(search));
                let candidates =
                    candidates.get_or_insert_with(|| Candidates::new(self.timeline.len));
                candidates.forget_after(steps().max().unwrap_or(0));
                candidate_bytes = candidates.bytes_from(steps().min().unwrap_or(0));
            }
            // Sorting a step's jobs pays only if several suffixes use it.
            let is_dense =
                is_large && steps().max().unwrap_or(0) - steps().min().unwrap_or(0) < 4 * len;
            let candidates = if is_dense { candidates.as_ref() } else { None };
            let pool = if is_large { pool.as_ref() } else { None };
            let shard_count = if is_large { SHARDS } else { 1 };
            // A layer is about as large as the one before.
            let new_shard = |_| Shard::with_capacity(len / shard_count * 9 / 8);
            let mut shards: Vec<Shard> = (0..shard_count).map(new_shard).collect();
            // Even if every job extends every suffix, a batch takes about an eighth of the memory at most.
            let batch = self.memory / 8 / (self.model.jobs.len() * layer.bytes_each()) as u64;
            let batch = batch.clamp(4 * PIECE as u64, MOST_IN_A_BATCH) as usize;
            for start in (0..len).step_by(batch) {
                let end = len.min(start + batch);
                search.spend((end - start) as u64, 100 * (end - start))?;
                let extend = |first: usize| {
                    let new_list = |_| Vec::with_capacity(4 * PIECE.min(len) / shard_count);
                    let mut by_shard: Vec<_> = (0..shard_count).map(new_list).collect();
                    for index in first..end.min(first + PIECE) {
                        self.each_extension(
                            &layer,
                            index,
                            cutoff,
                            candidates,
                            |job, mut suffix, _| {
                                suffix.hash ^= keys[usize::from(job)];
                                let shard = (suffix.hash >> 40) as usize % shard_count;
                                by_shard[shard].push((suffix, (job, index as u32)));
                            },
                        );
                    }
                    by_shard
                };
                let merge = |pieces: &[Vec<Vec<Extension>>], index: usize, shard: &mut Shard| {
                    for extension in pieces.iter().flat_map(|piece| &piece[index]) {
                        shard.add(&layer, extension);
                    }
                };
                match pool {
                    Some(pool) => pool.install(|| {
                        let firsts = (start..end).into_par_iter().step_by(PIECE);
                        let pieces: Vec<_> = firsts.map(extend).collect();
                        let shards = shards.par_iter_mut().enumerate();
                        shards.for_each(|(index, shard)| merge(&pieces, index, shard));
                    }),
                    None => {
                        let pieces: Vec<_> = (start..end).step_by(PIECE).map(extend).collect();
                        for (index, shard) in shards.iter_mut().enumerate() {
                            merge(&pieces, index, shard);
                        }
                    }
                }
                let next: usize = shards.iter().map(Shard::len).sum();
                let bytes = total * size_of::<Link>() + layer.bytes_with(next) + candidate_bytes;
                if bytes as u64 > self.memory
                    || next > i32::MAX as usize
                    || total + next > self.most_sets
                {
                    return Ok(Found::TooMany);
                }
            }
            history.push(std::mem::take(&mut layer.links));
            layer.refill(shards, pool);
            if layer.suffixes.is_empty() {
                return Ok(Found::Nothing(total));
            }
            total += layer.suffixes.len();
        }
        Ok(Found::Sequence(cheapest_sequence(layer, history)))
    }

    /// The layer of the empty suffix, and each job's key for the hashes of sets.
    fn first_layer(&self) -> (Layer, Vec<u64>) {
        let count = self.model.jobs.len();
        let mut rng = Rng::new(0);
        let empty = Suffix {
            cost: 0,
            time: self.model.horizon,
            steps: self.timeline.len,
            multipliers: self.multipliers.iter().sum(),
            hash: 0,
        };
        (Layer::of_all_jobs(count, empty), (0..count).map(|_| rng.bits()).collect())
    }

    /// `suffix` with `job` before it, but for the hash.
    #[inline(always)]
    fn extended(&self, suffix: &Suffix, job: Rank) -> Suffix {
        let rank = usize::from(job);
        let values = self.model.job(job);
        Suffix {
            cost: suffix.cost + values.cost_at(suffix.time),
            time: suffix.time - values.processing_time,
            steps: suffix.steps - self.timeline.steps[rank],
            multipliers: suffix.multipliers - self.multipliers[rank],
            hash: suffix.hash,
        }
    }

    /// Visits each job that may come directly before the suffix at `index`, with the longer suffix
    /// and the least length of the nodes before that.
    #[inline(always)]
    fn each_extension(
        &self,
        layer: &Layer,
        index: usize,
        cutoff: i64,
        candidates: Option<&Candidates>,
        mut visit: impl FnMut(Rank, Suffix, f64),
    ) {
        let Self { model, order, .. } = *self;
        let suffix = &layer.suffixes[index];
        let set = layer.set(index);
        let first = layer.links.get(index).map(|link| link.0);
        let Some(word) = set.iter().rposition(|&word| word != 0) else { return };
        let highest = (word * 64) as Rank + set[word].ilog2() as Rank;
        let end = suffix.time;
        let mut offer = |job: Rank, before: f64| {
            let values = model.job(job);
            let longer = self.extended(suffix, job);
            let length = longer.cost as f64 * model.lengths.factor() + before;
            let is_better_exchanged = |next: &Job| {
                let later = end + next.processing_time;
                next.cost_at(later - values.processing_time) + values.cost_at(later)
                    < values.cost_at(end) + next.cost_at(later)
            };
            if length <= (cutoff + model.lengths.margin - longer.multipliers) as f64
                && order.windows[usize::from(job)].contains(end)
                && !first.is_some_and(|next| is_better_exchanged(model.job(next)))
                && !order.has_successor_in(job, set)
            {
                visit(job, longer, before);
            }
        };
        // By the lemma on waiting, the highest rank comes last if it is on time there.
        let can_wait = model.job(highest).due_date >= end;
        let may_be_last =
            |job: Rank| job_set::contains(set, job.into()) && (job == highest || !can_wait);
        let Some(candidates) = candidates else {
            return self.prefixes.each_job_at(suffix.steps, |job, before| {
                if may_be_last(job) {
                    offer(job, before);
                }
            });
        };
        // No candidate beyond this passes the test above. The second margin allows for the other order of the sums.
        let room = (cutoff + 2 * model.lengths.margin - suffix.multipliers) as f64;
        let longest = room - suffix.cost as f64 * model.lengths.factor();
        for candidate in candidates.at(suffix.steps, self) {
            if candidate.length > longest {
                break;
            }
            if may_be_last(candidate.job) {
                offer(candidate.job, candidate.before);
            }
        }
    }
}

/// Follows the links of `history` back from the layer of whole sequences.
fn cheapest_sequence(last: Layer, mut history: Vec<Vec<Link>>) -> Vec<Rank> {
    // Only a clash of hashes can leave the last layer more than one entry.
    let cheapest =
        (0..last.suffixes.len()).min_by_key(|&index| last.suffixes[index].cost).unwrap_or(0);
    history.push(last.links);
    let follow = |index: &mut usize, links: &Vec<Link>| {
        let link = links.get(*index)?;
        *index = link.1 as usize;
        Some(link.0)
    };
    history.iter().rev().scan(cheapest, follow).collect()
}
