//! Panels of lines, bands and points under one legend.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::canvas::{self, Area, Chart, Drawn, INK};
use super::figure::{COLUMN, Figure};
use super::text::{shortened, text_width};
use crate::ReportError;
use crate::table::{Cell, Table};

const LEGEND_ROW: u32 = 17;
const KEY_WIDTH: u32 = 34;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// A line with a few markers, so that colour is not all that tells series apart.
    Line,
    Dashes,
    Points,
    /// A filled outline.
    Band,
    /// A stroke between each two points.
    Segments,
    /// A thin line in the background.
    Trace,
    /// The label, written at the first point.
    Name,
}

#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// Series without a label stay out of the legend.
    pub(crate) label: String,
    /// What the figure's data call it. Without one it is left out of them.
    pub(crate) name: String,
    /// Chooses colour and marker. `None` is neutral grey.
    pub(crate) style: Option<usize>,
    pub(crate) mark: Mark,
    pub(crate) points: Vec<(f64, f64)>,
}

impl Series {
    pub(crate) fn new(
        label: impl Into<String>,
        style: impl Into<Option<usize>>,
        mark: Mark,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let label = label.into();
        Self {
            name: label.clone(),
            label,
            style: style.into(),
            mark,
            points: points.into_iter().collect(),
        }
    }

    pub(crate) fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// A line in the background is in the legend only if some of it can be seen.
    fn has_key_in(&self, panel: &Panel) -> bool {
        let is_in_view = |point: &(f64, f64)| (panel.y.low..=panel.y.high).contains(&point.1);
        match self.mark {
            _ if self.label.is_empty() => false,
            Mark::Name => false,
            Mark::Trace => self.points.iter().any(is_in_view),
            _ => true,
        }
    }
}

pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) series: Vec<Series>,
}

/// A named row for each of `rows`, from the top. Their series lie around a height of 0.
pub(crate) fn rows(
    title: &str,
    x: Axis,
    rows: Vec<(String, Vec<Series>)>,
) -> Result<Figure, ReportError> {
    // A long name gets a line of its own above its row.
    let has_long_names = rows.iter().any(|row| text_width(&row.0) > 120);
    let mut y = Axis::names(rows.iter().rev().map(|row| &*row.0));
    let mut series = Vec::new();
    let row_height = if has_long_names { 34 } else { 24 };
    let height = 54 + rows.len() as u32 * row_height;
    for ((name, parts), row) in rows.into_iter().rev().zip((0..).map(f64::from)) {
        let (centre, scale) = if has_long_names { (row - 0.22, 0.55) } else { (row, 1.0) };
        if has_long_names {
            series.push(Series::new(name, None, Mark::Name, [(x.low, row + 0.24)]));
        }
        for mut part in parts {
            part.points.iter_mut().for_each(|point| point.1 = centre + scale * point.1);
            series.push(part);
        }
    }
    if has_long_names {
        y = y.with_ticks([]);
    }
    panels(title, &[Panel { title: String::new(), x, y, series }], COLUMN, 1, height)
}

/// Lays `panels` out across `width` pixels in up to `columns` columns, each `height` pixels high.
pub(crate) fn panels(
    title: &str,
    panels: &[Panel],
    width: u32,
    columns: usize,
    height: u32,
) -> Result<Figure, ReportError> {
    let columns = columns.min(panels.len()).max(1);
    let rows = panels.len().div_ceil(columns).max(1);
    let mut keys: Vec<&Series> = Vec::new();
    for panel in panels {
        for series in panel.series.iter().filter(|series| series.has_key_in(panel)) {
            if keys.iter().all(|key| key.label != series.label) {
                keys.push(series);
            }
        }
    }
    let widest = keys.iter().map(|key| text_width(&key.label)).max().unwrap_or(0);
    let key_width = (widest + KEY_WIDTH + 6).min(width - 4);
    let keys_per_row = ((width - 4) / key_width).min(keys.len() as u32).max(1);
    let legend_height = (keys.len() as u32).div_ceil(keys_per_row) * LEGEND_ROW + 4;

    let figure = canvas::page(title, (width, rows as u32 * height + legend_height), &|page| {
        let (plots, legend) = page.split_vertically(rows as u32 * height);
        for (panel, area) in panels.iter().zip(plots.split_evenly((rows, columns))) {
            let chart = canvas::chart(&area, &panel.title, &panel.x, &panel.y, true)?;
            for series in &panel.series {
                draw(&area, series, &pixels(&chart, &area, panel, series))?;
            }
        }
        for (index, key) in (0..).zip(&keys) {
            let x =
                ((width - keys_per_row * key_width) / 2 + index % keys_per_row * key_width) as i32;
            let y = (index / keys_per_row * LEGEND_ROW + 10) as i32;
            let sample = match key.mark {
                Mark::Points => vec![(x + 16, y)],
                Mark::Band => {
                    vec![(x + 4, y - 6), (x + 28, y - 6), (x + 28, y + 6), (x + 4, y + 6)]
                }
                _ => vec![(x + 4, y), (x + 28, y)],
            };
            draw(&legend, key, &sample)?;
            let label = shortened(&key.label, key_width - KEY_WIDTH);
            canvas::write(&legend, &label, (x + KEY_WIDTH as i32, y), HPos::Left, INK)?;
        }
        Ok(())
    })?;
    let mut data = Table::with_columns("panel,series,x,y");
    for panel in panels {
        for series in panel.series.iter().filter(|series| !series.name.is_empty()) {
            for &(x, y) in &series.points {
                data.push([
                    Cell::text(&panel.title),
                    Cell::text(&series.name),
                    Cell::exact(x),
                    Cell::exact(y),
                ]);
            }
        }
    }
    Ok(figure.with_data(data))
}

/// A line that starts outside the panel enters where it crosses the axis, not along it.
fn pixels(
    chart: &Chart<'_, '_>,
    area: &Area<'_>,
    panel: &Panel,
    series: &Series,
) -> Vec<(i32, i32)> {
    let is_line = [Mark::Line, Mark::Trace].contains(&series.mark);
    let is_outside = |point: &&(f64, f64)| !(panel.y.low..=panel.y.high).contains(&point.1);
    let leading_outside =
        if is_line { series.points.iter().take_while(is_outside).count() } else { 0 };
    let mut points = series.points[leading_outside.saturating_sub(1)..].to_vec();
    if leading_outside == series.points.len() {
        return Vec::new();
    }
    if let [outside, inside, ..] = &mut points[..]
        && leading_outside > 0
    {
        let edge = outside.1.clamp(panel.y.low, panel.y.high);
        outside.0 += (inside.0 - outside.0) * (edge - outside.1) / (inside.1 - outside.1);
    }
    let origin = area.get_base_pixel();
    points
        .iter()
        .map(|point| chart.backend_coord(point))
        .map(|(x, y)| (x - origin.0, y - origin.1))
        .collect()
}

fn draw(area: &Area<'_>, series: &Series, pixels: &[(i32, i32)]) -> Drawn {
    let colour = series.style.map_or(RGBColor(130, 130, 130), canvas::colour);
    let stroke = colour.stroke_width(if series.style.is_some() { 2 } else { 1 });
    let markers: Vec<(i32, i32)> = match series.mark {
        Mark::Band => return area.draw(&Polygon::new(pixels, colour.mix(0.16))),
        Mark::Segments => {
            return pixels.chunks(2).try_for_each(|ends| {
                area.draw(&PathElement::new(ends, colour.mix(0.8).stroke_width(2)))
            });
        }
        Mark::Dashes => {
            return area.draw(&plotters::element::DashedPathElement::new(
                pixels.to_vec(),
                7,
                5,
                stroke,
            ));
        }
        Mark::Trace => {
            let grey = RGBColor(185, 185, 185);
            return match pixels {
                // A line without length cannot be seen.
                [first, ..] if pixels.iter().all(|pixel| pixel == first) => {
                    area.draw(&Circle::new(*first, 2, grey.filled()))
                }
                _ => area.draw(&PathElement::new(pixels, grey)),
            };
        }
        Mark::Name => {
            let name = shortened(&series.label, COLUMN - 40);
            return canvas::write(area, &name, (pixels[0].0 + 4, pixels[0].1), HPos::Left, INK);
        }
        Mark::Points => pixels.into(),
        Mark::Line => {
            area.draw(&PathElement::new(pixels, stroke))?;
            pixels.iter().rev().step_by(pixels.len().div_ceil(6).max(1)).copied().collect()
        }
    };
    // Four shapes against seven colours give 28 distinct styles.
    let outline: &[(i32, i32)] = match series.style.unwrap_or(0) % 4 {
        0 => {
            return markers
                .iter()
                .try_for_each(|&at| area.draw(&Circle::new(at, 3, colour.filled())));
        }
        1 => &[(-3, -3), (3, -3), (3, 3), (-3, 3)],
        2 => &[(0, -5), (4, 3), (-4, 3)],
        _ => &[(0, -5), (4, 0), (0, 5), (-4, 0)],
    };
    markers.iter().try_for_each(|at| {
        area.draw(&Polygon::new(
            outline.iter().map(|corner| (at.0 + corner.0, at.1 + corner.1)).collect::<Vec<_>>(),
            colour,
        ))
    })
}

#[test]
fn a_legend_lists_a_background_line_only_if_it_can_be_seen() {
    let has_key = |points: &[(f64, f64)]| {
        let series = vec![Series::new("the others", None, Mark::Trace, points.iter().copied())];
        let axis = Axis::linear("", [0.0, 10.0]);
        let panel = Panel { title: String::new(), x: axis.clone(), y: axis, series };
        panels("", &[panel], COLUMN, 1, 200).unwrap().svg(false).contains("the others")
    };
    assert!(has_key(&[(1.0, -500.0), (2.0, 5.0)]));
    assert!(!has_key(&[(1.0, -500.0), (2.0, -400.0)]));
    assert!(!has_key(&[]));
}
