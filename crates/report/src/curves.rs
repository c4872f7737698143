//! Best cost against evaluations, summed over instances as traces stream by.

use std::collections::BTreeMap;

use crate::Results;

/// An instance's targets close all but these shares of the way from its baseline to its yardstick.
pub(crate) const TARGET_SHARES: [f64; 10] =
    [0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0];

/// Convergence curves, whose memory does not grow with the number of runs.
#[derive(Debug)]
pub struct Curves<'a> {
    results: &'a Results,
    yardsticks: Vec<i64>,
    checkpoints: Vec<u64>,
    /// By jobs and algorithm: the number of instances, and a sum for each checkpoint.
    sums: BTreeMap<(usize, usize), (usize, Vec<Point>)>,
}

/// The state of runs at a checkpoint.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Point {
    pub(crate) evaluations: u64,
    /// %Imp of the worst run, the mean and the best run.
    pub(crate) improvement: [f64; 3],
    /// The share of targets reached.
    pub(crate) reached: f64,
}

impl Point {
    fn add(&mut self, other: &Self, weight: f64) {
        self.evaluations = other.evaluations;
        self.improvement
            .iter_mut()
            .zip(other.improvement)
            .for_each(|(sum, value)| *sum += weight * value);
        self.reached += weight * other.reached;
    }
}

impl<'a> Curves<'a> {
    /// Empty curves that will be sampled at `checkpoints`, which ascend.
    pub fn new(results: &'a Results, checkpoints: Vec<u64>) -> Self {
        Self { results, yardsticks: results.yardsticks(), checkpoints, sums: BTreeMap::new() }
    }

    /// Adds all runs of one algorithm on one instance, each as its `(evaluations, best cost)` steps.
    /// A run that has ended keeps its last cost.
    pub fn add(&mut self, instance: usize, algorithm: usize, traces: &[Vec<(u64, i64)>]) {
        if traces.is_empty() || traces.iter().any(Vec::is_empty) {
            return;
        }
        let (info, yardstick) = (&self.results.instances[instance], self.yardsticks[instance]);
        let targets = TARGET_SHARES
            .map(|share| yardstick + ((info.baseline - yardstick).max(0) as f64 * share) as i64);
        let blank = || (0, vec![Point::default(); self.checkpoints.len()]);
        let (instances, sums) = self.sums.entry((info.jobs, algorithm)).or_insert_with(blank);
        *instances += 1;
        for (sum, &evaluations) in sums.iter_mut().zip(&self.checkpoints) {
            let (mut worst, mut total, mut best, mut reached) = (0, 0, i64::MAX, 0);
            for trace in traces {
                let cost =
                    trace[trace.partition_point(|step| step.0 <= evaluations).saturating_sub(1)].1;
                (worst, total, best) = (worst.max(cost), total + i128::from(cost), best.min(cost));
                reached += targets.partition_point(|&target| cost <= target);
            }
            let improvement = [
                info.improvement(worst.into(), 1),
                info.improvement(total, traces.len() as u64),
                info.improvement(best.into(), 1),
            ];
            sum.add(
                &Point {
                    evaluations,
                    improvement,
                    reached: reached as f64 / (traces.len() * targets.len()) as f64,
                },
                1.0,
            );
        }
    }

    pub(crate) fn sizes(&self) -> Vec<usize> {
        let mut sizes: Vec<usize> = self.sums.keys().map(|key| key.0).collect();
        sizes.dedup();
        sizes
    }

    /// An algorithm's mean curve over the instances of one size, or of all, up to its longest run.
    pub(crate) fn mean(&self, algorithm: usize, jobs: Option<usize>) -> Vec<Point> {
        let selected =
            |size: usize, other: usize| other == algorithm && jobs.is_none_or(|jobs| jobs == size);
        let parts: Vec<_> = self
            .sums
            .iter()
            .filter(|(key, _)| selected(key.0, key.1))
            .map(|(_, part)| part)
            .collect();
        let runs = self
            .results
            .runs
            .iter()
            .filter(|run| selected(self.results.instances[run.instance].jobs, run.algorithm));
        let Some(longest) = runs.map(|run| run.evaluations).max().filter(|_| !parts.is_empty())
        else {
            return Vec::new();
        };
        let instances: usize = parts.iter().map(|part| part.0).sum();
        let length =
            (self.checkpoints.partition_point(|&at| at < longest) + 1).min(self.checkpoints.len());
        let mut curve = vec![Point::default(); length];
        for (_, sums) in parts {
            curve
                .iter_mut()
                .zip(sums)
                .for_each(|(mean, sum)| mean.add(sum, 1.0 / instances as f64));
        }
        curve.iter_mut().for_each(|point| point.evaluations = point.evaluations.min(longest));
        curve
    }
}

#[test]
fn curves_hold_each_runs_best_so_far() {
    use crate::{InstanceInfo, Run};
    let mut results = Results::new("curves", vec!["a".into()]);
    results.instances.push(InstanceInfo::new("one", 5, 200));
    results.runs = [100, 150].map(|cost| Run { evaluations: 3, ..Run::new(0, 0, cost) }).into();
    let mut curves = Curves::new(&results, vec![1, 2, 4, 8]);
    curves.add(0, 0, &[vec![(1, 300), (3, 100)], vec![(1, 200), (2, 150)]]);
    let points: Vec<_> = curves
        .mean(0, None)
        .iter()
        .map(|point| (point.evaluations, point.improvement, point.reached))
        .collect();
    assert_eq!(
        points,
        [
            (1, [-50.0, -25.0, 0.0], 0.0),
            (2, [-50.0, -12.5, 25.0], 0.05),
            (3, [25.0, 37.5, 50.0], 0.55)
        ]
    );
}
