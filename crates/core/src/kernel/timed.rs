//! The cost of a chromosome of an instance with setups or release dates.

use std::hint::select_unpredictable;

use super::Gene;
use super::scalar::for_each_unrolled;
use crate::{Cost, Instance, JobId, Setups};

#[derive(Clone, Copy)]
struct TimedJob {
    processing_time: i64,
    weight: i64,
    due_date: i64,
    /// Its release date plus its processing time.
    earliest_end: i64,
    /// Where the setups after it begin in the table.
    row: u32,
    column: u32,
}

/// The setups in the narrowest numbers that hold them, as a full matrix must stay in the cache.
enum Table {
    Bytes(Vec<u8>),
    Words(Vec<u32>),
    Wide(Vec<i64>),
}

/// As for a plain instance, a job costs `w * max(C, d) - w * d`, and sums may wrap.
pub(super) struct TimedJobs {
    jobs: Vec<TimedJob>,
    table: Table,
    /// When each job ends if it runs first.
    first_ends: Vec<i64>,
    has_release_dates: bool,
    weighted_due_dates: i64,
}

impl TimedJobs {
    pub(super) fn new(instance: &Instance) -> Self {
        let setups = instance.setups();
        let timed = |(job, id): (&crate::Job, JobId)| TimedJob {
            processing_time: job.processing_time,
            weight: job.weight,
            due_date: job.due_date,
            earliest_end: instance.release_date(id) + job.processing_time,
            row: setups
                .map_or(0, |setups| setups.families()[id as usize] * setups.column_count() as u32),
            column: setups.map_or(0, |setups| setups.columns()[id as usize]),
        };
        let times = setups.map_or(&[0][..], Setups::table);
        let table = narrowed(times)
            .map(Table::Bytes)
            .or_else(|| narrowed(times).map(Table::Words))
            .unwrap_or_else(|| Table::Wide(times.into()));
        let products = instance.jobs().iter().map(|job| job.weight.wrapping_mul(job.due_date));
        let ids = 0..instance.job_count() as JobId;
        Self {
            jobs: instance.jobs().iter().zip(0..).map(timed).collect(),
            table,
            first_ends: ids.map(|job| instance.completion(None, 0, job)).collect(),
            has_release_dates: instance.release_dates().is_some(),
            weighted_due_dates: products.fold(0, i64::wrapping_add),
        }
    }

    pub(super) fn cost<G: Gene>(&self, chromosome: &[G]) -> Cost {
        let genes = &chromosome[..self.jobs.len()];
        let weighted_ends = match (&self.table, self.has_release_dates) {
            (Table::Bytes(table), false) => self.weighted_ends::<G, _, false>(table, genes),
            (Table::Bytes(table), true) => self.weighted_ends::<G, _, true>(table, genes),
            (Table::Words(table), _) => self.weighted_ends::<G, _, true>(table, genes),
            (Table::Wide(table), _) => self.weighted_ends::<G, _, true>(table, genes),
        };
        weighted_ends.wrapping_sub(self.weighted_due_dates)
    }

    #[inline(never)]
    fn weighted_ends<G: Gene, T: Copy + Into<i64>, const WAITS: bool>(
        &self,
        table: &[T],
        genes: &[G],
    ) -> i64 {
        let later = |one: i64, other: i64| select_unpredictable(one > other, one, other);
        let first = &self.jobs[genes[0].index()];
        let mut end = self.first_ends[genes[0].index()];
        let mut total = first.weight.wrapping_mul(end.max(first.due_date));
        let mut row = first.row;
        for_each_unrolled(&genes[1..], |gene| {
            let job = &self.jobs[gene.index()];
            let setup: i64 = table[(row + job.column) as usize].into();
            end = end.wrapping_add(setup.wrapping_add(job.processing_time));
            if WAITS {
                end = later(end, job.earliest_end);
            }
            total = total.wrapping_add(job.weight.wrapping_mul(later(end, job.due_date)));
            row = job.row;
        });
        total
    }
}

fn narrowed<T: TryFrom<i64>>(times: &[i64]) -> Option<Vec<T>> {
    times.iter().map(|&time| T::try_from(time).ok()).collect()
}
