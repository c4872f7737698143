//! What stands below a Gantt chart: its keys, and the late jobs that its rows do not name.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::{SETUP_COLOUR, late_colour, late_tint, release_mark};
use crate::plots::canvas::{self, Area, Drawn, INK};
use crate::plots::figure::TWO_COLUMNS;
use crate::plots::text::{shortened, text_width};

const KEY_LINE_HEIGHT: u32 = 26;
const LIST_LINE_HEIGHT: u32 = 17;
const MARGIN: u32 = 12;
const LINE_WIDTH: u32 = TWO_COLUMNS - 2 * MARGIN;
const WIDEST_NAME: u32 = 150;
/// A longer list would make a PNG of gigabytes.
const MOST_LIST_LINES: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Job(RGBColor),
    LateRow,
    Setup,
    DueDate,
    ReleaseDate,
}

impl Symbol {
    /// With the space before its label.
    fn width(self) -> u32 {
        match self {
            Self::Job(_) | Self::LateRow | Self::Setup => 30,
            Self::DueDate | Self::ReleaseDate => 24,
        }
    }

    fn draw(self, area: &Area<'_>, (left, middle): (i32, i32)) -> Drawn {
        let block = |half_height: i32, style: ShapeStyle| {
            let corners = [(left, middle - half_height), (left + 22, middle + half_height)];
            area.draw(&Rectangle::new(corners, style))
        };
        match self {
            Self::Job(colour) => block(7, colour.filled()),
            Self::Setup => block(4, SETUP_COLOUR.filled()),
            Self::LateRow => {
                block(7, late_tint().filled())?;
                block(1, late_colour().filled())
            }
            Self::DueDate => area.draw(&Circle::new((left + 12, middle), 3, INK.filled())),
            Self::ReleaseDate => area.draw(&release_mark((left + 16, middle), 5)),
        }
    }
}

struct Key {
    symbol: Symbol,
    label: String,
}

impl Key {
    /// With the space before the next.
    fn width(&self) -> u32 {
        (self.symbol.width() + text_width(&self.label) + 24).next_multiple_of(10)
    }
}

#[derive(Default)]
pub(super) struct Legend {
    key_lines: Vec<Vec<Key>>,
    list_lines: Vec<String>,
}

impl Legend {
    /// Starts a new line for these keys, if there are any.
    pub(super) fn add(&mut self, keys: impl Iterator<Item = (Symbol, String)>) {
        let key = |(symbol, label): (Symbol, String)| Key {
            symbol,
            label: shortened(&label, WIDEST_NAME),
        };
        self.key_lines.extend(wrapped(keys.map(key), Key::width));
    }

    pub(super) fn list_late_jobs(&mut self, names: &[&str]) {
        if names.is_empty() {
            return;
        }
        self.list_lines.push(format!("The {} late jobs, in running order:", names.len()));
        let shown = names.iter().map(|name| shortened(name, WIDEST_NAME));
        let mut lines = wrapped(shown, |name| text_width(name) + text_width(", "));
        lines.truncate(MOST_LIST_LINES);
        self.list_lines.extend(lines.iter().map(|line| line.join(", ")));
        let left_out = names.len() - lines.iter().map(Vec::len).sum::<usize>();
        if left_out > 0 {
            self.list_lines.push(format!("and {left_out} more; the schedule's rows have them all"));
        }
    }

    fn height_of_keys(&self) -> u32 {
        self.key_lines.len() as u32 * KEY_LINE_HEIGHT
    }

    pub(super) fn height(&self) -> u32 {
        self.height_of_keys() + self.list_lines.len() as u32 * LIST_LINE_HEIGHT
    }

    pub(super) fn draw(&self, area: &Area<'_>) -> Drawn {
        let mut labels = Vec::new();
        for (line, number) in self.key_lines.iter().zip(0..) {
            let middle = (number * KEY_LINE_HEIGHT + KEY_LINE_HEIGHT / 2) as i32;
            // The last key has no next one to keep its distance from.
            let width = line.iter().map(Key::width).sum::<u32>() - 10;
            let mut left = (TWO_COLUMNS - width) / 2;
            for key in line {
                key.symbol.draw(area, (left as i32, middle))?;
                labels.push((&key.label, ((left + key.symbol.width()) as i32, middle)));
                left += key.width();
            }
        }
        for (line, number) in self.list_lines.iter().zip(0..) {
            let middle = self.height_of_keys() + number * LIST_LINE_HEIGHT + LIST_LINE_HEIGHT / 2;
            labels.push((line, (MARGIN as i32, middle as i32)));
        }
        labels.into_iter().try_for_each(|(text, at)| canvas::write(area, text, at, HPos::Left, INK))
    }
}

/// As many to a line as fit.
fn wrapped<T>(items: impl Iterator<Item = T>, width: impl Fn(&T) -> u32) -> Vec<Vec<T>> {
    let mut lines: Vec<Vec<T>> = Vec::new();
    let mut used = 0;
    for item in items {
        let needed = width(&item);
        match lines.last_mut() {
            Some(line) if used + needed <= LINE_WIDTH => {
                line.push(item);
                used += needed;
            }
            _ => {
                lines.push(vec![item]);
                used = needed;
            }
        }
    }
    lines
}
