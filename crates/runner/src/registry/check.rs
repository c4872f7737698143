//! Trying an operator or a solver on many sizes and seeds, smallest first.

use std::fmt::{Debug, Display};

use smtwt_core::operators::{Crossover, Factory, Mutation, Selection};
use smtwt_core::{Cost, GeneticAlgorithm, Instance, JobId, Rng, RunOptions, Solver};
use smtwt_generator::{Recipe, Share};

use super::{Entry, Parameters, Registry, Settings};
use crate::error::{Error, Result, unknown};
use crate::panics;

const SIZES: [usize; 18] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 16, 31, 32, 33, 64, 65, 100, 257];
const SEEDS: u64 = 40;
/// Calls to one operator, since scratch space that is not cleared spoils only the later ones.
const CALLS: usize = 4;

/// Why a check failed, with the smallest case that shows it. Jobs count from 0, as in code.
#[derive(Clone, PartialEq, Eq)]
pub struct CheckFailure(String);

impl Display for CheckFailure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// As [`Display`], so that `unwrap` in a test prints readable lines.
impl Debug for CheckFailure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        Display::fmt(self, formatter)
    }
}

impl std::error::Error for CheckFailure {}

type Verdict = std::result::Result<(), String>;

impl Registry {
    /// Tries all that is registered as `name`, with its default parameters, as `smtwt check` does.
    ///
    /// ```
    /// smtwt_runner::Registry::default().check("pmx").unwrap();
    /// ```
    pub fn check(&self, name: &str) -> std::result::Result<(), CheckFailure> {
        self.check_with(name, &Settings::new())
            .map_err(|error| error.0)
            .and_then(|verdict| verdict)
            .map_err(CheckFailure)
    }

    /// The outer error is bad input, and the inner one a failed check.
    pub(crate) fn check_with(&self, name: &str, settings: &Settings) -> Result<Verdict> {
        let mut keys = Vec::new();
        let crossover = self.build(&self.crossovers, name, settings, &mut keys)?;
        let mutation = self.build(&self.mutations, name, settings, &mut keys)?;
        let selection = self.build(&self.selections, name, settings, &mut keys)?;
        let local_search = self.build(&self.local_searches, name, settings, &mut keys)?;
        let is_solver = self.solvers.iter().any(|entry| entry.name == name);
        let solver = is_solver
            .then(|| self.algorithm_ignoring_strangers(name, settings))
            .transpose()
            .map_err(|bad| Error(bad.message))?;
        keys.extend(solver.iter().flat_map(|solver| solver.keys.clone()));
        // Things of one name may read different settings.
        if let Some(key) = settings
            .keys()
            .find(|key| !keys.contains(key))
            .filter(|_| self.names().concat().contains(&name))
        {
            return Err(Error(unknown("setting", key, keys.iter().map(String::as_str))));
        }

        let mut verdicts = Vec::new();
        verdicts.extend(crossover.as_ref().map(check_crossover));
        verdicts.extend(mutation.as_ref().map(check_mutation));
        verdicts.extend(selection.as_ref().map(check_selection));
        verdicts.extend(solver.map(|algorithm| check_solver(&*algorithm.solver)));
        if local_search.is_some() {
            let mut ga = GeneticAlgorithm::default();
            (ga.population, ga.local_search) = (4, local_search);
            verdicts.push(check_solver(&ga).map_err(|fault| format!("as a local search {fault}")));
        }
        if verdicts.is_empty() {
            return Err(Error(unknown(
                "operator or algorithm",
                name,
                self.names().into_iter().flatten(),
            )));
        }
        Ok(verdicts.into_iter().collect::<Verdict>().map_err(|fault| format!("`{name}` {fault}")))
    }

    /// Adds the keys that the entry reads to `keys`.
    fn build<T>(
        &self,
        entries: &[Entry<T>],
        name: &str,
        settings: &Settings,
        keys: &mut Vec<String>,
    ) -> Result<Option<T>> {
        let Some(entry) = entries.iter().find(|entry| entry.name == name) else { return Ok(None) };
        let mut parameters = Parameters::new(self, settings);
        let built = (entry.build)(&mut parameters);
        keys.extend(parameters.declarations.into_iter().map(|declaration| declaration.name));
        parameters.fault.map_or(Ok(Some(built)), |bad| Err(Error(bad.message)))
    }
}

/// Runs `trial` twice on every case. It describes each input in its last argument before using
/// it, and returns what it got, or the fault.
fn each_case<T: PartialEq + Debug>(
    smallest: usize,
    seeds: u64,
    mut trial: impl FnMut(&Instance, u64, &mut String) -> std::result::Result<T, String>,
) -> Verdict {
    for (jobs, seed) in SIZES
        .into_iter()
        .filter(|&jobs| jobs >= smallest)
        .flat_map(|jobs| (1..=seeds).map(move |seed| (jobs, seed)))
    {
        let share = |fifths: u64| Share::new((fifths % 6) as f64 / 5.0).expect("fifths are shares");
        let (instance, mut input) = (
            Recipe::new(jobs, share(seed / 2), share(seed * 5))
                .expect("a valid size")
                .generate(seed),
            String::new(),
        );
        let mut attempt =
            || panics::catch(|| trial(&instance, seed, &mut input)).and_then(|outcome| outcome);
        let fault = match attempt().and_then(|first| Ok((first, attempt()?))) {
            Ok((first, second)) if first == second => continue,
            Ok((first, second)) => format!(
                "the same seed gave different results; draw only from the `rng` passed in\n  first   {first:?}\n  second  {second:?}"
            ),
            Err(fault) => fault,
        };
        return Err(format!("fails at size {jobs}, seed {seed}: {fault}{input}"));
    }
    Ok(())
}

fn shuffled(instance: &Instance, rng: &mut Rng) -> Vec<JobId> {
    let mut sequence: Vec<JobId> = (0..instance.job_count() as JobId).collect();
    rng.shuffle(&mut sequence);
    sequence
}

fn permutation(
    instance: &Instance,
    what: &str,
    sequence: Vec<JobId>,
) -> std::result::Result<Vec<JobId>, String> {
    match instance.cost(&sequence) {
        Ok(_) => Ok(sequence),
        Err(_) => Err(format!(
            "a {what} is no permutation\n  {what:<7} {}",
            format!("{sequence:?}").replace(&JobId::MAX.to_string(), "unset")
        )),
    }
}

fn check_crossover(factory: &Factory<dyn Crossover>) -> Verdict {
    let (mut has_mixed, mut example) = (false, None);
    each_case(2, SEEDS, |instance, seed, input| {
        let (mut crossover, rng, mut all) = (factory.make(), &mut Rng::new(seed), Vec::new());
        for call in 1..=CALLS {
            let first = shuffled(instance, rng);
            // A population that has converged breeds equal parents.
            let parents =
                [first.clone(), if call == CALLS { first } else { shuffled(instance, rng) }];
            *input = format!("\n  parents {:?} and {:?}, in call {call}", parents[0], parents[1]);
            let [mut one, mut two] = [(); 2].map(|()| vec![JobId::MAX; instance.job_count()]);
            crossover.cross([&parents[0], &parents[1]], [&mut one, &mut two], instance, rng);
            let children =
                [permutation(instance, "child", one)?, permutation(instance, "child", two)?];
            has_mixed |= children.iter().any(|child| !parents.contains(child));
            if example.is_none() && instance.job_count() > 2 && parents[0] != parents[1] {
                example =
                    Some(format!("{input}\n  give    {:?} and {:?}", children[0], children[1]));
            }
            all.push(children);
        }
        Ok(all)
    })?;
    if has_mixed {
        Ok(())
    } else {
        Err(format!(
            "only ever copies a parent, at every size and seed{}",
            example.unwrap_or_default()
        ))
    }
}

fn check_mutation(factory: &Factory<dyn Mutation>) -> Verdict {
    let mut has_changed = false;
    each_case(2, SEEDS, |instance, seed, input| {
        let (mut mutation, rng) = (factory.make(), &mut Rng::new(seed));
        let mutant = |call| {
            let original = shuffled(instance, rng);
            *input = format!("\n  from    {original:?}, in call {call}");
            let mut mutant = original.clone();
            mutation.mutate(&mut mutant, instance, rng);
            has_changed |= mutant != original;
            permutation(instance, "mutant", mutant)
        };
        (1..=CALLS).map(mutant).collect::<std::result::Result<Vec<_>, _>>()
    })?;
    if has_changed { Ok(()) } else { Err("never changes a sequence, at any size or seed".into()) }
}

fn check_selection(factory: &Factory<dyn Selection>) -> Verdict {
    each_case(2, SEEDS, |instance, seed, input| {
        let (mut selection, rng, mut picks) = (factory.make(), &mut Rng::new(seed), Vec::new());
        for (lowest, highest) in [(0, 1000), (0, 0), (7, 7), (0, 1), (0, Cost::MAX)] {
            let mut costs: Vec<Cost> =
                (0..instance.job_count()).map(|_| rng.between(lowest, highest)).collect();
            costs.sort_unstable();
            *input = format!("\n  costs   {costs:?}");
            selection.prepare(&costs);
            picks.extend((0..CALLS).map(|_| selection.pick(&costs, rng)));
            if let Some(pick) = picks.iter().find(|&&pick| pick >= costs.len()) {
                return Err(format!("it picked index {pick}, past the last member"));
            }
        }
        Ok(picks)
    })
}

fn check_solver(solver: &dyn Solver) -> Verdict {
    each_case(1, 6, |instance, seed, input| {
        if solver.accepts(instance.job_count()).is_err() {
            return Ok(None);
        }
        let jobs: Vec<_> = instance
            .jobs()
            .iter()
            .map(|job| (job.processing_time, job.weight, job.due_date))
            .collect();
        *input = format!("\n  p, w, d {jobs:?}");
        let mut options = RunOptions::seeded(seed);
        options.budget.evaluations = Some(2000);
        let solution =
            smtwt_core::solve(solver, instance, &options).map_err(|fault| fault.to_string())?;
        Ok(Some((solution.sequence, solution.cost, solution.path_digest)))
    })
}
