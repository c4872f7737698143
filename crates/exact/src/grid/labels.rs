//! The grid's shortest paths, by time.
//!
//! Lengths are `f64`s, because every vector path has a fast minimum for them. They are exact, or
//! within the model's margin. Time t is at index `t + LANES`, so that a block of
//! lanes may reach back before time 0.

use std::hint::select_unpredictable;

use super::LANES;

/// For each time, the shortest path to or from it, that path's nearest job, and the shortest
/// with another job there.
#[derive(Clone, Default)]
pub(crate) struct Labels {
    pub(super) best: Vec<f64>,
    pub(super) job: Vec<f64>,
    pub(super) second: Vec<f64>,
}

impl Labels {
    pub(super) fn new(len: usize) -> Self {
        Self {
            best: vec![f64::INFINITY; len],
            job: vec![-1.0; len],
            second: vec![f64::INFINITY; len],
        }
    }

    /// Takes over the labels that `other` has for these `times`.
    pub(super) fn copy_from(&mut self, other: &Self, times: std::ops::Range<usize>) {
        let range = times.start + LANES..times.end + LANES;
        self.best[range.clone()].copy_from_slice(&other.best[range.clone()]);
        self.job[range.clone()].copy_from_slice(&other.job[range.clone()]);
        self.second[range.clone()].copy_from_slice(&other.second[range]);
    }

    /// The shortest path at `time` that may touch `job`.
    #[inline(always)]
    pub(crate) fn beside(&self, time: usize, job: f64) -> f64 {
        if self.job[time + LANES] == job {
            self.second[time + LANES]
        } else {
            self.best[time + LANES]
        }
    }

    #[inline(always)]
    pub(super) fn offer(&mut self, time: usize, job: f64, length: f64) {
        let at = time + LANES;
        let best = self.best[at];
        self.second[at] = smaller(self.second[at], larger(best, length));
        self.job[at] = select_unpredictable(length < best, job, self.job[at]);
        self.best[at] = smaller(best, length);
    }
}

// `f64::min` and `f64::max` pay for handling a NaN, which never occurs here.
#[inline(always)]
pub(super) fn smaller(one: f64, other: f64) -> f64 {
    if one < other { one } else { other }
}

#[inline(always)]
pub(super) fn larger(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}
