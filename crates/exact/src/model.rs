//! An instance as the proof sees it: the jobs that matter, in rank order.
//!
//! Of all optimal sequences the proof protects one, the *canonical* one: read from its end, it
//! has the highest ranks. Every rule that settles a tie must keep that sequence.

use std::collections::HashMap;

use smtwt_core::{Cost, Instance, Job, JobId, Prices, split_off_tail};

use crate::lengths::Lengths;
use crate::window::Window;

/// A job's place in the order of due date, processing time and falling weight.
pub(crate) type Rank = u16;

/// Labels carry a rank in this many low bits.
pub(crate) const RANK_BITS: u32 = 11;
/// Two ranks are kept for the network's source and sink, and one for "no job".
const MOST_JOBS: usize = (1 << RANK_BITS) - 3;

pub(crate) struct Model {
    /// By rank. Due dates lie between the processing time and the horizon.
    pub(crate) jobs: Vec<Job>,
    ids: Vec<JobId>,
    /// The jobs that follow these at no cost.
    tail: Vec<JobId>,
    pub(crate) horizon: i64,
    /// A sequence of cost c here really costs `offset + unit * c`.
    offset: Cost,
    unit: Cost,
    pub(crate) lengths: Lengths,
}

pub(crate) fn common_divisor(values: impl IntoIterator<Item = i64>) -> i64 {
    let of_two = |mut one: i64, mut other: i64| {
        while other != 0 {
            let remainder = one % other;
            one = other;
            other = remainder;
        }
        one
    };
    values.into_iter().fold(0, of_two).max(1)
}

impl Model {
    /// All jobs, in their own units. `None` if they are too many.
    pub(crate) fn new(instance: &Instance) -> Option<Self> {
        Self::of_jobs(instance, (0..instance.job_count() as JobId).collect(), Vec::new(), false)
    }

    /// Without the jobs that can wait until last, and in the largest units that keep all values whole.
    pub(crate) fn reduced(instance: &Instance) -> Option<Self> {
        let (pressing, tail) = split_off_tail(instance);
        Self::of_jobs(instance, pressing, tail, true)
    }

    fn of_jobs(
        instance: &Instance,
        ids: Vec<JobId>,
        tail: Vec<JobId>,
        divides: bool,
    ) -> Option<Self> {
        if ids.len() > MOST_JOBS {
            return None;
        }
        let own = || ids.iter().map(|&id| &instance.jobs()[id as usize]);
        let horizon = own().map(|job| job.processing_time).sum();
        let offset = own().map(|job| job.cost_at(job.processing_time)).sum();
        let normalised = |job: &Job| match job.due_date.max(job.processing_time) {
            due if due < horizon && job.weight > 0 => {
                Job::new(job.processing_time, job.weight, due)
            }
            _ => Job::new(job.processing_time, 0, horizon),
        };
        let mut ranked: Vec<(Job, JobId)> =
            own().map(normalised).zip(ids.iter().copied()).collect();
        ranked.sort_by_key(|(job, _)| (job.due_date, job.processing_time, -job.weight));
        let (mut jobs, ids): (Vec<Job>, _) = ranked.into_iter().unzip();
        let mut time_unit = 1;
        let mut weight_unit = 1;
        if divides && jobs.iter().any(|job| job.weight > 0) {
            let times = jobs.iter().flat_map(|job| [job.processing_time, job.due_date]);
            time_unit = common_divisor(times);
            weight_unit = common_divisor(jobs.iter().map(|job| job.weight));
            for job in &mut jobs {
                job.processing_time /= time_unit;
                job.weight /= weight_unit;
                job.due_date /= time_unit;
            }
        }
        Some(Self {
            lengths: Lengths::new(&jobs, horizon / time_unit),
            jobs,
            ids,
            tail,
            horizon: horizon / time_unit,
            offset,
            unit: time_unit * weight_unit,
        })
    }

    #[inline(always)]
    pub(crate) fn job(&self, rank: Rank) -> &Job {
        &self.jobs[usize::from(rank)]
    }

    /// The length of the node at which the job of `rank` ends at `end`, where lengths have no margin.
    #[inline(always)]
    pub(crate) fn node_length(&self, rank: Rank, end: i64, multipliers: &[i64]) -> i64 {
        self.job(rank).cost_at(end) * self.lengths.scale() - multipliers[usize::from(rank)]
    }

    /// The ranks of those jobs of `sequence` that have one.
    pub(crate) fn ranks(&self, sequence: &[JobId]) -> Vec<Rank> {
        let mut rank_of = vec![None; sequence.len()];
        self.ids.iter().zip(0..).for_each(|(&id, rank)| rank_of[id as usize] = Some(rank));
        sequence.iter().filter_map(|&id| rank_of[id as usize]).collect()
    }

    /// The whole sequence that begins with `ranks`.
    pub(crate) fn sequence(&self, ranks: &[Rank]) -> Vec<JobId> {
        ranks
            .iter()
            .map(|&rank| self.ids[usize::from(rank)])
            .chain(self.tail.iter().copied())
            .collect()
    }

    /// The longest that the path of a sequence can be which really costs less than `cost`.
    pub(crate) fn cutoff(&self, cost: Cost) -> i64 {
        // A cost that is mostly the tail's can be far beyond any path, and sums need room.
        self.lengths.of_cost((cost - self.offset - 1).div_euclid(self.unit)).min(1 << 60)
    }

    /// What a sequence really costs at least, if its path is at least `length` long.
    pub(crate) fn bound(&self, length: i64) -> Cost {
        self.lengths.least_cost(length).saturating_mul(self.unit).saturating_add(self.offset)
    }

    /// By rank, the multiplier that `prices` suggest, and the window in a sequence that beats `cost`.
    pub(crate) fn multipliers_and_windows(
        &self,
        instance: &Instance,
        prices: &Prices,
        cost: Cost,
    ) -> (Vec<i64>, Vec<Window>) {
        let by_id: HashMap<_, _> =
            prices.jobs(instance, cost).map(|(id, least, window)| (id, (least, window))).collect();
        let in_model_units = |(id, own): (&JobId, &Job)| {
            let job = &instance.jobs()[*id as usize];
            let (least_penalised_cost, window) = &by_id[id];
            let unavoidable_cost = job.cost_at(job.processing_time) as f64;
            let excess = (least_penalised_cost - unavoidable_cost) / self.unit as f64;
            let multiplier = (excess * self.lengths.factor()) as i64;
            let time_unit = job.processing_time / own.processing_time;
            (
                multiplier.clamp(0, self.lengths.multiplier_limit),
                Window { earliest: window.start() / time_unit, latest: window.end() / time_unit },
            )
        };
        self.ids.iter().zip(&self.jobs).map(in_model_units).unzip()
    }
}
