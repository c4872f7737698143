//! From the journal to the result files. Whole runs, resumed runs and merged shards all come
//! this way, which is why they end with the same bytes.

mod rows;

use std::collections::BTreeSet;

use rayon::prelude::*;
use rows::RowFiles;
use smtwt_core::Progress;
use smtwt_formats::Problem;
use smtwt_report::{Curves, Reference, Report, Results, Run};

use crate::console::{self, counted};
use crate::error::{Context, Result};
use crate::plan::{Plan, Task};
use crate::store::{Folder, Journal, Record};

const FAILURES_SHOWN: usize = 10;

/// Writes the results and prints the report. False if runs are missing or have failed.
pub(crate) fn publish(folder: &Folder, plan: &Plan) -> Result<bool> {
    let _files = folder.lock_files()?;
    let mut journal = folder.journal()?;
    if !is_complete(plan, &journal, folder.shard_count()) {
        return Ok(false);
    }
    let results = results(plan, &journal);
    let mut curves = Curves::new(&results, checkpoints(&results));
    let mut rows = RowFiles::create(
        folder,
        plan.tasks().any(|task| {
            journal.outcome(plan.key(task)).is_some_and(|outcome| outcome.stop.is_some())
        }),
    )?;
    let (mut failures, mut traces, mut line) = (Vec::new(), Vec::new(), Vec::new());
    for task in plan.tasks() {
        match journal.record(plan.key(task), &mut line)? {
            Record::Failed(cause) => failures.push((task, cause.to_string())),
            Record::Done { outcome, sequence, trace, machine } => {
                let steps = Record::steps(trace);
                rows.add(plan, task, &outcome, sequence, &steps, machine)?;
                traces.push(steps);
            }
        }
        let algorithm = &plan.algorithms[task.algorithm];
        if algorithm.is_referee {
            traces.clear();
        } else if task.run == algorithm.runs {
            curves.add(task.instance, task.algorithm, &std::mem::take(&mut traces));
        }
    }
    drop(journal);

    // Means over the runs that happened to survive would be wrong numbers, so there are none.
    let report = if failures.is_empty() {
        smtwt_report::render(plan.study, &results, &curves).at(folder.path.display())?
    } else {
        let mut report = Report::default();
        report.files.push(("failures.csv".into(), rows::failures_csv(plan, &failures)));
        report
    };
    let generated: Vec<_> = plan
        .instances
        .iter()
        .filter_map(|instance| Some((format!("instances/{}.csv", instance.name), instance.recipe?)))
        .collect();
    let names = report
        .files
        .iter()
        .map(|file| &file.0)
        .chain(generated.iter().map(|file| &file.0))
        .map(String::as_str);
    folder.replace_outputs(&names.chain(RowFiles::NAMES).collect::<Vec<_>>())?;
    generated.par_iter().try_for_each(|(name, recipe)| {
        folder.write(
            name,
            &smtwt_formats::canonical_csv(&[Problem::new("", recipe.generate(plan.seed))]),
        )
    })?;
    report.files.iter().try_for_each(|(name, content)| folder.write(name, content))?;
    rows.commit()?;

    console::print(&report.text)?;
    console::note(format_args!("results are in {}", folder.path.display()));
    if !failures.is_empty() {
        name_failures(plan, &failures);
        console::note(
            "failures.csv lists them all; tables and plots wait until every run has succeeded",
        );
    }
    Ok(failures.is_empty())
}

pub(crate) fn name_failures(plan: &Plan, failures: &[(Task, String)]) {
    console::note(format_args!(
        "error: {} failed, and will be tried again next time:",
        counted(failures.len(), "run")
    ));
    // The first of each algorithm comes before the second of any.
    let mut seen = BTreeSet::new();
    let (firsts, others): (Vec<_>, Vec<_>) =
        failures.iter().partition(|failure| seen.insert(failure.0.algorithm));
    for (task, cause) in firsts.into_iter().chain(others).take(FAILURES_SHOWN) {
        console::note(format_args!("  {}: {cause}", plan.describe(*task)));
    }
}

/// Names what is missing, if anything is.
fn is_complete(plan: &Plan, journal: &Journal, shards: usize) -> bool {
    let is_missing = |task: Task| !journal.contains(plan.key(task));
    let Some(first) = plan.tasks().find(|&task| is_missing(task)) else { return true };
    let missing: Vec<usize> =
        plan.split(shards).filter(|&(task, _)| is_missing(task)).map(|(_, shard)| shard).collect();
    let names: Vec<String> = missing
        .iter()
        .collect::<BTreeSet<_>>()
        .into_iter()
        .map(|shard| format!("{shard}/{shards}"))
        .collect();
    let way_out = if shards == 1 {
        "run the experiment again".into()
    } else {
        format!("run the missing shards: {}", names.join(", "))
    };
    console::note(format_args!(
        "error: {} missing, such as {}; {way_out}",
        counted(missing.len(), "run"),
        plan.describe(first)
    ));
    false
}

fn results(plan: &Plan, journal: &Journal) -> Results {
    let mut results = plan.empty_results();
    for task in plan.tasks() {
        let Some(outcome) = journal.outcome(plan.key(task)) else { continue };
        let is_referee = plan.algorithms[task.algorithm].is_referee;
        if is_referee || outcome.lower_bound.is_some() {
            results.instances[task.instance]
                .learn(Reference::new(outcome.cost, outcome.lower_bound));
        }
        if !is_referee {
            let mut run = Run::new(task.instance, task.algorithm, outcome.cost);
            (run.evaluations, run.seconds) = (outcome.evaluations, outcome.seconds);
            results.runs.push(run);
        }
    }
    // A computed reference is the best known cost, whoever found it. A run below a proved bound
    // shows a fault, and is left for the report to name.
    for run in &results.runs {
        let info = &mut results.instances[run.instance];
        if info.reference.is_some_and(|known| Some(run.cost) >= known.lower_bound) {
            info.learn(Reference::new(run.cost, None));
        }
    }
    results
}

/// The evaluation counts at which traces are exact, as far as the longest run.
fn checkpoints(results: &Results) -> Vec<u64> {
    let longest = results.runs.iter().map(|run| run.evaluations).max().unwrap_or(1);
    std::iter::successors(Some(1), |&last| (last < longest).then(|| Progress::checkpoint(last + 1)))
        .collect()
}
