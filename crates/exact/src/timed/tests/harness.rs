//! The tests' only contact with the network and with the search's strategy.

use std::sync::OnceLock;

use smtwt_core::{
    Budget, Cost, Features, Instance, JobId, RunOptions, Search, Solution, SolveError, Solver,
    Stop, Surroundings, solve_in,
};

use crate::timed::ascent::Ascent;
use crate::timed::branching::Split;
use crate::timed::grid::{Discretisation, Grid};
use crate::timed::meter::Meter;
use crate::timed::model::Model;
use crate::timed::network::{CoreUpdate, Network, lanes_within};
use crate::timed::scale::{Length, Multipliers, Scale};
use crate::timed::sets::{self, Widths};
use crate::timed::subproblem::{Progress, Subproblem};
use crate::timed::tree::Tree;
use crate::timed::windows::Windows;
use crate::timed::worker::{Worker, Workspace};

const MEMORY: u64 = 200_000_000;
const DEEPEST_SPLIT: usize = 4;

struct Work<F>(F);

impl<F: Fn(&mut Search<'_>) -> Result<(), Stop> + Send + Sync> Solver for Work<F> {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        self.0(search)
    }

    fn handles(&self) -> Features {
        Features::SETUPS | Features::RELEASE_DATES
    }

    fn default_budget(&self, _: usize) -> Budget {
        Budget::default()
    }
}

fn in_order(instance: &Instance) -> Vec<JobId> {
    (0..instance.job_count() as JobId).collect()
}

/// Runs `work` on a search that knows only the jobs in their given order.
pub(super) fn run(
    instance: &Instance,
    work: impl Fn(&mut Search<'_>) -> Result<(), Stop> + Send + Sync,
) -> Solution {
    run_on(1, instance, work).unwrap()
}

fn run_on(
    threads: usize,
    instance: &Instance,
    work: impl Fn(&mut Search<'_>) -> Result<(), Stop> + Send + Sync,
) -> Result<Solution, SolveError> {
    let solver = Work(|search: &mut Search<'_>| {
        search.evaluate(&in_order(instance))?;
        work(search)
    });
    let mut surroundings = Surroundings::default();
    surroundings.threads = threads;
    solve_in(&solver, instance, &RunOptions::seeded(1), surroundings)
}

/// The whole tree, without the heuristic. No sequence need cost `upper`, as the tree must beat it.
pub(super) fn tree_below(instance: &Instance, upper: Cost) -> Solution {
    run(instance, |search| {
        search.offer(in_order(instance), upper);
        let model = Model::new(instance);
        let mut tree = crate::timed::first_tree(&model, MEMORY, search)?.expect("a grid fits");
        while tree.has_work() {
            tree.take_turn(search)?;
        }
        Ok(())
    })
}

/// What a tree is given to work with.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// That of its first grid.
    pub(super) step: i64,
    pub(super) memory: u64,
    pub(super) turns: usize,
    pub(super) threads: usize,
}

/// How far a tree has come.
#[derive(Debug, PartialEq)]
pub(super) struct Outcome {
    pub(super) upper: Cost,
    pub(super) bound: Cost,
    pub(super) evaluations: u64,
    pub(super) has_split: bool,
}

/// As [`tree_below`], with a narrow beam over all plans after each turn. It need not beat `upper`.
pub(super) fn tree_within(limits: Limits, instance: &Instance, upper: Cost) -> Outcome {
    let outcome = OnceLock::new();
    let result = run_on(limits.threads, instance, |search| {
        search.offer(in_order(instance), upper);
        let model = Model::new(instance);
        let scale = Scale::new(upper, 4.0 * upper as f64);
        let discretisation = Discretisation::new(&model, limits.step);
        let steps = discretisation.steps(&model, &Windows::first(&model, upper));
        let grid = Grid::new(&model, discretisation, &steps, scale);
        let network =
            Network::new(&model, grid, &steps, u64::MAX, &mut Meter::new(search, 1))?.unwrap();
        let all = Subproblem::new(network, first_ascent(&model, scale.cutoff(upper)), 0);
        let mut tree = Tree::new(&model, scale, all, limits.memory);
        let mut has_split = false;
        let mut turns = 0;
        while tree.has_work() && turns < limits.turns {
            tree.take_turn(search)?;
            has_split = tree.search_sets(1, search)?;
            turns += 1;
        }
        outcome.get_or_init(|| Outcome {
            upper: crate::timed::upper(search),
            bound: search.lower_bound().unwrap(),
            evaluations: search.evaluations(),
            has_split,
        });
        Ok(())
    });
    let outcome = outcome.into_inner().expect("the tree was not stopped");
    // The final check refuses the made-up cost, if the tree has not beaten it.
    assert!(result.is_ok() || outcome.upper == upper, "{result:?}");
    outcome
}

/// Runs `work` with a worker that must beat `upper`.
pub(super) fn with_worker(
    model: &Model<'_>,
    upper: Cost,
    work: impl Fn(&mut Worker<'_>) + Send + Sync,
) {
    run(model.instance, |search| {
        work(&mut Worker {
            model,
            scale: Scale::new(upper, 4.0 * upper as f64),
            vectors: search.vector_path(),
            workspace: &mut Workspace::default(),
            meter: Meter::new(search, 1),
            upper,
            found: None,
            memory: MEMORY,
        });
        Ok(())
    });
}

pub(super) fn network(
    discretisation: Discretisation,
    times: &Windows,
    worker: &mut Worker<'_>,
) -> Network {
    let steps = discretisation.steps(worker.model, times);
    let grid = Grid::new(worker.model, discretisation, &steps, worker.scale);
    Network::new(worker.model, grid, &steps, u64::MAX, &mut worker.meter).unwrap().unwrap()
}

/// A job at a step or a time, and the job after it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) job: usize,
    pub(super) at: i64,
    pub(super) next: usize,
}

/// Whether all links of a plan, from the start to the finish, are arcs of `network`.
pub(super) fn holds(network: &Network, path: &[Link]) -> bool {
    let rest = network.restricted(|bundle| {
        let link = path.iter().find(|link| (link.job, link.next) == (bundle.job, bundle.next));
        link.map_or(0, |link| lanes_within(bundle.step, (link.at, link.at)))
    });
    rest.arc_count() == path.len()
}

/// Returns the bound.
pub(super) fn prune(
    network: &mut Network,
    multipliers: &Multipliers,
    worker: &mut Worker<'_>,
) -> Length {
    let bound = worker.bound(network, multipliers).unwrap();
    worker.prune(network, multipliers, bound, CoreUpdate { quota: 10, ages: true }).unwrap();
    bound
}

/// Prunes `network` under ever better multipliers, and returns the best.
pub(super) fn ascend(network: &mut Network, worker: &mut Worker<'_>) -> Multipliers {
    let mut ascent = first_ascent(worker.model, worker.cutoff());
    while !ascent.is_level() && ascent.bound() <= worker.cutoff() {
        ascent.round(network, worker).unwrap();
    }
    ascent.multipliers(worker.model)
}

fn first_ascent(model: &Model<'_>, cutoff: Length) -> Ascent {
    Ascent::new(vec![f64::from(cutoff) / model.count() as f64; model.count()])
}

/// Both parts of a split by the job's step, and both of a split by its successor.
pub(super) fn parts(network: &Network, Link { job, at, next }: Link) -> [[Network; 2]; 2] {
    let splits = [Split::EndsBy { job, step: at }, Split::Follows { job, next }];
    splits.map(|split| [true, false].map(|answer| split.part(answer, network)))
}

/// The bound of a search over sets that keeps `width` labels of each size.
pub(super) fn search_sets(
    network: &Network,
    multipliers: &Multipliers,
    width: usize,
    worker: &mut Worker<'_>,
) -> Cost {
    worker.bound(network, multipliers).unwrap();
    sets::search(network, multipliers, Widths { proof: width, beam: width }, worker).unwrap()
}

/// Branch and bound with memory for a single label, so that it must split. Deep in the tree,
/// or where no split is left, it has memory again. Returns the number of splits.
pub(super) fn branch(network: Network, worker: &mut Worker<'_>) -> usize {
    let best = in_order(worker.model.instance);
    let ascent = first_ascent(worker.model, worker.cutoff());
    let mut open = vec![(Subproblem::new(network, ascent, 0), 0)];
    let mut splits = 0;
    while let Some((mut subproblem, memory)) = open.pop() {
        worker.memory = if subproblem.depth < DEEPEST_SPLIT { memory } else { MEMORY };
        match subproblem.advance(u64::MAX, &best, worker).unwrap() {
            Progress::Closed => {}
            Progress::Unfinished => open.push((subproblem, memory)),
            Progress::Stuck if memory == 0 => open.push((subproblem, MEMORY)),
            Progress::Stuck => panic!("a small search over sets does not fit"),
            Progress::Split(split) => {
                splits += 1;
                open.extend(subproblem.parts(split).map(|part| (part, 0)));
            }
        }
    }
    splits
}
