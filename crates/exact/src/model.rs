//! An instance as the proof sees it: jobs in rank order, and costs in exact fixed point.
//!
//! Of all optimal sequences the proof protects one, the *canonical* one: read from its end, it
//! has the highest ranks. Every rule that settles a tie must keep that sequence.

use smtwt_core::{Cost, Instance, Job, JobId};

/// A job's place in the order of due date, processing time and falling weight.
pub(crate) type Rank = u16;

/// Labels carry a rank in this many low bits.
pub(crate) const RANK_BITS: u32 = 11;
/// Two ranks are kept for the network's source and sink, and one for "no job".
const MOST_JOBS: usize = (1 << RANK_BITS) - 3;
/// Jobs times horizon. Past this, even the first relaxation takes minutes.
const MOST_NODES: i64 = 100_000_000;
/// No path is longer than this, so sums are exact in an `f64` and a label has room for a rank.
const PATH_BITS: u32 = 48;
/// Finer multipliers gain nothing.
const MOST_FRACTION_BITS: u32 = 12;

pub(crate) struct Model {
    /// By rank. Due dates lie between the processing time and the horizon.
    pub(crate) jobs: Vec<Job>,
    pub(crate) ids: Vec<JobId>,
    pub(crate) horizon: i64,
    /// What every sequence costs on top of its cost here.
    pub(crate) offset: Cost,
    /// Fixed-point units in one unit of cost.
    pub(crate) scale: i64,
    /// Multipliers stay within this many units of cost of 0.
    pub(crate) multiplier_limit: i64,
}

impl Model {
    /// The model, or why the instance does not fit a time-indexed network.
    pub(crate) fn new(instance: &Instance) -> Result<Self, &'static str> {
        let (count, horizon) = (instance.job_count(), instance.horizon());
        if count > MOST_JOBS {
            return Err("there are too many jobs");
        }
        if horizon > MOST_NODES / count as i64 {
            return Err("the horizon is too long");
        }
        let offset = instance.jobs().iter().map(|job| job.cost_at(job.processing_time)).sum();
        let normalised = |job: &Job| match job.due_date.max(job.processing_time) {
            due if due < horizon && job.weight > 0 => {
                Job::new(job.processing_time, job.weight, due)
            }
            _ => Job::new(job.processing_time, 0, horizon),
        };
        let mut ranked: Vec<(Job, JobId)> =
            instance.jobs().iter().map(normalised).zip(0..).collect();
        ranked.sort_by_key(|(job, _)| (job.due_date, job.processing_time, -job.weight));
        let (jobs, ids): (Vec<Job>, _) = ranked.into_iter().unzip();

        // A job is worth at most its own cost and the delay that it causes to all others.
        let weight: i128 = jobs.iter().map(|job| i128::from(job.weight)).sum();
        let worth =
            |job: &Job| i128::from(job.cost_at(horizon)) + i128::from(job.processing_time) * weight;
        let limit = jobs.iter().map(worth).max().unwrap_or(0).max(1);
        let shortest = jobs.iter().map(|job| job.processing_time).min().unwrap_or(1);
        // A path has at most `horizon / shortest` nodes, each within twice the limit of 0.
        let longest_path = 2 * limit * i128::from(horizon / shortest);
        let spare_bits =
            PATH_BITS.checked_sub(longest_path.ilog2() + 1).ok_or("the costs are too large")?;
        let scale = 1 << spare_bits.min(MOST_FRACTION_BITS);
        Ok(Self { jobs, ids, horizon, offset, scale, multiplier_limit: limit as i64 })
    }

    #[inline(always)]
    pub(crate) fn job(&self, rank: Rank) -> &Job {
        &self.jobs[usize::from(rank)]
    }

    /// `sequence` in ranks.
    pub(crate) fn ranks(&self, sequence: &[JobId]) -> Vec<Rank> {
        let mut rank_of = vec![0; self.ids.len()];
        self.ids.iter().zip(0..).for_each(|(&id, rank)| rank_of[id as usize] = rank);
        sequence.iter().map(|&id| rank_of[id as usize]).collect()
    }
}
