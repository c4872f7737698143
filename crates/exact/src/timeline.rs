//! Time in steps. Where they are coarser than the jobs' own unit, a step stands for a span of times.

use crate::model::{Model, Rank, common_divisor};
use crate::window::Window;

/// Blocks of a grid may reach this far past the last step.
const PADDING: usize = 8;

#[derive(Clone)]
pub(crate) struct Timeline {
    /// A step is about this long.
    pub(crate) grain: i64,
    /// By rank, the steps that a job takes: at least 1.
    pub(crate) steps: Vec<usize>,
    /// The steps of all jobs.
    pub(crate) len: usize,
    /// For each number of steps, the times that a set of jobs with so many can really take.
    spans: Vec<Window>,
}

impl Timeline {
    /// The longest step that loses nothing.
    pub(crate) fn exact_grain(model: &Model) -> i64 {
        common_divisor(model.jobs.iter().map(|job| job.processing_time))
    }

    pub(crate) fn new(model: &Model, grain: i64) -> Self {
        let rounded = |time: i64| {
            let rounds_up = time % grain > grain / 2;
            let steps = if rounds_up { time / grain + 1 } else { time / grain };
            steps.max(1) as usize
        };
        let steps: Vec<usize> = model.jobs.iter().map(|job| rounded(job.processing_time)).collect();
        let len = steps.iter().sum();
        // A set takes at least as long as that many steps of the jobs with the shortest steps.
        let mut jobs: Vec<(i128, i128)> = model
            .jobs
            .iter()
            .zip(&steps)
            .map(|(job, &steps)| (job.processing_time.into(), steps as i128))
            .collect();
        jobs.sort_by(|one, other| (one.0 * other.1).cmp(&(other.0 * one.1)));
        let mut spans = vec![Window { earliest: 0, latest: 0 }];
        for (time, steps) in jobs {
            let start = spans[spans.len() - 1].earliest;
            let whole = (time / steps) as i64;
            let rest = (time % steps) as u64;
            let earliest = |step: u64| {
                let share_of_rest =
                    if rest == 0 { 0 } else { (rest * step).div_ceil(steps as u64) };
                start + whole * step as i64 + share_of_rest as i64
            };
            spans.extend(
                (1..=steps as u64).map(|step| Window { earliest: earliest(step), latest: 0 }),
            );
        }
        // It takes at most what the other jobs leave.
        for step in 0..=len {
            spans[step].latest = model.horizon - spans[len - step].earliest;
        }
        spans.extend([Window { earliest: model.horizon, latest: model.horizon }; PADDING]);
        Self { grain, steps, len, spans }
    }

    #[inline(always)]
    pub(crate) fn span(&self, step: usize) -> Window {
        self.spans[step]
    }

    /// By how much the path of `sequence` falls short of its cost.
    pub(crate) fn rounding_loss(&self, model: &Model, sequence: &[Rank]) -> i64 {
        let mut step = 0;
        let mut end = 0;
        let mut loss = 0;
        for &rank in sequence {
            let job = model.job(rank);
            step += self.steps[usize::from(rank)];
            end += job.processing_time;
            loss += job.cost_at(end) - job.cost_at(self.span(step).earliest);
        }
        model.lengths.of_cost(loss)
    }

    /// The steps at which the job of `rank` may end within `window`.
    pub(crate) fn steps_within(&self, rank: usize, window: Window) -> Window {
        let spans = &self.spans[..=self.len];
        let earliest =
            spans.partition_point(|span| span.latest < window.earliest).max(self.steps[rank]);
        Window {
            earliest: earliest as i64,
            latest: spans.partition_point(|span| span.earliest <= window.latest) as i64 - 1,
        }
    }
}
