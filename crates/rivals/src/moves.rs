//! What the three local searches share.

use smtwt_core::{LookAheads, Move, Rule, Schedule, Search, Stop};

/// The user's schedule, or else the cheaper of ATC's and EDD's schedules. With setups or release
/// dates, ATCS stands for ATC.
pub(crate) fn start(search: &mut Search<'_>) -> Result<Schedule, Stop> {
    if let Some(start) = search.start() {
        return Schedule::new(start.into(), search);
    }
    let is_plain = search.instance().is_plain();
    let rule = if is_plain { Rule::Atc(None) } else { Rule::Atcs(LookAheads::default()) };
    let urgent = Schedule::new(rule.sequence(search.instance()), search)?;
    search.spend(0, 20 * search.instance().job_count())?;
    let earliest = Schedule::new(Rule::Edd.sequence(search.instance()), search)?;
    Ok(if earliest.cost() < urgent.cost() { earliest } else { urgent })
}

/// Makes `count` random moves.
pub(crate) fn kick(
    schedule: &mut Schedule,
    count: usize,
    search: &mut Search<'_>,
) -> Result<(), Stop> {
    for _ in 0..count {
        let step = Move::random(schedule.sequence().len(), search.rng());
        schedule.apply(step, search)?;
    }
    Ok(())
}

/// The methods of `Solver` that the three have in common. It is a macro, because a crate cannot
/// implement another crate's trait for all types of a trait of its own.
macro_rules! shared_solver_methods {
    () => {
        fn takes_start(&self) -> bool {
            true
        }

        fn handles(&self) -> smtwt_core::Features {
            smtwt_core::Features::SETUPS | smtwt_core::Features::RELEASE_DATES
        }

        /// About a millisecond a job at 100 jobs.
        fn default_budget(&self, jobs: usize) -> smtwt_core::Budget {
            let mut budget = smtwt_core::Budget::default();
            budget.evaluations = Some((50_000 * jobs as u64).min(50_000_000));
            budget
        }

        fn evaluation_kind(&self) -> &'static str {
            "moves"
        }

        fn expected_work(&self, _: usize, budget: &smtwt_core::Budget) -> f64 {
            budget.evaluations.map_or(f64::INFINITY, |limit| 25.0 * limit as f64)
        }
    };
}
pub(crate) use shared_solver_methods;
