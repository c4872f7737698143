//! `exact` on Cicirello's 120 instances of 60 jobs with setups.

use super::programs;
use crate::contest::scope::{PROOF_SECONDS, Scope};
use crate::contest::table::Table;
use crate::public_sets::{self, Solved};
use crate::workshop::Workshop;

/// So many instances at the start of the set have loose due dates.
const LOOSE: usize = 40;
const ANYTIME_SECONDS: usize = 10;

pub(crate) fn tight(workshop: &Workshop) {
    let Some(set) = public_sets::cicirello() else { return };
    let scope = Scope::announced();
    let seconds = scope.seconds(PROOF_SECONDS);
    let mut table = Table::start(&format!("Cicirello 41-120, with {seconds} s for `exact`."));
    for Solved { name, instance, optimum } in scope.sample(&set[LOOSE..]) {
        let mut outcomes = programs::exact(workshop, &scope, instance, seconds);
        outcomes.push(programs::priced_beam(workshop, instance));
        table.add(name, Some(*optimum), outcomes);
    }
    table.finish();
}

pub(crate) fn loose(workshop: &Workshop) {
    let Some(set) = public_sets::cicirello() else { return };
    let scope = Scope::announced();
    let (zeros, others) = set[..LOOSE].iter().partition(|solved| solved.optimum == 0);
    exact_alone(workshop, &scope, "Those of Cicirello 1-40 that cost 0", zeros, PROOF_SECONDS);
    exact_alone(workshop, &scope, "The others of Cicirello 1-40", others, PROOF_SECONDS);
}

pub(crate) fn anytime(workshop: &Workshop) {
    let Some(set) = public_sets::cicirello() else { return };
    let scope = Scope::announced();
    exact_alone(workshop, &scope, "Cicirello 1-120", set.iter().collect(), ANYTIME_SECONDS);
}

fn exact_alone(workshop: &Workshop, scope: &Scope, title: &str, set: Vec<&Solved>, seconds: usize) {
    let seconds = scope.seconds(seconds);
    let mut table = Table::start(&format!("{title}, with {seconds} s each."));
    for Solved { name, instance, optimum } in scope.sample(set) {
        table.add(name, Some(*optimum), programs::exact(workshop, scope, instance, seconds));
    }
    table.finish();
}
