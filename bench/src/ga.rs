//! The GA on each vector path beside the scalar C++ yardstick.

use std::path::Path;

use smtwt_core::{GeneticAlgorithm, Instance, Job, RunOptions, Solver, VectorPath, solve};

use crate::timing::{Timed, header, interleave};
use crate::workshop::{Shape, Workshop, field, generated, output};

/// The paper's K for this many jobs.
pub(crate) fn generations(jobs: usize) -> u64 {
    GeneticAlgorithm::default().default_budget(jobs).rounds.expect("the GA counts generations")
}

/// The yardstick's own solving time at the paper's N and K.
pub(crate) fn yardstick_seconds(workshop: &Workshop, file: &Path, jobs: usize, seed: u64) -> f64 {
    let arguments = [200, generations(jobs), seed].map(|number| number.to_string());
    field(&output(workshop.yardstick("scalar_ga").arg(file).args(arguments)), 2)
}

pub(crate) fn ours(ga: GeneticAlgorithm, instance: &Instance, path: VectorPath) -> Timed<'_> {
    Box::new(move |seed| {
        let mut options = RunOptions::seeded(seed);
        options.vector_path = path;
        solve(&ga, instance, &options).expect("the GA runs").elapsed.as_secs_f64()
    })
}

pub(crate) fn beside_yardstick(workshop: &Workshop) {
    println!(
        "N = 200 and the paper's K, at RDD 0.6 and TF 0.6; 41 rounds. A gene is one job of one child.\n"
    );
    header("jobs | path | ns a gene | yardstick's | speed | speed without shortcuts");
    for jobs in [50, 100, 200, 500] {
        let instance = generated(jobs, 0.6, 0.6, 1);
        let file = workshop.csv(&instance);
        let mut programs: Vec<Timed<'_>> =
            vec![Box::new(|seed| yardstick_seconds(workshop, &file, jobs, seed))];
        for (path, shortcuts) in
            VectorPath::available().flat_map(|path| [(path, true), (path, false)])
        {
            let mut ga = GeneticAlgorithm::default();
            ga.shortcuts = shortcuts;
            programs.push(ours(ga, &instance, path));
        }
        let samples = interleave(41, &mut programs);
        let evaluations = solve(&GeneticAlgorithm::default(), &instance, &RunOptions::seeded(1))
            .expect("the GA runs")
            .evaluations;
        let yardstick = &samples[0];
        let per_gene = 1e9 / (evaluations as f64 * jobs as f64);
        for (path, pair) in VectorPath::available().zip(samples[1..].chunks(2)) {
            let [with, without] = [&pair[0], &pair[1]].map(|ours| ours.speed_against(yardstick));
            println!(
                "| {jobs} | {path} | {} | {} | {with:.2}x | {without:.2}x |",
                pair[0].show(per_gene),
                yardstick.show(per_gene)
            );
        }
    }
    VectorPath::ALL
        .iter()
        .filter(|path| !path.is_available())
        .for_each(|path| println!("\nThis CPU lacks {path}."));
}

/// The same jobs in finer units, as a file with decimals has them.
pub(crate) fn on_large_values(_: &Workshop) {
    println!(
        "500 jobs at RDD 0.6 and TF 0.6, times and weights scaled up; 41 rounds. The time is against the unscaled one.\n"
    );
    header("path | times 100 | times 10,000 | times 1,000,000");
    let small = generated(500, 0.6, 0.6, 1);
    let instances = [1, 100, 10_000, 1_000_000].map(|factor| {
        let scaled = |job: &Job| {
            Job::new(
                job.processing_time * factor,
                job.weight * factor.min(10_000),
                job.due_date * factor,
            )
        };
        Instance::new(small.jobs().iter().map(scaled).collect()).expect("the costs fit")
    });
    for path in VectorPath::available() {
        let mut programs =
            instances.each_ref().map(|instance| ours(GeneticAlgorithm::default(), instance, path));
        let samples = interleave(41, &mut programs);
        let ratios: Vec<String> = samples[1..]
            .iter()
            .map(|large| format!("{:.2}x", samples[0].speed_against(large)))
            .collect();
        println!("| {path} | {} |", ratios.join(" | "));
    }
}

/// The time of one evaluation with setups and release dates, against that on the same jobs without.
pub(crate) fn with_setups(_: &Workshop) {
    println!("RDD 0.6 and TF 0.6, setups up to 50; 41 rounds. Times are against the plain one.\n");
    header("jobs | path | plain, ns | 6 families | full matrix | matrix and release dates");
    for jobs in [60, 500] {
        let matrix = Shape { setups: Some(50), ..Shape::new(jobs, 0.6, 0.6) };
        let shapes = [
            Shape::new(jobs, 0.6, 0.6),
            Shape { families: Some(6), ..matrix },
            matrix,
            Shape { release_spread: Some(0.5), ..matrix },
        ];
        let instances = shapes.map(|shape| shape.generate(1));
        for path in VectorPath::available() {
            let mut programs = instances.each_ref().map(|instance| per_evaluation(instance, path));
            let samples = interleave(41, &mut programs);
            let ratio = |timed| format!("{:.2}x", samples[0].speed_against(timed));
            let ratios: Vec<String> = samples[1..].iter().map(ratio).collect();
            println!("| {jobs} | {path} | {} | {} |", samples[0].show(1e9), ratios.join(" | "));
        }
    }
}

fn per_evaluation(instance: &Instance, path: VectorPath) -> Timed<'_> {
    Box::new(move |seed| {
        let mut options = RunOptions::seeded(seed);
        options.vector_path = path;
        let run = solve(&GeneticAlgorithm::default(), instance, &options).expect("the GA runs");
        run.elapsed.as_secs_f64() / run.evaluations as f64
    })
}
