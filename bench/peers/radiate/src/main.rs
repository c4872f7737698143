//! A GA in radiate: PMX, swap mutation, uniform parents and elite survivors.
//! Usage: FILE.csv POPULATION GENERATIONS SEED. Prints "cost evaluations seconds".

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use radiate::prelude::*;

static EVALUATIONS: AtomicU64 = AtomicU64::new(0);

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let number = |index: usize| arguments[index].parse::<usize>().expect("a whole number");
    let text = std::fs::read_to_string(&arguments[1]).expect("an instance");
    let row = |line: &str| {
        let cells: Vec<i64> = line.split(',').map(|cell| cell.parse().expect("a number")).collect();
        (cells[1], cells[2], cells[3])
    };
    let jobs: Vec<(i64, i64, i64)> = text.lines().skip(1).map(row).collect();
    let count = jobs.len();
    random_provider::seed(number(4) as u64);

    let started = Instant::now();
    let engine = GeneticEngine::builder()
        .codec(PermutationCodec::new((0..count).collect()))
        .minimizing()
        .population_size(number(2))
        .max_age(usize::MAX)
        .offspring_selector(RandomSelector::new())
        .survivor_selector(EliteSelector::new())
        .alter(alters![PMXCrossover::new(1.0), SwapMutator::new(1.0 / (count * count) as f32)])
        .fitness_fn(move |sequence: Vec<usize>| {
            EVALUATIONS.fetch_add(1, Ordering::Relaxed);
            let mut end = 0;
            let mut cost = 0;
            for job in sequence {
                let (time, weight, due_date) = jobs[job];
                end += time;
                cost += weight * (end - due_date).max(0);
            }
            cost as f32
        })
        .build();
    let last = engine.iter().take(number(3)).last().expect("a generation");
    let cost = last.score().as_f32();
    let evaluations = EVALUATIONS.load(Ordering::Relaxed);
    println!("{cost} {evaluations} {}", started.elapsed().as_secs_f64());
}
