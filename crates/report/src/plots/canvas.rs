//! What all plots share: the page, fonts, colours and a chart's frame.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::Axis;
use crate::ReportError;
use crate::table::printable;

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, Axis>>;
pub(super) type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

pub(super) const WIDTH: u32 = 960;
pub(super) const TITLE_HEIGHT: u32 = 40;
pub(super) const INK: RGBColor = RGBColor(34, 34, 34);
const FONT: &str = "Helvetica, Arial, sans-serif";
const TEXT_SIZE: u32 = 16;

/// Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
pub(super) fn colour(index: usize) -> RGBColor {
    const COLOURS: [RGBColor; 7] = [
        RGBColor(0, 114, 178),
        RGBColor(230, 159, 0),
        RGBColor(0, 158, 115),
        RGBColor(213, 94, 0),
        RGBColor(204, 121, 167),
        RGBColor(86, 180, 233),
        INK,
    ];
    COLOURS[index % COLOURS.len()]
}

/// Draws under `title` on a white page that is `height` taller than the title.
pub(super) fn page(
    title: &str,
    height: u32,
    draw: &dyn Fn(&Area<'_>) -> Drawn,
) -> Result<String, ReportError> {
    let mut svg = String::new();
    let fill = |root: Area<'_>| {
        root.fill(&WHITE)?;
        root.draw_text(
            &shortened(title, WIDTH * 3 / 4),
            &style(21, INK, HPos::Center),
            (WIDTH as i32 / 2, 22),
        )?;
        draw(&root.margin(TITLE_HEIGHT, 0, 0, 0))?;
        root.present()
    };
    fill(SVGBackend::with_string(&mut svg, (WIDTH, TITLE_HEIGHT + height)).into_drawing_area())
        .map_err(ReportError::rendering)?;
    Ok(svg)
}

fn style(size: u32, colour: RGBColor, anchor: HPos) -> TextStyle<'static> {
    TextStyle { color: colour.to_backend_color(), ..TextStyle::from((FONT, size)) }
        .pos(Pos::new(anchor, VPos::Center))
}

pub(super) fn write(
    area: &Area<'_>,
    text: &str,
    at: (i32, i32),
    anchor: HPos,
    colour: RGBColor,
) -> Drawn {
    area.draw_text(&printable(text), &style(TEXT_SIZE, colour, anchor), at)
}

/// A generous guess, as no font is at hand to measure.
pub(super) fn text_width(text: &str) -> u32 {
    text.chars()
        .map(|letter| {
            if letter.is_ascii_lowercase() || letter == ' ' {
                7
            } else if letter.is_ascii() {
                9
            } else {
                13
            }
        })
        .sum()
}

/// `text`, with its middle left out if it is wider than `width`. Labels of a grid differ at their ends.
pub(super) fn shortened(text: &str, width: u32) -> String {
    let letters: Vec<char> = printable(text).chars().collect();
    let keeping = |count: usize| -> String {
        letters[..count / 3]
            .iter()
            .chain(&['…'])
            .chain(&letters[letters.len() - (count - count / 3)..])
            .collect()
    };
    let candidates = std::iter::once(letters.iter().collect())
        .chain((0..letters.len().min(150)).rev().map(keeping));
    candidates.into_iter().find(|text: &String| text_width(text) <= width).unwrap_or_default()
}

/// A chart with a title and labelled axes.
pub(super) fn chart<'a, 'b>(
    area: &'a Area<'b>,
    title: &str,
    x: &Axis,
    y: &Axis,
    has_grid: bool,
) -> Drawn<Chart<'a, 'b>> {
    let y_labels = y.ticks.iter().map(|tick| text_width(&tick.1)).max().unwrap_or(0)
        + if y.title.is_empty() { 14 } else { 34 };
    let width = area.dim_in_pixel().0;
    write(
        area,
        &shortened(title, width - y_labels),
        ((width + y_labels) as i32 / 2 - 3, 13),
        HPos::Center,
        INK,
    )?;
    let mut chart = ChartBuilder::on(area)
        .margin(6)
        .margin_top(if title.is_empty() { 6 } else { 26 })
        .margin_right(12)
        .x_label_area_size(42)
        .y_label_area_size(y_labels)
        .build_cartesian_2d(x.clone(), y.clone())?;
    let mut mesh = chart.configure_mesh();
    if !has_grid {
        mesh.disable_mesh();
    }
    let font = (FONT, TEXT_SIZE).into_font().color(&INK);
    mesh.bold_line_style(RGBColor(228, 228, 228))
        .label_style(font.clone())
        .axis_desc_style(font)
        .x_desc(&x.title)
        .y_desc(&y.title)
        .draw()?;
    Ok(chart)
}
