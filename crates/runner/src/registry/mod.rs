//! Algorithms and operators by name.

mod algorithm;
mod builtin;
mod cases;
mod catalogue;
mod check;
mod limits;
mod operator_parameters;
mod opted_in;
pub(crate) mod panics;
mod parameters;
mod trials;

pub(crate) use algorithm::Algorithm;
pub(crate) use cases::with_features;
pub use check::CheckFailure;
pub(crate) use limits::{Limits, REFERENCE};
pub use parameters::Parameters;
pub use parameters::Value;
pub(crate) use parameters::{BadSetting, Parts, Settings, parse_settings};
use smtwt_core::Solver;
use smtwt_core::operators::{
    Crossover, Factory, Initialisation, LocalSearch, Mutation, Replacement, Selection,
};

use crate::error::{Result, fail};

struct Entry<T> {
    name: String,
    summary: String,
    build: Box<dyn Fn(&mut Parameters<'_>) -> T>,
    is_built_in: bool,
    /// A user's entry of the same name takes its place. That holds for built-ins that came after the
    /// first release, whose names a program may already have used.
    gives_way: bool,
}

fn add<T>(
    entries: &mut Vec<Entry<T>>,
    name: &str,
    summary: &str,
    build: impl Fn(&mut Parameters<'_>) -> T + 'static,
) {
    entries.retain(|entry| !(entry.gives_way && entry.name == name));
    entries.push(Entry {
        name: name.into(),
        summary: summary.into(),
        build: Box::new(build),
        is_built_in: false,
        gives_way: false,
    });
}

/// The algorithms and operators that a command line knows. The default holds the built-in ones.
///
/// Each method adds one under `name`. `smtwt list` shows its `summary`, and `build` makes it from
/// the user's settings.
#[must_use]
pub struct Registry {
    solvers: Vec<Entry<Box<dyn Solver>>>,
    crossovers: Vec<Entry<Factory<dyn Crossover>>>,
    mutations: Vec<Entry<Factory<dyn Mutation>>>,
    selections: Vec<Entry<Factory<dyn Selection>>>,
    local_searches: Vec<Entry<Factory<dyn LocalSearch>>>,
    initialisations: Vec<Entry<Factory<dyn Initialisation>>>,
    replacements: Vec<Entry<Factory<dyn Replacement>>>,
}

macro_rules! operator_method {
    ($(#[$doc:meta])* $method:ident, $entries:ident, $kind:ident) => {
        $(#[$doc])*
        pub fn $method<O>(mut self, name: &str, summary: &str, build: impl Fn(&mut Parameters<'_>) -> O + 'static) -> Self
        where
            O: $kind + Clone + Send + Sync + 'static,
        {
            add(&mut self.$entries, name, summary, move |parameters| build(parameters).into());
            self
        }
    };
}

impl Registry {
    /// Adds a whole algorithm.
    pub fn solver<S: Solver + 'static>(
        mut self,
        name: &str,
        summary: &str,
        build: impl Fn(&mut Parameters<'_>) -> S + 'static,
    ) -> Self {
        add(&mut self.solvers, name, summary, move |parameters| {
            Box::new(build(parameters)) as Box<dyn Solver>
        });
        self
    }

    operator_method! {
        /// Adds a choice for the GA's `crossover`.
        crossover, crossovers, Crossover
    }
    operator_method! {
        /// Adds a choice for the GA's `mutation`.
        mutation, mutations, Mutation
    }
    operator_method! {
        /// Adds a choice for the GA's `selection`.
        selection, selections, Selection
    }
    operator_method! {
        /// Adds a choice for the GA's `local_search`.
        local_search, local_searches, LocalSearch
    }

    operator_method! {
        /// Adds a choice for the GA's `initialisation`.
        initialisation, initialisations, Initialisation
    }
    operator_method! {
        /// Adds a choice for the GA's `replacement`.
        replacement, replacements, Replacement
    }

    /// In the order of [`names`](Self::names). An operator's kind is its key in the GA's settings.
    #[cfg(test)]
    const KINDS: [&str; 7] = [
        "algorithm",
        "crossover",
        "mutation",
        "selection",
        "local_search",
        "initialisation",
        "replacement",
    ];

    /// The names of each kind of entry.
    fn names(&self) -> [Vec<&str>; 7] {
        fn names<T>(entries: &[Entry<T>]) -> Vec<&str> {
            entries.iter().map(|entry| entry.name.as_str()).collect()
        }
        [
            names(&self.solvers),
            names(&self.crossovers),
            names(&self.mutations),
            names(&self.selections),
            names(&self.local_searches),
            names(&self.initialisations),
            names(&self.replacements),
        ]
    }

    pub(crate) fn has_solver(&self, name: &str) -> bool {
        self.solvers.iter().any(|entry| entry.name == name)
    }

    /// A second entry of one name would silently lose to the first.
    pub(crate) fn refuse_repeated_names(&self) -> Result {
        for names in self.names() {
            if let Some((_, name)) =
                names.iter().enumerate().find(|(index, name)| names[..*index].contains(name))
            {
                fail!("`{name}` is registered twice; give yours another name");
            }
        }
        Ok(())
    }
}
