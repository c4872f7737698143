//! The plots of how runs progress, against evaluations or against time.

use crate::curves::{Effort, TARGET_SHARES};
use crate::document::Document;
use crate::plots::{self, Axis, COLOURED_LINES, COLUMN, Figure, Line, Panel};
use crate::scores::{Group, Scores};
use crate::{Curves, Metric, ReportError, Results};

/// Further ones are only saved, and have no lines in the background.
const MOST_FIGURES: usize = 6;

/// The algorithms that `is_drawn` accepts: in figure `part` some have colours, and the rest lie behind.
pub(super) fn lines<'a>(
    results: &'a Results,
    standings: &[Group],
    part: usize,
    is_drawn: impl Fn(usize) -> bool,
) -> Vec<Line<'a>> {
    let line = |(rank, group): (usize, &Group)| Line {
        algorithm: group.algorithm,
        label: &results.algorithms[group.algorithm],
        style: (rank / COLOURED_LINES == part).then_some(rank % COLOURED_LINES),
    };
    let mut lines: Vec<Line<'_>> =
        standings.iter().enumerate().map(line).filter(|line| is_drawn(line.algorithm)).collect();
    if part >= MOST_FIGURES {
        lines.retain(|line| line.style.is_some());
    }
    lines.sort_by_key(|line| line.style);
    lines
}

/// `standings` are the algorithms' overall means, best first.
pub(super) fn write(
    document: &mut Document,
    scores: &Scores<'_>,
    curves: &Curves<'_>,
    standings: &[Group],
) -> Result<(), ReportError> {
    let results = scores.results;
    let details = &results.details;
    let evaluations_differ = details.iter().any(|info| {
        info.evaluation_kind.is_empty() || info.evaluation_kind != details[0].evaluation_kind
    });
    let has_times = standings.iter().any(|group| curves.covers(Effort::Time, group.algorithm));
    let is_timed =
        has_times && (evaluations_differ || details.iter().any(|info| info.has_time_limit));
    let effort = if is_timed { Effort::Time } else { Effort::Evaluations };
    let is_drawn = |effort: Effort| {
        move |algorithm: usize| {
            curves.covers(effort, algorithm)
                && (effort == Effort::Time
                    || details.get(algorithm).is_none_or(|info| !info.evaluation_kind.is_empty()))
        }
    };
    let figures = |effort: Effort, part: usize| {
        let lines = lines(results, standings, part, is_drawn(effort));
        let name = |stem: &str| {
            let start = if effort == Effort::Time { "timings-" } else { "" };
            let end = if part == 0 { String::new() } else { format!("-{}", part + 1) };
            format!("{start}{stem}{end}")
        };
        Ok::<_, ReportError>([
            (name("convergence"), plots::convergence("Convergence", curves, effort, &lines)?),
            (name("ecdf"), ecdf(curves, effort, &lines)?),
        ])
    };
    // After the first, a figure in which no line would have a colour is left out.
    let parts = |effort: Effort| {
        let is_drawn = is_drawn(effort);
        let has_colour = |groups: &[Group]| groups.iter().any(|group| is_drawn(group.algorithm));
        let parts = standings.chunks(COLOURED_LINES).enumerate();
        let kept = parts.filter(|&(part, groups)| part == 0 || has_colour(groups));
        kept.map(|(part, _)| part).collect::<Vec<usize>>()
    };
    let save = |document: &mut Document, effort: Effort, part: usize| {
        for (name, figure) in figures(effort, part)? {
            document.save_figure(&name, &figure);
        }
        Ok::<_, ReportError>(())
    };
    // These do not depend on the clock, so they are saved in any case.
    if is_timed {
        for part in parts(Effort::Evaluations) {
            save(document, Effort::Evaluations, part)?;
        }
    }

    document.heading(if is_timed { "Progress in time" } else { "Progress by evaluations" });
    if evaluations_differ {
        document.paragraph(if is_timed {
            "The algorithms do not all count the same things as evaluations, so the axis is time."
        } else {
            "The algorithms do not all count the same things as evaluations, and these runs have no times to draw them by."
        });
    }
    let absent: Vec<String> = (0..standings.len())
        .filter(|&algorithm| !is_drawn(effort)(algorithm))
        .map(|algorithm| format!("“{}”", results.algorithms[algorithm]))
        .collect();
    if !absent.is_empty() {
        document.paragraph(format!("There is no record of the progress of {}.", absent.join(", ")));
    }
    let captions = [
        format!(
            "A line is the mean over instances, from when every run has a sequence to when the last has stopped. Its band spans each instance's worst to best run.{}",
            if results.metric == Metric::Gap {
                ""
            } else {
                " A line that ends below -100% lies outside the view, unless all do."
            }
        ),
        format!(
            "Each instance has {} targets, from half-way between its baseline and its reference to the reference itself.",
            TARGET_SHARES.len()
        ),
    ];
    let show = |document: &mut Document, part: usize| {
        for ((name, figure), caption) in figures(effort, part)?.into_iter().zip(&captions) {
            document.figure(&name, caption, figure);
        }
        Ok::<_, ReportError>(())
    };
    for part in parts(effort) {
        let first = part * COLOURED_LINES + 1;
        let coloured = match standings.len().min((part + 1) * COLOURED_LINES) {
            last if last == first => format!("algorithm in place {first}"),
            last => format!("algorithms in places {first} to {last}"),
        };
        let summary = format!("The same, with the {coloured} in colour");
        match part {
            0 => show(document, part)?,
            1..MOST_FIGURES => document.folded(summary, |document| show(document, part))?,
            _ => save(document, effort, part)?,
        }
    }
    Ok(())
}

fn ecdf(curves: &Curves<'_>, effort: Effort, lines: &[Line<'_>]) -> Result<Figure, ReportError> {
    let points = |line: &Line<'_>| {
        let curve = curves.mean(effort, line.algorithm, None);
        let start = curve
            .iter()
            .position(|point| point.reached > 0.0)
            .unwrap_or(curve.len())
            .saturating_sub(1);
        curve[start..].iter().map(|point| (point.effort, 100.0 * point.reached)).collect::<Vec<_>>()
    };
    let series: Vec<_> = lines.iter().map(|line| line.series(points(line))).collect();
    let efforts: Vec<Vec<f64>> =
        series.iter().map(|series| series.points.iter().map(|point| point.0).collect()).collect();
    let x = plots::effort_axis(effort, &efforts);
    let y = Axis::linear("% of runs and targets", [0.0, 100.0]);
    plots::panels(
        "Targets reached (ECDF)",
        &[Panel { title: String::new(), x, y, series }],
        COLUMN,
        1,
        270,
    )
}
