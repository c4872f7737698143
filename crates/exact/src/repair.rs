//! From a relaxed path to a real sequence, in case the best one known is not optimal.

use smtwt_core::operators::LocalSearch;
use smtwt_core::{DynasearchDescent, Search, Stop};

use crate::model::{Model, Rank};

/// Drops the repeats from `path`, inserts each missing job where it is cheapest, and descends.
pub(crate) fn repair(model: &Model, path: &[Rank], search: &mut Search<'_>) -> Result<(), Stop> {
    let mut present = vec![false; model.jobs.len()];
    let mut ranks = path.to_vec();
    ranks.retain(|&rank| !std::mem::replace(&mut present[usize::from(rank)], true));
    for missing in (0..model.jobs.len() as Rank).filter(|&rank| !present[usize::from(rank)]) {
        search.spend(0, ranks.len())?;
        ranks.insert(cheapest_position(model, &ranks, missing), missing);
    }
    let mut sequence = model.sequence(&ranks);
    let cost = search.evaluate(&sequence)?;
    DynasearchDescent::default().improve(&mut sequence, cost, search).map(drop)
}

fn cheapest_position(model: &Model, ranks: &[Rank], newcomer: Rank) -> usize {
    let newcomer = model.job(newcomer);
    // Costs are counted from putting it first, which delays every job.
    let mut end = 0;
    let mut spared = 0;
    let mut best = (newcomer.cost_at(newcomer.processing_time), 0);
    for (position, &rank) in ranks.iter().enumerate() {
        let job = model.job(rank);
        end += job.processing_time;
        spared += job.cost_at(end + newcomer.processing_time) - job.cost_at(end);
        best = best.min((newcomer.cost_at(end + newcomer.processing_time) - spared, position + 1));
    }
    best.1
}
