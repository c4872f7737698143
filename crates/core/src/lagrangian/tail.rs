//! The jobs that can wait until the end at no cost.

use crate::{Instance, JobId, Rule};

/// The jobs that matter, by due date, and a tail that follows them in some optimal sequence at no cost.
///
/// If a job costs nothing when it runs last, moving it there delays no other. That repeats.
/// Panics unless the instance is plain, as a job may also bridge a long setup.
pub fn split_off_tail(instance: &Instance) -> (Vec<JobId>, Vec<JobId>) {
    assert!(instance.is_plain(), "only a plain instance has a tail to split off");
    let job = |id: JobId| &instance.jobs()[id as usize];
    let (mut pressing, weightless): (Vec<JobId>, Vec<JobId>) =
        Rule::Edd.sequence(instance).into_iter().partition(|&id| job(id).weight > 0);
    let mut end = pressing.iter().map(|&id| job(id).processing_time).sum::<i64>();
    let mut count = pressing.len();
    while count > 0 && job(pressing[count - 1]).due_date >= end {
        count -= 1;
        end -= job(pressing[count]).processing_time;
    }
    let tail = pressing.drain(count..).chain(weightless).collect();
    (pressing, tail)
}
