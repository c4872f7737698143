//! Iterated local search (den Besten, Stützle and Dorigo 2001).

use smtwt_core::{Cost, Move, Schedule, Search, Solver, Stop};

use crate::moves;

/// Descends by swaps and insertions to a local optimum, kicks it, and descends again.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct IteratedDescent {
    /// A kick is from 1 to this many random moves.
    pub kick: usize,
    /// A local optimum is kicked next if it is at most this share above the best.
    pub tolerance: f64,
}

impl Default for IteratedDescent {
    fn default() -> Self {
        Self { kick: 8, tolerance: 0.0047 }
    }
}

/// Makes each improving move as it is found, until there is none.
fn descend(schedule: &mut Schedule, search: &mut Search<'_>) -> Result<(), Stop> {
    loop {
        let before = schedule.cost();
        pass(schedule, search, |first, last| [Move::Swap(first, last)])?;
        if schedule.cost() == before {
            pass(schedule, search, |first, last| {
                [Move::Insert(first, last), Move::Insert(last, first)]
            })?;
        }
        if schedule.cost() == before {
            return Ok(());
        }
    }
}

fn pass<const N: usize>(
    schedule: &mut Schedule,
    search: &mut Search<'_>,
    steps: impl Fn(usize, usize) -> [Move; N],
) -> Result<(), Stop> {
    let is_plain = search.instance().is_plain();
    for last in 1..schedule.sequence().len() {
        for first in (0..last).rev() {
            // If the last job is on time, a move that leaves it alone is at least as good. That is not
            // so where a move can save a setup or a wait.
            if is_plain && !schedule.is_tardy(last) {
                break;
            }
            for step in steps(first, last) {
                if schedule.price_below(step, schedule.cost(), search)?.is_some() {
                    schedule.apply(step, search)?;
                }
            }
        }
    }
    Ok(())
}

impl Solver for IteratedDescent {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let mut schedule = moves::start(search)?;
        let mut accepted = schedule.clone();
        let mut least = schedule.cost();
        while least > 0 && schedule.sequence().len() > 1 {
            descend(&mut schedule, search)?;
            least = least.min(schedule.cost());
            if schedule.cost() - least <= (least as f64 * self.tolerance) as Cost {
                accepted.clone_from(&schedule);
            } else {
                schedule.clone_from(&accepted);
            }
            moves::kick(&mut schedule, 1 + search.rng().below(self.kick.max(1)), search)?;
        }
        Ok(())
    }

    moves::shared_solver_methods!();
}
