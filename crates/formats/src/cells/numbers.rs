//! Numbers as people write them: decimal commas, grouped thousands, typographic signs.

use super::grid::{Cell, Grid};
use crate::error::{Result, quoted, refuse};
use crate::reader::Reader;
use crate::{Decimal, DecimalMark};

/// The value of `text` if `mark` separates its decimals.
fn with_mark(text: &str, mark: DecimalMark) -> Option<Decimal> {
    let (mark, grouping) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let text = text.replace(['−', '–'], "-");
    let (whole, fraction) = match text.split_once(mark) {
        Some((whole, fraction)) => (whole, Some(fraction)),
        None => (&*text, None),
    };
    let groups: Vec<&str> = whole.split([grouping, ' ', '\u{A0}', '\u{202F}', '\'', '’']).collect();
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups[0].trim_start_matches(['-', '+']);
    let is_grouped = (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3 && is_digits(group));
    if groups.len() > 1 && !is_grouped {
        return None;
    }
    let whole = groups.concat();
    match fraction {
        Some(fraction) => Decimal::parse(&format!("{whole}.{fraction}")),
        None => Decimal::parse(&whole),
    }
}

/// A cell's value under a decimal point and under a decimal comma.
fn readings(cell: &Cell<'_>) -> [Option<Decimal>; 2] {
    let text = &*cell.text;
    if cell.is_typed || text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-') {
        [Decimal::parse(text); 2]
    } else if text.starts_with(|first: char| ('！'..='９').contains(&first)) && text.len() < 60 {
        // Chinese and Japanese keyboards type wide digits.
        let narrow = text
            .chars()
            .map(|wide| char::from_u32((wide as u32).wrapping_sub(0xFEE0)).unwrap_or(wide));
        readings(&Cell::owned(&narrow.collect::<String>()))
    } else if text.len() < 60
        && text.ends_with(|last: char| last.is_ascii_digit() || ".,".contains(last))
    {
        [with_mark(text, DecimalMark::Point), with_mark(text, DecimalMark::Comma)]
    } else {
        [None; 2]
    }
}

/// The cell's value, roughly, if it is a number under any convention.
pub(crate) fn rough_value(cell: &Cell<'_>) -> Option<f64> {
    let [point, comma] = readings(cell);
    point.or(comma).map(Decimal::approximate)
}

pub(crate) fn is_number(cell: &Cell<'_>) -> bool {
    rough_value(cell).is_some()
}

/// How one file writes its numbers.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    /// `None` where the file's numbers do not show it, or contradict each other.
    mark: Option<DecimalMark>,
    /// What its separator suggests: a semicolon goes with decimal commas.
    usual: DecimalMark,
    is_chosen: bool,
}

impl Notation {
    pub(crate) fn of<'a>(
        cells: impl Iterator<Item = &'a Cell<'a>>,
        grid: &Grid<'_>,
        reader: &Reader<'_>,
    ) -> Self {
        let mut shows_point = false;
        let mut shows_comma = false;
        for cell in cells {
            let [point, comma] = readings(cell);
            shows_point |= point.is_some() && comma.is_none();
            shows_comma |= comma.is_some() && point.is_none();
        }
        let shown = match (shows_point, shows_comma) {
            (true, false) => Some(DecimalMark::Point),
            (false, true) => Some(DecimalMark::Comma),
            _ => None,
        };
        let usual =
            if grid.separator == Some(';') { DecimalMark::Comma } else { DecimalMark::Point };
        Self {
            mark: reader.options.decimal.or(shown),
            usual,
            is_chosen: reader.options.decimal.is_some(),
        }
    }

    /// The likelier number in `cell`, where nothing is lost if that is the wrong one.
    pub(crate) fn guess(self, cell: &Cell<'_>) -> Option<Decimal> {
        let [point, comma] = readings(cell);
        match self.mark.unwrap_or(self.usual) {
            DecimalMark::Point => point.or(comma),
            DecimalMark::Comma => comma.or(point),
        }
    }

    /// The number in `cell`, which holds `what`. The caller adds the place to any error.
    pub(crate) fn parse(self, cell: &Cell<'_>, what: &str) -> Result<Decimal> {
        let text = &*cell.text;
        let number = match (readings(cell), self.mark) {
            ([Some(point), Some(comma)], _) if point == comma => point,
            ([Some(point), _], Some(DecimalMark::Point)) => point,
            ([_, Some(comma)], Some(DecimalMark::Comma)) => comma,
            ([Some(only), None] | [None, Some(only)], _) if !self.is_chosen => only,
            ([Some(point), Some(_)], None)
                if self.usual == DecimalMark::Point && text.contains('.') =>
            {
                point
            }
            ([Some(_), Some(comma)], None)
                if self.usual == DecimalMark::Comma && text.contains(',') =>
            {
                comma
            }
            ([Some(point), Some(comma)], _) => refuse!(
                Needs(Decimal),
                "{} could be {point} or {comma}; say which with --decimal point or --decimal comma",
                quoted(text)
            ),
            _ if cell.is_uncalculated() => {
                refuse!("the {what} is a formula that was never calculated; {RECALCULATION_ADVICE}")
            }
            _ if text.is_empty() => refuse!("the {what} is missing"),
            _ if is_calendar_date(text) => refuse!(
                "the {what} {} is a calendar date or a clock time; {DATES_ADVICE}",
                quoted(text)
            ),
            _ => refuse!("the {what} {} is not a number", quoted(text)),
        };
        Ok(number)
    }
}

pub(crate) const RECALCULATION_ADVICE: &str =
    "open the workbook in a spreadsheet program, recalculate it and save it";

pub(crate) const DATES_ADVICE: &str =
    "give times as numbers from the start of the schedule, all in one unit";

fn is_calendar_date(text: &str) -> bool {
    const MONTHS: [&str; 12] =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let numbers = text
        .split(['-', '/', '.', ':', ' ', 'T', ','])
        .filter(|part| part.parse::<u32>().is_ok())
        .count();
    let has_month = text
        .split(|letter: char| !letter.is_alphabetic())
        .any(|word| MONTHS.iter().any(|month| word.to_lowercase().starts_with(month)));
    numbers >= 3 || (numbers == 2 && text.contains(':')) || (numbers >= 1 && has_month)
}
