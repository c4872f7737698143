//! `check`: which trials a registered name gets.

use std::fmt::{Debug, Display};

use smtwt_core::GeneticAlgorithm;

use super::cases::Verdict;
use super::{Entry, Parameters, Registry, Settings, opted_in, trials};
use crate::error::{Error, Result, unknown};

/// Why a check failed, with the smallest case that shows it. Jobs count from 0, as in code.
#[derive(Clone, PartialEq, Eq)]
pub struct CheckFailure(pub(crate) String);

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

/// An operator has no way to say that it is for plain instances. So if it calls a built-in method
/// that is, and that method refuses another instance, that is a warning and no fault.
fn excuse_plain_only(verdict: Verdict) -> Verdict {
    match verdict {
        Err(fault) if fault.contains("cannot be used on an instance with") => {
            Ok(Some(format!("it works on plain instances only, and {fault}")))
        }
        verdict => verdict,
    }
}

impl Registry {
    /// Tries all that is registered as `name`, with its default parameters, as `smtwt check` does.
    ///
    /// ```
    /// smtwt_runner::Registry::default().check("pmx").unwrap();
    /// ```
    pub fn check(&self, name: &str) -> std::result::Result<(), CheckFailure> {
        self.check_with(name, &Settings::new())
            .map_err(|error| error.0)
            .and_then(|verdict| verdict.map(drop))
            .map_err(CheckFailure)
    }

    /// The outer error is bad input, and the inner one a failed check. A check that passes may leave a doubt.
    pub(crate) fn check_with(&self, name: &str, settings: &Settings) -> Result<Verdict> {
        let mut keys = Vec::new();
        let crossover = self.build(&self.crossovers, name, settings, &mut keys)?;
        let mutation = self.build(&self.mutations, name, settings, &mut keys)?;
        let selection = self.build(&self.selections, name, settings, &mut keys)?;
        let local_search = self.build(&self.local_searches, name, settings, &mut keys)?;
        let initialisation = self.build(&self.initialisations, name, settings, &mut keys)?;
        let replacement = self.build(&self.replacements, name, settings, &mut keys)?;
        let is_solver = self.solvers.iter().any(|entry| entry.name == name);
        let solver = is_solver
            .then(|| self.algorithm_ignoring_unknown_keys(name, settings))
            .transpose()
            .map_err(|bad| Error(bad.message))?;
        keys.extend(solver.iter().flat_map(|solver| solver.keys.clone()));
        // Things of one name may read different settings.
        let is_registered = self.names().concat().contains(&name);
        if is_registered && let Some(key) = settings.keys().find(|key| !keys.contains(key)) {
            return Err(Error(unknown("setting", key, keys.iter().map(String::as_str))));
        }

        let mut verdicts = Vec::new();
        verdicts.extend(crossover.as_ref().map(trials::of_crossover).map(excuse_plain_only));
        verdicts.extend(mutation.as_ref().map(trials::of_mutation).map(excuse_plain_only));
        verdicts.extend(selection.as_ref().map(trials::of_selection).map(excuse_plain_only));
        if let Some(algorithm) = solver {
            verdicts.push(trials::of_solver(&*algorithm.solver));
            // Built-in rules such as EDD are meant to ignore setups.
            if algorithm.has_users_code {
                verdicts.push(opted_in::of_solver(&*algorithm.solver));
            }
        }
        let in_a_ga = |role: &str, plug: &dyn Fn(&mut GeneticAlgorithm)| {
            let mut ga = GeneticAlgorithm::default();
            ga.population = 4;
            plug(&mut ga);
            ga.population = ga.population.max(ga.crossover.make().parent_count());
            let verdict = trials::of_solver(&ga).map_err(|fault| format!("as {role} {fault}"));
            if ga.local_search.is_some() { verdict } else { excuse_plain_only(verdict) }
        };
        verdicts
            .extend(crossover.map(|own| in_a_ga("a crossover", &|ga| ga.crossover = own.clone())));
        verdicts.extend(mutation.map(|own| in_a_ga("a mutation", &|ga| ga.mutation = own.clone())));
        verdicts
            .extend(selection.map(|own| in_a_ga("a selection", &|ga| ga.selection = own.clone())));
        if let Some(own) = local_search {
            verdicts.push(in_a_ga("a local search", &|ga| ga.local_search = Some(own.clone())));
            let alone = opted_in::of_local_search(&own);
            verdicts.push(alone.map_err(|fault| format!("as a local search {fault}")));
        }
        verdicts.extend(
            initialisation
                .map(|own| in_a_ga("an initialisation", &|ga| ga.initialisation = own.clone())),
        );
        verdicts.extend(
            replacement.map(|own| in_a_ga("a replacement", &|ga| ga.replacement = own.clone())),
        );
        if verdicts.is_empty() {
            return Err(Error(unknown(
                "operator or algorithm",
                name,
                self.names().into_iter().flatten(),
            )));
        }
        let doubts = verdicts.into_iter().collect::<std::result::Result<Vec<_>, _>>();
        Ok(doubts
            .map(|doubts| doubts.into_iter().flatten().next())
            .map_err(|fault| format!("`{name}` {fault}")))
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
