//! What all plots share: the page, fonts, colours and a chart's frame.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use super::figure::{Figure, TITLE_HEIGHT};
use super::text::{shortened, text_width};
use crate::ReportError;
use crate::table::{Table, printable};

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, Axis>>;
pub(super) type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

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

/// For more areas than there are [`colour`]s: those, then lighter and darker shades of them.
pub(super) fn shade(index: usize) -> RGBColor {
    let RGBColor(red, green, blue) = colour(index % 6);
    let [red, green, blue] =
        [red, green, blue].map(|part| [part, part / 2 + 128, part / 2][index / 6 % 3]);
    RGBColor(red, green, blue)
}

/// Draws on a white page.
pub(super) fn page(
    title: &str,
    (width, height): (u32, u32),
    draw: &dyn Fn(&Area<'_>) -> Drawn,
) -> Result<Figure, ReportError> {
    let elements = |height: u32, draw: &dyn Fn(&Area<'_>) -> Drawn| {
        let mut svg = String::new();
        let fill = |root: Area<'_>| {
            root.fill(&WHITE).and_then(|()| draw(&root)).and_then(|()| root.present())
        };
        fill(SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area())
            .map_err(ReportError::rendering)?;
        // The first line is the opening `<svg>` tag.
        let (_, content) = svg.split_once('\n').unwrap_or_default();
        Ok(content.trim_end().trim_end_matches("</svg>").to_string())
    };
    let title = shortened(title, width * 15 / 16);
    Ok(Figure {
        width,
        height,
        title: elements(TITLE_HEIGHT, &|area| {
            area.draw_text(&title, &style(17, INK, HPos::Center), (width as i32 / 2, 14))
        })?,
        body: elements(height, draw)?,
        data: Table::with_columns(""),
    })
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

/// Leaves room for the half of a label that lies past its tick, where the axis and the margin
/// together are `width` wide.
fn right_margin(x: &Axis, width: u32) -> u32 {
    let overhang = |(value, label): &(f64, String)| {
        let to_the_end = (1.0 - x.share(*value)) * f64::from(width) * 0.9;
        (text_width(label) / 2).saturating_sub(to_the_end as u32)
    };
    x.ticks.iter().map(overhang).fold(12, u32::max).min(width / 4)
}

/// A chart with a title and labelled axes.
pub(super) fn chart<'a, 'b>(
    area: &'a Area<'b>,
    title: &str,
    x: &Axis,
    y: &Axis,
    has_grid: bool,
) -> Drawn<Chart<'a, 'b>> {
    let widest_tick = y.ticks.iter().map(|tick| text_width(&tick.1)).max().unwrap_or(0);
    let title_width = if y.title.is_empty() { 12 } else { 30 };
    let y_labels = widest_tick + title_width;
    let width = area.dim_in_pixel().0;
    write(
        area,
        &shortened(title, width - y_labels),
        ((width + y_labels) as i32 / 2 - 3, 13),
        HPos::Center,
        INK,
    )?;
    let mut chart = ChartBuilder::on(area)
        .margin(3)
        .margin_top(if title.is_empty() { 8 } else { 24 })
        .margin_right(right_margin(x, width - y_labels))
        .x_label_area_size(if x.title.is_empty() { 22 } else { 40 })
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_label_of_an_axis_stays_on_the_page() {
        let times = [Axis::seconds([1e-6, 0.1]), Axis::seconds([1e-3, 10_000.0])];
        for x in times.into_iter().chain([Axis::compressed("", [80_000.0])]) {
            let (value, label) = x.ticks.last().unwrap();
            let draw = |area: &Area<'_>| {
                let chart = chart(area, "", &x, &Axis::linear("y", [0.0, 100.0]), false)?;
                let end = chart.backend_coord(&(*value, 0.0)).0 as u32 + text_width(label) / 2;
                assert!(end <= 400, "{label} ends at {end}");
                Ok(())
            };
            page("", (400, 300), &draw).unwrap();
        }
    }
}
