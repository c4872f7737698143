//! Whether a method that says it handles setups or release dates takes account of them.
//!
//! One that claims a wrong cost fails any run. One that searches by arithmetic of its own and
//! then evaluates its answer does not, but it gives the same answers with and without them.

use std::sync::Mutex;

use smtwt_core::operators::{Factory, LocalSearch};
use smtwt_core::{Cost, Features, Instance, JobId, Search, Solver, Stop};

use super::cases::{self, Verdict};
use super::panics;
use super::trials::{InARun, SOLVER_EVALUATIONS, run};

const SIZES: [usize; 3] = [6, 9, 16];
const SEEDS: u64 = 5;

struct Answer {
    sequence: Vec<JobId>,
    /// Whether it compared sequences on the way, which a dispatching rule does not.
    has_searched: bool,
}

pub(super) fn of_solver(solver: &dyn Solver) -> Verdict {
    with_and_without(solver.handles(), |instance, seed| {
        if solver.accepts(instance.job_count()).is_err() {
            return Ok(None);
        }
        let solution = run(solver, instance, seed, SOLVER_EVALUATIONS)?;
        Ok(Some(Answer { sequence: solution.sequence, has_searched: solution.evaluations > 1 }))
    })
}

/// It runs alone, since a GA around it would take account of them in its place.
pub(super) fn of_local_search(factory: &Factory<dyn LocalSearch>) -> Verdict {
    with_and_without(factory.make().handles(), |instance, seed| {
        let mut sequence: Vec<JobId> = (0..instance.job_count() as JobId).collect();
        let mut has_searched = false;
        let improve = |search: &mut Search<'_>| {
            search.rng().shuffle(&mut sequence);
            let start = sequence.clone();
            let cost = search.evaluate(&sequence)?;
            let outcome = factory.make().improve(&mut sequence, cost, search);
            has_searched = sequence != start;
            let claimed = outcome?;
            let cost: Cost = instance.timeline(&sequence).map(|slot| slot.cost).sum();
            if claimed != cost {
                return Err(Stop::Fault(format!(
                    "it returns the cost {claimed} for a sequence of cost {cost}"
                )));
            }
            Ok(())
        };
        run(&InARun(Mutex::new(improve)), instance, seed, SOLVER_EVALUATIONS)?;
        Ok(Some(Answer { sequence, has_searched }))
    })
}

/// `answer` is `None` for an instance that the method does not accept.
fn with_and_without(
    handled: Features,
    answer: impl Fn(&Instance, u64) -> Result<Option<Answer>, String>,
) -> Verdict {
    let mut doubt = None;
    for feature in [Features::SETUPS, Features::RELEASE_DATES] {
        if !handled.contains(feature) {
            continue;
        }
        let mut pairs = Vec::new();
        for jobs in SIZES {
            for seed in 1..=SEEDS {
                let recipe = cases::recipe(jobs, seed, feature);
                let instance = recipe.generate(seed);
                let plain = Instance::new(instance.jobs().to_vec())
                    .expect("its jobs are valid")
                    .with_nominal_tightness(instance.tightness());
                let attempt = |instance| {
                    let outcome = panics::catch(|| answer(instance, seed)).and_then(|inner| inner);
                    outcome.map_err(|fault| cases::describe(recipe, seed, &fault))
                };
                pairs.extend(attempt(&instance)?.zip(attempt(&plain)?));
            }
        }
        if pairs.is_empty() || pairs.iter().any(|(with, without)| with.sequence != without.sequence)
        {
            continue;
        }
        let finding = format!(
            "says that it handles {}, but gave the same sequence with and without them on all {} instances",
            feature.in_words(),
            pairs.len()
        );
        if pairs.iter().any(|(with, _)| with.has_searched) {
            return Err(format!("{finding}, so it seems to price sequences as if they were plain"));
        }
        doubt.get_or_insert(format!(
            "it {finding}. That is right only for a rule that is meant to ignore them"
        ));
    }
    Ok(doubt)
}
