//! The exact solver on the public sets, beside the SiPS program that `SIPS` names, if it does.

use std::path::PathBuf;

use crate::public_sets;
use crate::timing::{Samples, header};
use crate::workshop::Workshop;

/// Each set, and whether SiPS runs on it too. On the largest it would take most of an hour.
const SETS: [(&str, bool); 7] = [
    ("wt40", true),
    ("wt50", true),
    ("wt100", true),
    ("wt150", true),
    ("wt200", true),
    ("wt250", false),
    ("wt300", false),
];

pub(crate) fn beside_sips(workshop: &Workshop) {
    let sips = std::env::var_os("SIPS")
        .map(|path| std::path::absolute(PathBuf::from(path)).expect("SIPS is a path"));
    println!("Whole processes on one core. Each proof is checked against the published optimum.\n");
    header(
        "set | program | proved | median ms | mean s | worst s | peak MB | speed, mean | speed, worst",
    );
    for (name, with_sips) in SETS {
        let Some(set) = public_sets::load(name) else { continue };
        let mut seconds = <[Samples; 2]>::default();
        let mut megabytes = [0.0f64; 2];
        for (instance, optimum) in &set {
            workshop.dat(instance);
            let ours = workshop.smtwt(
                "solve instance.dat --columns p,d,w --algorithm exact --threads 1 --format json",
            );
            assert!(
                ours.stdout.contains(&format!("\"lower_bound\":{optimum},\"optimal\":true")),
                "{}",
                ours.stdout
            );
            let theirs = match &sips {
                Some(sips) if with_sips => Some(workshop.measure(sips, "instance.dat")),
                _ => None,
            };
            assert!(
                theirs.iter().all(|theirs| theirs
                    .stdout
                    .contains(&format!("Optimal solution: {optimum}\n")))
            );
            for (side, usage) in [ours].into_iter().chain(theirs).enumerate() {
                seconds[side].0.push(usage.seconds);
                megabytes[side] = megabytes[side].max(usage.megabytes);
            }
        }
        let figures = |side: usize| {
            let own = &seconds[side];
            format!(
                "{} | {} | {:.3} | {:.2} | {:.0}",
                own.0.len(),
                own.show(1e3),
                own.mean(),
                own.worst(),
                megabytes[side]
            )
        };
        if let [ours, theirs] = &seconds
            && !theirs.0.is_empty()
        {
            let mean = theirs.mean() / ours.mean();
            let worst = theirs.worst() / ours.worst();
            println!(
                "| {name} | smtwt | {} | {mean:.1}x | {worst:.1}x |\n| | SiPS | {} | | |",
                figures(0),
                figures(1)
            );
        } else {
            println!("| {name} | smtwt | {} | | |", figures(0));
        }
    }
}
