//! The methods that a new one is expected to beat. They use only what `smtwt-core` makes public,
//! so each is also an example of a solver. The defaults were tuned by `examples/irace`.

mod annealing;
mod ants;
mod dispatching;
mod iterated_descent;
mod moves;
mod tabu;

pub use annealing::Annealing;
pub use ants::AntColony;
pub use dispatching::Dispatching;
pub use iterated_descent::IteratedDescent;
pub use tabu::TabuSearch;
