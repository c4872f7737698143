//! The changes that a schedule can evaluate and make.

use std::ops::Range;

use crate::Rng;

/// A change to a sequence. The numbers are positions, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// The jobs at two positions change places.
    Swap(usize, usize),
    /// The job at the first position moves to the second, and those between close up.
    Insert(usize, usize),
    /// `Block(from, length, to)`: the `length` jobs that begin at `from` move together, so that they
    /// begin at `to`. A block of one job is an insertion.
    Block(usize, usize, usize),
}

impl Move {
    /// A swap or an insertion between two uniform positions among `jobs`, which may be the same.
    #[inline]
    pub fn random(jobs: usize, rng: &mut Rng) -> Self {
        let bits = rng.bits();
        // 31 bits a position leave a bias of under 0.05% at a million jobs.
        let position = |bits: u64| (((bits & 0x7FFF_FFFF) * jobs as u64) >> 31) as usize;
        let from = position(bits);
        let to = position(bits >> 31);
        if bits >> 63 == 0 { Self::Swap(from, to) } else { Self::Insert(from, to) }
    }

    /// A block of 1 to `longest` jobs, between two uniform positions among `jobs`.
    pub fn random_block(jobs: usize, longest: usize, rng: &mut Rng) -> Self {
        let length = 1 + rng.below(longest.clamp(1, jobs));
        let from = rng.below(jobs - length + 1);
        Self::Block(from, length, rng.below(jobs - length + 1))
    }

    /// Its two positions. Those of a block are where it begins, before and after.
    #[inline]
    pub fn positions(self) -> (usize, usize) {
        let (Self::Swap(from, to) | Self::Insert(from, to) | Self::Block(from, _, to)) = self;
        (from, to)
    }

    /// The positions outside of which every job stays where it is.
    #[inline]
    pub(crate) fn changed(self) -> Range<usize> {
        let (from, to) = self.positions();
        from.min(to)..from.max(to) + self.length()
    }

    #[inline]
    fn length(self) -> usize {
        if let Self::Block(_, length, _) = self { length } else { 1 }
    }

    /// The stretches of old positions that fill the [changed](Self::changed) ones, in their new order.
    /// Some may be empty.
    #[inline]
    pub(crate) fn pieces(self) -> [Range<usize>; 3] {
        let (from, to) = self.positions();
        let Range { start, end } = self.changed();
        match self {
            Self::Swap(..) if from != to => [end - 1..end, start + 1..end - 1, start..start + 1],
            _ => {
                let middle = if from < to { from + self.length() } else { from };
                [middle..end, start..middle, end..end]
            }
        }
    }

    pub(super) fn make<T>(self, items: &mut [T]) {
        match self {
            Self::Swap(first, second) => items.swap(first, second),
            Self::Insert(from, to) if from < to => items[from..=to].rotate_left(1),
            Self::Insert(from, to) => items[to..=from].rotate_right(1),
            Self::Block(from, length, to) if from < to => items[self.changed()].rotate_left(length),
            Self::Block(_, length, _) => items[self.changed()].rotate_right(length),
        }
    }
}
