//! Bounds and proofs for instances with setups or release dates. `docs/exact-setups.md` has the lemmas.

mod ascent;
mod branching;
mod first_bound;
mod grid;
mod layer;
mod meter;
mod model;
mod network;
mod scale;
mod sets;
mod shor;
mod subproblem;
#[cfg(test)]
mod tests;
mod tree;
mod windows;
mod worker;

use ascent::Ascent;
use grid::{Discretisation, Grid, LANES};
use meter::Meter;
use model::Model;
use network::{Labels, Network};
use scale::Scale;
use smtwt_core::{Blocks, Cost, Search, Solver, Stop};
use subproblem::Subproblem;
use tree::Tree;
use windows::Windows;

const MOST_JOBS_OF_A_NETWORK: usize = 400;
/// The heuristic's descents before the first network is made.
const FIRST_DESCENTS_PER_JOB: u64 = 30;
const FIRST_BEAM_WIDTH: usize = 1000;
/// The shares of all work that go to beams over all plans, and to the heuristic.
const BEAM_SHARE: f64 = 0.05;
const HEURISTIC_SHARE: f64 = 0.02;
/// Above so many jobs and with such a gap, a proof is far off, and the heuristic gets a larger share.
const MOST_JOBS_OF_A_LIKELY_PROOF: usize = 100;
const WIDE_GAP: f64 = 0.03;
const HEURISTIC_SHARE_IN_A_WIDE_GAP: f64 = 0.4;
/// The steps of a job of mean length on the first grid, if memory allows, and at the least.
const STEPS_PER_JOB: i64 = 100;
const FEWEST_STEPS_PER_JOB: i64 = 8;
/// By how much the multipliers may outgrow their first guess.
const HEADROOM: f64 = 16.0;
/// A network is of no use unless the budget pays for about this many passes over it.
const FEWEST_PASSES: f64 = 50.0;
/// On the slow side, to judge what a time limit pays for.
const STEPS_PER_SECOND: f64 = 2e8;

const NEEDS_MEMORY: &str = "a proof would need more than the `memory` limit";
const NEEDS_TIME: &str = "the budget is too small to begin a proof, so the bound is a quick one";

fn upper(search: &Search<'_>) -> Cost {
    search.best().map_or(Cost::MAX, |(_, cost)| cost)
}

fn is_proved(search: &Search<'_>) -> bool {
    search.lower_bound() == Some(upper(search))
}

/// The memory of a network with its grid, and of the labels of one thread.
fn bytes_for(cells: u64, arcs: u64) -> u64 {
    let per_cell = 2 * Labels::BYTES_PER_CELL + size_of::<scale::Length>() as u64;
    cells.saturating_mul(per_cell).saturating_add(arcs.saturating_mul(Network::BYTES_PER_ARC))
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
    heuristic.iterate(FIRST_DESCENTS_PER_JOB * jobs as u64, search)?;
    if is_proved(search) {
        return Ok(());
    }
    let mut obstacle = "there are too many jobs for a proof, so the bound is a quick one";
    if jobs <= MOST_JOBS_OF_A_NETWORK {
        obstacle = NEEDS_MEMORY;
        let model = Model::new(instance);
        match first_tree(&model, memory, search)? {
            Ok(tree) => explore(tree, search)?,
            Err(cause) => obstacle = cause,
        }
    }
    if is_proved(search) {
        return Ok(());
    }
    search.note(obstacle);
    search.set_stage("looking for a good schedule");
    let descents = heuristic.default_budget(jobs).rounds.unwrap_or(0);
    heuristic.iterate(if search.budget().time.is_some() { u64::MAX } else { descents }, search)
}

fn heuristic_share(search: &Search<'_>) -> f64 {
    let gap = upper(search) - search.lower_bound().unwrap_or(0);
    let is_wide = gap as f64 > WIDE_GAP * upper(search) as f64;
    if is_wide && search.instance().job_count() > MOST_JOBS_OF_A_LIKELY_PROOF {
        HEURISTIC_SHARE_IN_A_WIDE_GAP
    } else {
        HEURISTIC_SHARE
    }
}

/// Works through the tree, with ever longer turns for the two ways to a better schedule.
fn explore(mut tree: Tree<'_>, search: &mut Search<'_>) -> Result<(), Stop> {
    search.set_stage("proving");
    let mut descents = FIRST_DESCENTS_PER_JOB * search.instance().job_count() as u64;
    let mut width = FIRST_BEAM_WIDTH;
    let mut on_heuristic = search.evaluations();
    let mut on_beams = 0;
    while tree.has_work() && !is_proved(search) {
        let before = search.evaluations();
        if (on_beams as f64) < BEAM_SHARE * before as f64 && tree.search_sets(width, search)? {
            on_beams += search.evaluations() - before;
            width = width.saturating_mul(3);
        } else if (on_heuristic as f64) < heuristic_share(search) * before as f64 {
            descents += descents / 2;
            Blocks::default().iterate(descents, search)?;
            on_heuristic += search.evaluations() - before;
        } else {
            tree.take_turn(search)?;
        }
    }
    Ok(())
}

/// The tree on the finest grid that is affordable, or else what stands in the way.
fn first_tree<'a>(
    model: &'a Model<'a>,
    memory: u64,
    search: &mut Search<'_>,
) -> Result<Result<Tree<'a>, &'static str>, Stop> {
    let (best, upper) = search.best().expect("the heuristic has run");
    let seconds = search.budget().time.map_or(f64::INFINITY, |limit| limit.as_secs_f64());
    let steps_left = (search.evaluations_left() as f64).min(seconds * STEPS_PER_SECOND);
    let times = Windows::first(model, upper);
    let mean_time = times.time_per_job(model);
    let mut step = (mean_time / STEPS_PER_JOB).max(1);
    let costs = ascent::marginal_costs(model, best);
    let scale = Scale::new(upper, HEADROOM * costs.iter().sum::<f64>());
    loop {
        let discretisation = Discretisation::new(model, step);
        let steps = discretisation.steps(model, &times);
        // Strips are split, and their arcs copied, where jobs are shorter than a strip.
        let copies = 1 + 2 * LANES as u64 / (mean_time / step).max(4) as u64;
        let arcs = Network::arcs_for(&steps).saturating_mul(copies);
        let may_fit = bytes_for(Grid::cells_for(model, &steps), arcs) <= memory / 2;
        let has_time = FEWEST_PASSES * arcs as f64 <= steps_left;
        if may_fit && has_time {
            let mut meter = Meter::new(search, 1);
            let grid = Grid::new(model, discretisation, &steps, scale);
            let network = Network::new(model, grid, &steps, memory / 2, &mut meter);
            meter::pay(meter.spent(), search)?;
            // The number of arcs was a guess. If they outgrow the memory, a coarser grid is next.
            if let Some(network) = network? {
                let ascent = Ascent::new(costs.iter().map(|cost| cost * scale.factor()).collect());
                let whole = Subproblem::new(network, ascent, 0);
                return Ok(Ok(Tree::new(model, scale, whole, memory)));
            }
        }
        if step > (mean_time / FEWEST_STEPS_PER_JOB).max(1) {
            return Ok(Err(if may_fit && !has_time { NEEDS_TIME } else { NEEDS_MEMORY }));
        }
        step += (step / 2).max(1);
    }
}
