//! The report on an experiment's `published` table.

use smtwt_formats::{PublishedMetric, PublishedValue};

use super::prediction::{DRAWS, Prediction, Tally, Verdict};
use super::simulation::Simulation;
use crate::document::Document;
use crate::scores::Scores;
use crate::table::{Cell, Table};
use crate::words::counted;
use crate::{ReportError, Results};

/// A large table gets fewer draws, so that it takes seconds.
const MOST_RANDOM_NUMBERS: usize = 100_000_000;
const FEWEST_DRAWS: usize = 2000;

/// The algorithm and the instances that `value` is about.
fn subject(value: &PublishedValue, results: &Results) -> Result<(usize, Vec<usize>), ReportError> {
    let refuse = |cause: String| ReportError::Unsuitable(format!("{}: {cause}", value.place));
    let Some(algorithm) = results.algorithms.iter().position(|label| *label == value.algorithm)
    else {
        return Err(refuse(format!(
            "no algorithm is labelled `{}` (there are: {})",
            value.algorithm,
            results.algorithms.join(", ")
        )));
    };
    let is_meant = |&instance: &usize| {
        let info = &results.instances[instance];
        let fits = |wanted: Option<f64>, own: Option<f64>| {
            wanted.is_none_or(|wanted| own.is_some_and(|own| (own - wanted).abs() < 1e-9))
        };
        (value.group.is_none() || value.group == info.group)
            && value.jobs.is_none_or(|jobs| jobs == info.jobs)
            && fits(value.rdd, info.cell.map(|cell| cell.0))
            && fits(value.tf, info.cell.map(|cell| cell.1))
    };
    let instances: Vec<usize> = (0..results.instances.len()).filter(is_meant).collect();
    let fixed = instances
        .iter()
        .filter(|&&instance| results.instances[instance].due_dates.is_none())
        .count();
    match value.instances {
        _ if instances.is_empty() => {
            Err(refuse("the experiment has no instance of that group, size, RDD and TF".into()))
        }
        Some(count) if fixed > 0 && (count != fixed || fixed < instances.len()) => {
            Err(refuse(format!(
                "the value is over {}, but the experiment has {} there, {fixed} from files",
                counted(count, "instance"),
                instances.len()
            )))
        }
        _ => Ok((algorithm, instances)),
    }
}

pub(crate) fn check(results: &Results) -> Result<(), ReportError> {
    results.published.iter().try_for_each(|value| subject(value, results).map(drop))
}

fn simulations(
    document: &mut Document,
    scores: &Scores<'_>,
) -> Result<Vec<Simulation>, ReportError> {
    let results = scores.results;
    let algorithms = results.algorithms.len();
    let mut costs = vec![Vec::new(); results.instances.len() * algorithms];
    for run in &results.runs {
        costs[run.instance * algorithms + run.algorithm].push(run.cost);
    }
    let mut all = Vec::new();
    let mut unverified = 0;
    let mut estimated = 0;
    for value in &results.published {
        let (algorithm, instances) = subject(value, results)?;
        let infos = || {
            instances.iter().map(|&instance| {
                (&results.instances[instance], scores.references[instance].reference)
            })
        };
        let needs_reference =
            !matches!(value.metric, PublishedMetric::Cost | PublishedMetric::Improvement);
        let has_unverified_reference =
            infos().any(|(info, reference)| !reference.is_proved() && info.listed_cost.is_none());
        if needs_reference && has_unverified_reference {
            unverified += 1;
        }
        let is_by_cell = value.rdd.is_some() || value.tf.is_some();
        if is_by_cell && infos().any(|(info, _)| info.due_dates.is_none()) {
            estimated += 1;
        }
        let own: Vec<&[i64]> =
            instances.iter().map(|instance| &*costs[instance * algorithms + algorithm]).collect();
        all.push(Simulation::new(value, algorithm, &instances, &own, scores));
    }
    if unverified > 0 {
        document.warn(format!("For {}, our references are neither proved nor from a file, so they may not be the paper's.", counted(unverified, "published value")));
    }
    if estimated > 0 {
        document.warn(format!("For {}, instances from files were chosen by their estimated RDD and TF; a `group` is surer.", counted(estimated, "published value")));
    }
    Ok(all)
}

pub(crate) fn write(document: &mut Document, scores: &Scores<'_>) -> Result<(), ReportError> {
    let published = &scores.results.published;
    if published.is_empty() {
        return Ok(());
    }
    let simulations = simulations(document, scores)?;
    let numbers_per_draw: usize = simulations.iter().map(Simulation::work).sum();
    let count = (MOST_RANDOM_NUMBERS / numbers_per_draw.max(1)).clamp(FEWEST_DRAWS, DRAWS);
    let mut data = Table::with_columns(
        "algorithm,metric,value,group,jobs,rdd,tf,runs,instances,mean,low,high,verdict,probability",
    );
    let mut table = Table::new(
        "Published values, and where 95% of ours would lie",
        ["algorithm", "over", "metric", "paper", "ours", "low", "high", "verdict"],
    );
    let mut verdicts = Vec::new();
    let mut misses = vec![0; count];
    for (value, simulation) in published.iter().zip(&simulations) {
        // The margin is for a mean that lies exactly between two printed values.
        let rounding = 0.5 / libm::exp10(value.decimals as f64) + 1e-12 * value.value.abs();
        let judged = simulation.draws(count).map(|draws| {
            let mut prediction = Prediction::new(draws.clone(), rounding);
            prediction.mean = simulation.mean().unwrap_or(prediction.mean);
            for (misses, draw) in misses.iter_mut().zip(draws) {
                if prediction.verdict(draw) != Verdict::Consistent {
                    *misses += 1;
                }
            }
            verdicts.push(prediction.verdict(value.value));
            prediction
        });
        let cells = |decimals: usize| match &judged {
            Some(prediction) => prediction.cells(value.value, decimals),
            None => [
                Cell::fixed(simulation.mean(), decimals),
                Cell::Dash,
                Cell::Dash,
                Cell::text("undecided"),
            ],
        };
        let probability = judged.as_ref().map(|prediction| {
            if !simulation.is_certain() {
                prediction.tail_chance(value.value)
            } else if prediction.verdict(value.value) == Verdict::Consistent {
                1.0
            } else {
                0.0
            }
        });
        let label = Cell::text(&value.algorithm);
        let metric = Cell::text(value.metric.name());
        let paper = Cell::fixed(value.value, value.decimals);
        let subject = [
            value.group.as_ref().map_or(Cell::Dash, Cell::text),
            Cell::count(value.jobs),
            Cell::exact(value.rdd),
            Cell::exact(value.tf),
        ];
        let parts =
            subject.iter().zip(["", "n ", "RDD ", "TF "]).filter(|part| *part.0 != Cell::Dash);
        let over = parts
            .map(|(cell, name)| format!("{name}{}", cell.shown()))
            .reduce(|first, next| format!("{first}, {next}"));
        table.push(
            [
                label.clone(),
                Cell::text(over.unwrap_or("all".into())),
                metric.clone(),
                paper.clone(),
            ]
            .into_iter()
            .chain(cells(value.decimals + 1)),
        );
        let given = [label, metric, paper]
            .into_iter()
            .chain(subject)
            .chain([value.runs, value.instances].map(Cell::count));
        data.push(
            given.chain(cells(value.decimals.max(2) + 2)).chain([Cell::fixed(probability, 4)]),
        );
    }
    let undecided = published.len() - verdicts.len();
    if !verdicts.is_empty() {
        document.conclude(Tally::new(verdicts, count, |draw| misses[draw]).sentences());
    }
    if undecided > 0 {
        document.conclude(format!(
            "There is no verdict on {}. One needs 2 runs on each fixed instance or 2 instances in each generated cell, and a gap needs a reference above 0.",
            counted(undecided, "published value")
        ));
    }
    document.heading("The published values");
    document.paragraph(
        "An interval holds what a paper would find with our method and its own number of runs, and on generated instances with its own instances. \
         A deterministic method on fixed instances must agree to the published digits. Above and below say where the paper's value lies.",
    );
    document.csv("published", &data);
    document.typeset("tables/published", &table);
    document.main_table(table);
    Ok(())
}
