//! Built-in ways to choose parents.

use super::Selection;
use crate::{Cost, Rng};

/// The paper's selection: every member is equally likely.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uniform;

impl Selection for Uniform {
    fn pick(&mut self, costs: &[Cost], rng: &mut Rng) -> usize {
        rng.below(costs.len())
    }
}
