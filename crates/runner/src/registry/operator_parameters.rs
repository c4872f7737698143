//! Parameters that choose a registered operator, which then reads its own.

use smtwt_core::operators::{
    Crossover, Factory, Initialisation, LocalSearch, Mutation, Replacement, Selection,
};

use super::{Entry, Parameters};
use crate::error::unknown;

const NONE: &str = "none";

macro_rules! operator_parameter {
    ($($key:ident, $entries:ident, $kind:ident, $meaning:literal;)*) => {$(
        #[doc = concat!("The operator that the key `", stringify!($key), "` names, or else `default`.")]
        pub fn $key(&mut self, default: &str) -> Factory<dyn $kind> {
            let entries = &self.registry.$entries;
            self.operator(stringify!($key), default, false, entries, $meaning).unwrap_or_else(|| (entries[0].build)(self))
        }
    )*};
}

impl Parameters<'_> {
    operator_parameter! {
        crossover, crossovers, Crossover, "Makes two children of two or more parents.";
        mutation, mutations, Mutation, "Changes copies of children.";
        selection, selections, Selection, "Chooses parents.";
        initialisation, initialisations, Initialisation, "Makes the first population.";
        replacement, replacements, Replacement, "Chooses each next population.";
    }

    /// The operator that the key `local_search` names, or else `default`. Either may be `none`.
    pub fn local_search(&mut self, default: &str) -> Option<Factory<dyn LocalSearch>> {
        self.operator(
            "local_search",
            default,
            true,
            &self.registry.local_searches,
            "Improves each child, out of the same budget.",
        )
    }

    fn operator<T>(
        &mut self,
        key: &str,
        default: &str,
        is_optional: bool,
        entries: &[Entry<T>],
        meaning: &str,
    ) -> Option<T> {
        let names: Vec<&str> = is_optional
            .then_some(NONE)
            .into_iter()
            .chain(entries.iter().map(|entry| entry.name.as_str()))
            .collect();
        if !names.contains(&default) {
            self.refuse(key, unknown(key, default, names.iter().copied()));
        }
        let chosen = self.choice(key, default, &names, meaning);
        let entry = entries.iter().find(|entry| entry.name == chosen)?;
        Some(self.build(entry))
    }
}
