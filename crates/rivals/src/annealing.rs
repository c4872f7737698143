//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983; for this problem, Crauwels, Potts and
//! Van Wassenhove 1998).

use smtwt_core::{Cost, Move, Schedule, Search, Solver, Stop};

use crate::moves;

/// Reading the budget and the temperature costs as much as a few moves.
const MOVES_PER_TEMPERATURE: usize = 256;

/// Random swaps and insertions under a temperature that falls geometrically as the budget is used.
/// Temperatures are in units of the mean weight times the mean processing time.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Annealing {
    /// The temperature at the start of a cycle.
    pub hot: f64,
    /// The temperature at its end.
    pub cold: f64,
    /// How often it cools within the budget. Above 100 jobs a cycle needs longer, so they are fewer in proportion.
    pub cycles: usize,
    /// A further cycle begins this many random moves away from the best sequence.
    pub kick: usize,
}

impl Default for Annealing {
    fn default() -> Self {
        Self { hot: 0.44, cold: 0.007, cycles: 42, kick: 10 }
    }
}

impl Solver for Annealing {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        let instance = search.instance();
        let mut schedule = moves::start(search)?;
        let jobs = instance.job_count();
        if jobs == 1 {
            return Ok(());
        }
        let weight: f64 = instance.jobs().iter().map(|job| job.weight as f64).sum();
        let unit = weight / jobs as f64 * instance.horizon() as f64 / jobs as f64;
        // A move is accepted if it adds less than the temperature times an exponential draw.
        let quantiles: [f64; 256] =
            std::array::from_fn(|index| -libm::log((index as f64 + 0.5) / 256.0));
        let mut cycle = 0.0;
        let cycles = (self.cycles * 100).div_ceil(jobs.max(100));
        while search.best().is_some_and(|(_, cost)| cost > 0) {
            let progress = search.budget_used().min(0.999_999) * cycles as f64;
            let is_new_cycle = progress.floor() > cycle;
            if is_new_cycle
                && self.kick > 0
                && let Some((best, _)) = search.best()
            {
                schedule = Schedule::new(best.into(), search)?;
                cycle = progress.floor();
                moves::kick(&mut schedule, self.kick, search)?;
            }
            let temperature = unit * self.hot * libm::pow(self.cold / self.hot, progress.fract());
            for _ in 0..MOVES_PER_TEMPERATURE {
                let step = Move::random(jobs, search.rng());
                let allowance = temperature * quantiles[search.rng().bits() as usize % 256];
                let limit = schedule.cost().saturating_add((allowance + 1.0) as Cost);
                if schedule.price_below(step, limit, search)?.is_some() {
                    schedule.apply(step, search)?;
                }
            }
        }
        Ok(())
    }

    moves::shared_solver_methods!();
}
