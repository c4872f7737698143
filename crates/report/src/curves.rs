//! The best cost against evaluations and against time, summed over instances as traces stream by.

use std::collections::BTreeMap;

use crate::{Metric, Results};

/// An instance's targets close all but these shares of the way from its baseline to its reference.
pub(crate) const TARGET_SHARES: [f64; 10] =
    [0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0];

/// What a curve runs along.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effort {
    Evaluations,
    /// Counted in microseconds, and shown in seconds.
    Time,
}

/// Convergence curves, whose memory does not grow with the number of runs.
#[derive(Debug)]
pub struct Curves<'a> {
    results: &'a Results,
    references: Vec<i64>,
    /// For each [`Effort`].
    checkpoints: [Vec<u64>; 2],
    /// By effort, jobs and algorithm.
    sums: BTreeMap<(Effort, usize, usize), Sums>,
    /// By jobs and algorithm, the longest run in each [`Effort`].
    longest: BTreeMap<(usize, usize), [u64; 2]>,
}

#[derive(Debug)]
struct Sums {
    instances: usize,
    /// The instances that have a score.
    scored: usize,
    points: Vec<Point>,
}

/// The state of runs at a checkpoint.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Point {
    pub(crate) effort: f64,
    /// Of the worst run, the mean and the best run. NaN until every run has a sequence.
    pub(crate) scores: [f64; 3],
    /// The share of targets reached.
    pub(crate) reached: f64,
}

impl<'a> Curves<'a> {
    /// Empty curves that will be sampled at these counts of evaluations, which ascend.
    pub fn new(results: &'a Results, checkpoints: Vec<u64>) -> Self {
        let mut longest = BTreeMap::<_, [u64; 2]>::new();
        for run in &results.runs {
            let most =
                longest.entry((results.instances[run.instance].jobs, run.algorithm)).or_default();
            let microseconds = (run.seconds * 1e6).ceil() as u64;
            most[0] = most[0].max(run.evaluations);
            most[1] = most[1].max(microseconds);
        }
        // Four checkpoints for each doubling of the time. Traces are exact at each of them.
        let end = longest.values().map(|most| most[1]).max().unwrap_or(0);
        let times = std::iter::successors(Some(1u64), |&last| {
            (last < end).then(|| last + (1 << last.ilog2().saturating_sub(2)))
        });
        let references = results.references().iter().map(|chosen| chosen.reference.cost).collect();
        Self {
            results,
            references,
            checkpoints: [checkpoints, times.collect()],
            sums: BTreeMap::new(),
            longest,
        }
    }

    /// Adds all runs of one algorithm on one instance, each as its `(evaluations, best cost)` steps.
    /// A run that has ended keeps its last cost.
    pub fn add(&mut self, instance: usize, algorithm: usize, traces: &[Vec<(u64, i64)>]) {
        self.add_along(Effort::Evaluations, instance, algorithm, traces);
    }

    /// As [`add`](Self::add), with steps of `(microseconds, best cost)`.
    pub fn add_timed(&mut self, instance: usize, algorithm: usize, traces: &[Vec<(u64, i64)>]) {
        self.add_along(Effort::Time, instance, algorithm, traces);
    }

    fn add_along(
        &mut self,
        effort: Effort,
        instance: usize,
        algorithm: usize,
        traces: &[Vec<(u64, i64)>],
    ) {
        if traces.is_empty() || traces.iter().any(Vec::is_empty) {
            return;
        }
        let info = &self.results.instances[instance];
        let reference = self.references[instance];
        let score = |total: i128, count: usize| {
            self.results.metric.score(total, count as u64, info.baseline, reference)
        };
        let targets = TARGET_SHARES
            .map(|share| reference + ((info.baseline - reference).max(0) as f64 * share) as i64);
        let checkpoints = &self.checkpoints[effort as usize];
        let blank =
            || Sums { instances: 0, scored: 0, points: vec![Point::default(); checkpoints.len()] };
        let sums = self.sums.entry((effort, info.jobs, algorithm)).or_insert_with(blank);
        sums.instances += 1;
        let has_score = score(0, 1).is_some();
        if has_score {
            sums.scored += 1;
        }
        // For each run, the number of its steps that have been passed. Along evaluations, the first
        // step counts from the first checkpoint on.
        let first_place = if effort == Effort::Evaluations { 1 } else { 0 };
        let mut places = vec![first_place; traces.len()];
        for (sum, &checkpoint) in sums.points.iter_mut().zip(checkpoints) {
            let mut worst = 0;
            let mut total = 0;
            let mut best = i64::MAX;
            let mut reached = 0;
            let mut begun = 0;
            for (trace, place) in traces.iter().zip(&mut places) {
                *place += trace[*place..].iter().take_while(|step| step.0 <= checkpoint).count();
                if let Some(&(_, cost)) = trace[..*place].last() {
                    worst = worst.max(cost);
                    total += i128::from(cost);
                    best = best.min(cost);
                    begun += 1;
                    reached += targets.partition_point(|&target| cost <= target);
                }
            }
            let scores =
                [score(worst.into(), 1), score(total, traces.len()), score(best.into(), 1)];
            for (sum, score) in sum.scores.iter_mut().zip(scores) {
                *sum += match score {
                    None => 0.0,
                    Some(score) if begun == traces.len() => score,
                    Some(_) => f64::NAN,
                };
            }
            sum.reached += reached as f64 / (traces.len() * targets.len()) as f64;
        }
    }

    pub(crate) fn metric(&self) -> Metric {
        self.results.metric
    }

    pub(crate) fn sizes(&self, effort: Effort) -> Vec<usize> {
        let mut sizes: Vec<usize> =
            self.sums.keys().filter(|key| key.0 == effort).map(|key| key.1).collect();
        sizes.dedup();
        sizes
    }

    /// Whether each of the algorithm's instances has a trace along `effort`.
    pub(crate) fn covers(&self, effort: Effort, algorithm: usize) -> bool {
        let own = self.sums.iter().filter(|(key, _)| (key.0, key.2) == (effort, algorithm));
        own.map(|(_, sums)| sums.instances).sum::<usize>() == self.results.instances.len()
    }

    /// An algorithm's mean curve over the instances of one size, or of all, up to its longest run.
    pub(crate) fn mean(&self, effort: Effort, algorithm: usize, jobs: Option<usize>) -> Vec<Point> {
        let is_wanted = |key: &(Effort, usize, usize)| {
            (key.0, key.2) == (effort, algorithm) && jobs.is_none_or(|jobs| jobs == key.1)
        };
        let parts: Vec<_> = self.sums.iter().filter(|part| is_wanted(part.0)).collect();
        let lengths = parts
            .iter()
            .filter_map(|(key, _)| Some(self.longest.get(&(key.1, key.2))?[effort as usize]));
        let Some(longest) = lengths.max() else { return Vec::new() };
        let checkpoints = &self.checkpoints[effort as usize];
        let total =
            |value: &dyn Fn(&Sums) -> f64| parts.iter().map(|part| value(part.1)).sum::<f64>();
        let instances = total(&|sums| sums.instances as f64);
        let scored = total(&|sums| sums.scored as f64);
        let per_unit = match effort {
            Effort::Evaluations => 1.0,
            Effort::Time => 1e6,
        };
        let point = |(index, &checkpoint): (usize, &u64)| Point {
            effort: checkpoint.min(longest.max(1)) as f64 / per_unit,
            scores: [0, 1, 2].map(|which| total(&|sums| sums.points[index].scores[which]) / scored),
            reached: total(&|sums| sums.points[index].reached) / instances,
        };
        checkpoints
            .iter()
            .enumerate()
            .take(checkpoints.partition_point(|&at| at < longest) + 1)
            .map(point)
            .collect()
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
        .mean(Effort::Evaluations, 0, None)
        .iter()
        .map(|point| (point.effort as u64, point.scores, point.reached))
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
