//! A verdict on each published value: could it have come from instances and methods like ours?

mod cells;
mod claims;
mod figure;
mod model;

use cells::Judged;
use claims::CLAIMS;
use model::{ESTIMATION_SIZE, Model};

use super::grid::{self, Grid, METHOD_NAMES, METHODS};
use super::published;
use crate::document::Document;
use crate::scores::Scores;
use crate::table::{Cell, Table};
use crate::verdicts::{DRAWS, Prediction, Verdict};
use crate::{ReportError, Results};

pub(crate) fn check(results: &Results) -> Result<(), ReportError> {
    grid::method_indices(results)?;
    grid::samples(results, ESTIMATION_SIZE).map(drop)
}

/// The CSV files, which hold all due-date modes.
struct Data {
    verdicts: Table,
    averages: Table,
    claims: Table,
    calibration: Table,
}

pub(crate) fn write(document: &mut Document, scores: &Scores<'_>) -> Result<(), ReportError> {
    let methods = grid::method_indices(scores.results)?;
    let mut data = Data {
        verdicts: Table::with_columns(
            "due_dates,jobs,rdd,tf,algorithm,published,mean,low,high,verdict,probability",
        ),
        averages: Table::with_columns(
            "due_dates,jobs,algorithm,published,mean,low,high,verdict,probability",
        ),
        claims: Table::with_columns(
            "due_dates,claim,measure,published,mean,low,high,verdict,probability,chance_it_holds",
        ),
        calibration: Table::with_columns(
            "due_dates,published,misses,chance_misses,chance_low,chance_high,held_out,held_out_inside",
        ),
    };
    let all_samples = grid::samples(scores.results, ESTIMATION_SIZE)?;
    for samples in all_samples.chunk_by(|a, b| a.due_dates == b.due_dates) {
        let mode = samples[0].due_dates;
        let models: Vec<Model> = samples
            .iter()
            .map(|sample| {
                let seed = scores.results.seed ^ ((sample.jobs as u64) << 32);
                Model::new(sample, methods, scores, seed)
            })
            .collect();
        let judged = cells::judge(&models);
        document.heading(format!("With {mode} due dates"));
        write_cells(document, &mut data, mode, &judged, &models);
        write_averages(document, &mut data.averages, mode, &judged, &models);
        write_claims(document, &mut data.claims, mode, &models);
        let caption = "Each bar holds 95% of the five-instance means that we would get. Cells published as a dash are left out.";
        document.figure(
            &format!("intervals-{mode}"),
            caption,
            figure::intervals(mode, &judged, &models)?,
        );
    }
    document.csv("verdicts", &data.verdicts);
    document.csv("averages", &data.averages);
    document.csv("claims", &data.claims);
    document.csv("calibration", &data.calibration);
    Ok(())
}

/// Published value, mean, low, high and verdict.
fn assessment(published: f64, prediction: &Prediction, decimals: usize) -> [Cell; 5] {
    let [mean, low, high, verdict] = prediction.cells(published, decimals);
    [Cell::fixed(published, decimals), mean, low, high, verdict]
}

/// The same for a CSV file, with the tail probability.
fn record(published: f64, prediction: &Prediction) -> impl Iterator<Item = Cell> {
    assessment(published, prediction, 4)
        .into_iter()
        .chain([Cell::fixed(prediction.tail_chance(published), 4)])
}

fn write_cells(
    document: &mut Document,
    data: &mut Data,
    mode: &str,
    judged: &[Judged],
    models: &[Model],
) {
    let places: Vec<(f64, f64)> = grid::cells().collect();
    let mut dashes = Vec::new();
    for value in judged {
        let model = &models[value.table];
        let (rdd, tf) = places[value.cell];
        let key = [
            Cell::text(mode),
            Cell::count(model.jobs),
            Cell::exact(rdd),
            Cell::exact(tf),
            Cell::text(METHODS[value.method]),
        ]
        .into_iter();
        let chance = model.dash_chances[value.cell];
        match value.published {
            Some(published) => data.verdicts.push(key.chain(record(published, &value.prediction))),
            None => data.verdicts.push(
                key.chain([const { Cell::Dash }; 4])
                    .chain([Cell::text("dash"), Cell::fixed(chance, 6)]),
            ),
        }
        // A dash stands for all three methods, so it is counted once.
        if value.published.is_none() && value.method == 0 {
            dashes.push((chance, model.jobs, rdd, tf));
        }
    }

    let tally = cells::tally(judged, models);
    let (inside, held_out) = cells::coverage(judged, models);
    let all = tally.verdicts.len();
    let chance = &tally.chance;
    let misses = all - tally.count(Verdict::Consistent);
    let counts = [all, misses]
        .map(Cell::count)
        .into_iter()
        .chain([chance.mean, chance.low, chance.high].map(|value| Cell::fixed(value, 1)));
    data.calibration.push(
        [Cell::text(mode)].into_iter().chain(counts).chain([held_out, inside].map(Cell::count)),
    );

    document.conclude(format!("With {mode} due dates, {}", tally.sentences()));
    if let Some((chance, jobs, rdd, tf)) = dashes.iter().copied().min_by(|a, b| a.0.total_cmp(&b.0))
    {
        document.conclude(format!("The least likely of the {} published dashes is at {jobs} jobs, RDD {rdd:?}, TF {tf:?}, with a chance of {chance:.4}.", dashes.len()));
    }
    if held_out > 0 {
        let share = 100.0 * inside as f64 / held_out as f64;
        document.conclude(format!("As a check on the intervals, {share:.1}% of {held_out} values from fresh {mode} tables of our own lie inside them."));
    }
}

fn write_averages(
    document: &mut Document,
    data: &mut Table,
    mode: &str,
    judged: &[Judged],
    models: &[Model],
) {
    let columns =
        ["jobs", "method", "paper", "ours", "low", "high", "verdict", "cells above", "cells below"];
    let mut table =
        Table::new(format!("Table averages and missed cells, {mode} due dates"), columns);
    for (index, model) in models.iter().enumerate() {
        table.start_group();
        for (method, published) in published::average(model.jobs).into_iter().enumerate() {
            let prediction = model.predict(|grid| Some(grid.average()?[method]));
            data.push(
                [Cell::text(mode), Cell::count(model.jobs), Cell::text(METHODS[method])]
                    .into_iter()
                    .chain(record(published, &prediction)),
            );
            let count = |verdict| {
                let own =
                    judged.iter().filter(|value| value.table == index && value.method == method);
                Cell::count(own.filter(|value| value.verdict() == Some(verdict)).count())
            };
            let key = [Cell::count(model.jobs), Cell::text(METHOD_NAMES[method])];
            table.push(
                key.into_iter()
                    .chain(assessment(published, &prediction, 2))
                    .chain([Verdict::Above, Verdict::Below].map(count)),
            );
        }
    }
    document.typeset(&format!("averages-{mode}"), &table);
    document.main_table(table);
}

fn write_claims(document: &mut Document, data: &mut Table, mode: &str, models: &[Model]) {
    let columns = ["claim", "paper", "ours", "low", "high", "verdict", "holds in"];
    let mut table = Table::new(format!("The claims of section 4.2, {mode} due dates"), columns);
    let papers: Vec<Grid> = models.iter().map(|model| published::table(model.jobs)).collect();
    for claim in CLAIMS {
        let Some((published, _)) = (claim.assess)(&papers.iter().collect::<Vec<_>>()) else {
            continue;
        };
        let assess = |draw: usize| {
            (claim.assess)(&models.iter().map(|model| &model.simulated[draw]).collect::<Vec<_>>())
        };
        let (sizes, holds): (Vec<f64>, Vec<bool>) = (0..DRAWS).filter_map(assess).unzip();
        let prediction = model::prediction(sizes);
        let chance = holds.iter().filter(|&&holds| holds).count() as f64 / DRAWS as f64;
        data.push(
            [mode, claim.name, claim.measure]
                .map(Cell::text)
                .into_iter()
                .chain(record(published, &prediction))
                .chain([Cell::fixed(chance, 4)]),
        );
        table.push(
            [Cell::text(claim.name)]
                .into_iter()
                .chain(assessment(published, &prediction, 2))
                .chain([Cell::text(format!("{:.0}% of studies", 100.0 * chance))]),
        );
    }
    document.paragraph(
        "The GA's claim is sized by its smallest lead in a table's average. A decline is sized by the first table's average less the last's, \
         and holds in a simulated study if the average falls from each size to the next.",
    );
    document.main_table(table);
}
