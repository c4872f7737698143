//! The key by which a run is stored and found.

use smtwt_core::Digest;

use crate::plan::{Plan, PlannedAlgorithm, PlannedInstance, Task};

/// All that decides a run's result. Names, labels and order play no part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RunKey {
    pub(crate) algorithm: u64,
    pub(crate) instance: u64,
    pub(crate) seed: u64,
}

impl Plan {
    pub(crate) fn key(&self, task: Task) -> RunKey {
        let instance = &self.instances[task.instance];
        RunKey {
            algorithm: self.algorithm_key(task),
            instance: instance_key(instance),
            seed: Digest::new().number(self.seed).number(instance.digest).number(task.run).seed(),
        }
    }

    /// A target makes an algorithm depend on the reference, and recorded runs go by names.
    fn algorithm_key(&self, task: Task) -> u64 {
        let algorithm = &self.algorithms[task.algorithm];
        let instance = &self.instances[task.instance];
        let fingerprint = fingerprint_on(algorithm, task.instance, instance);
        let digest = Digest::new().number(fingerprint);
        if algorithm.targets_reference() {
            let known_cost = instance.known_cost().unwrap_or(-1);
            let of_reference_run = self.reference_run(task.instance).map_or(0, |run| {
                fingerprint_on(&self.algorithms[run.algorithm], task.instance, instance)
            });
            digest.number(known_cost as u64).number(of_reference_run).finish()
        } else if algorithm.is_recorded() {
            digest.text(&instance.name).finish()
        } else {
            fingerprint
        }
    }
}

/// The nominal TF sets AU's look-ahead, and the units set what a target means.
fn instance_key(instance: &PlannedInstance) -> u64 {
    let nominal = instance.recipe.map(|recipe| recipe.tf.into()).or(instance.nominal_tightness);
    let tightness = nominal.map_or(u64::MAX, f64::to_bits);
    let cost_decimals = instance.units.cost_decimals();
    Digest::new().number(instance.digest).number(tightness).number(cost_decimals.into()).finish()
}

/// The fingerprint, with what holds only on some instances. `instance` is the plan's at `index`.
fn fingerprint_on(algorithm: &PlannedAlgorithm, index: usize, instance: &PlannedInstance) -> u64 {
    let joined = |first: u64, second: u64| Digest::new().number(first).number(second).finish();
    let mut fingerprint = algorithm.fingerprint;
    if let Some(&revision @ 1..) = algorithm.revisions.get(index) {
        fingerprint = joined(fingerprint, revision.into());
    }
    if let Some(&probe) = algorithm.probes.get(&instance.features) {
        fingerprint = joined(fingerprint, probe);
    }
    if algorithm.sees_units && instance.is_keyed_by_units {
        let (time_decimals, _) = instance.units.decimals();
        let units = Digest::new().text("time decimals").number(time_decimals.into());
        fingerprint = joined(fingerprint, units.finish());
    }
    fingerprint
}
