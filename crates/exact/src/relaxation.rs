//! What the proof needs from a relaxation.
//!
//! A relaxation is a set of paths through nodes "job j ends at time t", which cover the horizon
//! without gaps but may repeat or miss jobs. A node costs the job's cost less its multiplier, and
//! a path its nodes plus all multipliers, so a path that is a sequence has that sequence's cost.
//! The invariant: if the canonical sequence beats the best one known, it is one of the paths.

use smtwt_core::{Search, Stop};

use crate::model::Rank;
use crate::order::Order;
use crate::window::Window;

/// The shortest path for some multipliers.
pub(crate) struct Path {
    /// In fixed point.
    pub(crate) length: i64,
    pub(crate) jobs: Vec<Rank>,
}

/// The most promising part of a relaxation. It may lack the canonical sequence, so it gives no bound.
pub(crate) trait Core {
    /// A path that is about the shortest, or `None` if it has none.
    fn short_path(
        &mut self,
        multipliers: &[i64],
        search: &mut Search<'_>,
    ) -> Result<Option<Path>, Stop>;
}

pub(crate) trait Relaxation {
    type Core: Core;

    /// `None` if no path is left.
    fn shortest_path(
        &mut self,
        multipliers: &[i64],
        search: &mut Search<'_>,
    ) -> Result<Option<Path>, Stop>;

    /// Deletes what lies on no path of at most `cutoff`, and returns the window of each job's
    /// remaining nodes. The last shortest path must have been for the same multipliers.
    fn prune(
        &mut self,
        multipliers: &[i64],
        cutoff: i64,
        search: &mut Search<'_>,
    ) -> Result<Vec<Window>, Stop>;

    /// Whether it is so large that a core is worth making.
    fn needs_core(&self) -> bool;

    /// A copy with only what lies on a path of at most `cutoff`. The last shortest path must have
    /// been for the same multipliers.
    fn core(
        &mut self,
        multipliers: &[i64],
        cutoff: i64,
        search: &mut Search<'_>,
    ) -> Result<Self::Core, Stop>;

    /// By how much the path of `sequence` falls short of its cost, for want of exact times.
    fn rounding_loss(&self, sequence: &[Rank]) -> i64 {
        let _ = sequence;
        0
    }

    /// Deletes what contradicts `order`.
    fn restrict(&mut self, order: &Order);
}
