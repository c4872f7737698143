//! The sequence that the search begins from.

use crate::{Cost, LookAheads, Rule, Search, Stop};

/// On fewer jobs, the descents soon make up for a poor start.
const FEWEST_JOBS_TO_TUNE: usize = 101;
/// ATCS looks at each family for each job, and all its tries together look at no more than this.
const MOST_LOOKS: usize = 30_000_000;
const MOST_TRIES: usize = 20;
/// For the slack, the setup and the wait.
const FIRST_LOOK_AHEADS: [f64; 3] = [20.0, 0.3, 0.03];
/// By how much a look-ahead is multiplied or divided, first coarsely and then finely.
const FACTORS: [f64; 2] = [3.0, 1.6];

/// Hands the search the sequences of a few rules.
pub(super) fn offer_rules(search: &mut Search<'_>) -> Result<(), Stop> {
    for rule in [Rule::Atcs(LookAheads::default()), Rule::Edd, Rule::Wspt] {
        evaluate(rule, search)?;
    }
    if search.instance().job_count() >= FEWEST_JOBS_TO_TUNE {
        tune_atcs(search)?;
    }
    Ok(())
}

fn evaluate(rule: Rule, search: &mut Search<'_>) -> Result<Cost, Stop> {
    // A rule takes many steps a job; the clock is read before it starts.
    search.spend(0, 200 * search.instance().job_count())?;
    search.evaluate(&rule.sequence(search.instance()))
}

/// The published look-aheads are for about 60 jobs, and far too short for a thousand. This changes
/// one at a time, for as long as the cost falls.
fn tune_atcs(search: &mut Search<'_>) -> Result<(), Stop> {
    let instance = search.instance();
    let families = instance.setups().map_or(1, |setups| setups.column_count());
    let mut tries_left = MOST_TRIES.min(MOST_LOOKS / (instance.job_count() * families));
    let mut cost_of = |[slack, setup, release]: [f64; 3]| {
        if tries_left == 0 {
            return Ok(Cost::MAX);
        }
        tries_left -= 1;
        let given = LookAheads { slack: Some(slack), setup: Some(setup), release: Some(release) };
        evaluate(Rule::Atcs(given), search)
    };
    let is_relevant = [true, instance.setups().is_some(), instance.release_dates().is_some()];
    let mut best = FIRST_LOOK_AHEADS;
    let mut least = cost_of(best)?;
    for factor in FACTORS {
        for index in (0..best.len()).filter(|&index| is_relevant[index]) {
            let before = least;
            for factor in [factor, 1.0 / factor] {
                loop {
                    let mut tried = best;
                    tried[index] *= factor;
                    let cost = cost_of(tried)?;
                    if cost >= least {
                        break;
                    }
                    best = tried;
                    least = cost;
                }
                if least < before {
                    break;
                }
            }
        }
    }
    Ok(())
}
