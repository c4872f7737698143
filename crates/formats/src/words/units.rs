//! The unit of time that a heading states.

use super::lexicon::{Concept, Term, Terms};

pub(super) fn unit_of(term: &Term) -> Option<&'static str> {
    use Concept::*;
    let units = [
        (Millisecond, "milliseconds"),
        (Second, "seconds"),
        (Minute, "minutes"),
        (Hour, "hours"),
        (Shift, "shifts"),
        (Day, "days"),
        (Week, "weeks"),
        (Month, "months"),
    ];
    units.into_iter().find(|unit| term.is(unit.0)).map(|unit| unit.1)
}

/// Whether `text` is a unit and nothing else.
pub(crate) fn is_unit(text: &str) -> bool {
    matches!(&Terms::outside_brackets(text)[..], [only] if unit_of(only).is_some())
}

/// As in "Duration (h)", "due_days" and "Hours". The "(d)" of a due date may be its symbol, so
/// days count only against a unit that the processing times state.
pub(crate) fn unit(heading: &str) -> Option<&'static str> {
    let (outside, inside) = Terms::of(heading);
    let has_noun = outside.iter().any(|term| term.text.len() > 1);
    let in_brackets = |term: &Term| match &*term.text {
        "d" | "j" if has_noun && inside.len() == 1 => Some("days"),
        "m" => Some("minutes"),
        _ => unit_of(term),
    };
    // "Min" in front is more likely a minimum, and "wk" and "dk" are job k's weight and due date.
    let is_unit_in_front = |term: &Term| !["min", "wk", "dk"].contains(&&*term.text);
    let spelled_out =
        outside.iter().enumerate().filter(|(at, term)| *at > 0 || is_unit_in_front(term));
    inside
        .iter()
        .find_map(in_brackets)
        .or_else(|| spelled_out.rev().find_map(|(_, term)| unit_of(term)))
}

/// As in a title "Changeovers in minutes" or "Setups (h)". "Changeovers, week 12" states none.
pub(crate) fn stated_unit(text: &str) -> Option<&'static str> {
    let is_statement = text.contains(['(', '[']) || text.contains(" in ") || text.contains('_');
    if is_statement && !text.contains(|sign: char| sign.is_ascii_digit()) {
        unit(text)
    } else {
        None
    }
}

#[test]
fn a_unit_is_found_wherever_it_stands() {
    for (headings, expected) in [
        (
            "Hours|p [h]|p_h|durationHrs|Dauer in Stunden|Tiempo (horas)|加工时间（小时）",
            Some("hours"),
        ),
        ("Due (days)|Due date (d)|due_day|Plazo en días|Délai (j)|交货期(天)", Some("days")),
        ("Due date|p(j)|d|d_j|Min duration|截止日期", None),
    ] {
        headings.split('|').for_each(|heading| assert_eq!(unit(heading), expected, "{heading}"));
    }
}
