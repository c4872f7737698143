//! The two shortest paths at a node, by different neighbouring jobs.

use std::hint::select_unpredictable;

use crate::model::{RANK_BITS, Rank};

const RANK_MASK: i64 = (1 << RANK_BITS) - 1;
/// The length of no path. Two of them, each with a node's cost added, still fit.
const FAR: i64 = 1 << 61;

/// A path's length with a job's rank in the low bits, so that one minimum finds both.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tagged(i64);

impl Tagged {
    pub(super) const NONE: Self = Self(FAR | RANK_MASK);

    #[inline(always)]
    pub(super) fn new(length: i64, job: Rank) -> Self {
        Self(length << RANK_BITS | i64::from(job))
    }

    #[inline(always)]
    pub(super) fn length(self) -> i64 {
        self.0 >> RANK_BITS
    }

    #[inline(always)]
    pub(super) fn job(self) -> Rank {
        (self.0 & RANK_MASK) as Rank
    }

    #[inline(always)]
    pub(super) fn exists(self) -> bool {
        self.0 < FAR / 2
    }
}

/// While paths are offered they are tagged with the neighbour; once closed, with the node's job.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) best: Tagged,
    pub(super) second: Tagged,
    best_neighbour: Rank,
}

impl Label {
    pub(super) const OPEN: Self =
        Self { best: Tagged::NONE, second: Tagged::NONE, best_neighbour: 0 };

    /// The closed label of the source or the sink.
    pub(super) fn terminal(job: Rank) -> Self {
        Self { best: Tagged::new(0, job), second: Tagged::new(0, job), best_neighbour: job }
    }

    #[inline(always)]
    pub(super) fn offer(&mut self, path: Tagged) {
        let second = self.second.min(self.best.max(path));
        self.second = select_unpredictable(path.job() == self.best.job(), self.second, second);
        self.best = self.best.min(path);
    }

    /// Adds the node itself.
    #[inline(always)]
    pub(super) fn closed(self, job: Rank, cost: i64) -> Self {
        let extended = |path: Tagged| {
            let length =
                select_unpredictable(path.exists(), path.length() + cost, Tagged::NONE.length());
            Tagged::new(length, job)
        };
        Self {
            best: extended(self.best),
            second: extended(self.second),
            best_neighbour: self.best.job(),
        }
    }

    /// The shortest path that `job` may extend: no job occurs twice in three positions.
    #[inline(always)]
    pub(super) fn beside(&self, job: Rank) -> Tagged {
        *select_unpredictable(self.best_neighbour == job, &self.second, &self.best)
    }
}
