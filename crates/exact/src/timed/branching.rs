//! Splits the plans of a network in two, so that neither part holds the relaxation's solution.

use std::collections::VecDeque;

use super::model::Model;
use super::network::{ArcBundle, Mask, Network, Visit, lanes_within};

/// What a unit of time counts beside its cost, as a share of the mean weight, in how far apart two
/// visits to a job are.
const WORTH_OF_TIME: f64 = 0.3;

/// A question about a plan.
#[derive(Clone, Copy, Debug)]
pub(super) enum Split {
    /// Is the job at this step or an earlier one?
    EndsBy { job: usize, step: i64 },
    /// Does `next` come right after `job`?
    Follows { job: usize, next: usize },
}

impl Split {
    /// Lemma 8: the part of `network` with the plans that give this `answer`.
    pub(super) fn part(self, answer: bool, network: &Network) -> Network {
        network.restricted(|bundle| self.allowed(answer, bundle))
    }

    #[inline(always)]
    fn allowed(self, answer: bool, bundle: &ArcBundle) -> Mask {
        match self {
            Self::EndsBy { job, .. } if job != bundle.job => Mask::MAX,
            Self::EndsBy { step, .. } => {
                let early = lanes_within(bundle.step, (0, step));
                if answer { early } else { !early }
            }
            Self::Follows { job, next } => {
                let is_excluded = if answer {
                    (bundle.job == job) != (bundle.next == next)
                } else {
                    bundle.job == job && bundle.next == next
                };
                if is_excluded { 0 } else { Mask::MAX }
            }
        }
    }
}

/// The splits by time that divide `paths`, the most promising first.
pub(super) fn by_time(
    paths: &VecDeque<Vec<Visit>>,
    network: &Network,
    model: &Model<'_>,
) -> Vec<Split> {
    let step_time = network.grid.discretisation.step as f64;
    let cost = |job: usize, step: i64| {
        let job = &model.jobs[job];
        job.weight as f64 * (step as f64 * step_time - job.due_date as f64).max(0.0)
    };
    let mean_weight =
        model.jobs.iter().map(|job| job.weight as f64).sum::<f64>() / model.count() as f64;
    let mut steps: Vec<Vec<i64>> = vec![Vec::new(); model.count()];
    for visit in paths.iter().flatten() {
        steps[visit.job].push(visit.step);
    }
    let mut splits = Vec::new();
    for (job, steps) in steps.iter_mut().enumerate() {
        steps.sort_unstable();
        let place =
            |step: i64| cost(job, step) + WORTH_OF_TIME * mean_weight * step as f64 * step_time;
        let mean = steps.iter().map(|&step| place(step)).sum::<f64>() / steps.len() as f64;
        let early = steps.partition_point(|&step| place(step) <= mean);
        if early > 0 && early < steps.len() {
            let spread: f64 = steps[..early].iter().map(|&step| mean - place(step)).sum();
            let step = steps[early - 1].midpoint(steps[early]);
            splits.push((spread, Split::EndsBy { job, step }));
        }
    }
    best_first(splits)
}

/// The splits by successor that divide `paths`, the most even first.
pub(super) fn by_successor(paths: &VecDeque<Vec<Visit>>, model: &Model<'_>) -> Vec<Split> {
    let count = model.count();
    let mut uses = vec![0u32; count * count];
    let mut visits = vec![0u32; count];
    for path in paths {
        for pair in path.windows(2) {
            uses[pair[0].job * count + pair[1].job] += 1;
        }
        for visit in path {
            visits[visit.job] += 1;
        }
    }
    let mut splits = Vec::new();
    for (pair, &used) in uses.iter().enumerate() {
        let job = pair / count;
        let others = visits[job] - used;
        if used > 0 && others > 0 {
            splits.push((f64::from(used.min(others)), Split::Follows { job, next: pair % count }));
        }
    }
    best_first(splits)
}

fn best_first(mut splits: Vec<(f64, Split)>) -> Vec<Split> {
    splits.sort_by(|one, other| other.0.total_cmp(&one.0));
    splits.into_iter().map(|(_, split)| split).collect()
}
