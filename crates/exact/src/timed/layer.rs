//! The labels of the search over sets that have equally many jobs, without the dominated ones.

use smtwt_core::Cost;

use super::model::Model;
use super::scale::Length;
use crate::job_set;

/// New labels are thinned whenever they are this many times the width.
const CROWDING: usize = 2;
const NONE: u32 = u32::MAX;
/// The bound of a label that has been dominated.
const DOMINATED: Length = Length::MAX;

/// The start of a plan.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) set_hash: u64,
    pub(super) end: i64,
    pub(super) cost: Cost,
    /// Of the jobs that are not done; `i64::MAX` if the sum is too large to be known.
    pub(super) weight_left: i64,
    /// A lower bound on any plan that starts so.
    pub(super) bound: Length,
    /// Of the jobs that are not done.
    pub(super) refunds_left: Length,
    /// Its node in the network.
    pub(super) cell: u32,
    /// Its place in the layer before, without its last job.
    pub(super) parent: u32,
    pub(super) last: u16,
    /// How many jobs with weight are not done.
    pub(super) weighted_left: u16,
}

impl Label {
    #[inline(always)]
    pub(super) fn weight_without(&self, weight: i64) -> i64 {
        if self.weight_left == i64::MAX { i64::MAX } else { self.weight_left - weight }
    }

    /// Lemma 7, for two labels with the same jobs and the same last family.
    #[inline(always)]
    pub(super) fn dominates(&self, other: &Self, model: &Model<'_>) -> bool {
        if self.end > other.end {
            let delay_cost = (self.end - other.end).saturating_mul(self.weight_left);
            self.cost.saturating_add(delay_cost) < other.cost
        } else if (self.end, self.cost) == (other.end, other.cost) {
            let rank = |label: &Self| model.ranks[usize::from(label.last)];
            self.cell == other.cell || rank(self) > rank(other)
        } else {
            self.cost <= other.cost
        }
    }

    /// Equal for labels that can dominate each other.
    #[inline(always)]
    fn key(&self, model: &Model<'_>) -> u64 {
        let family = u64::from(model.families[usize::from(self.last)]);
        self.set_hash.wrapping_add(family).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    }
}

pub(super) struct Layer {
    pub(super) labels: Vec<Label>,
    /// Each label's set of jobs, end to end.
    sets: Vec<u64>,
    words: usize,
}

impl Layer {
    /// The idle machine.
    pub(super) fn first(model: &Model<'_>, cell: u32, refunds: Length) -> Self {
        let label = Label {
            set_hash: 0,
            end: 0,
            cost: 0,
            weight_left: model.jobs.iter().map(|job| job.weight).fold(0, i64::saturating_add),
            bound: 0,
            refunds_left: refunds,
            cell,
            parent: 0,
            last: model.start() as u16,
            weighted_left: (0..model.count()).filter(|&job| !model.is_optional(job)).count() as u16,
        };
        Self { labels: vec![label], sets: vec![0; model.words], words: model.words }
    }

    #[inline(always)]
    pub(super) fn set(&self, index: usize) -> &[u64] {
        &self.sets[index * self.words..][..self.words]
    }

    #[inline(always)]
    fn word_of_child(&self, child: &Label, index: usize) -> u64 {
        job_set::word_with(self.set(child.parent as usize), child.last.into(), index)
    }

    /// Whether two children of this layer have the same jobs and the same last family.
    #[inline(always)]
    fn are_comparable(&self, one: &Label, other: &Label, model: &Model<'_>) -> bool {
        let family = |label: &Label| model.families[usize::from(label.last)];
        one.set_hash == other.set_hash
            && family(one) == family(other)
            && (0..self.words)
                .all(|word| self.word_of_child(one, word) == self.word_of_child(other, word))
    }

    pub(super) fn followed_by(self, children: &Children) -> Self {
        let mut sets = Vec::with_capacity(children.count * self.words);
        for child in children.undominated() {
            sets.extend((0..self.words).map(|word| self.word_of_child(child, word)));
        }
        let mut labels = self.labels;
        labels.clear();
        labels.reserve_exact(children.count);
        labels.extend(children.undominated());
        Self { labels, sets, words: self.words }
    }
}

/// The next layer while it grows: a hash table in which comparable labels share a chain.
#[derive(Default)]
pub(super) struct Children {
    labels: Vec<Label>,
    /// By label, the next in its chain.
    links: Vec<u32>,
    /// The first label of each chain. Their number is a power of two.
    chains: Vec<u32>,
    /// Of the labels that are not dominated.
    count: usize,
}

impl Children {
    /// Dominated labels, and the growth of the tables by doubling, take room too.
    pub(super) const BYTES_PER_WIDTH: usize =
        2 * CROWDING * (size_of::<Label>() + 5 * size_of::<u32>());

    /// Empties it, for about `expected` labels.
    pub(super) fn reset(&mut self, expected: usize) {
        self.labels.clear();
        self.links.clear();
        self.chains.clear();
        self.chains.resize((4 * expected).next_power_of_two().max(64), NONE);
        self.count = 0;
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn is_crowded(&self, width: usize) -> bool {
        self.count >= CROWDING * width
    }

    fn undominated(&self) -> impl Iterator<Item = &Label> {
        self.labels.iter().filter(|label| label.bound != DOMINATED)
    }

    #[inline(always)]
    fn chain_of(&self, label: &Label, model: &Model<'_>) -> usize {
        (label.key(model) >> (u64::BITS - self.chains.len().ilog2())) as usize
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, child: Label, parents: &Layer, model: &Model<'_>) {
        let chain = self.chain_of(&child, model);
        let mut vacancy = None;
        let mut index = self.chains[chain];
        while index != NONE {
            let other = &mut self.labels[index as usize];
            if other.bound == DOMINATED {
                vacancy = Some(index);
            } else if parents.are_comparable(other, &child, model) {
                if other.dominates(&child, model) {
                    return;
                }
                if child.dominates(other, model) {
                    other.bound = DOMINATED;
                    self.count -= 1;
                    vacancy = Some(index);
                }
            }
            index = self.links[index as usize];
        }
        self.count += 1;
        if let Some(index) = vacancy {
            self.labels[index as usize] = child;
            return;
        }
        self.links.push(self.chains[chain]);
        self.chains[chain] = self.labels.len() as u32;
        self.labels.push(child);
        if 2 * self.labels.len() > self.chains.len() {
            self.relink(model);
        }
    }

    /// Keeps the `width` lowest bounds, of more. Returns the lowest that it loses.
    pub(super) fn thin(&mut self, width: usize, model: &Model<'_>) -> Length {
        let (_, lost, _) = self.labels.select_nth_unstable_by_key(width, |label| label.bound);
        let bound = lost.bound;
        self.labels.truncate(width);
        self.relink(model);
        bound
    }

    fn relink(&mut self, model: &Model<'_>) {
        let mut labels = std::mem::take(&mut self.labels);
        labels.retain(|label| label.bound != DOMINATED);
        self.reset(labels.len());
        for (label, index) in labels.iter().zip(0..) {
            let chain = self.chain_of(label, model);
            self.links.push(std::mem::replace(&mut self.chains[chain], index));
        }
        self.count = labels.len();
        self.labels = labels;
    }
}
