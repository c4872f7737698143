//! Apparent urgency: the priority behind AU, ATC and ATCS.

use super::sort_key;
use crate::{Instance, Job};

/// The look-aheads of [`Rule::Atcs`](super::Rule::Atcs). A smaller one gives its term more say.
/// Each `None` is worked out from the instance.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LookAheads {
    /// For a job's slack, in mean processing times.
    pub slack: Option<f64>,
    /// For its setup, in mean setups.
    pub setup: Option<f64>,
    /// For the wait until its release, in mean processing times.
    pub release: Option<f64>,
}

/// Chosen on generated instances. Idle time is lost for every job, so a wait weighs heavily.
const RELEASE_LOOK_AHEAD: f64 = 0.03;
/// The published formula for the setups' look-ahead needs a tightness above 0.
const LEAST_TIGHTNESS: f64 = 0.05;

/// How much slack, setup or wait lowers a job's priority by a factor of e.
#[derive(Clone, Copy)]
pub(super) struct Urgency {
    pub(super) slack_scale: f64,
    /// `None` ignores setups.
    pub(super) setup_scale: Option<f64>,
    /// `None` never waits for a job while another is there.
    pub(super) wait_scale: Option<f64>,
}

impl Urgency {
    /// That of AU and ATC.
    pub(super) fn new(instance: &Instance, look_ahead: Option<f64>) -> Self {
        // The paper's k for the nearest of TF = 0.2, 0.4 and 0.6 or more.
        let look_ahead = look_ahead.unwrap_or_else(|| match instance.tightness() {
            ..0.3 => 0.5,
            0.3..0.5 => 0.9,
            _ => 2.0,
        });
        Self { slack_scale: look_ahead * mean_time(instance), setup_scale: None, wait_scale: None }
    }

    /// That of ATCS, with Lee, Bhaskaran and Pinedo's formulas for the look-aheads.
    pub(super) fn with_setups(instance: &Instance, given: LookAheads) -> Self {
        let mean_time = mean_time(instance);
        let mean_setup = instance.setups().map_or(0.0, |setups| setups.mean());
        let count = instance.job_count() as f64;
        let makespan = count * (mean_time + mean_setup);
        let due_dates = instance.jobs().iter().map(|job| job.due_date as f64);
        let earliest = due_dates.clone().fold(f64::MAX, f64::min);
        let latest = due_dates.clone().fold(f64::MIN, f64::max);
        let range = ((latest - earliest) / makespan).min(1.0);
        let tightness = 1.0 - due_dates.sum::<f64>() / count / makespan;
        let tightness = tightness.clamp(LEAST_TIGHTNESS, 1.0);

        let for_slack = if range <= 0.5 { 4.5 + range } else { 6.0 - 2.0 * range };
        let for_setup = tightness / (2.0 * libm::sqrt(mean_setup / mean_time));
        Self {
            slack_scale: given.slack.unwrap_or(for_slack) * mean_time,
            setup_scale: (mean_setup > 0.0).then(|| given.setup.unwrap_or(for_setup) * mean_setup),
            wait_scale: Some(given.release.unwrap_or(RELEASE_LOOK_AHEAD) * mean_time),
        }
    }

    /// Sorts as minus the logarithm of the priority. The priority itself underflows to 0 for most
    /// jobs of a large instance, which would lose their order.
    pub(super) fn key(self, log_density: f64, slack: i64, setup: i64, wait: i64) -> i64 {
        let mut key = slack as f64 / self.slack_scale - log_density;
        if let Some(scale) = self.setup_scale {
            key += setup as f64 / scale;
        }
        if let Some(scale) = self.wait_scale {
            key += wait as f64 / scale;
        }
        sort_key(key)
    }
}

/// The logarithm of the job's weight for each unit of its time.
pub(super) fn log_density(job: &Job) -> f64 {
    libm::log(job.weight as f64 / job.processing_time as f64)
}

/// How long after `now` the job can start and still be on time.
pub(super) fn slack(job: &Job, now: i64) -> i64 {
    (job.due_date - job.processing_time).saturating_sub(now).max(0)
}

fn mean_time(instance: &Instance) -> f64 {
    instance.horizon() as f64 / instance.job_count() as f64
}
