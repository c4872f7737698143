//! The labels of rows that sum up a table.

use super::lexicon::{Concept, Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SummaryLabel {
    /// "Total", "Sum of weights" or "Makespan: 12".
    Whole,
    /// It only starts like one, as "Total for March" and the job "Count stock" do.
    Start,
    /// "Min" or "Max", which are people's names too.
    Extreme,
}

pub(crate) fn summary_label(text: &str) -> Option<SummaryLabel> {
    if text.len() >= 60 || !text.starts_with(|first: char| first.is_alphabetic() || first == '∑')
    {
        return None;
    }
    let label = text.split([':', '=']).next().unwrap_or_default().replace('∑', "sum ");
    let terms = Terms::outside_brackets(&label);
    if terms.only(&[Concept::Extreme]) {
        return Some(SummaryLabel::Extreme);
    }
    if !terms.first()?.is(Concept::Summary) {
        return None;
    }
    // A job can be called "Total maintenance" or "Count orders".
    let is_quantity = |term: &Term| {
        use Concept::*;
        let quantities =
            [Summary, Processing, Time, Weight, Price, Lateness, Derived, Objective, Size];
        quantities.into_iter().any(|concept| term.is(concept))
    };
    Some(if terms.iter().all(is_quantity) { SummaryLabel::Whole } else { SummaryLabel::Start })
}
