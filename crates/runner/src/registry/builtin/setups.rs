//! The parameters of the methods that are made for setups and release dates.

use smtwt_core::{BlockDescent, Blocks, LookAheads, Rule};

use crate::{Parameters, Registry};

impl Registry {
    pub(super) fn with_methods_for_setups(self) -> Self {
        let earlier_solvers = self.solvers.len();
        let earlier_local_searches = self.local_searches.len();
        let mut registry = self
            .solver("atcs", "ATC with terms for a job's setup and for its release date.", atcs)
            .solver(
                "blocks",
                "Iterated search by block moves, the best heuristic with setups or release dates.",
                blocks,
            )
            .local_search(
                "blocks",
                "Block moves and swaps, until none that it tries helps.",
                |_| BlockDescent::default(),
            );
        for entry in &mut registry.solvers[earlier_solvers..] {
            entry.gives_way = true;
        }
        for entry in &mut registry.local_searches[earlier_local_searches..] {
            entry.gives_way = true;
        }
        registry
    }
}

fn atcs(parameters: &mut Parameters<'_>) -> Rule {
    let mut read = |name, meaning| parameters.real(name, None, 0.001..=1e6, meaning);
    let mut look_aheads = LookAheads::default();
    look_aheads.slack =
        read("k", "The look-ahead for slack; unless set, from 4 to 5 by the due dates' range.");
    look_aheads.setup =
        read("k_setup", "That for setups; unless set, by the tightness and the setups' size.");
    look_aheads.release = read("k_release", "That for the wait until a release; unless set, 0.03.");
    Rule::Atcs(look_aheads)
}

fn blocks(parameters: &mut Parameters<'_>) -> Blocks {
    let mut blocks = Blocks::default();
    blocks.kick = parameters.count(
        "kick",
        blocks.kick,
        1..=1_000_000,
        "The most jobs in each of the three blocks that a kick reorders.",
    );
    blocks.temperature = parameters.number(
        "temperature",
        blocks.temperature,
        0.0..=1e6,
        "How readily a worse sequence is accepted, as a share of a kick's usual loss.",
    );
    blocks
}
