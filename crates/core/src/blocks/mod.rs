//! Iterated search by block moves, for instances with setups or release dates.

mod descent;
mod lanes;
mod neighbourhood;
mod start;
mod window;

pub use descent::BlockDescent;

use crate::{Budget, Features, JobId, Move, Schedule, Search, Solver, Stop};

/// Descents by block moves, each from a kick of the last sequence that was accepted.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Blocks {
    /// A kick reverses the order of three adjacent blocks, each of up to this many jobs.
    pub kick: usize,
    /// How readily a worse sequence is accepted, as a share of the usual loss of a kick and its descent.
    pub temperature: f64,
}

impl Default for Blocks {
    fn default() -> Self {
        Self { kick: 8, temperature: 0.2 }
    }
}

impl Blocks {
    /// Makes at most `descents` descents, as a part of another solver. It goes on from the search's
    /// best sequence if there is one, and returns early once that meets the search's bound.
    pub fn iterate(&self, descents: u64, search: &mut Search<'_>) -> Result<(), Stop> {
        let instance = search.instance();
        if search.best().is_none() {
            start::offer_rules(search)?;
        }
        let Some((start, _)) = search.best() else { return Ok(()) };
        self.improve(Schedule::unpaid(start.into(), instance), descents, search)
    }

    /// Makes a descent from `sequence`, and then one from each of `kicks` kicks. The search is handed
    /// `sequence` and every improvement, and keeps the best.
    pub fn polish(
        &self,
        sequence: &[JobId],
        kicks: u64,
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        let schedule = Schedule::new(sequence.into(), search)?;
        self.improve(schedule, kicks.saturating_add(1), search)
    }

    fn improve(
        &self,
        mut schedule: Schedule,
        descents: u64,
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        let instance = search.instance();
        let mut accepted = schedule.clone();
        let mut descent = BlockDescent::default();
        // A running mean of the logarithms of the losses, over about the last `losses` of them.
        let mut mean_log_loss = 0.0;
        let mut losses = 0.0;
        descent.start(&schedule);
        for round in 0..descents {
            if instance.job_count() == 1 || is_proved(search) {
                break;
            }
            search.next_round()?;
            if round == 0 {
                descent.sweep_widely(&mut schedule, search)?;
            } else {
                self.kick(&mut descent, &mut schedule, search)?;
                descent.descend(&mut schedule, search)?;
            }
            let loss = (schedule.cost() - accepted.cost()) as f64;
            if loss > 0.0 {
                losses = f64::min(losses + 1.0, 1000.0);
                mean_log_loss += (libm::log(loss) - mean_log_loss) / losses;
            }
            let cycle = 50.0 * instance.job_count() as f64;
            let cooling = 1.0 - (round as f64 / cycle).fract();
            let allowance = -self.temperature
                * cooling
                * libm::exp(mean_log_loss)
                * libm::log(1.0 - search.rng().fraction());
            if loss <= allowance {
                accepted.clone_from(&schedule);
            } else {
                schedule.clone_from(&accepted);
                descent.start(&schedule);
            }
        }
        Ok(())
    }

    fn kick(
        &self,
        descent: &mut BlockDescent,
        schedule: &mut Schedule,
        search: &mut Search<'_>,
    ) -> Result<(), Stop> {
        let jobs = schedule.sequence().len();
        if jobs < 6 {
            let step = Move::random(jobs, search.rng());
            return descent.apply(step, schedule, search);
        }
        let longest = self.kick.clamp(1, jobs / 3);
        let [first, second, third] = [(); 3].map(|()| 1 + search.rng().below(longest));
        let start = search.rng().below(jobs - (first + second + third) + 1);
        descent.apply(Move::Block(start, first, start + second + third), schedule, search)?;
        descent.apply(Move::Block(start, second, start + third), schedule, search)
    }
}

fn is_proved(search: &Search<'_>) -> bool {
    search.best().is_some_and(|(_, cost)| cost <= search.lower_bound().unwrap_or(0))
}

impl Solver for Blocks {
    fn solve(&self, search: &mut Search<'_>) -> Result<(), Stop> {
        self.iterate(u64::MAX, search)
    }

    fn handles(&self) -> Features {
        Features::SETUPS | Features::RELEASE_DATES
    }

    fn takes_start(&self) -> bool {
        true
    }

    fn default_budget(&self, jobs: usize) -> Budget {
        let rounds = Some(100 * jobs as u64);
        Budget { rounds, evaluations: Some(500_000_000), ..Budget::default() }
    }

    fn rounds_name(&self) -> Option<&'static str> {
        Some("descents")
    }

    fn evaluation_kind(&self) -> &'static str {
        "moves"
    }

    fn expected_work(&self, jobs: usize, budget: &Budget) -> f64 {
        let descents = budget.rounds.map_or(f64::INFINITY, |rounds| rounds as f64);
        4.0 * budget.cap_evaluations(descents * 200.0 * jobs.min(250) as f64)
    }
}
