//! How high each job's row is, and which rows are named.

use std::ops::Range;

use super::Bar;
use crate::plots::axis::Axis;

/// The pixels of a full row, which has room for a name.
const ROW_HEIGHT: f64 = 17.0;
/// Up to so many jobs, all rows are full.
const MOST_FULL_ROWS: usize = 60;
/// With more jobs, the late ones have full rows if they are at most so many.
const MOST_LATE_ROWS: usize = 200;
/// The rows that are not full share the height of so many.
const SHARED_ROWS: usize = 36;
/// Between late jobs with their names, an unnamed row is at most this high.
const THIN_ROW: f64 = 0.4;
/// With more rows than this, their tardiness lines would merge.
const MOST_LINES: usize = 600;

/// Heights count full rows.
pub(super) struct Row<'a> {
    pub(super) bar: &'a Bar,
    pub(super) middle: f64,
    pub(super) height: f64,
}

impl Row<'_> {
    pub(super) fn is_full(&self) -> bool {
        self.height >= 1.0
    }
}

/// From the bottom up, so the last job comes first.
pub(super) struct Rows<'a>(Vec<Row<'a>>);

impl<'a> Rows<'a> {
    pub(super) fn of(bars: &'a [Bar]) -> Self {
        let late = bars.iter().filter(|bar| bar.is_late()).count();
        let shared_among = |count: usize| SHARED_ROWS as f64 / count as f64;
        let height_of = |bar: &Bar| {
            if bars.len() <= MOST_FULL_ROWS {
                1.0
            } else if late == 0 || late > MOST_LATE_ROWS {
                shared_among(bars.len())
            } else if bar.is_late() {
                1.0
            } else {
                shared_among(bars.len() - late).min(THIN_ROW)
            }
        };
        let mut top = -0.5;
        let row = |bar| {
            let height = height_of(bar);
            top += height;
            Row { bar, middle: top - height / 2.0, height }
        };
        Self(bars.iter().rev().map(row).collect())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Row<'a>> {
        self.0.iter()
    }

    fn height(&self) -> f64 {
        self.iter().map(|row| row.height).sum()
    }

    pub(super) fn pixels(&self) -> u32 {
        (self.height() * ROW_HEIGHT).round() as u32
    }

    pub(super) fn has_room_for_lines(&self) -> bool {
        self.0.len() <= MOST_LINES || self.iter().any(Row::is_full)
    }

    /// It names the full rows. If there are none, it names every so many.
    pub(super) fn axis(&self) -> Axis {
        let mut named: Vec<&Row<'_>> = self.0.iter().rev().filter(|row| row.is_full()).collect();
        if named.is_empty() {
            let step = self.0.len().div_ceil(SHARED_ROWS).max(1);
            named = self.0.iter().rev().step_by(step).collect();
        }
        let mut axis = Axis::names(named.iter().map(|row| row.bar.name.as_str()));
        for (tick, row) in axis.ticks.iter_mut().zip(named) {
            tick.0 = row.middle;
        }
        axis.high = axis.low + self.height();
        axis
    }

    /// The heights that late jobs take up without a break.
    pub(super) fn late_stretches(&self) -> impl Iterator<Item = Range<f64>> {
        let stretches = self.0.chunk_by(|lower, upper| lower.bar.is_late() == upper.bar.is_late());
        stretches.filter(|rows| rows[0].bar.is_late()).map(|rows| {
            let bottom = rows[0].middle - rows[0].height / 2.0;
            bottom..bottom + rows.iter().map(|row| row.height).sum::<f64>()
        })
    }

    /// In running order, the late jobs whose rows are too low for a name.
    pub(super) fn late_jobs_to_list(&self) -> Vec<&str> {
        let unnamed = self.0.iter().rev().filter(|row| row.bar.is_late() && !row.is_full());
        unnamed.map(|row| row.bar.name.as_str()).collect()
    }
}
