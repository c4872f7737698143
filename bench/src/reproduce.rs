//! All of `smtwt reproduce` beside the yardstick's 500 GA runs.

use std::cell::Cell;

use crate::ga::yardstick_seconds;
use crate::timing::{Contender, header, interleave};
use crate::workshop::Workshop;

pub(crate) fn whole_study(workshop: &Workshop) {
    let peak = &Cell::new(0.0f64);
    let product = |threads: u32| -> Contender<'_> {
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
}
