//! What the words around a table of setups say about its direction, its unit and its quantity.

use crate::cells::{Grid, Row};
use crate::error::{Result, quoted, refuse};
use crate::words::{Concept, Direction, Terms, directions, is_unit, stated_unit, unit};

/// A title, a footnote, a corner, or the heading of a list's times.
pub(super) struct Caption {
    pub(super) text: String,
    pub(super) place: String,
}

impl Caption {
    pub(super) fn of_row(grid: &Grid<'_>, row: &Row<'_>) -> Self {
        let cells: Vec<&str> = row.filled().take(30).map(|cell| &*cell.text).collect();
        Self { text: cells.join(" "), place: grid.place(row.number, 0) }
    }

    /// As in "minutes", "Unit: h" and "Changeover hours".
    pub(super) fn unit(&self) -> Option<&'static str> {
        let terms = Terms::outside_brackets(&self.text);
        // These name the setups' symbol, or the period that the table is for.
        let is_other = |word: &str| ["s", "shift", "day", "week", "month"].contains(&word);
        let mut words = terms.iter().filter(|term| !term.is(Concept::Setup));
        let says_no_more = words.all(|term| {
            (term.is(Concept::Time) || is_unit(&term.text) || is_filler(&term.text))
                && !is_other(&term.text)
        });
        if is_unit(&self.text) && says_no_more {
            unit(&format!("({})", self.text))
        } else if says_no_more {
            unit(&self.text)
        } else {
            stated_unit(&self.text)
        }
    }

    /// "Cost centre 12" and "Setup times and costs" may stand above times.
    pub(super) fn refuse_costs(&self) -> Result<()> {
        use Concept::*;
        let (outside, inside) = Terms::of(&self.text);
        let all = || outside.iter().chain(inside.iter());
        let is_currency =
            |word: &str| ["eur", "euro", "euros", "usd", "gbp", "chf"].contains(&word);
        let has_money = self.text.contains(['€', '£'])
            || self.text.matches('$').count() == 1
            || all().any(|term| {
                term.is(Price) || is_currency(&term.text) || term.text.ends_with("kosten")
            });
        let says_no_more = outside.iter().all(|term| {
            [Setup, Change, Price, Family, Job].into_iter().any(|concept| term.is(concept))
                || is_currency(&term.text)
                || is_filler(&term.text)
        });
        let names_setup_cost =
            outside.windows(2).any(|pair| pair[0].is(Setup) && pair[1].is(Price))
                && !outside.iter().any(|term| ["centre", "center"].contains(&&*term.text));
        let has_time = all().any(|term| term.is(Time) || is_unit(&term.text));
        if has_money && !has_time && (says_no_more || names_setup_cost) {
            refuse!(
                AnotherProblem,
                "{}: {} says that these are costs, but setups are times; give the times, or remove those words if these are times",
                self.place,
                quoted(&self.text)
            );
        }
        Ok(())
    }

    /// What the rows are, by "Rows: to; columns: from" or "from column to row".
    pub(super) fn direction_of_rows(&self) -> Option<Direction> {
        let text = self.text.to_lowercase();
        let words: Vec<&str> = text
            .split(|sign: char| !sign.is_alphabetic())
            .filter(|word| !word.is_empty())
            .collect();
        let names_rows = |word: &&str| match word.trim_end_matches('s') {
            "row" | "zeile" | "zeilen" | "fila" => Some(true),
            "column" | "col" | "spalte" | "spalten" | "columna" => Some(false),
            _ => None,
        };
        let axes: Vec<bool> = words.iter().filter_map(names_rows).collect();
        let ends: Vec<Direction> = words.iter().flat_map(|word| directions(word)).collect();
        // One pair alone is also found in a sentence such as "Add rows to this table".
        let is_whole = match (&axes[..], &ends[..]) {
            ([_], [_]) => words.len() <= 3,
            ([one_axis, other_axis], [one, other]) => one_axis != other_axis && one != other,
            _ => false,
        };
        is_whole.then(|| if axes[0] { ends[0] } else { ends[0].opposite() })
    }
}

fn is_filler(word: &str) -> bool {
    ["unit", "units", "in", "matrix", "table", "between", "per"].contains(&word)
        || !directions(word).is_empty()
}

/// The end that a label such as `From` or `To family` gives to a whole side of a matrix.
pub(super) fn direction_of_side(label: &str) -> Option<Direction> {
    let [direction] = directions(label)[..] else { return None };
    let says_no_more = Terms::outside_brackets(label).iter().all(|term| {
        [Concept::Job, Concept::Order, Concept::Family].into_iter().any(|concept| term.is(concept))
            || ["product", "colour", "color"].contains(&&*term.text)
            || !directions(&term.text).is_empty()
    });
    says_no_more.then_some(direction)
}
