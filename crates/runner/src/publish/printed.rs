//! Costs that came as text, with fewer digits than ours. One that equals the best cost found, at
//! the digits that it was printed with, is that cost.

use smtwt_core::Cost;
use smtwt_report::Results;

use crate::plan::{Plan, Task};

/// What the checked runs and the proofs show of one instance.
#[derive(Clone, Copy, Default)]
struct Known {
    best: Option<Cost>,
    bound: Option<Cost>,
}

impl Known {
    fn learn(&mut self, cost: Cost, bound: Option<Cost>) {
        self.best = Some(self.best.map_or(cost, |best| best.min(cost)));
        self.bound = self.bound.max(bound);
    }

    /// The cost that `printed` stands for.
    fn meant_by(self, printed: Cost, margin: Cost) -> Cost {
        let bound_above = self.bound.filter(|&bound| bound > printed);
        let mut candidates = self.best.into_iter().chain(bound_above);
        candidates.find(|cost| cost.abs_diff(printed) <= margin as u64).unwrap_or(printed)
    }
}

pub(super) struct PrintedCosts<'a> {
    plan: &'a Plan,
    /// By instance.
    known: Vec<Known>,
}

impl<'a> PrintedCosts<'a> {
    /// Settles the listed references and the recorded costs of `results`, whose runs are in the
    /// plan's order.
    pub(super) fn settle(plan: &'a Plan, results: &mut Results) -> Self {
        let mut known = vec![Known::default(); plan.instances.len()];
        for run in results.runs.iter().filter(|run| run.is_checked) {
            known[run.instance].learn(run.cost, run.lower_bound);
        }
        for (instance, info) in results.instances.iter_mut().enumerate() {
            let known = &mut known[instance];
            if let Some(reference) = info.reference {
                known.learn(reference.cost, reference.lower_bound);
            }
            if let Some(listed) = &mut info.listed_cost {
                *listed = known.meant_by(*listed, plan.instances[instance].reference_margin);
                if Some(*listed) >= known.bound {
                    known.learn(*listed, None);
                }
            }
        }
        let costs = Self { plan, known };
        let by_entry = results
            .runs
            .chunk_by_mut(|a, b| (a.instance, a.algorithm) == (b.instance, b.algorithm));
        for (run, number) in by_entry.flat_map(|runs| runs.iter_mut().zip(1..)) {
            let task = Task { instance: run.instance, algorithm: run.algorithm, run: number };
            run.cost = costs.of_run(task, run.cost);
        }
        costs
    }

    /// What a run costs whose record says `cost`.
    pub(super) fn of_run(&self, task: Task, cost: Cost) -> Cost {
        let margins = self.plan.algorithms[task.algorithm].cost_margins.get(task.instance);
        match margins.and_then(|margins| margins.get(task.run as usize - 1)) {
            Some(&margin) => self.known[task.instance].meant_by(cost, margin),
            None => cost,
        }
    }
}
