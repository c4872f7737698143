//! The CSV files with a row for each run, streamed so that their size is no limit.

use std::io::Write;

use smtwt_core::Cost;
use smtwt_formats::csv_field;

use crate::error::{Context, Result};
use crate::plan::{Plan, Task};
use crate::store::Machine;
use crate::store::{Details, Folder, Outcome, PartialFile};

pub(super) struct RowFiles {
    files: [PartialFile; 7],
    /// True where all runs are of format 1, whose `timings.csv` stays as it was.
    is_first_format: bool,
}

/// An empty field for a value that is not known.
fn optional(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

impl RowFiles {
    /// `runs.csv` is last, so that whoever sees it can count on the others.
    pub(super) const NAMES: [&str; 7] = [
        "bounds.csv",
        "schedules.csv",
        "timings.csv",
        "timings-traces.csv",
        "traces.csv",
        "series.csv",
        "runs.csv",
    ];
    const HEADERS: [&str; 7] = [
        "instance,digest,algorithm,run,cost,lower_bound,optimal,repeatable,rounded",
        "instance,algorithm,run,sequence",
        "instance,algorithm,run,seconds",
        "instance,algorithm,run,seconds,cost",
        "instance,algorithm,run,evaluations,cost",
        "instance,algorithm,run,series,evaluations,value",
        "instance,jobs,rdd,tf,replicate,algorithm,run,seed,cost,baseline,improvement,evaluations,repeatable,group,reference,gap,stop,checked",
    ];

    pub(super) fn create(folder: &Folder, is_first_format: bool) -> Result<Self> {
        let start = |index: usize| {
            let mut file = folder.create(Self::NAMES[index])?;
            let more = if !is_first_format && Self::NAMES[index] == "timings.csv" {
                ",seconds_to_best,host,cpu"
            } else {
                ""
            };
            writeln!(file, "{}{more}", Self::HEADERS[index]).writing(&file.path).map(|()| file)
        };
        Ok(Self {
            files: [start(0)?, start(1)?, start(2)?, start(3)?, start(4)?, start(5)?, start(6)?],
            is_first_format,
        })
    }

    pub(super) fn add(
        &mut self,
        plan: &Plan,
        task: Task,
        run: (&Outcome, &Details<'_>),
        steps: &[Vec<(u64, Cost)>; 2],
        reference: Cost,
    ) -> Result {
        let [bounds, schedules, timings, timed_traces, traces, series, runs] = &mut self.files;
        let (outcome, details) = run;
        let instance = &plan.instances[task.instance];
        let algorithm = &plan.algorithms[task.algorithm];
        let name = csv_field(&instance.name);
        let label = csv_field(&algorithm.label);
        let run = task.run;
        let units = instance.units;
        let cost = instance.units.cost(outcome.cost);
        let Outcome { evaluations, repeatable, lower_bound, stop, is_checked, .. } = outcome;
        if algorithm.supplies_references || lower_bound.is_some() {
            let bound = optional(lower_bound.map(|bound| units.cost(bound)));
            let digest = instance.digest;
            let optimal = *lower_bound == Some(outcome.cost);
            let rounded = instance.is_rounded;
            writeln!(bounds, "{name},{digest:#018x},{label},{run},{cost},{bound},{optimal},{repeatable},{rounded}").writing(&bounds.path)?;
        }
        if algorithm.supplies_references {
            return Ok(());
        }
        let key = format!("{name},{label},{run}");
        writeln!(schedules, "{key},{}", details.sequence).writing(&schedules.path)?;
        let [seconds, to_best] = [Some(outcome.seconds), outcome.seconds_to_best].map(|time| {
            optional(time.filter(|time| !time.is_nan()).map(|time| format!("{time:.9}")))
        });
        let machine = Machine::parse(details.machine).map_or(",".into(), |machine| {
            format!("{},{}", csv_field(&machine.host), csv_field(&machine.cpu))
        });
        let more =
            if self.is_first_format { String::new() } else { format!(",{to_best},{machine}") };
        writeln!(timings, "{key},{seconds}{more}").writing(&timings.path)?;
        for &(evaluations, cost) in &steps[0] {
            writeln!(traces, "{key},{evaluations},{}", units.cost(cost)).writing(&traces.path)?;
        }
        for (name, points) in details.series() {
            points
                .iter()
                .try_for_each(|(at, value)| {
                    writeln!(series, "{key},{},{at},{value}", csv_field(name))
                })
                .writing(&series.path)?;
        }
        for &(nanoseconds, cost) in &steps[1] {
            writeln!(
                timed_traces,
                "{key},{}.{:09},{}",
                nanoseconds / 1_000_000_000,
                nanoseconds % 1_000_000_000,
                units.cost(cost)
            )
            .writing(&timed_traces.path)?;
        }
        let cell = match (instance.recipe, instance.estimated_cell) {
            (Some(recipe), _) => format!("{},{},{}", recipe.rdd, recipe.tf, recipe.replicate),
            (None, cell) => cell.map_or(",,".into(), |(rdd, tf)| format!("{rdd:?},{tf:?},")),
        };
        let jobs = instance.jobs;
        let seed = optional((!algorithm.is_recorded()).then(|| plan.key(task).seed));
        let baseline = units.cost(instance.baseline);
        let improvement = smtwt_core::improvement(instance.baseline, outcome.cost);
        let gap = optional(
            (reference > 0).then(|| (outcome.cost - reference) as f64 * 100.0 / reference as f64),
        );
        let group = csv_field(instance.group.as_deref().unwrap_or_default());
        let reference = units.cost(reference);
        writeln!(runs, "{name},{jobs},{cell},{label},{run},{seed},{cost},{baseline},{improvement},{evaluations},{repeatable},{group},{reference},{gap},{stop},{is_checked}")
            .writing(&runs.path)
    }

    pub(super) fn commit(self) -> Result {
        self.files.into_iter().try_for_each(PartialFile::commit)
    }
}

pub(super) fn failures_csv(plan: &Plan, failures: &[(Task, String)]) -> String {
    let row = |(task, cause): &(Task, String)| {
        let name = &plan.instances[task.instance].name;
        let label = &plan.algorithms[task.algorithm].label;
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
