//! Dispatching rules whose priorities rise as time passes.

use std::cmp::Reverse;

use smtwt_core::{Budget, Job, JobId, Search, Solver, Stop};

/// Runs next the job of the highest priority. Ties go to the earlier due date, and then the lower number.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Dispatching {
    /// Weighted modified due date (Kanet and Li 2004): `w / max(p, d - t)`.
    Wmdd,
    /// Cost over time (Carroll 1965; weighted by Vepsalainen and Morton 1987), with look-ahead k:
    /// `w / p`, times a share that rises from 0 to 1 as the slack falls from `k p` to 0.
    Covert(f64),
}

/// The bits of a float that is not negative are ordered as it is.
type Priority = (u64, Reverse<(i64, JobId)>);

impl Dispatching {
    /// The default k of [`Covert`](Self::Covert).
    pub const LOOK_AHEAD: f64 = 7.4;

    fn priority(self, jobs: &[Job], id: JobId, now: i64) -> Priority {
        let job = &jobs[id as usize];
        let (weight, time, left) = (
            job.weight as f64,
            job.processing_time as f64,
            (job.due_date - now).max(job.processing_time) as f64,
        );
        let value = match self {
            Self::Wmdd => weight / left,
            Self::Covert(look_ahead) => {
                weight / time * (1.0 - (left - time) / (look_ahead * time)).max(0.0)
            }
        };
        (value.to_bits(), Reverse((job.due_date, id)))
    }
}

impl Solver for Dispatching {
    /// Time passes in stretches. Priorities at a stretch's end bound those within it, so a choice
    /// looks only at the few jobs whose bound beats the best so far.
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let instance = search.instance();
        let (jobs, horizon) = (instance.jobs(), instance.horizon());
        let mut waiting: Vec<Priority> =
            (0..jobs.len() as JobId).map(|id| (0, Reverse((0, id)))).collect();
        let (mut sequence, mut now, id) = (Vec::new(), 0, |priority: &Priority| priority.1.0.1);
        while !waiting.is_empty() {
            let end = now + (horizon / jobs.len().isqrt() as i64).min(horizon - now);
            waiting.iter_mut().for_each(|bound| *bound = self.priority(jobs, id(bound), end));
            waiting.sort();
            // A long run that is stopped leaves the rest in the order of these bounds.
            if jobs.len() > 2000
                && (search.budget().time.is_some() && search.budget_used() >= 1.0
                    || search.is_interrupted())
            {
                sequence.extend(waiting.iter().rev().map(id));
                search.evaluate(&sequence)?;
                return search.spend(0, usize::MAX);
            }
            while now <= end && !waiting.is_empty() {
                let mut best = None;
                for (index, bound) in waiting.iter().enumerate().rev() {
                    if best.is_some_and(|(priority, _)| priority > *bound) {
                        break;
                    }
                    best = best.max(Some((self.priority(jobs, id(bound), now), index)));
                }
                let next = id(&waiting.remove(best.map_or(0, |best| best.1)));
                now += jobs[next as usize].processing_time;
                sequence.push(next);
            }
        }
        search.evaluate(&sequence).map(drop)
    }

    fn is_stochastic(&self) -> bool {
        false
    }

    fn default_budget(&self, _: usize) -> Budget {
        Budget::default()
    }

    fn expected_work(&self, jobs: usize, _: &Budget) -> f64 {
        30.0 * (jobs * jobs.isqrt()) as f64
    }
}

#[test]
fn each_choice_is_the_best_of_a_scan_of_all_waiting_jobs() {
    use smtwt_core::{Instance, Rng, RunOptions, solve};
    for (seed, rule) in
        (0..400).zip([Dispatching::Wmdd, Dispatching::Covert(2.0)].into_iter().cycle())
    {
        let (rng, count) = (&mut Rng::new(seed), 1 + seed as i64 / 4);
        let jobs: Vec<Job> = (0..count)
            .map(|_| Job::new(rng.between(1, 6), rng.between(0, 3), rng.between(-5, 3 * count)))
            .collect();
        let (mut waiting, mut now) = ((0..count as JobId).collect::<Vec<_>>(), 0);
        for next in solve(&rule, &Instance::new(jobs.clone()).unwrap(), &RunOptions::seeded(1))
            .unwrap()
            .sequence
        {
            assert_eq!(
                Some(next),
                waiting.iter().copied().max_by_key(|&id| rule.priority(&jobs, id, now))
            );
            waiting.retain(|&id| id != next);
            now += jobs[next as usize].processing_time;
        }
    }
}

#[test]
fn the_priorities_are_the_published_ones() {
    let value =
        |rule: Dispatching, now| f64::from_bits(rule.priority(&[Job::new(4, 6, 20)], 0, now).0);
    assert_eq!([8, 16, 30].map(|now| value(Dispatching::Wmdd, now)), [0.5, 1.5, 1.5]);
    assert_eq!(
        [0, 8, 12, 16].map(|now| value(Dispatching::Covert(2.0), now)),
        [0.0, 0.0, 0.75, 1.5]
    );
}
