//! The suffixes of one length, each set of jobs once.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use smtwt_core::Cost;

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

/// The keys are random already.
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
pub(super) struct Shard {
    layer: Layer,
    places: HashMap<u64, u32, BuildHasherDefault<Unchanged>>,
}

impl Layer {
    pub(super) fn of_all_jobs(count: usize, empty: Suffix) -> Self {
        let words = count.div_ceil(64);
        let mut sets = vec![0; words];
        (0..count).for_each(|rank| sets[rank / 64] |= 1 << (rank % 64));
        Self { words, suffixes: vec![empty], sets, links: Vec::new() }
    }

    /// There is at least one.
    pub(super) fn of_shards(shards: Vec<Shard>) -> Self {
        let join = |mut all: Self, part: Self| {
            all.suffixes.extend(part.suffixes);
            all.sets.extend(part.sets);
            all.links.extend(part.links);
            all
        };
        shards.into_iter().map(|shard| shard.layer).reduce(join).unwrap_or_default()
    }

    pub(super) fn empty_shard(&self) -> Shard {
        Shard { layer: Self { words: self.words, ..Self::default() }, places: HashMap::default() }
    }

    #[inline]
    pub(super) fn set(&self, index: usize) -> &[u64] {
        &self.sets[index * self.words..][..self.words]
    }

    pub(super) fn bytes_each(&self) -> usize {
        size_of::<Extension>() + 8 * self.words + size_of::<(u64, u32)>()
    }
}

impl Shard {
    pub(super) fn len(&self) -> usize {
        self.layer.suffixes.len()
    }

    /// Keeps the extension of a suffix of `before`, unless a no dearer one has its set.
    pub(super) fn add(&mut self, before: &Layer, &(suffix, link): &Extension) {
        let (layer, rank) = (&mut self.layer, usize::from(link.0));
        let (new, start) = (layer.suffixes.len(), layer.sets.len());
        layer.sets.extend(before.set(link.1 as usize));
        layer.sets[start + rank / 64] ^= 1 << (rank % 64);
        let place = *self.places.entry(suffix.hash).or_insert(new as u32) as usize;
        // Two sets of one hash are both kept.
        if place == new || layer.set(place) != layer.set(new) {
            layer.suffixes.push(suffix);
            return layer.links.push(link);
        }
        layer.sets.truncate(start);
        if suffix.cost < layer.suffixes[place].cost {
            (layer.suffixes[place], layer.links[place]) = (suffix, link);
        }
    }
}
