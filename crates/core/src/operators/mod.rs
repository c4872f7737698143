//! The parts of the genetic algorithm that can be exchanged, and the built-in choices.
//!
//! Each run gets its own clone of an operator, so `&mut self` may hold scratch space. Draw all
//! randomness from the [`Rng`] passed in. The GA checks every child, and fails the run with an
//! error if one is no permutation.

mod edge;
mod mapping;
mod mutation;
mod order;
mod position;
mod selection;

use std::any::Any;

pub use edge::EdgeRecombination;
pub use mapping::{Cycle, PartiallyMapped};
pub use mutation::{Insertion, Inversion, Scramble, Swap};
pub use order::{Order, OrderBased};
pub use position::PositionBased;
pub use selection::{Rank, Roulette, Tournament, Uniform};

use crate::{Cost, Instance, JobId, Rng, Search, Stop};

/// Makes two children of two parents.
pub trait Crossover: Any {
    /// Overwrites both `children`, which are as long as the `parents`. Those are permutations of
    /// at least 2 jobs, and an operator may panic if they are not.
    fn cross(
        &mut self,
        parents: [&[JobId]; 2],
        children: [&mut [JobId]; 2],
        instance: &Instance,
        rng: &mut Rng,
    );
}

/// Changes a sequence a little.
pub trait Mutation {
    /// Changes `sequence`, which has at least 2 jobs, in place.
    fn mutate(&mut self, sequence: &mut [JobId], instance: &Instance, rng: &mut Rng);
}

/// Chooses parents. `costs` are the population's, cheapest first; there are at least 2.
pub trait Selection {
    /// Called once a generation, before its picks.
    fn prepare(&mut self, costs: &[Cost]) {
        let _ = costs;
    }

    /// The index in `costs` of one parent.
    fn pick(&mut self, costs: &[Cost], rng: &mut Rng) -> usize;
}

/// Improves a child before it competes for a place.
pub trait LocalSearch {
    /// Improves `sequence`, whose cost is `cost`, in place and returns its new cost. The effort is
    /// paid for, and better sequences are handed in, through `search`.
    fn improve(
        &mut self,
        sequence: &mut [JobId],
        cost: Cost,
        search: &mut Search<'_>,
    ) -> Result<Cost, Stop>;
}

/// Makes a fresh operator of kind `T` for each run. Any cloneable operator converts into one.
pub struct Factory<T: ?Sized>(std::sync::Arc<dyn Fn() -> Box<T> + Send + Sync>);

impl<T: ?Sized> Factory<T> {
    /// A fresh operator.
    pub fn make(&self) -> Box<T> {
        (self.0)()
    }
}

impl<T: ?Sized> Clone for Factory<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

macro_rules! factory_from_operator {
    ($($kind:ident),*) => {$(
        impl<O: $kind + Clone + Send + Sync + 'static> From<O> for Factory<dyn $kind> {
            fn from(operator: O) -> Self {
                Self(std::sync::Arc::new(move || Box::new(operator.clone())))
            }
        }
    )*};
}

factory_from_operator!(Crossover, Mutation, Selection, LocalSearch);
