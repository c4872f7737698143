//! Chooses a table's float and type size from the widths of Computer Modern, which is wider than Times.

use crate::table::{Cell, Table};

/// The widths of a column in points: that of a two-column `article`, and that of most journals.
const COLUMNS: [f64; 2] = [229.0, 252.0];
/// Those of the text of a one-column `article`, of a two-column one, and of most journals.
const PAGES: [f64; 3] = [345.0, 469.0, 516.0];

#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) commands: &'static str,
    /// The width of its letters against those of 10 points.
    scale: f64,
    /// The space on each side of a column.
    padding: f64,
}

const NORMAL: Size = Size { commands: "", scale: 1.0, padding: 6.0 };
const SMALL: Size =
    Size { commands: "\\footnotesize\\setlength{\\tabcolsep}{3pt}\n", scale: 0.85, padding: 3.0 };
const SMALLEST: Size =
    Size { commands: "\\scriptsize\\setlength{\\tabcolsep}{2pt}\n", scale: 0.8, padding: 2.0 };

pub(super) struct Fit {
    pub(super) spans_columns: bool,
    pub(super) size: Size,
    /// For each column, the width in which its text is broken over lines, if it is.
    pub(super) wraps: Vec<Option<f64>>,
}

/// In points at a size of 10.
fn letter_width(letter: char) -> f64 {
    match letter {
        'i' | 'l' | '.' | ',' | ':' | ';' | '\'' | '!' | '[' | ']' | '|' => 2.8,
        'f' | 'j' | ' ' | '-' => 3.4,
        'r' | 's' | 't' | '(' | ')' | 'I' | '_' => 4.0,
        'c' | 'e' | 'z' => 4.5,
        '0'..='9' | 'a' | 'g' | 'o' | '/' | '*' => 5.0,
        'w' => 7.3,
        'm' | '%' => 8.4,
        'a'..='z' => 5.6,
        'M' | 'W' => 10.3,
        _ if letter.is_ascii() => 7.9,
        // It may be spelled in Latin letters.
        _ => deunicode::deunicode_char(letter).map_or(1, str::len).max(1) as f64 * 7.0,
    }
}

fn text_width(text: &str) -> f64 {
    text.chars().map(letter_width).sum()
}

/// Whether `word` is within `width` at every size that text is broken over lines in.
pub(super) fn fits_a_line(word: &str, width: f64) -> bool {
    SMALL.scale * text_width(word) <= width
}

fn cell_width(cell: &Cell) -> f64 {
    const MINUS_BEYOND_HYPHEN: f64 = 4.5;
    const DAGGER: f64 = 4.5;
    const BOLD: f64 = 1.16;
    let number = |digits: &str| {
        text_width(digits) + MINUS_BEYOND_HYPHEN * digits.matches('-').count() as f64
    };
    match cell {
        Cell::Text(text) => text_width(text),
        Cell::Marked { digits, is_best: true } => BOLD * number(digits),
        Cell::Marked { digits, .. } => DAGGER + number(digits),
        other => number(other.shown()),
    }
}

/// What a column needs, with its text on one line and with a word on each.
struct Need {
    whole: f64,
    wrapped: f64,
}

fn need(table: &Table, column: usize) -> Need {
    let cells = || table.rows.iter().map(|row| &row[column]);
    let heading = text_width(&table.header[column]);
    let whole = cells().map(cell_width).fold(heading, f64::max);
    if table.is_numeric(column) {
        return Need { whole, wrapped: whole };
    }
    let words = cells().flat_map(|cell| cell.shown().split_inclusive([' ', '=']));
    Need { whole, wrapped: words.map(text_width).fold(heading, f64::max) }
}

/// The wraps that bring the columns within `limit`, if any do.
fn wraps(needs: &[Need], size: Size, limit: f64, may_wrap: bool) -> Option<Vec<Option<f64>>> {
    let room = (limit - 2.0 * size.padding * needs.len() as f64) / size.scale;
    let excess = needs.iter().map(|need| need.whole).sum::<f64>() - room;
    if excess <= 0.0 {
        return Some(vec![None; needs.len()]);
    }
    let slack: f64 = needs.iter().map(|need| need.whole - need.wrapped).sum();
    if !may_wrap || excess > slack {
        return None;
    }
    let width = |need: &Need| {
        let saving = (need.whole - need.wrapped) * excess / slack;
        (saving > 0.0).then_some(size.scale * (need.whole - saving))
    };
    Some(needs.iter().map(width).collect())
}

impl Fit {
    /// The first choice that fits, from the most legible.
    pub(super) fn of(table: &Table) -> Self {
        let needs: Vec<Need> = (0..table.header.len()).map(|column| need(table, column)).collect();
        let [narrow_column, column] = COLUMNS;
        let [narrow_page, page, wide_page] = PAGES;
        let wraps_early = table.prefers_one_column;
        let mut choices = vec![(narrow_column, NORMAL, false), (narrow_column, SMALL, wraps_early)];
        if wraps_early {
            choices.extend([(narrow_column, SMALLEST, true), (column, SMALL, true)]);
            choices.push((column, SMALLEST, true));
        }
        choices.extend([(narrow_page, NORMAL, false), (narrow_page, SMALL, false)]);
        choices.extend([(page, SMALL, true), (page, SMALLEST, true), (wide_page, SMALLEST, true)]);
        let fit = |(limit, size, may_wrap): (f64, Size, bool)| {
            let wraps = wraps(&needs, size, limit, may_wrap)?;
            Some(Self { spans_columns: limit > column, size, wraps })
        };
        let too_wide = Self { spans_columns: true, size: SMALLEST, wraps: vec![None; needs.len()] };
        choices.into_iter().find_map(fit).unwrap_or(too_wide)
    }
}
