//! `just bench [SUITE]...`: speed and memory as ratios within one run. It needs g++, GNU time, Python
//! and a release build of `smtwt`, and prints Markdown tables.

mod contest;
mod cp_sat;
mod dynasearch;
mod earlier;
mod exact;
mod ga;
mod large;
mod limits;
mod operators;
mod overheads;
mod peers;
mod plain;
mod public_sets;
mod reproduce;
mod scaling;
mod setups;
mod timing;
mod workshop;

use workshop::Workshop;

type Suite = fn(&Workshop);

const SUITES: &[(&str, Suite)] = &[
    ("ga", ga::beside_yardstick),
    ("ga-wide", ga::on_large_values),
    ("ga-setups", ga::with_setups),
    ("earlier", earlier::heuristics),
    ("peers", peers::beside_libraries),
    ("python", peers::python_module),
    ("reproduce", reproduce::whole_study),
    ("dynasearch", dynasearch::beside_yardstick),
    ("exact", exact::beside_sips),
    ("plain-awkward", plain::awkward),
    ("plain-small", plain::small),
    ("plain-geiger", plain::geiger),
    ("plain-2000", plain::two_thousand),
    ("plain-10000", plain::ten_thousand),
    ("setups-tight", setups::tight),
    ("setups-loose", setups::loose),
    ("setups-anytime", setups::anytime),
    ("setups-blocks", setups::blocks),
    ("setups-release", setups::release_dates),
    ("setups-families", setups::families),
    ("setups-large", setups::large),
    ("large", large::gaps),
    ("real", large::real_values),
    ("cp-sat", cp_sat::beside_ours),
    ("overheads", overheads::of_the_harness),
    ("operators", operators::own_and_built_in),
    ("scaling", scaling::tenfold),
    ("limits", limits::time_limit),
];

/// A group, such as `setups`, stands for all suites whose names begin with it.
const GROUPS: [&str; 2] = ["plain", "setups"];

fn selects(wanted: &str, suite: &str) -> bool {
    wanted == suite || (GROUPS.contains(&wanted) && suite.starts_with(wanted))
}

fn main() -> std::process::ExitCode {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names: Vec<&str> = SUITES.iter().map(|suite| suite.0).collect();
    if let Some(unknown) =
        wanted.iter().find(|name| !names.iter().any(|suite| selects(name, suite)))
    {
        eprintln!(
            "unknown suite `{unknown}` (known: {}; or {} for all their parts)",
            names.join(", "),
            GROUPS.join(" or ")
        );
        return std::process::ExitCode::from(2);
    }
    let workshop = Workshop::new();
    for (name, suite) in SUITES
        .iter()
        .filter(|suite| wanted.is_empty() || wanted.iter().any(|name| selects(name, suite.0)))
    {
        println!("\n## {name}\n");
        suite(&workshop);
    }
    std::process::ExitCode::SUCCESS
}
