//! Dispatching rules, and the paper's measure of improvement on the two simplest.

mod dispatcher;
mod urgency;

use std::cmp::{Ordering, Reverse};

use dispatcher::dispatch;
pub use urgency::LookAheads;
use urgency::{Urgency, log_density, slack};

use crate::{Budget, Cost, Features, Instance, Job, JobId, Search, Solver, Stop};

/// A dispatching rule. Each breaks ties by job number, and takes O(n log n) time but for ATCS, which
/// looks at each family for each job. The first five are orders that ignore setups and release dates.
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
    /// Apparent urgency recomputed each time the machine falls free, with look-ahead k. It chooses
    /// among the jobs that are released.
    Atc(Option<f64>),
    /// ATC with a term for the setup (Lee, Bhaskaran and Pinedo 1997), and one for the wait until a
    /// job's release.
    Atcs(LookAheads),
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
                sorted_by_key(instance, |job| urgency.key(log_density(job), slack(job, 0), 0, 0))
            }
            Self::Atc(look_ahead) => dispatch(instance, Urgency::new(instance, look_ahead)),
            Self::Atcs(given) => dispatch(instance, Urgency::with_setups(instance, given)),
        }
    }

    /// `start`, and then the other jobs as the rule runs them once `start` is done. Panics if
    /// `start` has a job that does not exist.
    pub fn complete(self, instance: &Instance, start: &[JobId]) -> Vec<JobId> {
        let mut is_free = vec![true; instance.job_count()];
        let mut previous = None;
        let mut now = 0;
        for &job in start {
            if std::mem::take(&mut is_free[job as usize]) {
                now = instance.completion(previous, now, job);
                previous = Some(job);
            }
        }
        let free: Vec<JobId> =
            (0..is_free.len() as JobId).filter(|&job| is_free[job as usize]).collect();
        let rest = match instance.remainder(&free, previous, now) {
            Ok(rest) => self.sequence(&rest),
            // No job is left, or the bound on costs is too cautious for values near overflow.
            Err(_) => (0..free.len() as JobId).collect(),
        };
        start.iter().copied().chain(rest.into_iter().map(|index| free[index as usize])).collect()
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

    fn handles(&self) -> Features {
        Features::SETUPS | Features::RELEASE_DATES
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

/// An integer that sorts as `value` does.
pub(crate) fn sort_key(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    // Flipping a negative float's other bits makes integer order agree with float order.
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Setups;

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
    fn atcs_has_the_published_look_aheads_and_completes_from_the_last_job() {
        let setups = Setups::between_jobs(&[vec![0, 40, 10], vec![10, 0, 40], vec![40, 10, 0]]);
        let jobs = instance(&[(100, 1, 75), (100, 1, 150), (100, 1, 225)]);
        let jobs = jobs.with_setups(setups.unwrap()).unwrap();
        // The makespan is put at 375, so the due dates have a tightness of 0.6 and a range of 0.4.
        let urgency = Urgency::with_setups(&jobs, LookAheads::default());
        assert!((urgency.slack_scale - 4.9 * 100.0).abs() < 1e-9);
        assert!((urgency.setup_scale.unwrap() - 0.6 * 25.0).abs() < 1e-9);
        let atcs = Rule::Atcs(LookAheads::default());
        assert_eq!(atcs.sequence(&jobs), [0, 2, 1]);
        assert_eq!(atcs.complete(&jobs, &[2]), [2, 1, 0]);
    }

    #[test]
    fn atcs_waits_for_an_urgent_job_and_atc_does_not() {
        let jobs = instance(&[(100, 1, 300), (10, 9, 11)]).with_release_dates(vec![0, 1]).unwrap();
        assert_eq!(Rule::Atcs(LookAheads::default()).sequence(&jobs), [1, 0]);
        assert_eq!(Rule::Atc(None).sequence(&jobs), [0, 1]);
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
