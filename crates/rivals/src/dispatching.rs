//! Dispatching rules whose priorities rise as time passes.

use std::cmp::Reverse;

use smtwt_core::{Budget, Features, Job, JobId, Search, Solver, Stop};

/// On up to this many jobs a rule is so quick that it never reads the clock.
const MOST_JOBS_UNINTERRUPTED: usize = 2000;

/// Runs next the released job of the highest priority, whatever its setup. Ties go to the earlier
/// due date, and then the lower number.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Dispatching {
    /// Weighted modified due date (Kanet and Li 2004): `w / max(p, d - t)`.
    Wmdd,
    /// Cost over time (Carroll 1965; weighted by Vepsalainen and Morton 1987), with look-ahead k:
    /// `w / p`, times a share that rises from 0 to 1 as the slack falls from `k p` to 0.
    Covert(f64),
}

/// The bits of the priority, then the due date and the job to break ties. Floats that are not
/// negative sort as their bits do.
type Priority = (u64, Reverse<(i64, JobId)>);

impl Dispatching {
    /// The default k of [`Covert`](Self::Covert).
    pub const LOOK_AHEAD: f64 = 7.4;

    fn priority(self, jobs: &[Job], id: JobId, now: i64) -> Priority {
        let job = &jobs[id as usize];
        let weight = job.weight as f64;
        let time = job.processing_time as f64;
        let left = (job.due_date - now).max(job.processing_time) as f64;
        let value = match self {
            Self::Wmdd => weight / left,
            Self::Covert(look_ahead) => {
                weight / time * (1.0 - (left - time) / (look_ahead * time)).max(0.0)
            }
        };
        (value.to_bits(), Reverse((job.due_date, id)))
    }
}

fn must_stop(search: &mut Search<'_>) -> bool {
    let is_out_of_time = search.budget().time.is_some() && search.budget_used() >= 1.0;
    is_out_of_time || search.is_interrupted()
}

impl Solver for Dispatching {
    /// Time passes in stretches. Priorities at a stretch's end bound those within it, so a choice
    /// looks only at the few jobs whose bound beats the best so far.
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let instance = search.instance();
        let jobs = instance.jobs();
        let stretch = instance.latest_end() / jobs.len().isqrt() as i64;
        let id = |&(_, Reverse((_, job))): &Priority| job;
        // The jobs that are released after the current stretch, the earliest last.
        let mut coming: Vec<JobId> = (0..jobs.len() as JobId).rev().collect();
        coming.sort_by_key(|&job| Reverse(instance.release_date(job)));
        let mut waiting: Vec<Priority> = Vec::new();
        let mut sequence = Vec::new();
        let mut free_at = 0;
        let mut now = 0;
        while sequence.len() < jobs.len() {
            let end = now + stretch.min(instance.latest_end() - now);
            while let Some(job) = coming.pop_if(|job| instance.release_date(*job) <= end) {
                waiting.push((0, Reverse((0, job))));
            }
            for bound in &mut waiting {
                *bound = self.priority(jobs, id(bound), end);
            }
            waiting.sort();
            // A long run that is stopped leaves the rest in the order of these bounds.
            if jobs.len() > MOST_JOBS_UNINTERRUPTED && must_stop(search) {
                sequence.extend(waiting.iter().rev().map(id).chain(coming.into_iter().rev()));
                search.evaluate(&sequence)?;
                return search.spend(0, usize::MAX);
            }
            while now <= end && sequence.len() < jobs.len() {
                let mut best = None;
                for (index, bound) in waiting.iter().enumerate().rev() {
                    if best.is_some_and(|(priority, _)| priority > *bound) {
                        break;
                    }
                    if instance.release_date(id(bound)) <= now {
                        best = best.max(Some((self.priority(jobs, id(bound), now), index)));
                    }
                }
                if let Some((_, index)) = best {
                    let next = id(&waiting.remove(index));
                    free_at = instance.completion(sequence.last().copied(), free_at, next);
                    now = free_at;
                    sequence.push(next);
                } else {
                    let unreleased = waiting.iter().map(id).chain(coming.last().copied());
                    now = unreleased.map(|job| instance.release_date(job)).min().unwrap_or(end);
                }
            }
        }
        search.evaluate(&sequence).map(drop)
    }

    fn is_stochastic(&self) -> bool {
        false
    }

    fn handles(&self) -> Features {
        Features::SETUPS | Features::RELEASE_DATES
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
        let rng = &mut Rng::new(seed);
        let count = 1 + seed as i64 / 4;
        let jobs: Vec<Job> = (0..count)
            .map(|_| Job::new(rng.between(1, 6), rng.between(0, 3), rng.between(-5, 3 * count)))
            .collect();
        let last_release = if seed % 4 < 2 { 0 } else { 4 * count };
        let dates = (0..count).map(|_| rng.between(0, last_release)).collect();
        let instance = Instance::new(jobs.clone()).unwrap().with_release_dates(dates).unwrap();
        let sequence = solve(&rule, &instance, &RunOptions::seeded(1)).unwrap().sequence;
        let mut waiting: Vec<JobId> = (0..count as JobId).collect();
        for slot in instance.timeline(&sequence) {
            let first_release = waiting.iter().map(|&id| instance.release_date(id)).min().unwrap();
            let now = slot.free_at.max(first_release);
            let released = waiting.iter().copied().filter(|&id| instance.release_date(id) <= now);
            assert_eq!(Some(slot.job), released.max_by_key(|&id| rule.priority(&jobs, id, now)));
            waiting.retain(|&id| id != slot.job);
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
