//! An instance in 16-bit lanes, where it is proved to fit, and tables indexed by gene.

use crate::{Cost, Instance};

/// A table that any 16-bit gene indexes without a bounds check.
pub(super) type ByGene<T> = Box<[T; 1 << 16]>;

pub(super) fn zeroed_by_gene<T: Clone + Default>() -> ByGene<T> {
    vec![T::default(); 1 << 16].try_into().unwrap_or_else(|_| unreachable!("the length is 1 << 16"))
}

/// Times are stored less this, so that signed lanes hold 0 to 65,535.
pub(super) const TIME_ORIGIN: i16 = i16::MIN;

/// A job's cost is `w * max(C, d) - w * d`. Kernels sum the first term modulo 2^32, and
/// [`finish`](Self::finish) takes off the second, which no order changes.
pub(super) struct NarrowJobs {
    /// Per job: the due date in the high half, then a byte of weight and a byte of processing time.
    /// The padding gene's word is 0, which takes no time and costs nothing.
    pub(super) words: ByGene<u32>,
    pub(super) horizon: u16,
    weighted_due_dates: u32,
    /// What negative due dates add to every schedule.
    overdue_cost: Cost,
}

impl NarrowJobs {
    pub(super) fn new(instance: &Instance) -> Option<Self> {
        if instance.is_plain() { Self::with_any_timing(instance) } else { None }
    }

    /// The caller must add whatever else delays a job. Its `horizon` is the latest end.
    pub(super) fn with_any_timing(instance: &Instance) -> Option<Self> {
        let horizon = u16::try_from(instance.latest_end()).ok()?;
        let mut narrow =
            Self { words: zeroed_by_gene(), horizon, weighted_due_dates: 0, overdue_cost: 0 };
        for (word, job) in narrow.words.iter_mut().zip(instance.jobs()) {
            let time = u8::try_from(job.processing_time).ok()?;
            let weight = u8::try_from(job.weight).ok()?;
            let due_date = job.due_date.clamp(0, horizon.into()) + i64::from(TIME_ORIGIN);
            *word = (due_date as u32) << 16 | u32::from(weight) << 8 | u32::from(time);
            narrow.weighted_due_dates =
                narrow.weighted_due_dates.wrapping_add((job.weight * due_date) as u32);
            narrow.overdue_cost += job.cost_at(0);
        }
        u32::try_from(instance.cost_ceiling() - narrow.overdue_cost).ok()?;
        Some(narrow)
    }

    #[inline]
    pub(super) fn finish(&self, weighted_ends: i32) -> Cost {
        Cost::from((weighted_ends as u32).wrapping_sub(self.weighted_due_dates)) + self.overdue_cost
    }
}
