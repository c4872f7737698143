//! Tabu search (Glover 1989; for this problem, Crauwels, Potts and Van Wassenhove 1998).

use smtwt_core::{Cost, Move, Rng, Schedule, Search, Solver, Stop};

use crate::moves;

/// A near move spans at most this many positions.
const NEAR: usize = 8;

/// Makes the best of a random sample of swaps and insertions, even a worse one, and then forbids
/// moving its jobs for a while unless that gives a new best. When it stalls it restarts near the best.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TabuSearch {
    /// The iterations for which a moved job stays where it is.
    pub tenure: usize,
    /// The moves that an iteration evaluates.
    pub sample: usize,
    /// The iterations without a new best after which it restarts.
    pub patience: usize,
    /// The random moves of a restart.
    pub kick: usize,
    /// The share of moves that are between near positions.
    pub near_share: f64,
}

impl Default for TabuSearch {
    fn default() -> Self {
        Self { tenure: 2, sample: 416, patience: 84, kick: 10, near_share: 0.22 }
    }
}

/// A random move, which is between near positions with the chance `near_share`.
#[inline]
fn draw(jobs: usize, near_share: f64, rng: &mut Rng) -> Move {
    let step = Move::random(jobs, rng);
    if !rng.chance(near_share) {
        return step;
    }
    let (from, to) = step.positions();
    let to = (from + to % (2 * NEAR + 1)).abs_diff(NEAR).min(jobs - 1);
    if matches!(step, Move::Swap(..)) { Move::Swap(from, to) } else { Move::Insert(from, to) }
}

/// The jobs that `step` takes out of their places.
fn moved(schedule: &Schedule, step: Move) -> [usize; 2] {
    let (from, to) = step.positions();
    let positions = if matches!(step, Move::Swap(..)) { [from, to] } else { [from, from] };
    positions.map(|position| schedule.sequence()[position] as usize)
}

impl Solver for TabuSearch {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let jobs = search.instance().job_count();
        let mut schedule = moves::start(search)?;
        if jobs == 1 {
            return Ok(());
        }
        let mut best = schedule.clone();
        let mut free_from = vec![0; jobs];
        let mut stalled = 0;
        for iteration in 0.. {
            if best.cost() == 0 {
                break;
            }
            let mut chosen = None;
            let mut least = Cost::MAX;
            for _ in 0..self.sample.max(1) {
                let step = draw(jobs, self.near_share, search.rng());
                let is_tabu = moved(&schedule, step).iter().any(|&job| free_from[job] > iteration);
                let limit = if is_tabu { least.min(best.cost()) } else { least };
                match schedule.price_below(step, limit, search)? {
                    // Punctual jobs have so many moves of equal cost that no worse one would ever be made.
                    Some(cost) if cost == schedule.cost() => {}
                    Some(cost) => {
                        chosen = Some(step);
                        least = cost;
                    }
                    None => {}
                }
            }
            if let Some(step) = chosen {
                for job in moved(&schedule, step) {
                    free_from[job] = iteration + 1 + self.tenure;
                }
                schedule.apply(step, search)?;
            }
            stalled = if schedule.cost() < best.cost() { 0 } else { stalled + 1 };
            if schedule.cost() <= best.cost() {
                best.clone_from(&schedule);
            }
            if stalled >= self.patience {
                schedule.clone_from(&best);
                moves::kick(&mut schedule, self.kick, search)?;
                stalled = 0;
            }
        }
        Ok(())
    }

    moves::shared_solver_methods!();
}
