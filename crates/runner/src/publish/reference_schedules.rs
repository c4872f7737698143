//! `reference-schedules.csv`: a sequence for each computed reference, such as labels to train on.

use smtwt_core::Cost;
use smtwt_formats::csv_field;
use smtwt_report::Chosen;

use crate::plan::{Plan, Task};

/// By instance, the cheapest sequence of any run. Of equal ones, it is that of the references' run.
pub(super) struct ReferenceSchedules<'a> {
    plan: &'a Plan,
    /// Empty if the experiment computes no references.
    best: Vec<Option<(Cost, String)>>,
}

impl<'a> ReferenceSchedules<'a> {
    pub(super) fn new(plan: &'a Plan) -> Self {
        let count = if plan.reference_run(0).is_some() { plan.instances.len() } else { 0 };
        Self { plan, best: vec![None; count] }
    }

    pub(super) fn add(&mut self, task: Task, cost: Cost, sequence: &str) {
        let Some(best) = self.best.get_mut(task.instance) else { return };
        let wins_ties = self.plan.algorithms[task.algorithm].supplies_references;
        let is_better = |&(least, _): &(Cost, String)| cost < least || (cost == least && wins_ties);
        if !sequence.is_empty() && best.as_ref().is_none_or(is_better) {
            *best = Some((cost, sequence.into()));
        }
    }

    /// The file's name and content, if there is one.
    pub(super) fn file(&self, references: &[Chosen]) -> Option<(String, String)> {
        if self.best.is_empty() {
            return None;
        }
        let mut csv = String::from("instance,cost,optimal,sequence\n");
        for (index, instance) in self.plan.instances.iter().enumerate() {
            let (cost, sequence) = self.best[index].as_ref()?;
            let is_optimal = *cost == 0 || references[index].reference.lower_bound == Some(*cost);
            let name = csv_field(&instance.name);
            csv += &format!("{name},{},{is_optimal},{sequence}\n", instance.units.cost(*cost));
        }
        Some(("reference-schedules.csv".into(), csv))
    }
}
