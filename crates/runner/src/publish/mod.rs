//! From the journal to the result files. Whole runs, resumed runs and merged shards all come
//! this way, which is why they end with the same bytes.

mod fairness;
mod printed;
mod reference_schedules;
mod rows;

use std::collections::BTreeSet;

use fairness::Fairness;
use printed::PrintedCosts;
use rayon::prelude::*;
use reference_schedules::ReferenceSchedules;
use rows::RowFiles;
use smtwt_core::Progress;
use smtwt_formats::Problem;
use smtwt_report::{
    Curves, FigureFormat, OwnSeries, Reference, Report, Results, Run, convert_figure,
    letters_without_a_font,
};

use crate::error::{Context, Result};
use crate::library::event;
use crate::plan::{Plan, Task};
use crate::store::{Folder, Journal, Record};
use crate::text::counted;

pub(crate) struct Published {
    /// The report for a terminal.
    pub(crate) text: String,
    /// With any, there are no tables.
    pub(crate) failures: Vec<(Task, String)>,
}

/// Writes the results. The inner error says which runs are missing.
pub(crate) fn publish(
    folder: &Folder,
    plan: &Plan,
) -> Result<std::result::Result<Published, String>> {
    let _files = folder.lock_files()?;
    let mut journal = folder.journal()?;
    if let Some(missing) = missing(plan, &journal, folder.shard_count()) {
        return Ok(Err(missing));
    }
    let mut results = results(plan, &journal);
    let printed = PrintedCosts::settle(plan, &mut results);
    let references = results.references();
    let layout = &plan.presentation.layout;
    let places = layout.places(&results.algorithms);
    let results = results.arranged(layout).at(folder.path.display())?;
    let mut curves = Curves::new(&results, checkpoints(&results));
    let mut fairness = Fairness::new(plan);
    let mut reference_schedules = ReferenceSchedules::new(plan);
    let mut series = OwnSeries::default();
    let is_first_format = plan
        .tasks()
        .filter_map(|task| journal.outcome(plan.key(task)))
        .all(|outcome| outcome.stop.is_empty());
    let mut rows = RowFiles::create(folder, is_first_format)?;
    let mut failures = Vec::new();
    let mut traces = Vec::new();
    let mut timed_traces = Vec::new();
    let mut line = Vec::new();
    for task in plan.tasks() {
        let reference = references[task.instance].reference;
        let units = plan.instances[task.instance].units;
        // Where its algorithm stands in the report, if it is shown there.
        let place = places.get(task.algorithm).copied().flatten();
        let mut record = journal.record(plan.key(task), &mut line)?;
        if let Record::Done(outcome, _) = &mut record {
            outcome.cost = printed.of_run(task, outcome.cost);
        }
        match record {
            Record::Failed(cause) => failures.push((task, cause.to_string())),
            Record::Done(outcome, _)
                if let Some(bound) = reference
                    .lower_bound
                    .filter(|&bound| !outcome.is_checked && outcome.cost < bound) =>
            {
                failures.push((
                    task,
                    format!(
                        "its recorded cost {} is below the proved bound {}",
                        units.cost(outcome.cost),
                        units.cost(bound)
                    ),
                ));
            }
            Record::Done(outcome, details) => {
                let mut steps = details.traces();
                if !outcome.is_checked {
                    steps.iter_mut().flatten().for_each(|step| step.1 = outcome.cost);
                }
                rows.add(plan, task, (&outcome, &details), &steps, reference.cost)?;
                fairness.add(task, &outcome, &details);
                reference_schedules.add(task, outcome.cost, details.sequence);
                if let Some(place) = place {
                    details.series().for_each(|(name, points)| series.add(name, place, &points));
                }
                let [steps, timed_steps] = steps;
                traces.push(steps);
                timed_traces.push(
                    timed_steps
                        .into_iter()
                        .map(|(nanoseconds, cost)| (nanoseconds.div_ceil(1000), cost))
                        .collect(),
                );
            }
        }
        let algorithm = &plan.algorithms[task.algorithm];
        if task.run == algorithm.runs_on(task.instance) {
            let traces = std::mem::take(&mut traces);
            let timed_traces = std::mem::take(&mut timed_traces);
            if let Some(place) = place {
                curves.add(task.instance, place, &traces);
                curves.add_timed(task.instance, place, &timed_traces);
            }
        }
    }
    drop(journal);

    // Means over the runs that happened to survive would be wrong numbers, so there are none.
    let report = if failures.is_empty() {
        let mut results = results.clone();
        results.warnings = fairness.warnings();
        results.series = series;
        for (algorithm, place) in places.iter().enumerate() {
            if let Some((place, kind)) = place.zip(fairness.evaluation_kind(algorithm)) {
                results.details[place].evaluation_kind = kind.into();
            }
        }
        let mut report =
            smtwt_report::render(plan.study, &results, &curves).at(folder.path.display())?;
        report.files.extend(reference_schedules.file(&references));
        report
    } else {
        let mut report = Report::default();
        report.files.push(("failures.csv".into(), rows::failures_csv(plan, &failures)));
        report
    };
    let formats = plan.presentation.figures.iter().filter(|&&format| format != FigureFormat::Svg);
    let figures =
        report.files.iter().filter_map(|(name, svg)| Some((name.strip_suffix("svg")?, svg)));
    let converted: Vec<_> = figures
        .flat_map(|(stem, svg)| {
            formats
                .clone()
                .map(move |&format| (format!("{stem}{}", format.extension()), svg, format))
        })
        .collect();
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
        .chain(converted.iter().map(|file| &file.0))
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
    converted.par_iter().try_for_each(|(name, svg, format)| {
        folder.write(name, &convert_figure(svg, *format).at(name)?)
    })?;
    let figures: BTreeSet<&str> = converted.iter().map(|(_, svg, _)| svg.as_str()).collect();
    warn_of_missing_letters(figures);

    Ok(Ok(Published { text: report.text, failures }))
}

/// For SVG `figures` that were saved as PDF or PNG.
pub(crate) fn warn_of_missing_letters<'a>(figures: impl IntoIterator<Item = &'a str>) {
    let letters: BTreeSet<String> = figures.into_iter().flat_map(letters_without_a_font).collect();
    if !letters.is_empty() {
        event::warn(format_args!(
            "no installed font has the letters “{}”, so PDF and PNG figures show boxes for them; \
             install a font that has them, such as Noto, or use other names",
            letters.into_iter().take(20).collect::<String>()
        ));
    }
}

/// Names what is missing, if anything is.
fn missing(plan: &Plan, journal: &Journal, shards: usize) -> Option<String> {
    let is_missing = |task: Task| !journal.contains(plan.key(task));
    let first = plan.tasks().find(|&task| is_missing(task))?;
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
    Some(format!(
        "{} missing, such as {}; {way_out}",
        counted(missing.len(), "run"),
        plan.describe(first)
    ))
}

fn results(plan: &Plan, journal: &Journal) -> Results {
    let mut results = plan.empty_results();
    for task in plan.tasks() {
        let Some(outcome) = journal.outcome(plan.key(task)) else { continue };
        if plan.algorithms[task.algorithm].supplies_references {
            results.instances[task.instance]
                .learn(Reference::new(outcome.cost, outcome.lower_bound));
        } else {
            let mut run = Run::new(task.instance, task.algorithm, outcome.cost);
            run.evaluations = outcome.evaluations;
            run.seconds = outcome.seconds;
            run.seconds_to_best = outcome.seconds_to_best;
            run.lower_bound = outcome.lower_bound;
            run.is_checked = outcome.is_checked;
            results.runs.push(run);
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
