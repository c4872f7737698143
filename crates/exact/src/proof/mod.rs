//! The proof: ever tighter relaxations, until none of their paths can beat the best sequence.

mod ascending;
mod bounding;
mod grids;
mod sets;
mod strides;
mod sublimation;

use smtwt_core::{Cost, Prices, Search, Stop};

use crate::ascent::first_multipliers;
use crate::model::{Model, Rank};
use crate::order::Order;
use crate::window::Window;

/// Why the proof ends.
pub(crate) enum End {
    Proved,
    OutOfMemory,
    Stopped(Stop),
}

impl From<Stop> for End {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// Tests lower this, so that the later stages get work on small instances. Any effort is sound.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(crate) repairs: bool,
    /// Of one ascent.
    pub(crate) most_steps: usize,
    /// The mean steps of a job on each coarse grid.
    pub(crate) coarse_steps: &'static [i64],
    /// Whether a network is built where one can be.
    pub(crate) networks: bool,
    /// The sets that a first search of suffixes in a network may take. At 0, no suffixes are searched
    /// where a network can be built.
    pub(crate) first_sets: usize,
    /// Whether a few sets are searched on each coarse grid, which may spare the finer ones.
    pub(crate) sets_between_grids: bool,
    /// A grid with fewer cells has no core.
    pub(crate) cells_for_a_core: usize,
    /// Nor has a network with fewer arcs.
    pub(crate) arcs_for_a_core: usize,
    /// Without them, the grid gives its own backward labels to the network's builder.
    pub(crate) network_ends: bool,
}

impl Effort {
    pub(crate) const FULL: Self = Self {
        repairs: true,
        most_steps: usize::MAX,
        coarse_steps: &[64, 256, 1024, 4096],
        networks: true,
        first_sets: 4_000_000,
        sets_between_grids: true,
        cells_for_a_core: 100_000,
        arcs_for_a_core: 100_000,
        network_ends: true,
    };
}

pub(crate) struct Proof<'a, 'b> {
    pub(crate) effort: Effort,
    model: &'a Model,
    search: &'a mut Search<'b>,
    memory: u64,
    order: Order,
    /// Those of the best bound in the current relaxation.
    multipliers: Vec<i64>,
    /// The processing times, as the current relaxation rounds them.
    times: Vec<f64>,
}

impl<'a, 'b> Proof<'a, 'b> {
    /// `search` must hold a sequence.
    pub(crate) fn new(model: &'a Model, memory: u64, search: &'a mut Search<'b>) -> Self {
        let multipliers = first_multipliers(model, &best_sequence(model, search));
        Self {
            effort: Effort::FULL,
            model,
            search,
            memory,
            order: Order::new(model),
            multipliers,
            times: model.jobs.iter().map(|job| job.processing_time as f64).collect(),
        }
    }

    /// With `prices`, the model must be the reduced one.
    pub(crate) fn run(mut self, prices: Option<&Prices>) -> End {
        let mut windows =
            vec![Window { earliest: 0, latest: self.model.horizon }; self.model.jobs.len()];
        if let Some(prices) = prices {
            (self.multipliers, windows) = self.model.multipliers_and_windows(
                self.search.instance(),
                prices,
                self.best_cost(),
            );
        }
        let Err(end) = self.deduce(&windows).and_then(|()| self.stages());
        if matches!(end, End::Proved) {
            self.search.prove_bound(self.best_cost());
        }
        end
    }

    fn best_cost(&self) -> Cost {
        self.search.best().map_or(Cost::MAX, |(_, cost)| cost)
    }

    /// No sequence has a path this short, by the bound so far.
    fn proved_length(&self) -> i64 {
        self.model.cutoff(self.search.lower_bound().unwrap_or(0).max(self.model.bound(0)))
    }

    /// The longest that a path of a better sequence can be.
    fn cutoff(&self) -> i64 {
        self.model.cutoff(self.best_cost())
    }
}

fn best_sequence(model: &Model, search: &Search<'_>) -> Vec<Rank> {
    search.best().map(|(sequence, _)| model.ranks(sequence)).unwrap_or_default()
}
