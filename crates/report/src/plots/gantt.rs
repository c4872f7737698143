//! One schedule: a row for each job.

use std::ops::Range;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::canvas::{self, INK};
use super::figure::TWO_COLUMNS;
use crate::ReportError;

/// With more jobs than this, rows shrink and only every so many has its name.
const MOST_NAMED_ROWS: usize = 36;
const ROW_HEIGHT: usize = 17;

/// A job in a Gantt chart.
#[derive(Clone, Debug)]
pub struct Bar {
    name: String,
    span: Range<f64>,
    due_date: f64,
}

impl Bar {
    /// A job that runs through `span`.
    pub fn new(name: impl Into<String>, span: Range<f64>, due_date: f64) -> Self {
        Self { name: name.into(), span, due_date }
    }
}

/// The SVG of a schedule whose `bars` are in running order. A late job has its own colour, and a
/// line from its due date to its end.
pub fn gantt(title: &str, bars: &[Bar]) -> Result<String, ReportError> {
    let is_named = bars.len() <= MOST_NAMED_ROWS;
    let plot_height = (bars.len().min(MOST_NAMED_ROWS) * ROW_HEIGHT) as u32 + 56;
    let end = bars.last().map_or(1.0, |last| last.span.end);
    // A due date far outside the schedule would squeeze it, so it is not drawn.
    let is_near = |time: &f64| (-0.25 * end..=1.25 * end).contains(time);
    let x =
        Axis::linear("time", bars.iter().map(|bar| bar.due_date).filter(is_near).chain([0.0, end]));
    let mut y = Axis::names(bars.iter().rev().map(|bar| bar.name.as_str()));
    y.ticks =
        y.ticks.into_iter().rev().step_by(bars.len().div_ceil(MOST_NAMED_ROWS).max(1)).collect();
    let (on_time, late) = (canvas::colour(5), canvas::colour(3));

    let figure = canvas::page(title, (TWO_COLUMNS, plot_height + 26), &|page| {
        let (plot, legend) = page.split_vertically(plot_height);
        let chart = canvas::chart(&plot, "", &x, &y, true)?;
        let area = chart.plotting_area();
        for (bar, row) in bars.iter().rev().zip((0..).map(f64::from)) {
            let is_late = bar.span.end > bar.due_date;
            if is_late && bars.len() <= 600 {
                area.draw(&PathElement::new(
                    [(bar.due_date, row), (bar.span.end, row)],
                    late.mix(if is_named { 1.0 } else { 0.35 }).stroke_width(if is_named {
                        2
                    } else {
                        1
                    }),
                ))?;
            }
            let fill = if is_late { late } else { on_time };
            area.draw(&Rectangle::new(
                [(bar.span.start, row - 0.35), (bar.span.end, row + 0.35)],
                fill.filled(),
            ))?;
            if is_near(&bar.due_date) {
                area.draw(&Circle::new(
                    (bar.due_date, row),
                    if is_named { 3 } else { 1 },
                    INK.filled(),
                ))?;
            }
        }
        let left = TWO_COLUMNS as i32 / 2 - 150;
        legend.draw(&Rectangle::new([(left, 6), (left + 22, 20)], on_time.filled()))?;
        legend.draw(&Rectangle::new([(left + 110, 6), (left + 132, 20)], late.filled()))?;
        legend.draw(&Circle::new((left + 212, 13), 3, INK.filled()))?;
        [("on time", 30), ("late", 140), ("due date", 224)].into_iter().try_for_each(
            |(label, offset)| canvas::write(&legend, label, (left + offset, 13), HPos::Left, INK),
        )
    })?;
    Ok(figure.svg(true))
}
