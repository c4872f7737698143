//! How closely each algorithm keeps a time limit.

use crate::timing::{Samples, header};
use crate::workshop::{Workshop, field, generated};

pub(crate) fn time_limit(workshop: &Workshop) {
    workshop.csv(&generated(1_000, 0.6, 0.6, 1));
    println!("`--time-limit 0.05` on 1,000 jobs; the longest solving time of 9 runs.\n");
    header("algorithm | ms");
    let rules = [
        "edd",
        "wspt",
        "spt",
        "bwf",
        "au",
        "atc",
        "des",
        "deso",
        "descent",
        "dynasearch",
        "exact",
        "ga",
    ];
    for algorithm in
        rules.into_iter().chain(["ga --set local_search=dynasearch", "ga --set population=100000"])
    {
        let run = |_| {
            let command = format!(
                "solve instance.csv --time-limit 0.05 --format json --algorithm {algorithm}"
            );
            let printed = workshop.smtwt(&command).stdout;
            field(&printed.split_once("\"seconds\":").expect("a time").1.replace(',', " "), 0)
        };
        println!("| {algorithm} | {:.1} |", 1e3 * Samples((0..9).map(run).collect()).worst());
    }
}
