//! The parts of the genetic algorithm that can be exchanged, and the built-in choices.
//!
//! Each run gets its own clone of an operator, so `&mut self` may hold scratch space. Draw all
//! randomness from the [`Rng`] passed in. The GA checks every child, and fails the run with an
//! error if one is no permutation.

mod context;
mod edge;
mod initialisation;
mod mapping;
mod mutation;
mod order;
mod position;
mod replacement;
mod selection;

use std::any::Any;

pub use context::{Context, Members, Offspring};
pub use edge::EdgeRecombination;
pub use initialisation::RandomOrder;
pub use mapping::{Cycle, PartiallyMapped};
pub use mutation::{Insertion, Inversion, Scramble, Swap};
pub use order::{Order, OrderBased};
pub use position::PositionBased;
pub use replacement::{Crowding, Elitist, Generational};
pub use selection::{Rank, Roulette, Tournament, Uniform};

use crate::{Cost, Features, Instance, JobId, Rng, Search, Stop};

/// Says that the GA has faster code with the same results. Only built-in operators can make one.
#[doc(hidden)]
pub struct Tuned(());

/// Makes two children. Implement [`cross`](Self::cross), or [`cross_with`](Self::cross_with) to see
/// costs or to have more parents.
pub trait Crossover: Any {
    /// Overwrites both `children`, which are as long as the `parents`. Those are permutations of
    /// at least 2 jobs, and an operator may panic if they are not.
    fn cross(
        &mut self,
        parents: [&[JobId]; 2],
        children: [&mut [JobId]; 2],
        instance: &Instance,
        rng: &mut Rng,
    ) {
        let _ = (parents, children, instance, rng);
        panic!("this crossover has no `cross`; implement that or `cross_with`");
    }

    /// The same with a view of the run. This is what the GA calls.
    #[inline]
    fn cross_with(
        &mut self,
        parents: &[&[JobId]],
        children: [&mut [JobId]; 2],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop> {
        self.cross([parents[0], parents[1]], children, context.instance(), context.rng());
        Ok(())
    }

    /// How many different members are its parents; at least 2.
    fn parent_count(&self) -> usize {
        2
    }

    /// Is told of each of its children, in order, as their generation ends.
    fn learn(&mut self, child: &Offspring) {
        let _ = child;
    }

    #[doc(hidden)]
    fn tuned(&self) -> Option<Tuned> {
        None
    }
}

/// Changes a sequence a little. Implement [`mutate`](Self::mutate), or
/// [`mutate_with`](Self::mutate_with) to see costs.
pub trait Mutation {
    /// Changes `sequence`, which has at least 2 jobs, in place.
    fn mutate(&mut self, sequence: &mut [JobId], instance: &Instance, rng: &mut Rng) {
        let _ = (sequence, instance, rng);
        panic!("this mutation has no `mutate`; implement that or `mutate_with`");
    }

    /// The same with a view of the run. This is what the GA calls.
    #[inline]
    fn mutate_with(
        &mut self,
        sequence: &mut [JobId],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop> {
        self.mutate(sequence, context.instance(), context.rng());
        Ok(())
    }

    /// Is told of each of its mutants, in order, as their generation ends.
    fn learn(&mut self, mutant: &Offspring) {
        let _ = mutant;
    }
}

/// Chooses parents. `costs` are the population's, cheapest first; there are at least 2.
pub trait Selection {
    /// Called once a generation, before its picks.
    fn prepare(&mut self, costs: &[Cost]) {
        let _ = costs;
    }

    /// The same with a view of the run. This is what the GA calls.
    fn prepare_with(&mut self, context: &mut Context<'_, '_>) -> Result<(), Stop> {
        self.prepare(context.population().costs());
        Ok(())
    }

    /// The index in `costs` of one parent.
    fn pick(&mut self, costs: &[Cost], rng: &mut Rng) -> usize;
}

/// Makes the members of the first population.
pub trait Initialisation {
    /// Rearranges `sequence`, which has the jobs in their own order, into one member.
    fn initialise(
        &mut self,
        sequence: &mut [JobId],
        context: &mut Context<'_, '_>,
    ) -> Result<(), Stop>;
}

/// Chooses the next population.
pub trait Replacement {
    /// `size` different indices of `candidates`. The first `size` of those are the members,
    /// cheapest first, and the rest are their children and mutants.
    fn survivors(
        &mut self,
        candidates: Members<'_>,
        size: usize,
        context: &mut Context<'_, '_>,
    ) -> Result<Vec<usize>, Stop>;

    #[doc(hidden)]
    fn tuned(&self) -> Option<Tuned> {
        None
    }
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

    /// As [`Solver::handles`](crate::Solver::handles).
    fn handles(&self) -> Features {
        Features::NONE
    }

    /// As [`Solver::advice`](crate::Solver::advice).
    fn advice(&self, needed: Features) -> String {
        crate::search::advice_to_opt_in("LocalSearch", needed)
    }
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

factory_from_operator!(Crossover, Mutation, Selection, LocalSearch, Initialisation, Replacement);
