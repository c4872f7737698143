//! `blocks` beside its C++ yardstick, which gets several times as long. The yardstick knows no
//! release dates, so these instances have none.

use std::time::Duration;

use smtwt_core::{Blocks, Cost, Instance, RunOptions, solve};

use super::programs::write_for_yardsticks;
use crate::contest::scope::Scope;
use crate::timing::{Samples, header};
use crate::workshop::{Shape, Workshop, field, output};

const SIZES: [usize; 3] = [60, 200, 1000];
/// The longest setup, the families and TF.
const KINDS: [(i64, Option<u32>, f64); 5] =
    [(50, None, 0.3), (50, None, 0.7), (150, None, 0.5), (100, Some(8), 0.3), (100, Some(8), 0.7)];
const RDD: f64 = 0.4;
const SEED: u64 = 1;
const OUR_SECONDS: u64 = 1;
const YARDSTICK_SECONDS: [u64; 2] = [5, 20];

#[derive(Clone, Copy)]
struct Run {
    cost: Cost,
    seconds: f64,
}

/// The runs on one instance.
struct Match {
    ours: Cost,
    theirs: [Run; 2],
}

pub(crate) fn blocks(workshop: &Workshop) {
    let scope = Scope::announced();
    let [short, long] = YARDSTICK_SECONDS;
    println!(
        "Costs on one thread, with RDD {RDD}. The yardstick ends each descent that it begins, so it can overrun.\n"
    );
    header(&format!(
        "jobs | longest setup | families | TF | blocks, {OUR_SECONDS} s | yardstick, {short} s | yardstick, {long} s"
    ));
    let by_size = SIZES.map(|jobs| {
        let play = |(longest, families, tf): (i64, Option<u32>, f64)| {
            let shape = Shape { setups: Some(longest), families, ..Shape::new(jobs, RDD, tf) };
            let instance = shape.generate(SEED);
            let ours = our_cost(&instance);
            let theirs = yardstick_runs(workshop, &instance);
            let families = families.map_or("none".into(), |count| count.to_string());
            println!(
                "| {jobs} | {longest} | {families} | {tf} | {} | {} | {} |",
                ours, theirs[0].cost, theirs[1].cost
            );
            Match { ours, theirs }
        };
        scope.sample(KINDS).map(play).collect::<Vec<_>>()
    });
    println!(
        "\nA difference is a share of the higher cost, and below 0 where `blocks` is better.\n"
    );
    header(
        "jobs | yardstick's limit, s | it took, mean s | blocks is better | equal | worse | mean difference % | worst",
    );
    for (jobs, matches) in SIZES.into_iter().zip(by_size) {
        for limit in 0..YARDSTICK_SECONDS.len() {
            summarise(jobs, limit, &matches);
        }
    }
}

fn summarise(jobs: usize, limit: usize, matches: &[Match]) {
    let difference = |Match { ours, theirs }: &Match| {
        let theirs = theirs[limit].cost;
        100.0 * (ours - theirs) as f64 / (*ours).max(theirs).max(1) as f64
    };
    let differences = Samples(matches.iter().map(difference).collect());
    let seconds = Samples(matches.iter().map(|runs| runs.theirs[limit].seconds).collect());
    let better = differences.0.iter().filter(|&&difference| difference < 0.0).count();
    let worse = differences.0.iter().filter(|&&difference| difference > 0.0).count();
    println!(
        "| {jobs} | {} | {:.1} | {better} | {} | {worse} | {:+.2} | {:+.2} |",
        YARDSTICK_SECONDS[limit],
        seconds.mean(),
        matches.len() - better - worse,
        differences.mean(),
        differences.worst()
    );
}

fn our_cost(instance: &Instance) -> Cost {
    let mut options = RunOptions::seeded(SEED);
    options.budget.time = Some(Duration::from_secs(OUR_SECONDS));
    solve(&Blocks::default(), instance, &options).expect("blocks runs").cost
}

/// The short run is the start of the long one.
fn yardstick_runs(workshop: &Workshop, instance: &Instance) -> [Run; 2] {
    let file = write_for_yardsticks(workshop, instance);
    let [short, long] = YARDSTICK_SECONDS;
    let target = 0;
    let arguments = [target, long, SEED, short].map(|number| number.to_string());
    let printed = output(workshop.yardstick("blocks").arg(file).args(arguments));
    let run = |cost, seconds| Run {
        cost: field(&printed, cost) as Cost,
        seconds: field(&printed, seconds),
    };
    [run(3, 4), run(0, 2)]
}
