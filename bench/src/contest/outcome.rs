//! What one program made of one instance, and the checks that it must pass.

use smtwt_core::Cost;

use crate::workshop::Usage;

/// A proof that needs more does not count.
pub(crate) const MOST_MEGABYTES: f64 = 2000.0;

pub(crate) struct Outcome {
    pub(crate) program: String,
    pub(crate) cost: Cost,
    pub(crate) bound: Cost,
    pub(crate) seconds: f64,
    pub(crate) megabytes: f64,
}

impl Outcome {
    pub(crate) fn new(program: &str, cost: Cost, bound: Cost, usage: &Usage) -> Self {
        Self {
            program: program.into(),
            cost,
            bound,
            seconds: usage.seconds,
            megabytes: usage.megabytes,
        }
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.cost == self.bound && self.megabytes <= MOST_MEGABYTES
    }

    /// How far the bound lies below the cost, in percent of the cost.
    pub(crate) fn gap(&self) -> f64 {
        100.0 * (self.cost - self.bound) as f64 / self.cost.max(1) as f64
    }
}

/// Says which of the `outcomes` on one instance contradicts its optimum, or another outcome.
pub(crate) fn check(outcomes: &[Outcome], optimum: Option<Cost>) -> Result<(), String> {
    let costs = outcomes.iter().map(|outcome| outcome.cost);
    let least_cost = costs.chain(optimum).min().unwrap_or(Cost::MAX);
    for Outcome { program, cost, bound, .. } in outcomes {
        if let Some(optimum) = optimum
            && *cost < optimum
        {
            return Err(format!("{program} has the cost {cost}, below the optimum {optimum}"));
        }
        if *bound > least_cost {
            return Err(format!("{program} has the bound {bound}, above the cost {least_cost}"));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcome(bound: Cost, cost: Cost) -> Outcome {
        Outcome { program: "it".into(), cost, bound, seconds: 1.0, megabytes: 1.0 }
    }

    #[test]
    fn contradictions_are_found() {
        assert_eq!(check(&[outcome(5, 5), outcome(4, 9)], Some(5)), Ok(()));
        assert!(check(&[outcome(6, 9)], Some(5)).is_err());
        assert!(check(&[outcome(0, 4)], Some(5)).is_err());
        assert!(check(&[outcome(0, 5), outcome(6, 6)], None).is_err());
    }

    #[test]
    fn a_proof_counts_only_within_the_memory() {
        assert!(outcome(5, 5).is_proved());
        assert!(!Outcome { megabytes: MOST_MEGABYTES + 1.0, ..outcome(5, 5) }.is_proved());
    }
}
