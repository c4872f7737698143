//! Maps of a value over two factors: RDD and TF, or two parameters.

use std::collections::BTreeSet;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::canvas::{self, Area, Drawn, INK};
use super::figure::{COLUMN, Figure, TWO_COLUMNS};
use super::text::shortened;
use crate::table::{Cell, Table};
use crate::{Metric, ReportError};

const MAP_HEIGHT: u32 = 180;
const TIE: RGBColor = RGBColor(195, 195, 195);
const NO_VALUE: RGBColor = RGBColor(238, 238, 238);

/// A value, or none, for each pair of levels: first the one down, such as RDD, then the one across.
pub(crate) struct HeatMap<T> {
    pub(crate) title: String,
    pub(crate) cells: Vec<((f64, f64), Option<T>)>,
}

impl<T> HeatMap<T> {
    /// Those down and those across, ascending.
    pub(crate) fn levels(&self) -> [Vec<f64>; 2] {
        [0, 1].map(|factor| {
            let mut levels: Vec<f64> =
                self.cells.iter().map(|((rdd, tf), _)| [*rdd, *tf][factor]).collect();
            levels.sort_by(f64::total_cmp);
            levels.dedup();
            levels
        })
    }

    /// With RDD down and TF across.
    fn draw(&self, area: &Area<'_>, paint: &dyn Fn(&T) -> (RGBColor, String)) -> Drawn {
        let [rdds, tfs] = self.levels();
        let axis = |title, levels: &[f64]| {
            Axis::categories(title, levels.iter().map(|level| format!("{level:?}")))
        };
        self.draw_on(area, &axis("TF", &tfs), &axis("RDD", &rdds), paint)
    }

    fn draw_on(
        &self,
        area: &Area<'_>,
        x: &Axis,
        y: &Axis,
        paint: &dyn Fn(&T) -> (RGBColor, String),
    ) -> Drawn {
        let [rows, columns] = self.levels();
        let chart = canvas::chart(area, &self.title, x, y, false)?;
        let origin = area.get_base_pixel();
        for ((row, column), value) in &self.cells {
            let x = columns.partition_point(|level| level < column) as f64;
            let y = rows.partition_point(|level| level < row) as f64;
            let (fill, text) = value.as_ref().map_or((NO_VALUE, "-".into()), paint);
            chart
                .plotting_area()
                .draw(&Rectangle::new([(x - 0.5, y - 0.5), (x + 0.5, y + 0.5)], fill.filled()))?;
            // The luma of ITU-R BT.601, in thousandths.
            let luma = 299 * u32::from(fill.0) + 587 * u32::from(fill.1) + 114 * u32::from(fill.2);
            let is_dark = luma < 125_000;
            let centre = chart.backend_coord(&(x, y));
            canvas::write(
                area,
                &text,
                (centre.0 - origin.0, centre.1 - origin.1),
                HPos::Center,
                if is_dark { WHITE } else { INK },
            )?;
        }
        Ok(())
    }
}

/// Maps in `columns` columns, on one viridis scale that `quantity` names.
pub(crate) fn heat_maps(
    title: &str,
    quantity: &str,
    maps: &[HeatMap<f64>],
    columns: usize,
) -> Result<Figure, ReportError> {
    let scale =
        Axis::linear(quantity, maps.iter().flat_map(|map| &map.cells).filter_map(|cell| cell.1));
    let rows = maps.len().div_ceil(columns);
    let figure = canvas::page(title, (TWO_COLUMNS, rows as u32 * MAP_HEIGHT + 66), &|page| {
        let (plots, key) = page.split_vertically(rows as u32 * MAP_HEIGHT);
        for (map, area) in maps.iter().zip(plots.split_evenly((rows, columns))) {
            map.draw(&area, &|&value| {
                (viridis(&scale, value), format!("{}", value.round() + 0.0))
            })?;
        }
        draw_key(&key.margin(0, 0, TWO_COLUMNS / 4, TWO_COLUMNS / 4), &scale)
    })?;
    Ok(figure.with_data(data(maps, |&value| Cell::exact(value))))
}

fn viridis(scale: &Axis, value: f64) -> RGBColor {
    ViridisRGB::get_color(scale.share(value).clamp(0.0, 1.0))
}

/// The bar that says what the colours mean.
fn draw_key(area: &Area<'_>, scale: &Axis) -> Drawn {
    let y = Axis::categories("", [String::new()]).with_ticks([]);
    let bar = canvas::chart(area, "", scale, &y, false)?;
    let level = |step: u32| scale.low + (scale.high - scale.low) * f64::from(step) / 64.0;
    (0..64).try_for_each(|step| {
        let corners = [(level(step), -0.5), (level(step + 1), 0.5)];
        bar.plotting_area().draw(&Rectangle::new(corners, viridis(scale, level(step)).filled()))
    })
}

/// A map whose levels are indices of two parameters' values. `sides` has the name and the values
/// of the one down, and of the one across.
pub(crate) fn parameter_map(
    map: &HeatMap<f64>,
    sides: [&(&str, Vec<&str>); 2],
    metric: Metric,
) -> Result<Figure, ReportError> {
    const ROW_NAMES: u32 = 90;
    let [down, across] = sides;
    let width = if across.1.len() > 4 { TWO_COLUMNS } else { COLUMN };
    let height = 56 + 30 * down.1.len().max(4) as u32;
    let cell_width = (width - ROW_NAMES - 50) / across.1.len() as u32;
    let axis = |(name, values): &(&str, Vec<&str>), room: u32, title_room: u32| {
        let values = values.iter().map(|value| shortened(value, room));
        Axis::categories(&shortened(name, title_room), values)
    };
    let x = axis(across, cell_width, width - ROW_NAMES - 50);
    let y = axis(down, ROW_NAMES, height);
    let quantity = format!("mean {}", metric.label());
    let scale = Axis::linear(&quantity, map.cells.iter().filter_map(|cell| cell.1));
    let paint = |&value: &f64| {
        let decimals = if value.abs() < 100.0 { 2 } else { 0 };
        (viridis(&scale, value), Cell::fixed(value, decimals).shown().to_string())
    };
    let figure = canvas::page("Two parameters together", (width, height + 66), &|page| {
        let (plot, key) = page.split_vertically(height);
        map.draw_on(&plot, &x, &y, &paint)?;
        draw_key(&key.margin(0, 0, width / 8, width / 8), &scale)
    })?;
    let mut data = Table::with_columns("row_parameter,row,column_parameter,column,value");
    for &((row, column), value) in &map.cells {
        let names = [down.0, down.1[row as usize], across.0, across.1[column as usize]];
        data.push(names.map(Cell::text).into_iter().chain([Cell::exact(value)]));
    }
    Ok(figure.with_data(data))
}

fn data<T>(maps: &[HeatMap<T>], cell: impl Fn(&T) -> Cell) -> Table {
    let mut data = Table::with_columns("panel,rdd,tf,value");
    for map in maps {
        for ((rdd, tf), value) in &map.cells {
            data.push([
                Cell::text(&map.title),
                Cell::exact(*rdd),
                Cell::exact(*tf),
                value.as_ref().map_or(Cell::Dash, &cell),
            ]);
        }
    }
    data
}

/// Maps of which algorithm leads each cell; `None` is a tie. A letter stands for each, so that
/// colour is not all that tells them apart. `blank` says what a cell without a value means.
pub(crate) fn winner_maps(
    maps: &[HeatMap<Option<usize>>],
    labels: &[String],
    blank: &str,
) -> Result<Figure, ReportError> {
    let cells = || maps.iter().flat_map(|map| &map.cells).map(|cell| cell.1);
    let winners: Vec<usize> =
        cells().flatten().flatten().collect::<BTreeSet<_>>().into_iter().collect();
    let paint = |winner: &Option<usize>| {
        let Some(index) = winners.iter().position(|&other| Some(other) == *winner) else {
            return (TIE, "=".into());
        };
        let letter = |index: usize| char::from(b'A' + (index % 26) as u8);
        let mut letters = String::new();
        if index >= 26 {
            letters.push(letter(index / 26 - 1));
        }
        letters.push(letter(index));
        (canvas::shade(index), letters)
    };
    let key = |winner: Option<usize>, meaning: &str| {
        let (colour, letters) = paint(&winner);
        (colour, format!("{letters}: {meaning}"))
    };
    let mut keys: Vec<_> =
        winners.iter().map(|&winner| key(Some(winner), &labels[winner])).collect();
    if cells().any(|cell| cell == Some(None)) {
        keys.push(key(None, "a tie"));
    }
    if cells().any(|cell| cell.is_none()) {
        keys.push((NO_VALUE, format!("-: {blank}")));
    }
    let columns =
        if maps.iter().all(|map| map.levels()[1].len() <= 5) { maps.len().min(2) } else { 1 };
    let tallest = maps.iter().map(|map| map.levels()[0].len()).max().unwrap_or(0) as u32;
    let rows = maps.len().div_ceil(columns);
    let height = rows as u32 * (74 + 22 * tallest);
    let figure =
        canvas::page("Who wins where", (COLUMN, height + keys.len() as u32 * 18 + 6), &|page| {
            let (plots, legend) = page.split_vertically(height);
            for (map, area) in maps.iter().zip(plots.split_evenly((rows, columns))) {
                map.draw(&area, &paint)?;
            }
            keys.iter().zip((10..).step_by(18)).try_for_each(|((fill, label), y)| {
                legend.draw(&Rectangle::new([(10, y - 6), (28, y + 6)], fill.filled()))?;
                canvas::write(&legend, &shortened(label, COLUMN - 40), (34, y), HPos::Left, INK)
            })
        })?;
    Ok(figure.with_data(data(maps, |winner| {
        Cell::text(winner.map_or("(a tie)", |winner| &labels[winner]))
    })))
}
