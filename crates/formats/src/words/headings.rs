//! What a column holds, by the words of its heading.

use super::Role;
use super::lexicon::{Concept, Term, Terms};
use super::timing::{RELEASE_DATES, SETUP_TIMES};
use super::units::unit_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// Of several columns for one role, the most certain is read.
    Read(Role, Certainty),
    /// Data beyond the plain problem, such as setups or precedences, with its name for messages.
    OtherProblem(&'static str),
    /// Says which instance a row belongs to.
    Instance,
    /// Known to be no weight: a machine, say, or a result of an old schedule.
    Extra,
    Unknown,
}

/// How surely a heading names its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// "Time", "No."
    Vague,
    /// "Order"
    Likely,
    /// "Processing time", "Job"
    Clear,
    /// "Job name", which beats a job's number.
    Preferred,
}

pub(crate) fn role_of_heading(heading: &str) -> Option<Role> {
    if let Meaning::Read(role, _) = meaning(heading) { Some(role) } else { None }
}

pub(crate) fn meaning(heading: &str) -> Meaning {
    let (outside, inside) = Terms::of(heading);
    // A symbol in brackets overrides a vague word, as in "Cost (w_j)". A lone "(d)" means days.
    let is_days = matches!(&inside[..], [only] if only.text == "d") && !outside.is_empty();
    let bracketed = if is_days { Meaning::Unknown } else { meaning_of(&inside) };
    // "Weight (kg)" is a mass and no tardiness weight, unless `--columns` names it.
    let is_mass = outside.has(Concept::Mass) || inside.has(Concept::Mass);
    match (meaning_of(&outside), bracketed) {
        (Meaning::Read(Role::Weight, _), _) if is_mass => Meaning::Unknown,
        (
            Meaning::Unknown | Meaning::Read(Role::Time, Certainty::Vague),
            Meaning::Read(role, Certainty::Clear),
        ) if role != Role::Name => bracketed,
        (Meaning::Unknown, _) if heading.trim() == "#" => {
            Meaning::Read(Role::Name, Certainty::Vague)
        }
        (meaning, _) => meaning,
    }
}

/// One of `letters`, with or without an index, a unit or one of `nouns`: p, p_j, p_hours, p_times.
fn is_symbol(terms: &Terms, letters: &str, nouns: &[Concept]) -> bool {
    let is_addition = |term: &Term| {
        term.text.len() > 1 && (unit_of(term).is_some() || nouns.iter().any(|&noun| term.is(noun)))
    };
    let bare: String =
        terms.iter().filter(|term| !is_addition(term)).map(|term| &*term.text).collect();
    let is_index = |rest: &str| ["", "j", "i", "k", "h"].contains(&rest);
    letters.split(' ').any(|letter| bare.strip_prefix(letter).is_some_and(is_index))
}

fn other_problem_data(terms: &Terms) -> Option<&'static str> {
    use Concept::*;
    let fits_change = |term: &Term| {
        unit_of(term).is_some()
            || [Change, Initial, Time, Processing].into_iter().any(|concept| term.is(concept))
    };
    if terms.has(Setup) || (terms.has(Change) && terms.iter().all(fits_change)) {
        Some(SETUP_TIMES)
    } else if (terms.has(Earliness) && terms.has(Price)) || terms.has(Alpha) {
        Some("earliness weights")
    } else if terms.has(Release) || is_symbol(terms, "r", &[Time, Date]) {
        Some(RELEASE_DATES)
    } else if terms.has(Precedence) {
        Some("precedence constraints")
    } else if terms.has(Downtime) {
        Some("times when the machine stands still")
    } else {
        None
    }
}

/// The first rule that fits decides, so "Total processing time" is no total.
fn meaning_of(terms: &Terms) -> Meaning {
    use Concept::*;
    let has = |concept| terms.has(concept);
    let symbol = |letters| is_symbol(terms, letters, &[]);
    let is_product = symbol("wt wjt wit pw wp pjw wjp") && terms[0].text != "wt";
    let is_word = |word: &str| terms.iter().any(|term| term.text == word);
    // "wk" and "dk" may be the weight and due date of job k, but they are also short for week and
    // for the Turkish minute, so they count only as vague headings.
    let starts_with = |symbol: &str| {
        terms.first().is_some_and(|first| first.text == symbol)
            && terms.iter().all(|term| unit_of(term).is_some())
    };
    let is_promise = is_word("delivery") || is_word("promised");

    if terms.len() > 7 {
        Meaning::Unknown
    } else if let Some(what) = other_problem_data(terms) {
        Meaning::OtherProblem(what)
    } else if has(Derived) || (has(Total) && (has(Price) || has(Lateness))) || is_product {
        Meaning::Extra
    } else if has(Weight)
        || (has(Lateness) && has(Price))
        || is_symbol(terms, "w wt wgt", &[Objective])
    {
        Meaning::Read(Role::Weight, Certainty::Clear)
    } else if has(Due) || is_symbol(terms, "d dd", &[Date, Time, Objective]) {
        Meaning::Read(Role::Due, Certainty::Clear)
    } else if starts_with("wk") {
        Meaning::Read(Role::Weight, Certainty::Vague)
    } else if has(VagueDue) || starts_with("dk") || (is_promise && (has(Date) || has(Day))) {
        Meaning::Read(Role::Due, Certainty::Vague)
    } else if has(Lateness) || has(Start) || has(Result) || symbol("c l") {
        Meaning::Extra
    } else if has(Processing)
        || is_symbol(terms, "p pt", &[Time, Objective])
        || (has(Time) && has(Work))
    {
        Meaning::Read(Role::Time, Certainty::Clear)
    } else if (has(Time) || is_word("process")) && terms.only(&[Job, Time, Work]) {
        Meaning::Read(Role::Time, Certainty::Vague)
    } else if has(Instance) && terms.only(&[Instance, Number, Name]) {
        Meaning::Instance
    } else if names_jobs(terms) {
        let clues =
            [(Name, Certainty::Preferred), (Job, Certainty::Clear), (Order, Certainty::Likely)];
        let certainty =
            clues.iter().find(|clue| has(clue.0)).map_or(Certainty::Vague, |clue| clue.1);
        Meaning::Read(Role::Name, certainty)
    } else if has(Machine) || has(Other) {
        Meaning::Extra
    } else {
        Meaning::Unknown
    }
}

/// As "Job", "Work order" and "Task index" do, and "Index" alone does not.
fn names_jobs(terms: &Terms) -> bool {
    use Concept::*;
    let is_name =
        |term: &Term| [Job, Order, Name, Number].into_iter().any(|concept| term.is(concept));
    terms.iter().any(is_name)
        && terms.iter().all(|term| is_name(term) || ["work", "index"].contains(&&*term.text))
}

#[test]
fn headings_are_matched_by_their_words() {
    let assert_all = |headings: &str, is_right: fn(Meaning) -> bool| {
        headings.split('|').for_each(|heading| {
            assert!(is_right(meaning(heading)), "{heading}: {:?}", meaning(heading))
        });
    };
    assert_all(
        "p|P|pj|p_j|Pi|$p_{j}$|pⱼ|p(j)|p [min]|p_hours|ProcessingTime|PROCESSING_TIMES|Proc. time|Duration (d)|Time (p_j)|Total processing time|p_times|Tiempo de proceso|Tempo de processamento|Durée|Temps d'exécution|Bearbeitungszeit|Tempo di lavorazione|Czas wykonania|İŞLEM SÜRESİ|加工时间（小时）",
        |meaning| meaning == Meaning::Read(Role::Time, Certainty::Clear),
    );
    assert_all(
        "w|Wj|wt|Weights|priority|Tardiness cost|Penalty per day late|late fee [€/h]|Cost (w)|job weight|Peso|Poids|Gewicht|Waga|Ağırlığı|权重",
        |meaning| meaning == Meaning::Read(Role::Weight, Certainty::Clear),
    );
    assert_all(
        "d|d_i|Due|due-date|DueDates|Deadline (h)|due time|d_dates|Fecha de entrega|Prazo|Date d'échéance|Fälligkeit|Scadenza|Termin|Teslim süresi|交货期",
        |meaning| meaning == Meaning::Read(Role::Due, Certainty::Clear),
    );
    assert_all(
        "Job|Jobs|job_id|Task name|#|No.|Order|Trabajo|Tâche|Auftrag|Zadanie|İş No|工件编号",
        |meaning| matches!(meaning, Meaning::Read(Role::Name, _)),
    );
    assert_all(
        "r_j|Release date|ready time|Set-up time|Earliness penalty|alpha|Rüstzeit|Fecha de liberación|Termin gotowości|Hazırlık süresi|到达时间",
        |meaning| matches!(meaning, Meaning::OtherProblem(_)),
    );
    assert_all(
        "Weighted tardiness|w_j T_j|w*T|p/w|Tardiness|Start time|C_j|Machine name|Unnamed: 0|Total penalty",
        |meaning| meaning == Meaning::Extra,
    );
    assert_all("cost|value|Quantity|x|Profit|Weight (kg)|Peso bruto kg|", |meaning| {
        meaning == Meaning::Unknown
    });
}
