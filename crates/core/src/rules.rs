//! Dispatching rules, and the paper's measure of improvement on the two simplest.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use crate::{Budget, Cost, Instance, Job, JobId, Search, Solver, Stop};

/// A dispatching rule. Each takes O(n log n) time and breaks ties by job number.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rule {
    /// Earliest due date first.
    Edd,
    /// Smallest processing time per unit of weight first.
    Wspt,
    /// Shortest processing time first.
    Spt,
    /// Biggest weight first.
    Bwf,
    /// Apparent urgency at time 0, with look-ahead k (`None`: by the instance's tightness).
    Au(Option<f64>),
    /// Apparent urgency recomputed each time the machine falls free, with look-ahead k.
    Atc(Option<f64>),
}

impl Rule {
    /// The order in which the rule runs the jobs.
    pub fn sequence(self, instance: &Instance) -> Vec<JobId> {
        match self {
            Self::Edd => sorted_by_key(instance, |job| job.due_date),
            Self::Wspt => {
                sorted_by_key(instance, |job| TimePerWeight(job.processing_time, job.weight))
            }
            Self::Spt => sorted_by_key(instance, |job| job.processing_time),
            Self::Bwf => sorted_by_key(instance, |job| Reverse(job.weight)),
            Self::Au(look_ahead) => {
                let urgency = Urgency::new(instance, look_ahead);
                sorted_by_key(instance, |job| urgency.key(job, 0))
            }
            Self::Atc(look_ahead) => {
                dispatch_by_urgency(instance, Urgency::new(instance, look_ahead))
            }
        }
    }

    /// `start`, and then the other jobs as the rule runs them once `start` is done. Panics if
    /// `start` has a job that does not exist.
    pub fn complete(self, instance: &Instance, start: &[JobId]) -> Vec<JobId> {
        let (mut is_free, mut now) = (vec![true; instance.job_count()], 0);
        for &job in start {
            now += instance.jobs()[job as usize].processing_time
                * i64::from(std::mem::take(&mut is_free[job as usize]));
        }
        let free: Vec<JobId> =
            (0..is_free.len() as JobId).filter(|&job| is_free[job as usize]).collect();
        let seen_from_now = |&job: &JobId| {
            let job = instance.jobs()[job as usize];
            Job { due_date: job.due_date - now, ..job }
        };
        let rest = Instance::new(free.iter().map(seen_from_now).collect())
            .map(|rest| self.sequence(&rest.with_nominal_tightness(instance.tightness())));
        start
            .iter()
            .copied()
            .chain(rest.into_iter().flatten().map(|index| free[index as usize]))
            .collect()
    }

    /// The cost of the rule's sequence.
    pub fn cost(self, instance: &Instance) -> Cost {
        instance.cost_of(self.sequence(instance).into_iter().map(|job| job as usize))
    }
}

impl Solver for Rule {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        search.evaluate(&self.sequence(search.instance())).map(drop)
    }

    fn is_stochastic(&self) -> bool {
        false
    }

    fn default_budget(&self, _: usize) -> Budget {
        Budget::default()
    }

    fn expected_work(&self, jobs: usize, _: &Budget) -> f64 {
        100.0 * jobs as f64
    }
}

/// The cheaper of EDD and WSPT, which the paper measures every method against.
pub fn baseline(instance: &Instance) -> Cost {
    Rule::Edd.cost(instance).min(Rule::Wspt.cost(instance))
}

/// The paper's %Imp: how far `cost` lies below `baseline`, in percent of it; 0 if that is 0.
pub fn improvement(baseline: Cost, cost: Cost) -> f64 {
    if baseline == 0 { 0.0 } else { (baseline - cost) as f64 * 100.0 / baseline as f64 }
}

fn sorted_by_key<K: Ord>(instance: &Instance, key: impl Fn(&Job) -> K) -> Vec<JobId> {
    let mut keyed: Vec<(K, JobId)> = instance.jobs().iter().map(key).zip(0..).collect();
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, job)| job).collect()
}

/// p / w, compared exactly by cross-multiplying; a weight of 0 sorts last.
#[derive(Eq)]
struct TimePerWeight(i64, i64);

impl Ord for TimePerWeight {
    fn cmp(&self, other: &Self) -> Ordering {
        (i128::from(self.0) * i128::from(other.1)).cmp(&(i128::from(other.0) * i128::from(self.1)))
    }
}

impl PartialOrd for TimePerWeight {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for TimePerWeight {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

#[derive(Clone, Copy)]
struct Urgency {
    /// k times the mean processing time.
    slack_scale: f64,
}

impl Urgency {
    fn new(instance: &Instance, look_ahead: Option<f64>) -> Self {
        // The paper's k for the nearest of TF = 0.2, 0.4 and 0.6 or more.
        let look_ahead = look_ahead.unwrap_or_else(|| match instance.tightness() {
            ..0.3 => 0.5,
            0.3..0.5 => 0.9,
            _ => 2.0,
        });
        Self { slack_scale: look_ahead * (instance.horizon() as f64 / instance.job_count() as f64) }
    }

    /// Sorts as minus the logarithm of the paper's priority. The priority itself underflows to 0
    /// for most jobs of a large instance, which would lose their order.
    fn key(self, job: &Job, now: i64) -> i64 {
        let slack = (job.due_date - job.processing_time - now).max(0);
        let density = libm::log(job.weight as f64 / job.processing_time as f64);
        sort_key(slack as f64 / self.slack_scale - density)
    }
}

/// An integer that sorts as `value` does.
pub(crate) fn sort_key(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    // Flipping a negative float's other bits makes integer order agree with float order.
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

/// Time shifts the keys of all jobs with slack alike, and leaves those without slack alone. So
/// each group keeps its order, and the next job is the better of the two groups' first.
fn dispatch_by_urgency(instance: &Instance, urgency: Urgency) -> Vec<JobId> {
    let job = |id: JobId| &instance.jobs()[id as usize];
    let latest_start = |job: &Job| job.due_date - job.processing_time;
    let mut by_latest_start = sorted_by_key(instance, latest_start).into_iter().peekable();
    let mut with_slack = sorted_by_key(instance, |job| urgency.key(job, 0)).into_iter().peekable();
    let mut without_slack = BinaryHeap::new();
    let mut has_slack = vec![true; instance.job_count()];
    let mut sequence = Vec::with_capacity(instance.job_count());
    let mut now = 0;
    loop {
        while let Some(id) = by_latest_start.next_if(|&id| latest_start(job(id)) <= now) {
            if std::mem::take(&mut has_slack[id as usize]) {
                without_slack.push(Reverse((urgency.key(job(id), now), id)));
            }
        }
        while with_slack.next_if(|&id| !has_slack[id as usize]).is_some() {}
        let relaxed = with_slack.peek().map(|&id| (urgency.key(job(id), now), id));
        let pressed = without_slack.peek().map(|first| first.0);
        let Some((_, next)) = relaxed.into_iter().chain(pressed).min() else { return sequence };
        if !std::mem::take(&mut has_slack[next as usize]) {
            without_slack.pop();
        }
        now += job(next).processing_time;
        sequence.push(next);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::strategies::{config, small_valued_instance};

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn atc_equals_a_scan_of_all_waiting_jobs(instance in small_valued_instance(1..60), k in 0.2..4.0) {
            let urgency = Urgency::new(&instance, Some(k));
            let mut waiting: Vec<JobId> = (0..instance.job_count() as JobId).collect();
            let mut now = 0;
            for dispatched in Rule::Atc(Some(k)).sequence(&instance) {
                let key = |&id: &JobId| urgency.key(&instance.jobs()[id as usize], now);
                prop_assert_eq!(Some(dispatched), waiting.iter().copied().min_by_key(key));
                waiting.retain(|&id| id != dispatched);
                now += instance.jobs()[dispatched as usize].processing_time;
            }
            prop_assert!(waiting.is_empty());
        }
    }

    fn instance(jobs: &[(i64, i64, i64)]) -> Instance {
        Instance::new(jobs.iter().map(|&(p, w, d)| Job::new(p, w, d)).collect()).unwrap()
    }

    #[test]
    fn a_rule_completes_a_start_from_the_time_at_which_that_ends() {
        let jobs = instance(&[(100, 1, 500), (1, 1, 5), (1, 9, 100)]);
        let atc = Rule::Atc(Some(0.1));
        assert_eq!(
            (atc.complete(&jobs, &[]), atc.complete(&jobs, &[0])),
            (vec![1, 2, 0], vec![0, 2, 1])
        );
        assert_eq!(atc.complete(&jobs, &[2, 0, 1]), [2, 0, 1]);
    }

    #[test]
    fn au_keeps_the_order_of_jobs_whose_priority_underflows() {
        let distant = instance(&[(1, 1, 9000), (1, 1, 7000), (1, 1, 8000), (1, 0, 0), (1, 9, 0)]);
        assert_eq!(Rule::Au(Some(0.5)).sequence(&distant), [4, 1, 2, 0, 3]);
    }

    #[test]
    fn wspt_separates_ratios_that_floats_cannot() {
        let close = instance(&[((1 << 60) + 1, 1, i64::MAX), (5, 0, 0), (1 << 60, 1, i64::MAX)]);
        assert_eq!(Rule::Wspt.sequence(&close), [2, 0, 1]);
    }

    #[test]
    fn look_ahead_follows_the_nearest_tabulated_tightness() {
        let scale = |instance: &Instance| Urgency::new(instance, None).slack_scale;
        for (due_date, k) in [(150, 0.5), (71, 0.5), (69, 0.9), (51, 0.9), (49, 2.0), (-5, 2.0)] {
            assert_eq!(scale(&instance(&[(100, 1, due_date)])), k * 100.0);
        }
        assert_eq!(scale(&instance(&[(100, 1, 0)]).with_nominal_tightness(0.4)), 90.0);
    }
}
