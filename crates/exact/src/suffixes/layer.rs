//! The suffixes of one length, each set of jobs once.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use rayon::ThreadPool;
use rayon::prelude::*;
use smtwt_core::Cost;

use crate::job_set;
use crate::model::Rank;

/// A large layer is made in this many parts, by hash.
pub(super) const SHARDS: usize = 16;

/// The cheapest known way to end a sequence with some set, described by the jobs that are left.
#[derive(Clone, Copy)]
pub(super) struct Suffix {
    pub(super) cost: Cost,
    /// The time, steps, multipliers and hash of the jobs that are left.
    pub(super) time: i64,
    pub(super) steps: usize,
    pub(super) multipliers: i64,
    pub(super) hash: u64,
}

/// A suffix's first job, and the index of the rest in the layer before.
pub(super) type Link = (Rank, u32);

/// The suffixes of one length.
#[derive(Default)]
pub(super) struct Layer {
    words: usize,
    pub(super) suffixes: Vec<Suffix>,
    /// For each, a bit for each rank that is left.
    sets: Vec<u64>,
    pub(super) links: Vec<Link>,
}

/// A hasher that passes a key through, as the keys are random already.
#[derive(Default)]
struct Unchanged(u64);

impl Hasher for Unchanged {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash << 8 | u64::from(byte));
    }

    fn write_u64(&mut self, key: u64) {
        self.0 = key;
    }
}

pub(super) type Extension = (Suffix, Link);

/// A part of a layer in the making.
#[derive(Default)]
pub(super) struct Shard {
    suffixes: Vec<Suffix>,
    links: Vec<Link>,
    places: HashMap<u64, u32, BuildHasherDefault<Unchanged>>,
}

impl Layer {
    pub(super) fn of_all_jobs(count: usize, empty: Suffix) -> Self {
        let words = job_set::words_for(count);
        let mut sets = vec![0; words];
        (0..count).for_each(|rank| job_set::insert(&mut sets, rank));
        Self { words, suffixes: vec![empty], sets, links: Vec::new() }
    }

    /// Becomes the next layer, whose `shards` were made from this one.
    pub(super) fn refill(&mut self, shards: Vec<Shard>, pool: Option<&ThreadPool>) {
        let count: usize = shards.iter().map(Shard::len).sum();
        self.suffixes.clear();
        self.links = Vec::with_capacity(count);
        for shard in shards {
            self.suffixes.extend(shard.suffixes);
            self.links.extend(shard.links);
        }
        let mut sets = vec![0; count * self.words];
        let fill = |(set, &(job, parent)): (&mut [u64], &Link)| {
            set.copy_from_slice(self.set(parent as usize));
            set[usize::from(job) / 64] ^= 1 << (job % 64);
        };
        match pool {
            Some(pool) => {
                pool.install(|| sets.par_chunks_mut(self.words).zip(&self.links).for_each(fill));
            }
            None => sets.chunks_mut(self.words).zip(&self.links).for_each(fill),
        }
        self.sets = sets;
    }

    /// Whether two extensions of this layer's suffixes leave the same jobs.
    #[inline]
    fn leave_the_same(&self, one: Link, other: Link) -> bool {
        let ones = self.set(one.1 as usize);
        let others = self.set(other.1 as usize);
        if one.0 == other.0 {
            return ones == others;
        }
        // Each set holds the job that it loses. So the other must lack that job, and no more may differ.
        let differences: u32 =
            ones.iter().zip(others).map(|(first, second)| (first ^ second).count_ones()).sum();
        differences == 2
            && !job_set::contains(ones, other.0.into())
            && !job_set::contains(others, one.0.into())
    }

    #[inline]
    pub(super) fn set(&self, index: usize) -> &[u64] {
        &self.sets[index * self.words..][..self.words]
    }

    pub(super) fn bytes_each(&self) -> usize {
        size_of::<Extension>() + 8 * self.words
    }

    /// The most that it takes, together with a next layer of `next` suffixes in the making.
    pub(super) fn bytes_with(&self, next: usize) -> usize {
        // Growing tables have slack.
        let in_shards = 2 * (size_of::<Extension>() + size_of::<(u64, u32)>());
        (self.suffixes.len() + next) * self.bytes_each() + next * in_shards
    }
}

impl Shard {
    pub(super) fn with_capacity(suffixes: usize) -> Self {
        Self {
            suffixes: Vec::with_capacity(suffixes),
            links: Vec::with_capacity(suffixes),
            places: HashMap::with_capacity_and_hasher(suffixes, BuildHasherDefault::default()),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.suffixes.len()
    }

    /// Keeps the extension of a suffix of `before`, unless one with the same set costs no more.
    #[inline]
    pub(super) fn add(&mut self, before: &Layer, &(suffix, link): &Extension) {
        let new = self.suffixes.len();
        let place = *self.places.entry(suffix.hash).or_insert(new as u32) as usize;
        // Two sets of one hash are both kept.
        if place == new || !before.leave_the_same(self.links[place], link) {
            self.suffixes.push(suffix);
            self.links.push(link);
        } else if suffix.cost < self.suffixes[place].cost {
            self.suffixes[place] = suffix;
            self.links[place] = link;
        }
    }
}
