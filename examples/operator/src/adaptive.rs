use smtwt_runner::operators::{Insertion, Swap};
use smtwt_runner::{Context, JobId, Mutation, Offspring, Stop};

/// Swaps or inserts, by how often each has lately beaten its parent.
#[derive(Clone)]
pub struct Adaptive(pub [f64; 2]);

impl Mutation for Adaptive {
    fn mutate_with(&mut self, sequence: &mut [JobId], context: &mut Context) -> Result<(), Stop> {
        let share = (self.0[0] + 0.01) / (self.0[0] + self.0[1] + 0.02);
        context.record("share of swaps", share);
        let swaps = context.rng().chance(share);
        context.tag(if swaps { 0 } else { 1 });
        let chosen: &mut dyn Mutation = if swaps { &mut Swap } else { &mut Insertion };
        chosen.mutate_with(sequence, context)
    }

    fn learn(&mut self, mutant: &Offspring) {
        let is_better = mutant.survived && mutant.cost < mutant.parent_cost;
        let success = if is_better { 1.0 } else { 0.0 };
        self.0[mutant.tag] += 0.05 * (success - self.0[mutant.tag]);
    }
}
