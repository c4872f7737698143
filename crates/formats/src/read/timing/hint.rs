//! Labels that speak of setups or release dates, above values that are not read.

use crate::cells::Cell;
use crate::error::quoted;
use crate::reader::Reader;
use crate::words::{
    Concept, Meaning, RELEASE_DATES, SETUP_TIMES, Terms, TimingRole, is_unit, meaning, timing_role,
};

#[derive(Clone, Copy)]
pub(in crate::read) struct Hint {
    /// [`SETUP_TIMES`] or [`RELEASE_DATES`].
    pub(in crate::read) what: &'static str,
    /// The label can mean nothing else.
    pub(in crate::read) is_sure: bool,
}

impl Hint {
    pub(in crate::read) fn of(label: &str) -> Option<Self> {
        use Concept::*;
        let terms = Terms::outside_brackets(label);
        // "Cleaning time" is a hint, and "Cleaning crew" is none.
        let is_about = |vague: Concept| {
            let fitting = [vague, Time, Date, Processing, Job, Start];
            let mut others = terms.iter().filter(|term| !is_unit(&term.text));
            terms.has(vague) && others.all(|term| fitting.iter().any(|&concept| term.is(concept)))
        };
        match (timing_role(label), meaning(label)) {
            (Some(TimingRole::Family), _) => None,
            // It is the range of the due dates in whatever made the file.
            _ if label == "R" => None,
            (Some(TimingRole::Release), _) => {
                let is_sure = label.len() > 1 && !terms.has(VagueRelease);
                Some(Self { what: RELEASE_DATES, is_sure })
            }
            (Some(_), _) => Some(Self { what: SETUP_TIMES, is_sure: true }),
            (None, Meaning::OtherProblem(what @ (SETUP_TIMES | RELEASE_DATES))) => {
                Some(Self::weak(what))
            }
            _ if is_about(VagueSetup) => Some(Self::weak(SETUP_TIMES)),
            _ if is_about(VagueRelease) => Some(Self::weak(RELEASE_DATES)),
            _ => None,
        }
    }

    pub(in crate::read) fn weak(what: &'static str) -> Self {
        Self { what, is_sure: false }
    }

    /// The heading under which such values are read.
    pub(in crate::read) fn heading(self) -> &'static str {
        if self.what == SETUP_TIMES { "setup_time" } else { "release_date" }
    }

    /// For a column or a key that only needs another name.
    pub(in crate::read) fn warn(self, label: &str, reader: &mut Reader<'_>) {
        let finding = format!("{} may hold {}, which are left out", quoted(label), self.what);
        reader.warn(None, format!("{finding}; if so, call it `{}`", self.heading()));
    }
}

/// Whether it is a number, a date or a list of numbers, with more in it than zeros.
pub(in crate::read) fn holds_times(cell: &Cell<'_>) -> bool {
    let text =
        cell.text.trim_start_matches(|sign: char| "[.".contains(sign) || sign.is_whitespace());
    text.starts_with(|first: char| first.is_ascii_digit())
        && text.contains(|digit| ('1'..='9').contains(&digit))
}
