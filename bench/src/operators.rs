//! What a researcher's own operator costs, and how the built-in ones grow with the jobs.

use std::time::Instant;

use smtwt_core::operators::{
    Crossover, Cycle, EdgeRecombination, Insertion, Inversion, Mutation, Order, OrderBased,
    PartiallyMapped, PositionBased, Scramble, Swap,
};
use smtwt_core::{GeneticAlgorithm, Instance, JobId, Rng, VectorPath};

use crate::ga::{ours, yardstick_seconds};
use crate::timing::{Timed, header, interleave};
use crate::workshop::{Workshop, generated};

/// The paper's crossover as a user might write it, in plain safe Rust.
#[derive(Clone, Default)]
struct UsersPositionBased {
    positions: Vec<usize>,
    is_taken: Vec<bool>,
    rest: Vec<JobId>,
}

impl Crossover for UsersPositionBased {
    fn cross(
        &mut self,
        parents: [&[JobId]; 2],
        children: [&mut [JobId]; 2],
        _: &Instance,
        rng: &mut Rng,
    ) {
        let jobs = parents[0].len();
        self.positions.extend(self.positions.len()..jobs);
        for drawn in 0..jobs / 2 {
            self.positions.swap(drawn, drawn + rng.below(jobs - drawn));
        }
        let kept = &self.positions[..jobs / 2];
        for (own, child) in children.into_iter().enumerate() {
            self.is_taken.clear();
            self.is_taken.resize(jobs, false);
            child.fill(JobId::MAX);
            for &position in kept {
                child[position] = parents[1 - own][position];
                self.is_taken[child[position] as usize] = true;
            }
            self.rest.resize(jobs + 1, 0);
            // Both loops count without a branch, which would be mispredicted half the time.
            let mut count = 0;
            for &job in parents[own] {
                self.rest[count] = job;
                count += usize::from(!self.is_taken[job as usize]);
            }
            let mut next = 0;
            for place in child {
                let is_free = *place == JobId::MAX;
                *place = std::hint::select_unpredictable(is_free, self.rest[next], *place);
                next += usize::from(is_free);
            }
        }
    }
}

pub(crate) fn own_and_built_in(workshop: &Workshop) {
    println!("The GA with the paper's crossover as a user's operator; 21 rounds.\n");
    header("jobs | ms | yardstick's | speed | built-in with kernels, faster by | without");
    for jobs in [50, 200, 500] {
        let instance = generated(jobs, 0.6, 0.6, 1);
        let mut ga = GeneticAlgorithm::default();
        ga.crossover = UsersPositionBased::default().into();
        let file = workshop.csv(&instance);
        let yardstick = Box::new(|seed| yardstick_seconds(workshop, &file, jobs, seed));
        let samples = {
            let mut levelled = GeneticAlgorithm::default();
            levelled.kernels = false;
            let [users, tuned, levelled] = [ga, GeneticAlgorithm::default(), levelled]
                .map(|ga| ours(ga, &instance, VectorPath::detect()));
            interleave(21, &mut [users, yardstick, tuned, levelled])
        };
        println!(
            "| {jobs} | {} | {} | {:.2}x | {:.2}x | {:.2}x |",
            samples[0].show(1e3),
            samples[1].show(1e3),
            samples[0].speed_against(&samples[1]),
            samples[2].speed_against(&samples[0]),
            samples[3].speed_against(&samples[0])
        );
    }

    println!("\nLinear growth is 10x, and quadratic 100x; 9 rounds.\n");
    header("operator | µs a call at 1,000 jobs | at 10,000 | growth");
    crossover_growth("position", PositionBased::default());
    crossover_growth("ox", Order::default());
    crossover_growth("obx", OrderBased::default());
    crossover_growth("pmx", PartiallyMapped::default());
    crossover_growth("cycle", Cycle::default());
    crossover_growth("edge", EdgeRecombination::default());
    mutation_growth("swap", Swap);
    mutation_growth("insertion", Insertion);
    mutation_growth("inversion", Inversion);
    mutation_growth("scramble", Scramble);
}

fn crossover_growth(name: &str, mut crossover: impl Crossover + Clone) {
    growth(name, move |[first, second, third, fourth], instance, rng| {
        crossover.cross([first, second], [third, fourth], instance, rng);
        // New parents each time, or the branch predictor would learn them.
        std::mem::swap(first, third);
        second.rotate_left(1);
    });
}

fn mutation_growth(name: &str, mut mutation: impl Mutation + Clone) {
    growth(name, move |sequences, instance, rng| mutation.mutate(&mut sequences[0], instance, rng));
}

fn growth(name: &str, call: impl FnMut(&mut [Vec<JobId>; 4], &Instance, &mut Rng) + Clone) {
    const CALLS: u32 = 100;
    let at_size = |jobs: usize| -> Timed<'_> {
        let instance = generated(jobs, 0.6, 0.6, 1);
        let mut call = call.clone();
        Box::new(move |seed| {
            let mut rng = Rng::new(seed);
            let mut sequences: [Vec<JobId>; 4] =
                std::array::from_fn(|_| (0..jobs as JobId).collect());
            sequences.iter_mut().for_each(|sequence| rng.shuffle(sequence));
            let started = Instant::now();
            (0..CALLS)
                .for_each(|_| call(std::hint::black_box(&mut sequences), &instance, &mut rng));
            started.elapsed().as_secs_f64() / f64::from(CALLS)
        })
    };
    let samples = interleave(9, &mut [at_size(1_000), at_size(10_000)]);
    println!(
        "| {name} | {} | {} | {:.1}x |",
        samples[0].show(1e6),
        samples[1].show(1e6),
        samples[0].speed_against(&samples[1])
    );
}
