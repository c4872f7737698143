//! The CSV files with a row for each run, streamed so that their size is no limit.

use std::io::Write;

use smtwt_core::Cost;
use smtwt_formats::csv_field;

use crate::error::{Context, Result};
use crate::machine::Machine;
use crate::plan::{Plan, Task};
use crate::store::{Folder, Outcome, PartialFile};

pub(super) struct RowFiles {
    files: [PartialFile; 5],
    /// False where all runs are of format 1, whose timings have fewer columns.
    has_machines: bool,
}

impl RowFiles {
    /// `runs.csv` is last, so that whoever sees it can count on the others.
    pub(super) const NAMES: [&str; 5] =
        ["bounds.csv", "schedules.csv", "timings.csv", "traces.csv", "runs.csv"];
    const HEADERS: [&str; 5] = [
        "instance,digest,algorithm,run,cost,lower_bound,optimal,repeatable,rounded",
        "instance,algorithm,run,sequence",
        "instance,algorithm,run,seconds",
        "instance,algorithm,run,evaluations,cost",
        "instance,jobs,rdd,tf,replicate,algorithm,run,seed,cost,baseline,improvement,evaluations,repeatable",
    ];

    pub(super) fn create(folder: &Folder, has_machines: bool) -> Result<Self> {
        let start = |index: usize| {
            let mut file = folder.create(Self::NAMES[index])?;
            let more =
                if has_machines && Self::NAMES[index] == "timings.csv" { ",host,cpu" } else { "" };
            writeln!(file, "{}{more}", Self::HEADERS[index]).writing(&file.path).map(|()| file)
        };
        Ok(Self { files: [start(0)?, start(1)?, start(2)?, start(3)?, start(4)?], has_machines })
    }

    pub(super) fn add(
        &mut self,
        plan: &Plan,
        task: Task,
        outcome: &Outcome,
        sequence: &str,
        trace: &[(u64, Cost)],
        machine: &str,
    ) -> Result {
        let [bounds, schedules, timings, traces, runs] = &mut self.files;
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
                "{name},{digest:#018x},{label},{run},{cost},{bound},{optimal},{repeatable},{}",
                instance.is_rounded
            )
            .writing(&bounds.path)?;
        }
        if is_referee {
            return Ok(());
        }
        let key = format!("{name},{label},{run}");
        writeln!(schedules, "{key},{sequence}").writing(&schedules.path)?;
        let machine = match Machine::parse(machine) {
            Some(machine) => format!(",{},{}", csv_field(&machine.host), csv_field(&machine.cpu)),
            None => if self.has_machines { ",," } else { "" }.into(),
        };
        writeln!(timings, "{key},{:.9}{machine}", outcome.seconds).writing(&timings.path)?;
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
        self.files.into_iter().try_for_each(PartialFile::commit)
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
