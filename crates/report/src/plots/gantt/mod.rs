//! One schedule: a row for each job.

mod families;
mod legend;
mod rows;

use std::ops::Range;

use plotters::prelude::*;

use self::families::Families;
use self::legend::{Legend, Symbol};
use self::rows::{Row, Rows};
use super::axis::Axis;
use super::canvas::{self, Chart, Drawn, INK};
use super::figure::TWO_COLUMNS;
use crate::ReportError;

const SETUP_COLOUR: RGBColor = RGBColor(110, 110, 110);
/// The pixels above and below the rows, for the time axis.
const FRAME_HEIGHT: u32 = 56;

/// A job in a Gantt chart.
#[derive(Clone, Debug)]
pub struct Bar {
    name: String,
    span: Range<f64>,
    due_date: f64,
    setup: Option<Range<f64>>,
    release_date: Option<f64>,
    family: Option<String>,
}

impl Bar {
    /// A job that runs through `span`.
    pub fn new(name: impl Into<String>, span: Range<f64>, due_date: f64) -> Self {
        Self { name: name.into(), span, due_date, setup: None, release_date: None, family: None }
    }

    /// The machine is set up for the job through `span`.
    #[must_use]
    pub fn with_setup(self, span: Range<f64>) -> Self {
        Self { setup: (!span.is_empty()).then_some(span), ..self }
    }

    /// The job cannot start before `date`.
    #[must_use]
    pub fn with_release_date(self, date: f64) -> Self {
        Self { release_date: Some(date), ..self }
    }

    /// The job takes the colour of the family of this name.
    #[must_use]
    pub fn with_family(self, name: impl Into<String>) -> Self {
        Self { family: Some(name.into()), ..self }
    }

    fn is_late(&self) -> bool {
        self.span.end > self.due_date
    }
}

fn on_time_colour() -> RGBColor {
    canvas::colour(5)
}

fn late_colour() -> RGBColor {
    canvas::colour(3)
}

/// What lies behind a late job whose own colour is its family's.
fn late_tint() -> RGBAColor {
    late_colour().mix(0.14)
}

/// The SVG of a schedule whose `bars` are in running order. A late job is named, and has a line from
/// its due date to its end. It has its own colour too, or a tinted row if colours show families.
pub fn gantt(title: &str, bars: &[Bar]) -> Result<String, ReportError> {
    let rows = Rows::of(bars);
    let families = Families::of(bars);
    let legend = legend_of(bars, &families, &rows);
    let end = bars.last().map_or(1.0, |last| last.span.end);
    // A due date far outside the schedule would squeeze it, so it is not drawn.
    let is_near = |time: &f64| (-0.25 * end..=1.25 * end).contains(time);
    let x =
        Axis::linear("time", bars.iter().map(|bar| bar.due_date).filter(is_near).chain([0.0, end]));
    let y = rows.axis();
    let plot_height = rows.pixels() + FRAME_HEIGHT;

    let figure = canvas::page(title, (TWO_COLUMNS, plot_height + legend.height()), &|page| {
        let (plot, below) = page.split_vertically(plot_height);
        let chart = canvas::chart(&plot, "", &x, &y, true)?;
        if !families.is_empty() {
            for stretch in rows.late_stretches() {
                let corners = [(x.low, stretch.start), (x.high, stretch.end)];
                chart.plotting_area().draw(&Rectangle::new(corners, late_tint().filled()))?;
            }
        }
        for row in rows.iter() {
            if row.bar.is_late() && rows.has_room_for_lines() {
                draw_tardiness(&chart, row)?;
            }
            draw_work(&chart, row, &families)?;
            draw_dates(&chart, row, is_near(&row.bar.due_date))?;
        }
        legend.draw(&below)
    })?;
    Ok(figure.svg(true))
}

fn draw_tardiness(chart: &Chart<'_, '_>, row: &Row<'_>) -> Drawn {
    let style = if row.is_full() {
        late_colour().mix(1.0).stroke_width(2)
    } else {
        late_colour().mix(0.35).stroke_width(1)
    };
    let ends = [(row.bar.due_date, row.middle), (row.bar.span.end, row.middle)];
    chart.plotting_area().draw(&PathElement::new(ends, style))
}

fn draw_work(chart: &Chart<'_, '_>, row: &Row<'_>, families: &Families<'_>) -> Drawn {
    let area = chart.plotting_area();
    let times = area.get_x_range();
    // Corners are rounded to pixels, and a short job would vanish between two.
    let shortest = (times.end - times.start) / f64::from(area.dim_in_pixel().0 - 2);
    let draw = |span: &Range<f64>, half_height: f64, colour: RGBColor| {
        let end = span.end.max(span.start + shortest);
        let corners = [(span.start, row.middle - half_height), (end, row.middle + half_height)];
        area.draw(&Rectangle::new(corners, colour.filled()))
    };
    if let Some(setup) = &row.bar.setup {
        draw(setup, 0.2 * row.height.max(0.5), SETUP_COLOUR)?;
    }
    let colour = match &row.bar.family {
        Some(family) => families.colour(family),
        None if row.bar.is_late() => late_colour(),
        None => on_time_colour(),
    };
    draw(&row.bar.span, 0.35 * row.height.max(0.4), colour)
}

fn draw_dates(chart: &Chart<'_, '_>, row: &Row<'_>, shows_due_date: bool) -> Drawn {
    let area = chart.plotting_area();
    if let Some(date) = row.bar.release_date {
        let size = if row.is_full() { 5 } else { 2 };
        area.draw(&(EmptyElement::at((date, row.middle)) + release_mark((0, 0), size)))?;
    }
    if shows_due_date {
        let radius = if row.is_full() { 3 } else { 1 };
        area.draw(&Circle::new((row.bar.due_date, row.middle), radius, INK.filled()))?;
    }
    Ok(())
}

/// A hollow arrowhead whose tip is at the date, so that it does not cover a job that starts then.
fn release_mark((x, y): (i32, i32), size: i32) -> PathElement<(i32, i32)> {
    let back = x - size - 1;
    PathElement::new([(x, y), (back, y - size), (back, y + size), (x, y)], INK)
}

fn legend_of(bars: &[Bar], families: &Families<'_>, rows: &Rows<'_>) -> Legend {
    let mut marks = if families.is_empty() {
        vec![(Symbol::Job(on_time_colour()), "on time"), (Symbol::Job(late_colour()), "late")]
    } else {
        vec![(Symbol::LateRow, "late")]
    };
    marks.push((Symbol::DueDate, "due date"));
    if bars.iter().any(|bar| bar.release_date.is_some()) {
        marks.push((Symbol::ReleaseDate, "release date"));
    }
    if bars.iter().any(|bar| bar.setup.is_some()) {
        marks.push((Symbol::Setup, "setup"));
    }
    let mut legend = Legend::default();
    legend.add(marks.into_iter().map(|(symbol, label)| (symbol, label.into())));
    legend.add(families.keys().map(|(colour, label)| (Symbol::Job(colour), label)));
    legend.list_late_jobs(&rows.late_jobs_to_list());
    legend
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Jobs `J0`, `J1` and so on, of which every third is late.
    fn bars(count: u32) -> Vec<Bar> {
        let bar = |job: u32| {
            let start = f64::from(job);
            let due_date = if job.is_multiple_of(3) { start } else { start + 2.0 };
            Bar::new(format!("J{job}"), start..start + 1.0, due_date)
        };
        (0..count).map(bar).collect()
    }

    fn words(svg: &str) -> Vec<&str> {
        svg.split([' ', ',', '\n']).collect()
    }

    #[test]
    fn every_late_job_is_named() {
        for count in [1, 36, 37, 61, 200, 600, 601, 3000] {
            let svg = gantt("", &bars(count)).unwrap();
            let words: std::collections::HashSet<&str> = words(&svg).into_iter().collect();
            for job in (0..count).step_by(3) {
                assert!(words.contains(&*format!("J{job}")), "J{job} of {count}");
            }
        }
    }

    #[test]
    fn late_jobs_that_find_no_room_are_counted() {
        let svg = gantt("", &bars(15_000)).unwrap();
        let listed = svg.split_once("5000 late jobs").unwrap().1;
        let named = words(listed).iter().filter(|word| word.starts_with('J')).count();
        assert!(svg.contains(&format!("and {} more", 5000 - named)));
    }

    #[test]
    fn a_short_job_is_seen() {
        let bars = [Bar::new("long", 0.0..5000.0, 9.0), Bar::new("short", 5000.0..5000.1, 9.0)];
        let svg = gantt("", &bars).unwrap();
        assert!(svg.contains("<rect") && !svg.contains(r#" width="0""#), "{svg}");
    }

    #[test]
    fn the_legend_has_what_is_drawn_and_no_more() {
        let simple = Bar::new("A", 2.0..4.0, 3.0).with_setup(2.0..2.0);
        let svg = gantt("", std::slice::from_ref(&simple)).unwrap();
        assert!(svg.contains("on time") && !svg.contains("setup") && !svg.contains("release"));
        let full = simple.with_setup(0.0..1.0).with_release_date(2.0).with_family("<b>&\u{7}");
        let svg = gantt("", &[full]).unwrap();
        for label in ["setup", "release date", "late", "&lt;b&gt;&amp;"] {
            assert!(svg.contains(label), "{label}");
        }
        assert!(!svg.contains("on time") && !svg.contains('\u{7}'));
    }

    #[test]
    fn no_two_named_families_share_a_colour() {
        let with_family = |(bar, job): (Bar, u32)| bar.with_family(format!("F{}", job % 20));
        let bars: Vec<Bar> = bars(50).into_iter().zip(0..).map(with_family).collect();
        let keys: Vec<(RGBColor, String)> = Families::of(&bars).keys().collect();
        let colours: std::collections::HashSet<RGBColor> = keys.iter().map(|key| key.0).collect();
        assert_eq!(colours.len(), keys.len());
        assert!(!colours.contains(&late_colour()));
        assert_eq!(keys.last().unwrap().1, format!("{} other families", 21 - keys.len()));
    }
}
