//! The jobs that may end at a step, most promising first, so that a suffix need not look at them all.

use std::sync::OnceLock;

use super::{Prefixes, Suffixes};
use crate::model::Rank;

pub(super) struct Candidate {
    /// The least length of a path up to and including this node.
    pub(super) length: f64,
    /// That of the nodes before it.
    pub(super) before: f64,
    pub(super) job: Rank,
}

/// By step. A step's list is made when it is first needed.
pub(super) struct Candidates(Vec<OnceLock<Box<[Candidate]>>>);

impl Candidates {
    pub(super) fn new(steps: usize) -> Self {
        Self((0..=steps).map(|_| OnceLock::new()).collect())
    }

    /// Suffixes only grow, so no later layer needs the steps after this one's last.
    pub(super) fn forget_after(&mut self, step: usize) {
        self.0.truncate(step + 1);
    }

    pub(super) fn bytes_from(&self, step: usize) -> usize {
        let lists = self.0[step..].iter().filter_map(OnceLock::get);
        size_of_val(&self.0[..]) + lists.map(|list| size_of_val(&list[..])).sum::<usize>()
    }

    #[inline]
    pub(super) fn at<P: Prefixes>(&self, step: usize, suffixes: &Suffixes<'_, P>) -> &[Candidate] {
        self.0[step].get_or_init(|| {
            let Suffixes { model, timeline, prefixes, multipliers, .. } = *suffixes;
            let earliest = timeline.span(step).earliest;
            let mut list = Vec::new();
            prefixes.each_job_at(step, |job, before| {
                let cost = model.job(job).cost_at(earliest) as f64 * model.lengths.factor();
                let length = before + cost - multipliers[usize::from(job)] as f64;
                list.push(Candidate { length, before, job });
            });
            list.sort_unstable_by(|one, other| one.length.total_cmp(&other.length));
            list.into()
        })
    }
}
