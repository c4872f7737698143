//! The headings of release dates, families and setups.

use super::headings::{Meaning, meaning};
use super::lexicon::{Concept, Term, Terms};
use super::units::unit_of;

/// What [`Meaning::OtherProblem`] calls them. They are refused wherever no reader takes them up.
pub(crate) const SETUP_TIMES: &str = "setup times";
pub(crate) const RELEASE_DATES: &str = "release dates";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimingRole<'a> {
    Release,
    Family,
    InitialSetup,
    /// One for each job, or a matrix.
    Setup,
    /// The setup after the job or family of this name.
    SetupAfter(&'a str),
}

/// Every word must fit, since "Setup cost" and "Earliest finish" are something else.
pub(crate) fn timing_role(heading: &str) -> Option<TimingRole<'_>> {
    use Concept::*;
    if let Some(name) = predecessor(heading) {
        return Some(TimingRole::SetupAfter(name));
    }
    let (terms, in_brackets) = Terms::of(heading);
    let all_fit = |concepts: &[Concept], words: &str| {
        let fits = |term: &Term| {
            concepts.iter().any(|&concept| term.is(concept))
                || unit_of(term).is_some()
                || words.split(' ').any(|word| word == term.text)
        };
        let is_other_quantity = in_brackets.has(Price)
            || heading.contains(['€', '£', '?'])
            || heading.contains("($)")
            || heading.to_lowercase().contains("kosten");
        terms.iter().all(fits) && !is_other_quantity
    };
    let is_minimum = terms.len() > 1 && terms[0].is(Extreme);
    if terms.has(Family)
        && all_fit(&[Family, Kind, Setup, Job, Order, Name, Number], "product part item index")
    {
        return Some(TimingRole::Family);
    }
    match meaning(heading) {
        _ if is_minimum => None,
        Meaning::OtherProblem(SETUP_TIMES) if terms.has(Kind) => {
            all_fit(&[Kind, Setup, Name, Number], "").then_some(TimingRole::Family)
        }
        Meaning::OtherProblem(SETUP_TIMES) => {
            let words = "j i ij sequence dependent matrix table between timing";
            let role =
                if terms.has(Initial) { TimingRole::InitialSetup } else { TimingRole::Setup };
            all_fit(&[Setup, Change, Initial, Time, Processing, Job, Family], words).then_some(role)
        }
        Meaning::OtherProblem(RELEASE_DATES) => {
            let words = "r rj ri rk j i k at from on for possible material window timing fecha data datum termin tarihi au";
            all_fit(&[Release, Time, Date, Start, Job, Order], words).then_some(TimingRole::Release)
        }
        _ => None,
    }
}

/// Whether a square of numbers under this label holds setups.
pub(crate) fn names_setup_matrix(label: &str) -> bool {
    let symbol: String = label.chars().filter(|letter| letter.is_alphanumeric()).collect();
    timing_role(label) == Some(TimingRole::Setup)
        || ["s", "si", "sj", "sij", "sjk", "st", "sdst"].contains(&&*symbol.to_lowercase())
}

/// Whether setups from this label are the initial ones, unless a job or family is called so.
pub(crate) fn is_idle_machine(label: &str) -> bool {
    let terms = Terms::outside_brackets(label);
    let is_idle = |term: &Term| ["idle", "empty", "none", "dummy"].contains(&&*term.text);
    ["-1", "0"].contains(&label)
        || terms.iter().any(is_idle)
        || terms.only(&[Concept::Initial, Concept::Start, Concept::Setup])
}

/// An end of a changeover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    From,
    To,
}

impl Direction {
    pub(crate) fn opposite(self) -> Self {
        if self == Self::From { Self::To } else { Self::From }
    }
}

/// The ends that a heading such as `from \ to` or `To family` names, in its order.
pub(crate) fn directions(heading: &str) -> Vec<Direction> {
    let direction = |term: &Term| match &*term.text {
        "from" | "previous" | "von" | "desde" => Some(Direction::From),
        "to" | "next" | "nach" | "hasta" => Some(Direction::To),
        _ => None,
    };
    Terms::outside_brackets(heading).iter().filter_map(direction).collect()
}

/// The `white` of `setup_after_white` or `Setup from white`.
fn predecessor(heading: &str) -> Option<&str> {
    let prefixes = ["setup_after_", "setup after ", "setup_from_", "setup from "];
    prefixes.into_iter().find_map(|prefix| {
        let (start, name) = heading.split_at_checked(prefix.len())?;
        start.eq_ignore_ascii_case(prefix).then_some(name.trim())
    })
}

#[test]
fn only_headings_whose_every_word_fits_are_read() {
    for (headings, expected) in [
        (
            "r|r_j|Release date|ready time|Earliest start (h)|Arrival|Fecha de liberación|到达时间",
            Some(TimingRole::Release),
        ),
        ("Set-up time|setup_times|Changeover (min)|Rüstzeit", Some(TimingRole::Setup)),
        ("initial_setups|First setup (h)", Some(TimingRole::InitialSetup)),
        ("family|Families|Product family|Setup group|family_id", Some(TimingRole::Family)),
        ("setup_after_due|Setup after due", Some(TimingRole::SetupAfter("due"))),
        (
            "Setup cost|Rüstkosten|Setup (€)|setup_to_A|min setup|Earliest finish|Machine available|Group",
            None,
        ),
    ] {
        for heading in headings.split('|') {
            assert_eq!(timing_role(heading), expected, "{heading}");
        }
    }
}
