//! An instance with setups or release dates, in the tables that a proof reads.

use smtwt_core::{Instance, Job, JobId};

use super::job_set;

pub(super) struct Shop<'a> {
    pub(super) instance: &'a Instance,
    pub(super) jobs: &'a [Job],
    /// The setup and the processing, by the job before and then by job. Job n is the idle machine.
    durations: Vec<i64>,
    /// Each job's release date plus its processing time.
    pub(super) earliest_ends: Vec<i64>,
    /// By job, and 0 without setups.
    pub(super) families: Vec<u32>,
    /// For each job, the set of those that come before it in the canonical sequence.
    predecessors: Vec<u64>,
    pub(super) words: usize,
}

impl<'a> Shop<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let jobs = instance.jobs();
        let ids = 0..jobs.len() as JobId;
        let time = |job: JobId| jobs[job as usize].processing_time;
        let row = |previous| ids.clone().map(move |job| instance.setup(previous, job) + time(job));
        let words = job_set::words_for(jobs.len());
        let mut shop = Self {
            instance,
            jobs,
            durations: ids.clone().map(Some).chain([None]).flat_map(row).collect(),
            earliest_ends: ids.clone().map(|job| instance.release_date(job) + time(job)).collect(),
            families: instance.setups().map_or(vec![0; jobs.len()], |all| all.families().into()),
            predecessors: vec![0; words * jobs.len()],
            words,
        };
        for later in 0..jobs.len() {
            for earlier in 0..jobs.len() {
                if shop.must_precede(earlier, later) {
                    job_set::insert(&mut shop.predecessors[later * words..], earlier);
                }
            }
        }
        shop
    }

    /// The number of jobs, which also stands for the idle machine.
    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        self.jobs.len()
    }

    #[inline(always)]
    pub(super) fn duration(&self, previous: usize, job: usize) -> i64 {
        self.durations[previous * self.count() + job]
    }

    #[inline(always)]
    pub(super) fn completion(&self, previous: usize, free_at: i64, job: usize) -> i64 {
        (free_at + self.duration(previous, job)).max(self.earliest_ends[job])
    }

    #[inline(always)]
    pub(super) fn predecessors(&self, job: usize) -> &[u64] {
        &self.predecessors[job * self.words..][..self.words]
    }

    pub(super) fn are_alike(&self, first: usize, second: usize) -> bool {
        self.instance.setups().is_none_or(|all| all.are_alike(first as JobId, second as JobId))
    }

    /// Which of two alike jobs goes first where both orders cost the same.
    fn wins_tie(&self, first: usize, second: usize) -> bool {
        let rank = |id: usize| {
            let job = &self.jobs[id];
            (job.processing_time, job.due_date, -job.weight, self.earliest_ends[id], id)
        };
        rank(first) < rank(second)
    }

    /// Whether exchanging the two never costs more if `later` comes first.
    fn must_precede(&self, earlier: usize, later: usize) -> bool {
        let (first, second) = (&self.jobs[earlier], &self.jobs[later]);
        // Jobs between the two that wait for their release cannot make room for a longer job.
        let leaves_room = self.instance.release_dates().is_none()
            || (first.processing_time == second.processing_time
                && self.earliest_ends[earlier] <= self.earliest_ends[later]);
        leaves_room
            && first.weight >= second.weight
            && first.due_date <= second.due_date
            && self.wins_tie(earlier, later)
            && self.are_alike(earlier, later)
    }
}
