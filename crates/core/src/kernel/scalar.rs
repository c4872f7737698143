//! The cost of a chromosome in scalar code, for any instance.

use std::hint::select_unpredictable;

use super::Gene;
use super::timed::TimedJobs;
use crate::{Cost, Instance, Job};

pub(super) enum ScalarJobs {
    Plain(PlainJobs),
    Timed(TimedJobs),
}

impl ScalarJobs {
    pub(super) fn new(instance: &Instance) -> Self {
        if instance.is_plain() {
            Self::Plain(PlainJobs::new(instance))
        } else {
            Self::Timed(TimedJobs::new(instance))
        }
    }

    #[inline]
    pub(super) fn cost<G: Gene>(&self, chromosome: &[G]) -> Cost {
        match self {
            Self::Plain(jobs) => jobs.cost(chromosome),
            Self::Timed(jobs) => jobs.cost(chromosome),
        }
    }
}

/// A job's cost is `w * max(C, d) - w * d`, and no order changes the second term. Sums may wrap,
/// as the total of a permutation fits.
pub(super) struct PlainJobs {
    /// The last is the padding gene, which takes no time and costs nothing.
    jobs: Vec<Job>,
    weighted_due_dates: i64,
}

impl PlainJobs {
    fn new(instance: &Instance) -> Self {
        let products = instance.jobs().iter().map(|job| job.weight.wrapping_mul(job.due_date));
        Self {
            jobs: [instance.jobs(), &[Job::new(0, 0, 0)]].concat(),
            weighted_due_dates: products.fold(0, i64::wrapping_add),
        }
    }

    fn cost<G: Gene>(&self, chromosome: &[G]) -> Cost {
        let mut end = 0i64;
        let mut total = 0i64;
        for_each_unrolled(chromosome, |gene| {
            let job = &self.jobs[gene.index()];
            end = end.wrapping_add(job.processing_time);
            let paid_until = select_unpredictable(end > job.due_date, end, job.due_date);
            total = total.wrapping_add(job.weight.wrapping_mul(paid_until));
        });
        total.wrapping_sub(self.weighted_due_dates)
    }
}

/// The compiler unrolls no loop that checks bounds, and a kernel's bodies are about as short as a
/// loop's own steps. More than four at a time run out of registers.
#[inline(always)]
pub(super) fn for_each_unrolled<T: Copy>(items: &[T], mut visit: impl FnMut(T)) {
    let (fours, rest) = items.as_chunks::<4>();
    for &[first, second, third, fourth] in fours {
        visit(first);
        visit(second);
        visit(third);
        visit(fourth);
    }
    for &item in rest {
        visit(item);
    }
}
