//! Runs next the most urgent job, without looking at every job each time.
//!
//! Time changes the keys of two jobs alike if both have slack or neither has, and both are released or
//! neither is. The last job changes them alike if they share a column of setups. Such jobs keep
//! their order, so they wait in one queue, and the next job is the best of the queues' first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::sorted_by_key;
use super::urgency::{Urgency, log_density, slack};
use crate::{Instance, JobId};

#[derive(Clone, Copy, PartialEq)]
struct Phase {
    has_slack: bool,
    is_released: bool,
}

impl Phase {
    const COUNT: usize = 4;

    fn index(self) -> usize {
        match (self.has_slack, self.is_released) {
            (true, true) => 0,
            (false, true) => 1,
            (true, false) => 2,
            (false, false) => 3,
        }
    }
}

/// Jobs by their keys at time 0. One that has left the queue's phase is dropped when it comes up.
type Queue = BinaryHeap<Reverse<(i64, JobId)>>;

struct Dispatcher<'a> {
    instance: &'a Instance,
    urgency: Urgency,
    log_densities: Vec<f64>,
    /// `None` once the job has run.
    phases: Vec<Option<Phase>>,
    /// For each group of jobs with one column of setups, a queue for each phase.
    queues: Vec<[Queue; Phase::COUNT]>,
    /// Each job's group, unless all are in one.
    groups: Option<&'a [u32]>,
}

pub(super) fn dispatch(instance: &Instance, urgency: Urgency) -> Vec<JobId> {
    let latest_start = |job: JobId| slack(&instance.jobs()[job as usize], 0);
    let mut by_latest_start = sorted_by_key(instance, |job| slack(job, 0)).into_iter().peekable();
    let mut by_release: Vec<JobId> =
        (0..instance.job_count() as JobId).filter(|&job| instance.release_date(job) > 0).collect();
    by_release.sort_by_key(|&job| instance.release_date(job));
    let mut by_release = by_release.into_iter().peekable();

    let mut dispatcher = Dispatcher::new(instance, urgency);
    let mut sequence = Vec::with_capacity(instance.job_count());
    let mut free_at = 0;
    let mut now = 0;
    loop {
        while let Some(job) = by_latest_start.next_if(|&job| latest_start(job) <= now) {
            dispatcher.update(job, now);
        }
        while let Some(job) = by_release.next_if(|&job| instance.release_date(job) <= now) {
            dispatcher.update(job, now);
        }
        let previous = sequence.last().copied();
        if let Some(job) = dispatcher.take_most_urgent(previous, now) {
            free_at = instance.completion(previous, free_at, job);
            now = free_at;
            sequence.push(job);
        } else if let Some(&job) = by_release.peek() {
            now = instance.release_date(job);
        } else {
            return sequence;
        }
    }
}

impl<'a> Dispatcher<'a> {
    fn new(instance: &'a Instance, urgency: Urgency) -> Self {
        // After a single family each job's setup is always the same, so one queue keeps their order.
        let varying_setups = match (instance.setups(), urgency.setup_scale) {
            (Some(setups), Some(_)) if setups.family_count() > 1 => Some(setups),
            _ => None,
        };
        let group_count = varying_setups.map_or(1, |setups| setups.column_count());
        let mut dispatcher = Self {
            instance,
            urgency,
            log_densities: instance.jobs().iter().map(log_density).collect(),
            phases: vec![None; instance.job_count()],
            queues: vec![Default::default(); group_count],
            groups: varying_setups.map(|setups| setups.columns()),
        };
        for job in 0..instance.job_count() as JobId {
            dispatcher.enqueue(job, dispatcher.phase_at(job, 0));
        }
        dispatcher
    }

    fn phase_at(&self, job: JobId, now: i64) -> Phase {
        Phase {
            has_slack: slack(&self.instance.jobs()[job as usize], now) > 0,
            is_released: self.instance.release_date(job) <= now,
        }
    }

    /// Moves a waiting job to the queue of its phase.
    fn update(&mut self, job: JobId, now: i64) {
        let phase = self.phase_at(job, now);
        if self.phases[job as usize].is_some_and(|old| old != phase) {
            self.enqueue(job, phase);
        }
    }

    fn enqueue(&mut self, job: JobId, phase: Phase) {
        self.phases[job as usize] = Some(phase);
        if !phase.is_released && self.urgency.wait_scale.is_none() {
            return;
        }
        let slack = if phase.has_slack { slack(&self.instance.jobs()[job as usize], 0) } else { 0 };
        let wait = if phase.is_released { 0 } else { self.instance.release_date(job) };
        let setup = self.instance.setups().map_or(0, |setups| setups.after_family(0, job));
        let key = self.urgency.key(self.log_densities[job as usize], slack, setup, wait);
        let group = self.groups.map_or(0, |groups| groups[job as usize] as usize);
        self.queues[group][phase.index()].push(Reverse((key, job)));
    }

    fn key(&self, job: JobId, previous: Option<JobId>, now: i64) -> i64 {
        self.urgency.key(
            self.log_densities[job as usize],
            slack(&self.instance.jobs()[job as usize], now),
            self.instance.setup(previous, job),
            (self.instance.release_date(job) - now).max(0),
        )
    }

    fn take_most_urgent(&mut self, previous: Option<JobId>, now: i64) -> Option<JobId> {
        for queues in &mut self.queues {
            for (index, queue) in queues.iter_mut().enumerate() {
                let has_left =
                    |job: JobId| self.phases[job as usize].map(Phase::index) != Some(index);
                while queue.peek().is_some_and(|first| has_left(first.0.1)) {
                    queue.pop();
                }
            }
        }
        let queues = self.queues.iter().flatten();
        let keyed = |entry: &Reverse<(i64, JobId)>| (self.key(entry.0.1, previous, now), entry.0.1);
        let (_, job) = if previous.is_none() && self.urgency.setup_scale.is_some() {
            // Initial setups may differ within a queue.
            queues.flatten().map(keyed).min()?
        } else {
            queues.filter_map(Queue::peek).map(keyed).min()?
        };
        self.phases[job as usize] = None;
        Some(job)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::LookAheads;
    use crate::strategies::{config, instance_of_any_features};

    proptest! {
        #![proptest_config(config(400))]

        #[test]
        fn each_choice_is_that_of_a_scan_of_all_waiting_jobs(instance in instance_of_any_features(1..50), k in 0.2..4.0) {
            let atcs = Urgency::with_setups(&instance, LookAheads::default());
            for urgency in [Urgency::new(&instance, Some(k)), atcs] {
                let scanner = Dispatcher::new(&instance, urgency);
                let mut waiting: Vec<JobId> = (0..instance.job_count() as JobId).collect();
                let mut previous = None;
                for slot in instance.timeline(&dispatch(&instance, urgency)) {
                    let first_release = waiting.iter().map(|&job| instance.release_date(job)).min().unwrap();
                    let may_wait = urgency.wait_scale.is_some();
                    let now = if may_wait { slot.free_at } else { slot.free_at.max(first_release) };
                    let ready = waiting.iter().filter(|&&job| may_wait || instance.release_date(job) <= now);
                    let (least, job) = ready.map(|&job| (scanner.key(job, previous, now), job)).min().unwrap();
                    if may_wait {
                        // A sum of several terms may round the other way at time 0.
                        prop_assert!(scanner.key(slot.job, previous, now).abs_diff(least) < 1 << 16);
                    } else {
                        prop_assert_eq!(slot.job, job);
                    }
                    waiting.retain(|&job| job != slot.job);
                    previous = Some(slot.job);
                }
                prop_assert!(waiting.is_empty());
            }
        }
    }
}
