//! RDD x TF maps.

use std::collections::BTreeSet;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::Axis;
use super::canvas::{self, Area, Drawn, INK, WIDTH};
use crate::ReportError;

const MAP_HEIGHT: u32 = 235;
const TIE: RGBColor = RGBColor(195, 195, 195);
const NO_VALUE: RGBColor = RGBColor(238, 238, 238);

/// A value, or none, for each (RDD, TF).
pub(crate) struct HeatMap<T> {
    pub(crate) title: String,
    pub(crate) cells: Vec<((f64, f64), Option<T>)>,
}

impl<T> HeatMap<T> {
    /// The RDDs and the TFs, ascending.
    pub(crate) fn levels(&self) -> [Vec<f64>; 2] {
        [0, 1].map(|factor| {
            let mut levels: Vec<f64> =
                self.cells.iter().map(|((rdd, tf), _)| [*rdd, *tf][factor]).collect();
            levels.sort_by(f64::total_cmp);
            levels.dedup();
            levels
        })
    }

    fn draw(&self, area: &Area<'_>, paint: &dyn Fn(&T) -> (RGBColor, String)) -> Drawn {
        let [rdds, tfs] = self.levels();
        let axis = |title, levels: &[f64]| {
            Axis::categories(title, levels.iter().map(|level| format!("{level:?}")))
        };
        let chart =
            canvas::chart(area, &self.title, &axis("TF", &tfs), &axis("RDD", &rdds), false)?;
        let origin = area.get_base_pixel();
        for ((rdd, tf), value) in &self.cells {
            let (x, y) = (
                tfs.partition_point(|level| level < tf) as f64,
                rdds.partition_point(|level| level < rdd) as f64,
            );
            let (fill, text) = value.as_ref().map_or((NO_VALUE, "-".into()), paint);
            chart
                .plotting_area()
                .draw(&Rectangle::new([(x - 0.5, y - 0.5), (x + 0.5, y + 0.5)], fill.filled()))?;
            let is_dark =
                299 * u32::from(fill.0) + 587 * u32::from(fill.1) + 114 * u32::from(fill.2)
                    < 125_000;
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
) -> Result<String, ReportError> {
    let scale =
        Axis::linear(quantity, maps.iter().flat_map(|map| &map.cells).filter_map(|cell| cell.1));
    let fill = |value: f64| ViridisRGB::get_color(scale.share(value).clamp(0.0, 1.0));
    let rows = maps.len().div_ceil(columns);
    canvas::page(title, rows as u32 * MAP_HEIGHT + 76, &|page| {
        let (plots, key) = page.split_vertically(rows as u32 * MAP_HEIGHT);
        for (map, area) in maps.iter().zip(plots.split_evenly((rows, columns))) {
            map.draw(&area, &|&value| (fill(value), format!("{}", value.round() + 0.0)))?;
        }
        let key = key.margin(0, 0, WIDTH / 4, WIDTH / 4);
        let bar = canvas::chart(
            &key,
            "",
            &scale,
            &Axis::categories("", [String::new()]).with_ticks([]),
            false,
        )?;
        let level = |step: u32| scale.low + (scale.high - scale.low) * f64::from(step) / 64.0;
        (0..64).try_for_each(|step| {
            bar.plotting_area().draw(&Rectangle::new(
                [(level(step), -0.5), (level(step + 1), 0.5)],
                fill(level(step)).filled(),
            ))
        })
    })
}

/// Maps of which algorithm leads each cell; `None` is a tie. A number stands for each algorithm,
/// so that colour is not all that tells them apart.
pub(crate) fn winner_maps(
    maps: &[HeatMap<Option<usize>>],
    labels: &[String],
) -> Result<String, ReportError> {
    let winners: BTreeSet<usize> =
        maps.iter().flat_map(|map| &map.cells).filter_map(|cell| cell.1?).collect();
    let named = winners
        .iter()
        .map(|&winner| (canvas::colour(winner), format!("{}: {}", winner + 1, labels[winner])));
    let keys: Vec<_> = named
        .chain([(TIE, "=: a tie".into()), (NO_VALUE, "-: every baseline is 0".into())])
        .collect();
    let columns = maps.len().min(if maps.len() == 4 { 2 } else { 3 });
    let rows = maps.len().div_ceil(columns);
    let height = rows as u32 * (MAP_HEIGHT + 40);
    canvas::page("Who wins where", height + keys.len().div_ceil(2) as u32 * 22 + 12, &|page| {
        let (plots, legend) = page.split_vertically(height);
        for (map, area) in maps.iter().zip(plots.split_evenly((rows, columns))) {
            map.draw(&area, &|winner| {
                winner.map_or((TIE, "=".into()), |winner| {
                    (canvas::colour(winner), (winner + 1).to_string())
                })
            })?;
        }
        keys.iter().zip(0..).try_for_each(|((fill, label), index)| {
            let (x, y) = (60 + index % 2 * 450, 14 + index / 2 * 22);
            legend.draw(&Rectangle::new([(x, y - 7), (x + 22, y + 7)], fill.filled()))?;
            canvas::write(&legend, &canvas::shortened(label, 410), (x + 30, y), HPos::Left, INK)
        })
    })
}
