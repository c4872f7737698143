//! Trying an operator or a solver on many sizes and seeds, smallest first.

use std::sync::{Mutex, PoisonError};

use smtwt_core::operators::{Context, Crossover, Factory, Members, Mutation, Offspring, Selection};
use smtwt_core::{Cost, Features, Instance, JobId, RunOptions, Search, Solution, Solver, Stop};

use super::cases::{Verdict, each_case, setups_and_release_dates};

const SEEDS: u64 = 40;
/// Calls to one operator, since scratch space that is not cleared spoils only the later ones.
const CALLS: usize = 4;
/// An operator that searches until its budget ends is stopped after this many evaluations.
const EVALUATIONS: u64 = 20_000;
pub(super) const SOLVER_EVALUATIONS: u64 = 2000;

pub(super) fn run(
    solver: &dyn Solver,
    instance: &Instance,
    seed: u64,
    evaluations: u64,
) -> Result<Solution, String> {
    let mut options = RunOptions::seeded(seed);
    options.budget.evaluations = Some(evaluations);
    let solution =
        smtwt_core::solve(solver, instance, &options).map_err(|fault| fault.to_string())?;
    match solution.uncounted {
        0 => Ok(solution),
        count => Err(format!(
            "it priced {count} sequences that were not counted as evaluations; call `evaluate` on the context or the search, and not `Instance::cost`"
        )),
    }
}

/// Code that needs a run around it.
pub(super) struct InARun<F>(pub(super) Mutex<F>);

impl<F: FnMut(&mut Search<'_>) -> Result<(), Stop> + Send> Solver for InARun<F> {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)(search)
    }

    fn handles(&self) -> Features {
        setups_and_release_dates()
    }
}

/// What crossovers and mutations have in common.
enum Variation {
    Crossover(Box<dyn Crossover>),
    Mutation(Box<dyn Mutation>),
}

impl Variation {
    fn parent_count(&self) -> usize {
        if let Self::Crossover(crossover) = self {
            crossover.parent_count().clamp(2, 1000)
        } else {
            1
        }
    }

    fn vary(
        &mut self,
        parents: &[Vec<JobId>],
        context: &mut Context<'_, '_>,
    ) -> Result<Vec<Vec<JobId>>, Stop> {
        let [mut one, mut two] = [(); 2].map(|()| vec![JobId::MAX; parents[0].len()]);
        match self {
            Self::Crossover(crossover) => {
                crossover.cross_with(
                    &parents.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                    [&mut one, &mut two],
                    context,
                )?;
                Ok(vec![one, two])
            }
            Self::Mutation(mutation) => {
                one.copy_from_slice(&parents[0]);
                mutation.mutate_with(&mut one, context).map(|()| vec![one])
            }
        }
    }
}

/// What all calls of an operator have shown.
#[derive(Default)]
struct Findings {
    has_changed: bool,
    example: Option<String>,
    /// On larger instances, the calls that paid for nothing, and those of them that beat their parents.
    unpaid: usize,
    unpaid_gains: usize,
}

fn of_variation(make: &(dyn Fn() -> Variation + Sync), what: &str, idle: &str) -> Verdict {
    let mut findings = Findings::default();
    each_case(2, SEEDS, setups_and_release_dates(), |instance, seed, input| {
        let mut all = Vec::new();
        let jobs = instance.job_count();
        let calls = |search: &mut Search<'_>| {
            let mut operator = make();
            search.next_round()?;
            for call in 1..=CALLS {
                let mut parents =
                    vec![(0..jobs as JobId).collect::<Vec<_>>(); operator.parent_count()];
                parents.iter_mut().for_each(|parent| search.rng().shuffle(parent));
                // A population that has converged breeds equal parents.
                if call == CALLS {
                    parents = vec![parents[0].clone(); parents.len()];
                }
                let listed = |sequences: &[Vec<JobId>]| {
                    sequences
                        .iter()
                        .map(|jobs| format!("{jobs:?}"))
                        .collect::<Vec<_>>()
                        .join(" and ")
                };
                *input = format!(
                    "\n  {} {}, in call {call}",
                    if parents.len() > 1 { "parents" } else { "from   " },
                    listed(&parents)
                );
                let costs = parents.iter().map(|parent| search.evaluate(parent)).collect::<Result<
                    Vec<_>,
                    _,
                >>(
                )?;
                let mut members: Vec<_> =
                    costs.iter().copied().zip(&parents).cycle().take(2 * parents.len()).collect();
                members.sort();
                let member_costs = members.iter().map(|member| member.0).collect::<Vec<_>>();
                let before = search.evaluations();
                let member = |rank: usize| members[rank].1.clone();
                let children = operator.vary(
                    &parents,
                    &mut Context::new(search, &costs).among(Members::new(&member_costs, &member)),
                )?;
                let is_unpaid = search.evaluations() == before
                    && jobs >= 16
                    && call < CALLS
                    && member_costs[0] > 0;
                let mut least = Cost::MAX;
                findings.has_changed |= children.iter().any(|child| !parents.contains(child));
                for child in &children {
                    let cost = search.evaluate(child).map_err(|stop| match stop {
                        Stop::Fault(_) => Stop::Fault(format!(
                            "a {what} is no permutation\n  {what:<7} {}",
                            format!("{child:?}").replace(&JobId::MAX.to_string(), "unset")
                        )),
                        stop => stop,
                    })?;
                    least = least.min(cost);
                    let offspring =
                        Offspring::new(cost, member_costs[0], cost < member_costs[0], 0);
                    match &mut operator {
                        Variation::Crossover(crossover) => crossover.learn(&offspring),
                        Variation::Mutation(mutation) => mutation.learn(&offspring),
                    }
                }
                if is_unpaid {
                    findings.unpaid += 1;
                    if least < member_costs[0] {
                        findings.unpaid_gains += 1;
                    }
                }
                if findings.example.is_none()
                    && jobs > 2
                    && parents.windows(2).any(|pair| pair[0] != pair[1])
                {
                    findings.example = Some(format!("{input}\n  give    {}", listed(&children)));
                }
                all.push(children);
            }
            Ok(())
        };
        run(&InARun(Mutex::new(calls)), instance, seed, EVALUATIONS)?;
        Ok(all)
    })?;
    let Findings { has_changed, example, unpaid, unpaid_gains } = findings;
    if !has_changed {
        return Err(format!("{idle}{}", example.unwrap_or_default()));
    }
    // A blind operator beats random parents in at most about half of its calls.
    Ok((4 * unpaid_gains > 3 * unpaid).then(|| {
        format!("it beat its parents in {unpaid_gains} of {unpaid} calls without an evaluation. If it works out costs itself, pay with `context.evaluate` or `search.spend`, or compare at equal time")
    }))
}

pub(super) fn of_crossover(factory: &Factory<dyn Crossover>) -> Verdict {
    of_variation(
        &|| Variation::Crossover(factory.make()),
        "child",
        "only ever copies a parent, at every size and seed",
    )
}

pub(super) fn of_mutation(factory: &Factory<dyn Mutation>) -> Verdict {
    of_variation(
        &|| Variation::Mutation(factory.make()),
        "mutant",
        "never changes a sequence, at any size or seed",
    )
}

pub(super) fn of_selection(factory: &Factory<dyn Selection>) -> Verdict {
    each_case(2, SEEDS, setups_and_release_dates(), |instance, seed, input| {
        let mut picks = Vec::new();
        let sequence = (0..instance.job_count() as JobId).collect::<Vec<_>>();
        let calls = |search: &mut Search<'_>| {
            let mut selection = factory.make();
            search.evaluate(&sequence)?;
            search.next_round()?;
            for (lowest, highest) in [(0, 1000), (0, 0), (7, 7), (0, 1), (0, Cost::MAX)] {
                let mut costs: Vec<Cost> =
                    sequence.iter().map(|_| search.rng().between(lowest, highest)).collect();
                costs.sort_unstable();
                *input = format!("\n  costs   {costs:?}");
                selection.prepare_with(
                    &mut Context::new(search, &[])
                        .among(Members::new(&costs, &|_| sequence.clone())),
                )?;
                picks.extend((0..CALLS).map(|_| selection.pick(&costs, search.rng())));
                if let Some(pick) = picks.iter().find(|&&pick| pick >= costs.len()) {
                    return Err(Stop::Fault(format!(
                        "it picked index {pick}, past the last member"
                    )));
                }
            }
            Ok(())
        };
        run(&InARun(Mutex::new(calls)), instance, seed, EVALUATIONS)?;
        Ok(picks)
    })
}

pub(super) fn of_solver(solver: &dyn Solver) -> Verdict {
    each_case(1, 6, solver.handles(), |instance, seed, input| {
        if solver.accepts(instance.job_count()).is_err() {
            return Ok(None);
        }
        let jobs: Vec<_> = instance
            .jobs()
            .iter()
            .map(|job| (job.processing_time, job.weight, job.due_date))
            .collect();
        *input = format!("\n  p, w, d {jobs:?}");
        let solution = run(solver, instance, seed, SOLVER_EVALUATIONS)?;
        Ok(Some((solution.sequence, solution.cost, solution.path_digest)))
    })
}
