//! What a line says about the whole instance.

use super::headings::{Meaning, meaning};
use super::lexicon::{Concept, Terms};

/// What a single value, such as `machines = 3`, gives that our problem has no place for.
pub(crate) fn other_problem(label: &str, value: f64) -> Option<&'static str> {
    use Concept::*;
    let terms = Terms::outside_brackets(label);
    // "Machine: 3" says which one, and "machines: 3" how many.
    let is_count = terms.has(Number) || terms.has(Size) || label.to_lowercase().contains("count");
    let is_plural =
        terms.iter().any(|term| term.is(Machine) && term.text.ends_with(['s', 'n', 'y']));
    let says_which = terms.last().is_some_and(|last| last.is(Number));
    match meaning(label) {
        _ if terms.has(Machine) && (is_plural || (is_count && !says_which)) && value > 1.0 => {
            Some("several machines")
        }
        _ if value == 0.0 => None,
        _ if terms.has(Start) && terms.only(&[Start, Time, Machine]) => {
            Some("start times other than 0")
        }
        // A lone alpha or R is a parameter of whatever made the file.
        Meaning::OtherProblem(what) if !terms.has(Alpha) && label.len() > 1 => Some(what),
        _ => None,
    }
}

/// The number of jobs that a row states: `40`, `n = 40` or `40 jobs`.
pub(crate) fn stated_count<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<u128> {
    let text = cells.clone().take(6).map(str::to_lowercase).collect::<Vec<_>>().join(" ");
    let (numbers, words): (Vec<&str>, Vec<&str>) = text
        .split([' ', '=', ':', '_'])
        .filter(|word| !word.is_empty())
        .partition(|word| word.parse::<f64>().is_ok());
    let is_label = [
        "",
        "n",
        "jobs",
        "njobs",
        "n jobs",
        "numjobs",
        "num jobs",
        "number of jobs",
        "job count",
        "size",
        "problem size",
        "tasks",
        "num tasks",
        "n tasks",
    ]
    .contains(&&*words.join(" "));
    if !is_label || cells.count() > 6 {
        return None;
    }
    let [number] = numbers[..] else { return None };
    crate::Decimal::parse(number)?.count()
}
