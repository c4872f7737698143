//! All of `smtwt reproduce` beside the yardstick's 500 GA runs.

use std::cell::Cell;

use crate::ga::yardstick_seconds;
use crate::timing::{Samples, Timed, header, interleave};
use crate::workshop::{Workshop, field};

pub(crate) fn whole_study(workshop: &Workshop) {
    let peak = &Cell::new(0.0f64);
    let product = |threads: u32| -> Timed<'_> {
        Box::new(move |_| {
            let usage =
                workshop.smtwt(&format!("reproduce --fresh --out paper --threads {threads}"));
            assert!(usage.stdout.contains("Table 9"));
            peak.set(peak.get().max(usage.megabytes));
            usage.seconds
        })
    };
    let yardstick = Box::new(|seed| {
        let files = std::fs::read_dir(workshop.path("paper/instances"))
            .expect("the product has run")
            .map(|entry| entry.expect("a file").path());
        let jobs = |file: &std::path::Path| {
            std::fs::read_to_string(file).expect("an instance").lines().count() - 1
        };
        files.map(|file| yardstick_seconds(workshop, &file, jobs(&file), seed)).sum()
    });
    let samples = interleave(3, &mut [product(1), product(2), yardstick]);
    header("what | seconds | speed");
    for (what, ours) in
        ["reproduce, 1 thread", "reproduce, 2 threads", "yardstick, 500 GA runs, 1 core"]
            .iter()
            .zip(&samples)
    {
        println!("| {what} | {} | {:.1}x |", ours.show(1.0), ours.speed_against(&samples[2]));
    }
    println!("\n3 rounds. The peak memory of reproduce was {:.0} MB.", peak.get());
    let share = Samples((0..5).map(|_| journal_share(workshop)).collect()).median();
    println!("Generating, checking and journalling together add {share:.1}% to the solving time.");
}

/// Shards write no report, so a fresh pair less a finished pair is the runs and all around them.
fn journal_share(workshop: &Workshop) -> f64 {
    let shards = |flags: &str| -> f64 {
        let run = |shard| {
            workshop
                .smtwt(&format!("reproduce --out shards --threads 1 --shard {shard}/2{flags}"))
                .seconds
        };
        run(1) + run(2)
    };
    let seconds = shards(" --fresh") - shards("");
    workshop.smtwt("report shards");
    let timings =
        std::fs::read_to_string(workshop.path("shards/timings.csv")).expect("the timings");
    let solving: f64 = timings.lines().skip(1).map(|line| field(&line.replace(',', " "), 3)).sum();
    100.0 * (seconds / solving - 1.0)
}
