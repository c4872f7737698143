//! Dynamic programming over the sets of jobs that end a sequence, in the true times.
//!
//! A relaxation, however coarse, bounds what the jobs before them cost. Only sets that may lead to a
//! sequence within a cutoff are kept, so a search that finds none proves a bound.

mod beam;
mod layer;

use rayon::prelude::*;
use smtwt_core::{Job, Rng, Search, Stop};

use self::layer::{Extension, Layer, Link, SHARDS, Suffix};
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
        let (count, (mut layer, keys)) = (self.model.jobs.len(), self.first_layer());
        let (mut history, mut total, mut pool) = (Vec::new(), 0, None);
        for _ in 0..count {
            let len = layer.suffixes.len();
            if len > 8 * PIECE && search.threads() > 1 && pool.is_none() {
                pool = rayon::ThreadPoolBuilder::new().num_threads(search.threads()).build().ok();
            }
            let mut shards: Vec<_> = (0..if len > 8 * PIECE { SHARDS } else { 1 })
                .map(|_| layer.empty_shard())
                .collect();
            let shard_count = shards.len();
            // Even if every job extends every suffix, a batch takes about an eighth of the memory at most.
            let batch = (self.memory / 8 / (count * layer.bytes_each()) as u64)
                .clamp(4 * PIECE as u64, MOST_IN_A_BATCH) as usize;
            for start in (0..len).step_by(batch) {
                let end = len.min(start + batch);
                search.spend((end - start) as u64, 100 * (end - start))?;
                let extend = |first: usize| {
                    self.extensions(
                        &layer,
                        first..end.min(first + PIECE),
                        cutoff,
                        &keys,
                        shard_count,
                    )
                };
                let merge =
                    |pieces: &[Vec<Vec<Extension>>], index: usize, shard: &mut layer::Shard| {
                        pieces
                            .iter()
                            .flat_map(|piece| &piece[index])
                            .for_each(|extension| shard.add(&layer, extension))
                    };
                if let Some(pool) = pool.as_ref().filter(|_| shard_count > 1) {
                    pool.install(|| {
                        let pieces: Vec<_> =
                            (start..end).into_par_iter().step_by(PIECE).map(extend).collect();
                        shards
                            .par_iter_mut()
                            .enumerate()
                            .for_each(|(index, shard)| merge(&pieces, index, shard));
                    });
                } else {
                    let pieces: Vec<_> = (start..end).step_by(PIECE).map(extend).collect();
                    shards
                        .iter_mut()
                        .enumerate()
                        .for_each(|(index, shard)| merge(&pieces, index, shard));
                }
                let next: usize = shards.iter().map(layer::Shard::len).sum();
                // Growing tables have slack, and the shards are copied into one layer.
                let bytes = total * size_of::<Link>() + (len + 3 * next) * layer.bytes_each();
                if bytes as u64 > self.memory
                    || next > i32::MAX as usize
                    || total + next > self.most_sets
                {
                    return Ok(Found::TooMany);
                }
            }
            history.push(std::mem::take(&mut layer.links));
            layer = Layer::of_shards(shards);
            if layer.suffixes.is_empty() {
                return Ok(Found::Nothing(total));
            }
            total += layer.suffixes.len();
        }
        Ok(Found::Sequence(cheapest_sequence(layer, history)))
    }

    /// The layer of the empty suffix, and each job's key for the hashes of sets.
    fn first_layer(&self) -> (Layer, Vec<u64>) {
        let (count, mut rng) = (self.model.jobs.len(), Rng::new(0));
        let empty = Suffix {
            cost: 0,
            time: self.model.horizon,
            steps: self.timeline.len,
            multipliers: self.multipliers.iter().sum(),
            hash: 0,
        };
        (Layer::of_all_jobs(count, empty), (0..count).map(|_| rng.bits()).collect())
    }

    /// Those of the suffixes at `indices`, by shard.
    fn extensions(
        &self,
        layer: &Layer,
        indices: std::ops::Range<usize>,
        cutoff: i64,
        keys: &[u64],
        shards: usize,
    ) -> Vec<Vec<Extension>> {
        let mut all = vec![Vec::new(); shards];
        for index in indices {
            self.each_extension(layer, index, cutoff, |job, mut suffix, _| {
                suffix.hash ^= keys[usize::from(job)];
                all[(suffix.hash >> 40) as usize % shards].push((suffix, (job, index as u32)));
            });
        }
        all
    }

    /// `suffix` with `job` before it, but for the hash.
    #[inline(always)]
    fn extended(&self, suffix: &Suffix, job: Rank) -> Suffix {
        let (rank, values) = (usize::from(job), self.model.job(job));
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
        mut visit: impl FnMut(Rank, Suffix, f64),
    ) {
        let Self { model, order, .. } = *self;
        let (suffix, set) = (&layer.suffixes[index], layer.set(index));
        let first = layer.links.get(index).map(|link| link.0);
        let Some(word) = set.iter().rposition(|&word| word != 0) else { return };
        let (highest, end) = ((word * 64) as Rank + set[word].ilog2() as Rank, suffix.time);
        let mut offer = |job: Rank, before: f64| {
            let (values, longer) = (model.job(job), self.extended(suffix, job));
            let length = longer.cost as f64 * model.lengths.factor() + before;
            let is_better_exchanged = |next: &Job| {
                let later = end + next.processing_time;
                next.cost_at(later - values.processing_time) + values.cost_at(later)
                    < values.cost_at(end) + next.cost_at(later)
            };
            if length <= (cutoff + model.lengths.margin - longer.multipliers) as f64
                && order.windows[usize::from(job)].contains(end)
                && !order.has_successor_in(job, set)
                && !first.is_some_and(|next| is_better_exchanged(model.job(next)))
            {
                visit(job, longer, before);
            }
        };
        // By the lemma on waiting, the highest rank comes last if it is on time there.
        let can_wait = model.job(highest).due_date >= end;
        self.prefixes.each_job_at(suffix.steps, |job, before| {
            let is_left = set[usize::from(job) / 64] >> (job % 64) & 1 == 1;
            if is_left && (job == highest || !can_wait) {
                offer(job, before);
            }
        });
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
