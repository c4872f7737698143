//! The optimum and the canonical plan, by methods that share no rule with the solver.

use std::cmp::Reverse;

use smtwt_core::{Cost, Instance, JobId};

use crate::timed::model::Model;

/// Dynamic programming over the set of jobs done and the last of them. Each keeps the pairs of an
/// end and a cost that no other beats in both.
pub(super) fn optimum(instance: &Instance) -> Cost {
    let count = instance.job_count();
    let mut labels: Vec<Vec<(i64, Cost)>> = vec![Vec::new(); count << count];
    let all = (1 << count) - 1;
    for (job, values) in instance.jobs().iter().enumerate() {
        let end = instance.completion(None, 0, job as JobId);
        labels[(count << job) + job].push((end, values.cost_at(end)));
    }
    for set in 1..all {
        for last in 0..count {
            let mut pairs = std::mem::take(&mut labels[set * count + last]);
            pairs.sort_unstable();
            pairs.dedup_by(|later, earlier| later.1 >= earlier.1);
            for (free_at, cost) in pairs {
                for job in (0..count).filter(|job| set >> job & 1 == 0) {
                    let end = instance.completion(Some(last as JobId), free_at, job as JobId);
                    let cost = cost + instance.jobs()[job].cost_at(end);
                    labels[(set | 1 << job) * count + job].push((end, cost));
                }
            }
        }
    }
    labels[all * count..].iter().flatten().map(|&(_, cost)| cost).min().unwrap()
}

/// Visits every sequence of distinct `jobs` that begins with `start`, unless `visit` has refused a
/// beginning of it.
pub(super) fn each_sequence(
    jobs: &[JobId],
    start: &mut Vec<JobId>,
    visit: &mut impl FnMut(&[JobId]) -> bool,
) {
    for &job in jobs {
        if !start.contains(&job) {
            start.push(job);
            if visit(start) {
                each_sequence(jobs, start, visit);
            }
            start.pop();
        }
    }
}

pub(super) fn cost_of(instance: &Instance, sequence: &[JobId]) -> Cost {
    instance.timeline(sequence).map(|slot| slot.cost).sum()
}

/// The first plan in the order of `docs/exact-setups.md`. It is empty if no job has weight.
pub(super) fn canonical_plan(model: &Model<'_>, optimum: Cost) -> Vec<JobId> {
    let instance = model.instance;
    let has_weight = |job: &&JobId| instance.jobs()[**job as usize].weight > 0;
    let jobs: Vec<JobId> = (0..model.count() as JobId).collect();
    let weighted = jobs.iter().filter(has_weight).count();
    let place = |plan: &Vec<JobId>| {
        let rank = |job: JobId| model.ranks[job as usize] + 1;
        let mut ends: Vec<_> =
            instance.timeline(plan).map(|slot| (slot.end, Reverse(rank(slot.job)))).collect();
        ends.reverse();
        (plan.iter().map(|&job| rank(job)).sum::<usize>(), ends)
    };
    if weighted == 0 {
        return Vec::new();
    }
    let mut optimal_plans = Vec::new();
    each_sequence(&jobs, &mut Vec::new(), &mut |start| {
        if cost_of(instance, start) > optimum {
            return false;
        }
        let is_plan = start.iter().filter(has_weight).count() == weighted;
        if is_plan {
            optimal_plans.push(start.to_vec());
        }
        !is_plan
    });
    optimal_plans.into_iter().min_by_key(place).unwrap()
}
