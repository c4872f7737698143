//! Which column of a table of runs holds what.

use super::times::time_rank;
use crate::error::{Result, listed, quoted, refuse};
use crate::results::known_costs::{Content, content};
use crate::table::Records;
use crate::words::{Concept, Terms};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Field {
    Instance,
    Jobs,
    Algorithm,
    Run,
    Cost,
    Sequence,
    Seconds,
}

/// What a column holds, and how surely: of several for one field, the highest wins.
pub(super) fn field(heading: &str, chosen: Option<&str>) -> Option<(Field, u8)> {
    let terms = Terms::outside_brackets(heading);
    let content = content(heading, chosen);
    let has = |words: &[&str]| terms.iter().any(|term| words.contains(&&*term.text));
    let is_setting = has(&["limit", "budget", "max", "length"]);
    Some(match content {
        Content::Chosen => (Field::Cost, 3),
        _ if is_setting && content != Content::Objective && content != Content::Best => {
            return None;
        }
        _ if has(&["sequence", "seq", "schedule", "permutation", "order"]) => (Field::Sequence, 0),
        _ if let Some(rank) = time_rank(heading) => (Field::Seconds, rank),
        _ if has(&["algorithm", "method", "solver"]) => (Field::Algorithm, 1),
        _ if terms.len() == 1 && has(&["alg", "algo", "heuristic"]) => (Field::Algorithm, 0),
        _ if terms.has(Concept::Time) && content != Content::Best => return None,
        _ if has(&["run", "trial", "repetition", "rep"]) => (Field::Run, 0),
        Content::Instance => (Field::Instance, 1),
        Content::Number => (Field::Instance, 0),
        Content::Size => (Field::Jobs, 0),
        // Beside a run's own cost, these are what it was measured against.
        Content::Objective if !terms.has(Concept::Reference) => (Field::Cost, 2),
        Content::Best => (Field::Cost, 1),
        _ => return None,
    })
}

/// The columns of one table, from 0. It has costs, sequences or both.
pub(super) struct Columns {
    pub(super) instances: usize,
    pub(super) sizes: Option<usize>,
    pub(super) algorithms: Option<usize>,
    pub(super) runs: Option<usize>,
    pub(super) costs: Option<usize>,
    pub(super) sequences: Option<usize>,
    pub(super) times: Option<usize>,
}

impl Columns {
    /// `chosen` is the heading of the costs.
    pub(super) fn of(table: &Records<'_>, chosen: Option<&str>) -> Result<Self> {
        let all = || listed(table.headings.iter().map(String::as_str));
        let find = |wanted: Field| likeliest(table, wanted, chosen).first().copied();
        if let [first, second, ..] = likeliest(table, Field::Cost, chosen)[..] {
            refuse!(
                Needs(Columns),
                "{} and {} could each be the costs; name the column",
                table.column_name(first),
                table.column_name(second)
            );
        }
        if let Some(chosen) = chosen
            && table.headings.iter().all(|heading| heading.to_lowercase() != chosen.to_lowercase())
        {
            refuse!(Needs(Columns), "no column is headed {}; there are {}", quoted(chosen), all());
        }
        let costs = find(Field::Cost);
        let sequences = find(Field::Sequence);
        match find(Field::Instance) {
            Some(instances) if costs.or(sequences).is_some() => Ok(Self {
                instances,
                sizes: find(Field::Jobs),
                algorithms: find(Field::Algorithm),
                runs: find(Field::Run),
                costs,
                sequences,
                times: find(Field::Seconds),
            }),
            _ if table.headings.is_empty() => {
                refuse!("it needs a header: instance, then cost or sequence or both")
            }
            _ => refuse!(
                Needs(Columns),
                "it needs the columns instance, and cost or sequence, and has {}; if one holds the costs, name it",
                all()
            ),
        }
    }

    /// Each column that is read, with what it holds.
    pub(super) fn used(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let all = [
            ("costs", self.costs),
            ("sequences", self.sequences),
            ("instances", Some(self.instances)),
            ("sizes", self.sizes),
            ("algorithms", self.algorithms),
            ("run numbers", self.runs),
            ("times", self.times),
        ];
        all.into_iter().filter_map(|(what, column)| Some((what, column?)))
    }

    /// The columns with a heading that are not read.
    pub(super) fn unused(&self, table: &Records<'_>) -> Vec<usize> {
        let is_unused = |&column: &usize| {
            !table.heading(column).is_empty() && self.used().all(|used| used.1 != column)
        };
        (0..table.width()).filter(is_unused).collect()
    }
}

/// The columns that most surely hold `wanted`.
fn likeliest(table: &Records<'_>, wanted: Field, chosen: Option<&str>) -> Vec<usize> {
    let rank = |column: usize| {
        let (field, rank) = field(table.heading(column), chosen)?;
        (field == wanted).then_some(rank)
    };
    let Some(best) = (0..table.width()).filter_map(rank).max() else { return Vec::new() };
    (0..table.width()).filter(|&column| rank(column) == Some(best)).collect()
}
