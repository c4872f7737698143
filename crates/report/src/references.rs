//! The one place that decides which cost is an instance's reference.

use crate::{Reference, Results};

/// An instance's reference, and where it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chosen {
    /// The cost that gaps and hits are measured against, and the best bound.
    pub reference: Reference,
    /// Nothing but the compared runs is known of the instance, and none of them has a bound.
    pub is_best_run: bool,
}

impl Chosen {
    pub(crate) fn is_proved(&self) -> bool {
        !self.is_best_run && self.reference.is_proved()
    }
}

impl Results {
    /// For each instance, the lower of its listed cost and its best checked schedule. A listed
    /// cost that is all that is known stays even where a run beats it, so that gaps remain
    /// comparable with published ones. A cost below a proved bound never counts.
    pub fn references(&self) -> Vec<Chosen> {
        let mut known: Vec<_> = self.instances.iter().map(|info| info.reference).collect();
        for run in self.all_runs().filter(|run| run.lower_bound.is_some()) {
            let before = known[run.instance].unwrap_or(Reference::new(run.cost, None));
            known[run.instance] = Some(Reference::new(
                before.cost.min(run.cost),
                before.lower_bound.max(run.lower_bound),
            ));
        }
        for run in self.all_runs().filter(|run| run.is_checked) {
            if let Some(known) = known[run.instance].as_mut()
                && Some(run.cost) >= known.lower_bound
            {
                known.cost = known.cost.min(run.cost);
            }
        }
        let choose =
            |((info, known), best_run): ((&crate::InstanceInfo, Option<Reference>), i64)| {
                let lower_bound = known.and_then(|known| known.lower_bound);
                let listed = info.listed_cost.filter(|&cost| Some(cost) >= lower_bound);
                let cost = listed.into_iter().chain(known.map(|known| known.cost)).min();
                Chosen {
                    reference: Reference::new(cost.unwrap_or(best_run), lower_bound),
                    is_best_run: cost.is_none(),
                }
            };
        self.instances.iter().zip(known).zip(self.best_runs()).map(choose).collect()
    }
}
