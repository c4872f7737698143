//! What one thread needs to work on a part of the proof.

use fearless_simd::Level;
use smtwt_core::{Cost, JobId, Stop, VectorPath};

use super::meter::Meter;
use super::model::Model;
use super::network::{CoreUpdate, Labels, Network};
use super::scale::{Length, Multipliers, Scale};

/// Pruning an arc takes about as long as following this many.
const STEPS_PER_PRUNED_ARC: usize = 3;

/// Kept from one task to the next, since fresh memory is slow.
#[derive(Default)]
pub(super) struct Workspace {
    pub(super) onward: Labels,
    so_far: Labels,
}

pub(super) struct Worker<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) scale: Scale,
    pub(super) vectors: VectorPath,
    pub(super) workspace: &'a mut Workspace,
    pub(super) meter: Meter<'a>,
    /// The cost to beat.
    pub(super) upper: Cost,
    /// The sequence of that cost, if this worker found it.
    pub(super) found: Option<Vec<JobId>>,
    /// The most bytes for a search over sets, or for a finer network.
    pub(super) memory: u64,
}

impl Worker<'_> {
    pub(super) fn cutoff(&self) -> Length {
        self.scale.cutoff(self.upper)
    }

    pub(super) fn offer(&mut self, plan: Vec<JobId>) {
        let (sequence, cost) = self.model.completed(plan);
        if cost < self.upper {
            self.upper = cost;
            self.found = Some(sequence);
        }
    }

    pub(super) fn bound(
        &mut self,
        network: &Network,
        multipliers: &Multipliers,
    ) -> Result<Length, Stop> {
        self.meter.spend(network.size())?;
        Ok(network.bound(multipliers, &mut self.workspace.onward, level(self.vectors)))
    }

    /// Must follow the call of [`bound`](Self::bound) that gave `bound`.
    pub(super) fn prune(
        &mut self,
        network: &mut Network,
        multipliers: &Multipliers,
        bound: Length,
        update: CoreUpdate,
    ) -> Result<(), Stop> {
        self.meter.spend(STEPS_PER_PRUNED_ARC * network.size())?;
        let lengths = [bound, self.cutoff()];
        let Workspace { onward, so_far } = self.workspace;
        network.prune(multipliers, lengths, update, [onward, so_far], level(self.vectors));
        Ok(())
    }
}

/// The instructions of a vector path. The portable one has those that every CPU of its kind has.
fn level(path: VectorPath) -> Level {
    match path {
        VectorPath::Avx512 => Level::new(),
        #[cfg(target_arch = "x86_64")]
        VectorPath::Avx2 => Level::new().as_avx2().map_or(Level::baseline(), Level::Avx2),
        _ => Level::baseline(),
    }
}
