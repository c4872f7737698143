//! An instance with setups or release dates, in the tables that a proof reads.

use crate::job_set;
use smtwt_core::{Cost, Instance, Job, JobId};

pub(super) struct Model<'a> {
    pub(super) instance: &'a Instance,
    pub(super) jobs: &'a [Job],
    /// The setup and the processing, by the job before and then by job.
    durations: Vec<i64>,
    /// Each job's release date plus its processing time.
    pub(super) earliest_ends: Vec<i64>,
    /// By job, and 0 without setups.
    pub(super) families: Vec<u32>,
    /// By job. Where two orders are equally good, the canonical plan has the lower rank first.
    pub(super) ranks: Vec<usize>,
    /// For each job, the set of those that come before it in the canonical plan.
    predecessors: Vec<u64>,
    /// The words of a set of jobs, which has room for the start and the finish too.
    pub(super) words: usize,
}

impl<'a> Model<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let jobs = instance.jobs();
        let ids = 0..jobs.len() as JobId;
        let time = |job: JobId| jobs[job as usize].processing_time;
        let row = |previous| ids.clone().map(move |job| instance.setup(previous, job) + time(job));
        let words = job_set::words_for(jobs.len() + 2);
        let mut model = Self {
            instance,
            jobs,
            durations: ids.clone().map(Some).chain([None]).flat_map(row).collect(),
            earliest_ends: ids.clone().map(|job| instance.release_date(job) + time(job)).collect(),
            families: instance.setups().map_or(vec![0; jobs.len()], |all| all.families().into()),
            ranks: ranks(instance),
            predecessors: vec![0; words * jobs.len()],
            words,
        };
        for later in 0..jobs.len() {
            for earlier in 0..jobs.len() {
                if model.may_take_the_place_of(earlier, later) {
                    job_set::insert(&mut model.predecessors[later * words..], earlier);
                }
            }
        }
        model
    }

    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        self.jobs.len()
    }

    /// Stands for the idle machine, before the first job.
    #[inline(always)]
    pub(super) fn start(&self) -> usize {
        self.count()
    }

    /// Stands for what follows the last job of a plan.
    #[inline(always)]
    pub(super) fn finish(&self) -> usize {
        self.count() + 1
    }

    /// A plan may leave out a job of weight 0, which then runs last.
    #[inline(always)]
    pub(super) fn is_optional(&self, job: usize) -> bool {
        self.jobs[job].weight == 0
    }

    #[inline(always)]
    pub(super) fn duration(&self, previous: usize, job: usize) -> i64 {
        self.durations[previous * self.count() + job]
    }

    /// The durations of `job` after each other job, and after the start.
    pub(super) fn durations_of(&self, job: usize) -> impl Iterator<Item = i64> {
        let others = (0..=self.start()).filter(move |&previous| previous != job);
        others.map(move |previous| self.duration(previous, job))
    }

    pub(super) fn shortest_duration(&self, job: usize) -> i64 {
        self.durations_of(job).fold(i64::MAX, i64::min)
    }

    #[inline(always)]
    pub(super) fn completion(&self, previous: usize, free_at: i64, job: usize) -> i64 {
        (free_at + self.duration(previous, job)).max(self.earliest_ends[job])
    }

    /// The whole sequence of a plan, and its cost.
    pub(super) fn completed(&self, mut plan: Vec<JobId>) -> (Vec<JobId>, Cost) {
        let left_out = (0..self.count() as JobId).filter(|job| !plan.contains(job));
        plan.extend(left_out.collect::<Vec<_>>());
        let cost = self.instance.timeline(&plan).map(|slot| slot.cost).sum();
        (plan, cost)
    }

    #[inline(always)]
    pub(super) fn predecessors(&self, job: usize) -> &[u64] {
        &self.predecessors[job * self.words..][..self.words]
    }

    pub(super) fn must_precede(&self, earlier: usize, later: usize) -> bool {
        job_set::contains(self.predecessors(later), earlier)
    }

    pub(super) fn are_alike(&self, first: usize, second: usize) -> bool {
        self.instance.setups().is_none_or(|all| all.are_alike(first as JobId, second as JobId))
    }

    /// Lemma 1: whether exchanging the two is never worse if `later` comes first.
    fn may_take_the_place_of(&self, earlier: usize, later: usize) -> bool {
        let first = &self.jobs[earlier];
        let second = &self.jobs[later];
        let delays_nobody = match self.instance.release_dates() {
            None => first.processing_time <= second.processing_time,
            // Jobs between the two that wait for their release cannot make room for a longer job.
            Some(dates) => {
                first.processing_time == second.processing_time && dates[earlier] <= dates[later]
            }
        };
        let is_as_urgent = second.weight == 0
            || (first.weight >= second.weight && first.due_date <= second.due_date);
        delays_nobody
            && is_as_urgent
            && self.ranks[earlier] < self.ranks[later]
            && self.are_alike(earlier, later)
    }
}

/// By due date, with the jobs of weight 0 last.
fn ranks(instance: &Instance) -> Vec<usize> {
    let mut order: Vec<usize> = (0..instance.job_count()).collect();
    order.sort_by_key(|&id| {
        let job = &instance.jobs()[id];
        let is_optional = job.weight == 0;
        let due_date = if is_optional { 0 } else { job.due_date };
        (
            is_optional,
            due_date,
            job.processing_time,
            -job.weight,
            instance.release_date(id as JobId),
        )
    });
    let mut ranks = vec![0; order.len()];
    for (rank, job) in order.into_iter().enumerate() {
        ranks[job] = rank;
    }
    ranks
}
