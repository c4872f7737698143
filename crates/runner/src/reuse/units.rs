//! Telling apart instances that have the same integers, and other units.
//!
//! Times in tenths and weights in tenths give the same costs, so built-in algorithms share their
//! runs. A user's code may see the values as they were given, and must not.

use std::collections::{HashMap, HashSet};

use crate::plan::{Plan, PlannedInstance};

impl Plan {
    /// Marks the instances whose units count in the keys of users' algorithms. Runs that `earlier`
    /// stored without units keep their keys, if they can belong to only one instance.
    pub(super) fn key_by_units(&mut self, earlier: impl FnOnce() -> Option<Self>) {
        let has_decimals = |instance: &PlannedInstance| instance.units.cost_decimals() > 0;
        if !self.instances.iter().any(has_decimals) {
            return;
        }
        let shared_key =
            |instance: &PlannedInstance| (instance.digest, instance.units.cost_decimals());
        let mut owners = HashMap::<_, HashSet<_>>::new();
        for instance in earlier().iter().flat_map(|plan| &plan.instances) {
            if !instance.is_keyed_by_units {
                owners.entry(shared_key(instance)).or_default().insert(instance.units.decimals());
            }
        }
        for instance in self.instances.iter_mut().filter(|instance| has_decimals(instance)) {
            let alone = HashSet::from([instance.units.decimals()]);
            instance.is_keyed_by_units = owners.get(&shared_key(instance)) != Some(&alone);
        }
    }
}
