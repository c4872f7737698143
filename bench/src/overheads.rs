//! What the harness adds to a run: starting a program, and timing each improvement.

use std::process::Command;
use std::time::Instant;

use smtwt_core::{GeneticAlgorithm, RunOptions, solve};

use crate::timing::{Timed, header, interleave};
use crate::workshop::{Workshop, generated, output};

const STARTS: usize = 500;

pub(crate) fn of_the_harness(workshop: &Workshop) {
    starting_a_program(workshop);
    timing_improvements();
}

fn starting_a_program(workshop: &Workshop) {
    let sequence = (1..=100).map(|job| job.to_string()).collect::<Vec<_>>().join(" ");
    let instances = "[[instances]]\ngenerate = { jobs = 100, rdd = 0.6, tf = 0.6 }";
    workshop.write("starts.toml", &format!("runs = {STARTS}\n{instances}\n[[algorithms]]\nname = 'command'\ncommand = ['echo', '{sequence}']"));
    let alone = |_| {
        let started = Instant::now();
        (0..STARTS).for_each(|_| drop(output(Command::new("echo").arg(&sequence))));
        started.elapsed().as_secs_f64()
    };
    let harnessed = |_| workshop.smtwt("run starts.toml --fresh --threads 1").seconds;
    let samples = interleave(5, &mut [Box::new(alone), Box::new(harnessed)]);
    let scale = 1e3 / STARTS as f64;
    header("`echo` of 100 jobs, ms | as a `command`, with journal and report | added");
    println!(
        "| {} | {} | {:.2} |\n",
        samples[0].show(scale),
        samples[1].show(scale),
        (samples[1].median() - samples[0].median()) * scale
    );
}

fn timing_improvements() {
    header("jobs | GA, ms | with timed traces | slower by");
    for jobs in [50, 100, 500] {
        let instance = &generated(jobs, 0.6, 0.6, 1);
        let ga = |times_improvements: bool| -> Timed<'_> {
            Box::new(move |seed| {
                let mut options = RunOptions::seeded(seed);
                options.times_improvements = times_improvements;
                solve(&GeneticAlgorithm::default(), instance, &options)
                    .expect("the GA runs")
                    .elapsed
                    .as_secs_f64()
            })
        };
        let samples = interleave(201, &mut [ga(false), ga(true)]);
        println!(
            "| {jobs} | {} | {} | {:.1}% |",
            samples[0].show(1e3),
            samples[1].show(1e3),
            100.0 * (samples[0].speed_against(&samples[1]) - 1.0)
        );
    }
}
