//! The CSV files with a row for each run, streamed so that their size is no limit.

use std::io::Write;

use smtwt_core::Cost;
use smtwt_formats::csv_field;

use crate::error::{Context, Result};
use crate::plan::{Plan, Task};
use crate::store::{Folder, Outcome, PartialFile};

pub(super) struct RowFiles([PartialFile; 5]);

impl RowFiles {
    /// `runs.csv` is last, so that whoever sees it can count on the others.
    pub(super) const NAMES: [&str; 5] =
        ["bounds.csv", "schedules.csv", "timings.csv", "traces.csv", "runs.csv"];
    const HEADERS: [&str; 5] = [
        "instance,digest,algorithm,run,cost,lower_bound,optimal,repeatable",
        "instance,algorithm,run,sequence",
        "instance,algorithm,run,seconds",
        "instance,algorithm,run,evaluations,cost",
        "instance,jobs,rdd,tf,replicate,algorithm,run,seed,cost,baseline,improvement,evaluations,repeatable",
    ];

    pub(super) fn create(folder: &Folder) -> Result<Self> {
        let start = |index: usize| {
            let mut file = folder.create(Self::NAMES[index])?;
            writeln!(file, "{}", Self::HEADERS[index]).writing(&file.path).map(|()| file)
        };
        Ok(Self([start(0)?, start(1)?, start(2)?, start(3)?, start(4)?]))
    }

    pub(super) fn add(
        &mut self,
        plan: &Plan,
        task: Task,
        outcome: &Outcome,
        sequence: &str,
        trace: &[(u64, Cost)],
    ) -> Result {
        let [bounds, schedules, timings, traces, runs] = &mut self.0;
        let (instance, run) = (&plan.instances[task.instance], task.run);
        let (name, label) =
            (csv_field(&instance.name), csv_field(&plan.algorithms[task.algorithm].label));
        let cost = instance.units.cost(outcome.cost);
        let Outcome { evaluations, repeatable, lower_bound, .. } = outcome;
        let is_referee = plan.algorithms[task.algorithm].is_referee;
        if is_referee || lower_bound.is_some() {
            let bound =
                lower_bound.map(|bound| instance.units.cost(bound).to_string()).unwrap_or_default();
            let (digest, optimal) = (instance.digest, *lower_bound == Some(outcome.cost));
            writeln!(
                bounds,
                "{name},{digest:#018x},{label},{run},{cost},{bound},{optimal},{repeatable}"
            )
            .writing(&bounds.path)?;
        }
        if is_referee {
            return Ok(());
        }
        let key = format!("{name},{label},{run}");
        writeln!(schedules, "{key},{sequence}").writing(&schedules.path)?;
        writeln!(timings, "{key},{:.9}", outcome.seconds).writing(&timings.path)?;
        for &(evaluations, cost) in trace {
            writeln!(traces, "{key},{evaluations},{}", instance.units.cost(cost))
                .writing(&traces.path)?;
        }
        let cell = instance.recipe.map_or(",,".into(), |recipe| {
            format!("{},{},{}", recipe.rdd, recipe.tf, recipe.replicate)
        });
        let (jobs, seed) = (instance.jobs, plan.key(task).seed);
        let baseline = instance.units.cost(instance.baseline);
        let improvement = smtwt_core::improvement(instance.baseline, outcome.cost);
        writeln!(runs, "{name},{jobs},{cell},{label},{run},{seed},{cost},{baseline},{improvement},{evaluations},{repeatable}").writing(&runs.path)
    }

    pub(super) fn commit(self) -> Result {
        self.0.into_iter().try_for_each(PartialFile::commit)
    }
}

pub(super) fn failures_csv(plan: &Plan, failures: &[(Task, String)]) -> String {
    let row = |(task, cause): &(Task, String)| {
        let (name, label) =
            (&plan.instances[task.instance].name, &plan.algorithms[task.algorithm].label);
        format!(
            "{},{},{},{},{}\n",
            csv_field(name),
            csv_field(label),
            task.run,
            plan.key(*task).seed,
            csv_field(cause)
        )
    };
    failures
        .iter()
        .map(row)
        .fold("instance,algorithm,run,seed,cause\n".into(), |rows, row| rows + &row)
}
