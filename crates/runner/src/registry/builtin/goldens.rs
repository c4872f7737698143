//! Holds each built-in to the results that `goldens.txt` records for its version, on instances
//! larger than the probes of a fingerprint.

use smtwt_core::{Digest, Features, Instance, VectorPath};
use smtwt_formats::Units;
use smtwt_generator::{Recipe, Share};

use crate::registry::cases::setups_and_release_dates;
use crate::registry::{Algorithm, Registry, parse_settings, with_features};

fn configured(registry: &Registry, kind: &str, name: &str, is_revised: bool) -> Algorithm {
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
    registry.algorithm(algorithm, &parse_settings(&settings).unwrap()).unwrap()
}

fn recipe(jobs: usize, rdd: f64, tf: f64) -> Recipe {
    Recipe::new(jobs, Share::new(rdd).unwrap(), Share::new(tf).unwrap()).unwrap()
}

fn plain_instances(name: &str) -> Vec<Instance> {
    let cases = [(90, 0.2, 0.6), (130, 0.8, 0.4), (300, 0.6, 0.8), (1100, 0.4, 0.6)];
    let cases = cases.into_iter().filter(|case| name != "exact" || case.0 <= 130);
    cases.map(|(jobs, rdd, tf)| recipe(jobs, rdd, tf).generate(7)).collect()
}

/// Those of `exact` are small enough to be proved, so that its bound is the optimum.
fn timed_instances(name: &str) -> Vec<Instance> {
    let sizes = if name == "exact" { [12, 13, 14, 12] } else { [90, 130, 110, 300] };
    let kinds = [
        (Features::SETUPS, None),
        (Features::SETUPS, Some(6)),
        (Features::RELEASE_DATES, None),
        (setups_and_release_dates(), Some(9)),
    ];
    let instance = |(jobs, (features, families))| {
        with_features(recipe(jobs, 0.4, 0.6), features, families).generate(7)
    };
    sizes.into_iter().zip(kinds).map(instance).collect()
}

fn results(algorithm: &Algorithm, instances: &[Instance]) -> String {
    let mut digest = Digest::new();
    for instance in instances {
        let jobs = instance.job_count();
        let options = algorithm.options(7, jobs, Units::default(), None, VectorPath::detect());
        let solution = algorithm.run(instance, &options, Default::default()).unwrap();
        digest =
            digest.number(solution.cost as u64).number(solution.lower_bound.unwrap_or(0) as u64);
        // A proof promises its cost and its bound alone.
        if algorithm.name != "exact" {
            let path =
                solution.sequence.iter().map(|&job| job.into()).chain([solution.evaluations]);
            digest = path.fold(digest, Digest::number);
        }
    }
    format!("{:016x}", digest.finish())
}

/// The versions that it and its operators declare. A first version is not declared.
fn version_label(algorithm: &Algorithm) -> String {
    if algorithm.versions.is_empty() {
        return "1".into();
    }
    let versions: Vec<String> = algorithm.versions.iter().map(u32::to_string).collect();
    versions.join("+")
}

/// `label` is the version, and what tells its lines apart.
fn fault(kind: &str, name: &str, label: &str, found: &str) -> Option<String> {
    let key = format!("{kind} {name} {label} ");
    match include_str!("goldens.txt").lines().find_map(|line| line.strip_prefix(&key)) {
        Some(recorded) if recorded == found => None,
        Some(_) => {
            Some(format!("the results of the {kind} {name} {label} have moved; raise its version"))
        }
        None => Some(format!("add to goldens.txt: {key}{found}")),
    }
}

#[test]
fn no_built_in_changes_its_results_without_a_new_version() {
    let registry = Registry::default();
    let mut faults = Vec::new();
    for (kind, names) in Registry::KINDS.into_iter().zip(registry.names()) {
        for name in names {
            let mut compare = |label: String, algorithm: &Algorithm, instances: &[Instance]| {
                faults.extend(fault(kind, name, &label, &results(algorithm, instances)));
            };
            let algorithm = configured(&registry, kind, name, false);
            assert!(!algorithm.has_users_code, "{kind} {name} is not marked as built in");
            let version = version_label(&algorithm);
            compare(version.clone(), &algorithm, &plain_instances(name));
            // Dynasearch's first revision is its priced start.
            if (kind, name) == ("algorithm", "dynasearch") {
                let revised = configured(&registry, kind, name, true);
                compare(format!("{version}.1"), &revised, &plain_instances(name));
            }
            if !algorithm.solver.handles().is_empty() {
                compare(format!("{version}-timed"), &algorithm, &timed_instances(name));
            }
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
