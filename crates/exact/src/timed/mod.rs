//! Bounds and proofs for instances with setups or release dates.

mod first_bound;
mod job_set;
mod meter;
mod sets;
mod shop;

use meter::Meter;
use shop::Shop;
use smtwt_core::{Blocks, Cost, Search, Solver, Stop};

const MOST_JOBS_OF_A_PROOF: usize = 22;

fn upper(search: &Search<'_>) -> Cost {
    search.best().map_or(Cost::MAX, |(_, cost)| cost)
}

fn is_proved(search: &Search<'_>) -> bool {
    search.lower_bound() == Some(upper(search))
}

pub(crate) fn prove(memory: u64, search: &mut Search<'_>) -> Result<(), Stop> {
    let instance = search.instance();
    let jobs = instance.job_count();
    let heuristic = Blocks::default();
    search.prove_bound(0);
    heuristic.iterate(0, search)?;
    if !is_proved(search) {
        first_bound::prove(search)?;
    }
    search.set_stage("looking for a good schedule");
    heuristic.iterate(20 * jobs as u64, search)?;
    if !is_proved(search) && jobs <= MOST_JOBS_OF_A_PROOF {
        on_all_sets(&Shop::new(instance), memory, search)?;
    }
    if is_proved(search) {
        return Ok(());
    }
    search.note("a proof would need more than the `memory` limit");
    search.set_stage("looking for a good schedule");
    let descents = heuristic.default_budget(jobs).rounds.unwrap_or(0);
    heuristic.iterate(if search.budget().time.is_some() { u64::MAX } else { descents }, search)
}

fn on_all_sets(shop: &Shop<'_>, memory: u64, search: &mut Search<'_>) -> Result<(), Stop> {
    search.set_stage("searching all sets of jobs");
    let mut meter = Meter::new(search, 1);
    let width = sets::widest(shop, memory).max(1);
    let found = sets::search(shop, &sets::NoGuide(shop), width, upper(search), &mut meter);
    let spent = meter.spent();
    if let Ok(found) = &found {
        if let Some(sequence) = &found.sequence {
            search.offer(sequence.iter().copied(), found.upper);
        }
        search.prove_bound(found.bound);
    }
    meter::pay(spent, search)?;
    found.map(drop)
}
