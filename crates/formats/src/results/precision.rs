//! How exactly a printed cost is known.

use smtwt_core::Cost;

use crate::cells::Cell;
use crate::decimal::NOISE;
use crate::{Decimal, Problem};

/// The share of the largest possible cost by which a sum of floats can be off.
const FLOAT_ERROR: f64 = 1e-14;

/// The digits that a cost was printed with, each as the power of ten of the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precision {
    own: i32,
    /// What the other costs of its column show. Zeros at the end are often left out.
    of_column: i32,
}

impl Precision {
    /// One for each of a column's cells, which come with their values.
    pub(super) fn of_column(cells: &[(&Cell<'_>, Decimal)]) -> Vec<Self> {
        let places: Vec<i32> =
            cells.iter().map(|(cell, value)| last_place(&cell.text, *value)).collect();
        let digits = |(&(_, value), place): (&(_, Decimal), &i32)| first_place(value) - place;
        let finest = places.iter().copied().min().unwrap_or(0);
        let most_digits = cells.iter().zip(&places).map(digits).max().unwrap_or(0);
        // A column has a fixed number either of decimals or of significant digits.
        let precision = |(&(_, value), &own): (&(_, Decimal), &i32)| Self {
            own,
            of_column: finest.max(first_place(value) - most_digits),
        };
        cells.iter().zip(&places).map(precision).collect()
    }

    /// How far the cost of a schedule may be from `printed` and still be the cost that was printed,
    /// in the integers of `problem`. It allows for the rounding of `problem` too.
    pub fn margin(self, printed: Decimal, problem: &Problem) -> Cost {
        let is_whole = self.own == 0;
        // Such a column could show any cost in full.
        let shows_all = self.of_column <= -(problem.units.cost_decimals() as i32);
        // A lone 0 or 12 is far more often exact than all that is left of 0.4 or 12.4.
        let is_short = is_whole && self.of_column == 0 && printed.approximate() < 100.0;
        let place = if shows_all || is_short {
            None
        } else if is_whole {
            Some(self.of_column)
        } else {
            Some(self.own)
        };
        margin_at(place, printed, problem)
    }

    /// As [`margin`](Self::margin), for a cost that can be held against its own sequence.
    #[doc(hidden)]
    pub fn widest_margin(self, printed: Decimal, problem: &Problem) -> Cost {
        margin_at(Some(self.own), printed, problem)
    }
}

fn margin_at(last_place: Option<i32>, printed: Decimal, problem: &Problem) -> Cost {
    let decimals = problem.units.cost_decimals() as i32;
    let print_error = last_place.map_or(0.0, |place| 10f64.powi(place + decimals) / 2.0);
    let float_error = match decimals {
        0 => 0.0,
        _ => {
            let cost = printed.approximate() * 10f64.powi(decimals);
            FLOAT_ERROR * problem.instance.cost_ceiling() as f64 + NOISE * cost
        }
    };
    let rounding_error = problem.cost_error.map_or(0.0, f64::ceil);
    (print_error + float_error + rounding_error) as Cost
}

/// The power of ten of the first digit.
fn first_place(value: Decimal) -> i32 {
    value.significant_digits() as i32 - value.decimals() as i32 - 1
}

/// The power of ten of the last digit of `text`, which says `value`: -2 for `7.10`, 0 for `1,200`
/// and 1 for `1.23457e+06`.
pub(super) fn last_place(text: &str, value: Decimal) -> i32 {
    let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
    let digits = mantissa.chars().filter(|sign| sign.is_numeric());
    let significant = digits.skip_while(|&digit| digit == '0').count() as i32;
    let own_decimals = -(value.decimals() as i32);
    if significant == 0 {
        let zeros = mantissa.trim().rsplit_once(['.', ',']).map_or(0, |parts| parts.1.len());
        -(zeros as i32)
    } else if !mantissa.contains(['.', ',']) {
        // R prints exactly 100000 as 1e+05.
        own_decimals
    } else {
        first_place(value) + 1 - significant
    }
}

#[test]
fn the_last_digit_is_found_in_any_notation() {
    for (text, value, place) in [
        ("7.10", "7.1", -2),
        ("7,10", "7.1", -2),
        ("1,200", "1200", 0),
        ("1.200,50", "1200.5", -2),
        ("0.0120", "0.012", -4),
        ("0.00", "0", -2),
        ("0", "0", 0),
        ("1.23457e+06", "1234570", 1),
        ("1.50E-7", "1.5e-7", -9),
        ("1e+05", "100000", 0),
    ] {
        assert_eq!(last_place(text, Decimal::parse(value).unwrap()), place, "{text}");
    }
}
