//! An instance in 32-bit lanes, where it is proved to fit.

use super::narrow::{ByGene, zeroed_by_gene};
use crate::{Cost, Instance};

/// As with [`NarrowJobs`](super::narrow::NarrowJobs), kernels sum `w * max(C, d)`, here modulo 2^64.
pub(super) struct WideJobs {
    /// Per job: the processing time, the due date, the weight and a 0. The padding gene's row is 0.
    pub(super) rows: ByGene<[u32; 4]>,
    pub(super) horizon: u32,
    /// What negative due dates add to every schedule, less the sum of `w * d`.
    offset: Cost,
}

impl WideJobs {
    pub(super) fn new(instance: &Instance) -> Option<Self> {
        if !instance.is_plain() {
            return None;
        }
        let horizon = u32::try_from(instance.horizon()).ok()?;
        let mut wide = Self { rows: zeroed_by_gene(), horizon, offset: 0 };
        for (row, job) in wide.rows.iter_mut().zip(instance.jobs()) {
            let due_date = job.due_date.clamp(0, horizon.into());
            *row =
                [job.processing_time as u32, due_date as u32, u32::try_from(job.weight).ok()?, 0];
            wide.offset = wide
                .offset
                .wrapping_add(job.cost_at(0))
                .wrapping_sub(job.weight.wrapping_mul(due_date));
        }
        Some(wide)
    }

    #[inline]
    pub(super) fn finish(&self, weighted_ends: i64) -> Cost {
        weighted_ends.wrapping_add(self.offset)
    }
}
