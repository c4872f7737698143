//! When a job can end in the canonical plan, for each job that may follow it.

use smtwt_core::Cost;

use super::model::Model;

/// A window is long if it is this many times the sum of the processing times.
const LONG_WINDOW: i64 = 4;

/// The first and the last time, or step, of a stretch.
pub(super) type Interval = (i64, i64);

/// For each pair of a job and the next, disjoint intervals in rising order. The start counts as a
/// job that ends at 0, and the finish as a next job.
pub(super) struct Windows {
    intervals: Vec<Vec<Interval>>,
    stride: usize,
}

impl Windows {
    pub(super) fn empty(model: &Model<'_>) -> Self {
        let stride = model.finish() + 1;
        Self { intervals: vec![Vec::new(); stride * stride], stride }
    }

    /// What Lemmas 1 to 3 leave, if the canonical plan costs less than `upper`.
    pub(super) fn first(model: &Model<'_>, upper: Cost) -> Self {
        let shortest: Vec<i64> =
            (0..model.count()).map(|job| model.shortest_duration(job)).collect();
        let ends: Vec<Interval> =
            (0..model.count()).map(|job| possible_ends(model, &shortest, job, upper)).collect();
        let least_makespan = least_makespan(model, &shortest);
        let mut windows = Self::empty(model);
        for (job, &(earliest, latest)) in ends.iter().enumerate() {
            if model.predecessors(job).iter().all(|&word| word == 0) {
                windows.add(model.start(), job, (0, 0));
            }
            if !model.is_optional(job) {
                windows.add(job, model.finish(), (earliest.max(least_makespan), latest));
            }
            for (next, &(_, next_latest)) in ends.iter().enumerate() {
                if next == job || model.must_precede(next, job) {
                    continue;
                }
                let times = (earliest, latest.min(next_latest - model.duration(job, next)));
                if model.are_alike(job, next) {
                    windows.add_unless_exchange_wins(model, job, next, times);
                } else {
                    windows.add(job, next, times);
                }
            }
        }
        windows
    }

    pub(super) fn of(&self, job: usize, next: usize) -> &[Interval] {
        &self.intervals[job * self.stride + next]
    }

    /// Intervals must be added in the order of their first times.
    pub(super) fn add(&mut self, job: usize, next: usize, (first, last): Interval) {
        if first > last {
            return;
        }
        let intervals = &mut self.intervals[job * self.stride + next];
        match intervals.last_mut() {
            Some(earlier) if first - 1 <= earlier.1 => earlier.1 = earlier.1.max(last),
            _ => intervals.push((first, last)),
        }
    }

    /// Each pair's intervals after `change`, which must keep them in order.
    pub(super) fn map(&self, change: impl Fn(usize, Interval) -> Interval) -> Self {
        let intervals = vec![Vec::new(); self.intervals.len()];
        let mut changed = Self { intervals, stride: self.stride };
        for (pair, intervals) in self.intervals.iter().enumerate() {
            let job = pair / self.stride;
            for &interval in intervals {
                changed.add(job, pair % self.stride, change(job, interval));
            }
        }
        changed
    }

    pub(super) fn intersection(&self, other: &Self) -> Self {
        let common = |(own, others): (&Vec<Interval>, &Vec<Interval>)| {
            let overlaps = own.iter().flat_map(|one| {
                others.iter().map(|other| (one.0.max(other.0), one.1.min(other.1)))
            });
            overlaps.filter(|(first, last)| first <= last).collect()
        };
        let intervals = self.intervals.iter().zip(&other.intervals).map(common).collect();
        Self { intervals, stride: self.stride }
    }

    /// From the first to the last time of `job`, whatever follows it.
    pub(super) fn hull(&self, job: usize) -> Option<Interval> {
        let intervals = self.intervals[job * self.stride..][..self.stride].iter().flatten();
        intervals.copied().reduce(|one, other| (one.0.min(other.0), one.1.max(other.1)))
    }

    /// The time that a grid must resolve for each job: the mean processing time, unless setups or
    /// waiting make the windows far longer than all the processing.
    pub(super) fn time_per_job(&self, model: &Model<'_>) -> i64 {
        let count = model.count() as i64;
        let hulls = (0..model.count()).filter_map(|job| self.hull(job));
        let mean_length: i64 = hulls.map(|(first, last)| (last - first) / count).sum();
        model.instance.horizon().max(mean_length / LONG_WINDOW) / count
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Interval> {
        self.intervals.iter().flatten().copied()
    }

    /// Lemma 3: adds the times at which the two alike jobs would not do better the other way round.
    fn add_unless_exchange_wins(
        &mut self,
        model: &Model<'_>,
        job: usize,
        next: usize,
        (earliest, latest): Interval,
    ) {
        let first = &model.jobs[job];
        let second = &model.jobs[next];
        let duration = model.duration(job, next);
        let difference = second.processing_time - first.processing_time;
        let is_kept = |end: i64| {
            if end + difference < model.earliest_ends[next] {
                return true;
            }
            let as_it_is = first.cost_at(end) + second.cost_at(end + duration);
            let exchanged = second.cost_at(end + difference) + first.cost_at(end + duration);
            (as_it_is, model.ranks[job]) < (exchanged, model.ranks[next])
        };
        // Between two kinks both costs are linear, so the answer changes at most once.
        let mut kinks = [
            first.due_date,
            first.due_date.saturating_sub(duration),
            second.due_date.saturating_sub(duration),
            second.due_date.saturating_sub(difference),
            (model.earliest_ends[next] - 1).saturating_sub(difference),
            latest,
        ];
        kinks.sort_unstable();
        let mut from = earliest;
        for kink in kinks.map(|kink| kink.min(latest)) {
            if from <= kink {
                self.add(job, next, part_where((from, kink), is_kept));
                from = kink + 1;
            }
        }
    }
}

/// The times of an interval at which `holds`, which changes at most once in it.
fn part_where((first, last): Interval, holds: impl Fn(i64) -> bool) -> Interval {
    let holds_at_first = holds(first);
    if holds_at_first == holds(last) {
        return if holds_at_first { (first, last) } else { (first, first - 1) };
    }
    let mut before = first;
    let mut after = last;
    while after - before > 1 {
        let middle = before.midpoint(after);
        if holds(middle) == holds_at_first {
            before = middle;
        } else {
            after = middle;
        }
    }
    if holds_at_first { (first, before) } else { (after, last) }
}

/// Lemma 2: after all its predecessors, before all its successors, and soon enough for `upper`.
fn possible_ends(model: &Model<'_>, shortest: &[i64], job: usize, upper: Cost) -> Interval {
    let others = 0..model.count();
    let before = others.clone().filter(|&other| model.must_precede(other, job));
    let after = others.clone().filter(|&other| model.must_precede(job, other));
    let earliest = shortest[job] + before.map(|other| shortest[other]).sum::<i64>();
    let latest = model.instance.latest_end() - after.map(|other| shortest[other]).sum::<i64>();
    let deadline = |job: usize| {
        let job = &model.jobs[job];
        job.due_date.saturating_add((upper - 1) / job.weight)
    };
    let deadline = if model.is_optional(job) {
        others.filter(|&other| !model.is_optional(other)).map(deadline).fold(0, i64::max)
    } else {
        deadline(job)
    };
    (earliest.max(model.earliest_ends[job]), latest.min(deadline).max(0))
}

/// No plan ends sooner than its jobs do in the order of their release, each with its shortest setup.
fn least_makespan(model: &Model<'_>, shortest: &[i64]) -> i64 {
    let weighted = (0..model.count()).filter(|&job| !model.is_optional(job));
    let mut work: Vec<(i64, i64)> =
        weighted.map(|job| (model.earliest_ends[job] - shortest[job], shortest[job])).collect();
    work.sort_unstable();
    work.into_iter().fold(0, |now, (ready, duration)| now.max(ready) + duration)
}
