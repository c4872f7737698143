//! `smtwt export`: an output folder as IOHprofiler files, for IOHanalyzer and iohinspector.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;

use crate::error::{Context, Result, fail};
use crate::library::event;
use crate::plan::{Plan, Task};
use crate::store::{Folder, Journal, Record, portable_name};

/// The version of IOHprofiler's format, not ours.
const FORMAT_VERSION: &str = "0.3.18";

#[derive(Args)]
pub(super) struct Export {
    /// An output folder
    dir: PathBuf,
    /// A new or empty folder [default: DIR/iohprofiler]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Export {
    pub(super) fn run(self) -> Result {
        let folder = Folder::open(&self.dir)?;
        let plan = folder.plan()?;
        let mut journal = folder.journal()?;
        let out = self.out.unwrap_or_else(|| self.dir.join("iohprofiler"));
        if std::fs::read_dir(&out).is_ok_and(|mut entries| entries.next().is_some()) {
            fail!("{} is not empty; remove it, or choose another --out", out.display());
        }
        if plan.instances.len() > usize::from(u16::MAX) {
            fail!(
                "IOHprofiler files hold at most {} instances, not {}",
                u16::MAX,
                plan.instances.len()
            );
        }
        if let Some(task) = plan.tasks().find(|&task| journal.outcome(plan.key(task)).is_none()) {
            fail!(
                "{} has no result for {}; finish the experiment first",
                self.dir.display(),
                plan.describe(task)
            );
        }
        for (algorithm, planned) in plan.compared().iter().enumerate() {
            if planned.is_recorded() {
                event::note(format_args!(
                    "note: left out {}, whose runs have no evaluations",
                    planned.label
                ));
                continue;
            }
            // The number keeps apart labels that differ only in signs that a file name cannot hold.
            let home = out.join(format!("{}-{}", algorithm + 1, portable_name(&planned.label)));
            (0..plan.instances.len()).try_for_each(|instance| {
                write_function(&home, &plan, &mut journal, instance, algorithm)
            })?;
        }
        event::note(format_args!("IOHprofiler files are in {}", out.display()));
        Ok(())
    }
}

/// Each of our instances is one of IOHprofiler's functions.
fn write_function(
    home: &Path,
    plan: &Plan,
    journal: &mut Journal,
    instance: usize,
    algorithm: usize,
) -> Result {
    let problem = &plan.instances[instance];
    let planned = &plan.algorithms[algorithm];
    let id = instance + 1;
    let mut data = String::new();
    let mut runs = Vec::new();
    let mut line = Vec::new();
    for run in 1..=planned.runs_on(instance) {
        let Record::Done(outcome, details) =
            journal.record(plan.key(Task { instance, algorithm, run }), &mut line)?
        else {
            continue;
        };
        let [mut steps, _] = details.traces();
        let best_at = steps.last().map_or(1, |step| step.0);
        let last = outcome.evaluations;
        // Readers find a run's start by its evaluation 1, and its length by its last row.
        if let Some(first) = steps.first_mut() {
            first.0 = 1;
        }
        // IOHanalyzer drops a run of one row, and only one row may have evaluation 1.
        if last > best_at || steps.len() == 1 {
            steps.push((last.max(2), outcome.cost));
        }
        data += "evaluations raw_y\n";
        for (evaluations, cost) in steps {
            writeln!(data, "{evaluations} {}", problem.units.cost(cost))
                .expect("memory can be written");
        }
        let jobs: Vec<u32> =
            details.sequence.split(' ').filter_map(|job| job.parse().ok()).collect();
        runs.push(json!({ "instance": 1, "evals": last, "best": { "evals": best_at, "y": problem.units.cost(outcome.cost).approximate(), "x": jobs } }));
    }
    let stem = format!("f{id}_{}", portable_name(&problem.name));
    let data_path = format!("data_{stem}/IOHprofiler_f{id}_DIM{}.dat", problem.jobs);
    let description = json!({
        "version": FORMAT_VERSION,
        "suite": plan.name,
        "function_id": id,
        "function_name": problem.name,
        "maximization": false,
        "algorithm": { "name": planned.label, "info": planned.name },
        "attributes": ["evaluations", "raw_y"],
        "scenarios": [{ "dimension": problem.jobs, "path": data_path, "runs": runs }],
    });
    std::fs::create_dir_all(home.join(format!("data_{stem}"))).writing(home)?;
    std::fs::write(home.join(data_path), data)
        .and_then(|()| {
            std::fs::write(
                home.join(format!("IOHprofiler_{stem}.json")),
                format!("{description}\n"),
            )
        })
        .writing(home)
}
