//! Holds each built-in to the results that `goldens.txt` records for its version, on instances
//! larger than the probes of a fingerprint.

use smtwt_core::{Digest, VectorPath};
use smtwt_formats::Units;
use smtwt_generator::{Recipe, Share};

use super::{Registry, parse_settings, versions};

fn results(registry: &Registry, kind: &str, name: &str, is_revised: bool) -> String {
    let (algorithm, settings) = match (kind, name) {
        ("algorithm", "dynasearch") => (name, format!("descents=3 priced_start={is_revised}")),
        ("algorithm", "exact") => (name, String::new()),
        ("algorithm", "sa" | "tabu" | "ils") => (name, "evaluations=1000000".into()),
        ("algorithm", "aco") => (name, "generations=2".into()),
        ("algorithm", _) => (name, "evaluations=5000".into()),
        ("local_search", _) => ("ga", format!("{kind}={name} population=4 evaluations=300000")),
        _ => ("ga", format!("{kind}={name} population=20 generations=30 mutation_rate=0.3")),
    };
    let settings: Vec<String> = settings.split_whitespace().map(String::from).collect();
    let algorithm = registry.algorithm(algorithm, &parse_settings(&settings).unwrap()).unwrap();
    let mut digest = Digest::new();
    for (jobs, rdd, tf) in [(90, 0.2, 0.6), (130, 0.8, 0.4), (300, 0.6, 0.8), (1100, 0.4, 0.6)] {
        if name == "exact" && jobs > 130 {
            continue;
        }
        let recipe = Recipe::new(jobs, Share::new(rdd).unwrap(), Share::new(tf).unwrap()).unwrap();
        let options = algorithm.options(7, jobs, Units::default(), None, VectorPath::detect());
        let solution = algorithm.run(&recipe.generate(7), &options, Default::default()).unwrap();
        digest =
            digest.number(solution.cost as u64).number(solution.lower_bound.unwrap_or(0) as u64);
        // A proof promises its cost and its bound alone.
        if name != "exact" {
            let path =
                solution.sequence.iter().map(|&job| job.into()).chain([solution.evaluations]);
            digest = path.fold(digest, Digest::number);
        }
    }
    format!("{:016x}", digest.finish())
}

#[test]
fn no_built_in_changes_its_results_without_a_new_version() {
    let (registry, mut faults) = (Registry::default(), Vec::new());
    for (kind, names) in Registry::KINDS.into_iter().zip(registry.names()) {
        for name in names {
            let version = versions::built_in(kind, name).expect("every built-in has a version");
            // Dynasearch's first revision is its priced start.
            for revision in 0..=u8::from((kind, name) == ("algorithm", "dynasearch")) {
                let label = if revision > 0 {
                    format!("{version}.{revision}")
                } else {
                    version.to_string()
                };
                let (key, found) = (
                    format!("{kind} {name} {label} "),
                    results(&registry, kind, name, revision > 0),
                );
                match include_str!("goldens.txt").lines().find_map(|line| line.strip_prefix(&key)) {
                    Some(recorded) if recorded == found => {}
                    Some(_) => faults.push(format!(
                        "the results of the {kind} {name} have moved; raise its version"
                    )),
                    None => faults.push(format!("add to goldens.txt: {key}{found}")),
                }
            }
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
