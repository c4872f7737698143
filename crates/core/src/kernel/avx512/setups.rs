//! The cost of a chromosome with setups, in the 16-bit lanes of a plain one.
//!
//! Without release dates the machine never waits, so a setup only lengthens its job. A scalar pass
//! looks up those durations, and the vector code adds them up in place of the processing times.

use super::PAGE;
use super::block::{BLOCK, Block, load};
use super::evaluation::{Tables, Tally};
use crate::kernel::Gene;
use crate::kernel::narrow::NarrowJobs;
use crate::{Cost, Instance, JobId};

/// A value for each job, and for the padding gene.
type ByJob<T, const PAGES: usize> = [[T; PAGE]; PAGES];

pub(super) struct NarrowSetups<const PAGES: usize> {
    jobs: NarrowJobs,
    tables: Box<Tables<PAGES>>,
    /// By the family that ran before, each job's setup plus its processing time. The last row is
    /// for the first job. The padding gene takes no time.
    durations: Vec<ByJob<u8, PAGES>>,
    families: Box<ByJob<u16, PAGES>>,
}

impl<const PAGES: usize> NarrowSetups<PAGES> {
    /// For fewer than `PAGE * PAGES` jobs. `None` unless the instance has setups, no release dates,
    /// and values that fit.
    pub(super) fn new(instance: &Instance) -> Option<Self> {
        let setups = instance.setups()?;
        if instance.release_dates().is_some() {
            return None;
        }
        let jobs = NarrowJobs::with_any_timing(instance)?;
        let after_families = setups.table().chunks(setups.column_count());
        let mut durations = Vec::new();
        for row in after_families {
            durations.push(row_of(instance, |job| row[setups.columns()[job] as usize])?);
        }
        durations.push(row_of(instance, |job| setups.time(None, job as JobId))?);

        let mut families = Box::new([[0; PAGE]; PAGES]);
        for (stored, &family) in families.as_flattened_mut().iter_mut().zip(setups.families()) {
            *stored = u16::try_from(family).ok()?;
        }
        Some(Self { tables: Tables::new(&jobs), jobs, durations, families })
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
    pub(super) fn cost<G: Gene>(&self, chromosome: &[G]) -> Cost {
        let blocks = chromosome.as_chunks::<BLOCK>().0;
        let mut durations = [[0; PAGE]; PAGES];
        let durations = durations.as_flattened_mut().as_chunks_mut::<BLOCK>().0;
        // All are looked up first, since a vector load must wait for the bytes just stored.
        let mut family = self.durations.len() - 1;
        for (genes, durations) in blocks.iter().zip(&mut *durations) {
            for (gene, duration) in genes.iter().zip(durations) {
                // The remainder saves a check of the bounds, and changes no gene of a permutation.
                let job = gene.index() % (PAGE * PAGES);
                *duration = self.durations[family].as_flattened()[job];
                family = self.families.as_flattened()[job].into();
            }
        }
        let mut tally = Tally::new();
        for (genes, durations) in blocks.iter().zip(&*durations) {
            tally.add_lasting(Block::load(genes), load::<u8>(durations), &self.tables);
        }
        self.jobs.finish(tally.weighted_ends())
    }
}

/// Each job's duration after its `setup`, if all fit a byte.
fn row_of<const PAGES: usize>(
    instance: &Instance,
    setup: impl Fn(usize) -> i64,
) -> Option<ByJob<u8, PAGES>> {
    let mut row = [[0; PAGE]; PAGES];
    for (index, job) in instance.jobs().iter().enumerate() {
        row.as_flattened_mut()[index] = u8::try_from(setup(index) + job.processing_time).ok()?;
    }
    Some(row)
}
