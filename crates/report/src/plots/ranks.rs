//! Demšar's critical-difference diagram.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{self, INK, WIDTH};
use crate::ReportError;

const WIDEST_LABEL: u32 = 300;
const AXIS: i32 = 62;

/// `ranked` holds labels and mean ranks, best first. Unless `ranks_differ`, one bar joins all.
pub(crate) fn critical_difference(
    ranked: &[(&str, f64)],
    difference: f64,
    ranks_differ: bool,
) -> Result<String, ReportError> {
    let count = ranked.len();
    let widest = ranked.iter().map(|(label, _)| canvas::text_width(label)).max().unwrap_or(0);
    // Room for the label and its rank, and on the left for the note on the critical difference.
    let margin = widest.clamp(120, WIDEST_LABEL) as i32 + 66;
    let x = |rank: f64| {
        margin
            + ((rank - 1.0).min(count as f64 - 1.0) / (count as f64 - 1.0)
                * f64::from(WIDTH as i32 - 2 * margin)) as i32
    };
    // Each longest stretch of algorithms that lie within the critical difference.
    let mut cliques: Vec<(usize, usize)> = (0..count)
        .map(|first| {
            (
                first,
                ranked.partition_point(|other| {
                    !ranks_differ || other.1 < ranked[first].1 + difference
                }) - 1,
            )
        })
        .collect();
    cliques.dedup_by_key(|clique| clique.1);
    cliques.retain(|clique| clique.0 < clique.1);
    let first_label = AXIS + 28 + 9 * cliques.len() as i32;

    canvas::page(
        "Mean ranks (1 is best)",
        (first_label + 22 * count.div_ceil(2) as i32) as u32,
        &|page| {
            let line = |points: &[(i32, i32)], style: ShapeStyle| {
                page.draw(&PathElement::new(points, style))
            };
            line(&[(x(1.0), 14), (x(1.0 + difference), 14)], canvas::colour(0).stroke_width(4))?;
            canvas::write(
                page,
                &format!("critical difference {difference:.2}"),
                (x(1.0) - 10, 14),
                HPos::Right,
                INK,
            )?;
            line(&[(x(1.0), AXIS), (x(count as f64), AXIS)], INK.into())?;
            for rank in (1..=count).step_by(count.div_ceil(12)) {
                line(&[(x(rank as f64), AXIS - 6), (x(rank as f64), AXIS)], INK.into())?;
                canvas::write(
                    page,
                    &rank.to_string(),
                    (x(rank as f64), AXIS - 16),
                    HPos::Center,
                    INK,
                )?;
            }
            for (index, &(label, rank)) in ranked.iter().enumerate() {
                let (row, edge, gap, anchor) = match index < count.div_ceil(2) {
                    true => (index, margin - 10, -6, HPos::Right),
                    false => (count - 1 - index, WIDTH as i32 - margin + 10, 6, HPos::Left),
                };
                let y = first_label + 22 * row as i32;
                line(&[(x(rank), AXIS), (x(rank), y), (edge, y)], RGBColor(130, 130, 130).into())?;
                canvas::write(
                    page,
                    &format!("{} ({rank:.2})", canvas::shortened(label, WIDEST_LABEL)),
                    (edge + gap, y),
                    anchor,
                    INK,
                )?;
            }
            let bar = |(&(first, last), y): (&(usize, usize), i32)| {
                line(
                    &[(x(ranked[first].1) - 4, y), (x(ranked[last].1) + 4, y)],
                    canvas::colour(0).stroke_width(4),
                )
            };
            cliques.iter().zip((AXIS + 12..).step_by(9)).try_for_each(bar)
        },
    )
}
