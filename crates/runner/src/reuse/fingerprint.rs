//! Telling whether an algorithm is still the one that made a stored result.

use smtwt_core::{Digest, Features, Instance, RunOptions, VectorPath};
use smtwt_generator::{Recipe, Share};

use crate::registry::{Algorithm, Parts, Settings, with_features};

/// Jobs, RDD, TF, and the families where there are setups: odd and even sizes, loose and tight due
/// dates, and setups between jobs and between families.
const PROBES: [(usize, f64, f64, Option<u32>); 4] =
    [(9, 0.4, 0.6, None), (20, 0.2, 0.2, Some(3)), (33, 0.6, 0.4, None), (70, 0.8, 0.8, Some(6))];

#[derive(Clone)]
pub(crate) struct Fingerprint {
    /// Of all that decides an algorithm's results. Stored runs are found by it.
    pub(crate) hash: u64,
    /// What `hash` covers besides the name and the settings, to tell the user what has changed.
    pub(crate) parts: Parts,
}

pub(crate) fn of_settings(name: &str, settings: &Settings) -> Digest {
    settings.iter().fold(Digest::new().text(name), |digest, (key, value)| {
        digest.text(key).text(&value.to_string())
    })
}

/// Covers the name, the settings, the declared versions and parts, and the cost of every sequence
/// that a few short, fixed runs evaluate. An edit that those runs do not exercise goes unseen.
pub(crate) fn of_solver(algorithm: &Algorithm, vector_path: VectorPath) -> Fingerprint {
    let mut settings = algorithm.settings.clone();
    settings.retain(|key, _| !algorithm.unhashed.contains(key));
    let with_versions = |digest: Digest| {
        algorithm.versions.iter().fold(digest, |digest, &version| digest.number(version.into()))
    };
    let mut digest = with_versions(of_settings(&algorithm.name, &settings));
    if !algorithm.is_hashed {
        digest = probes(digest, algorithm, Features::NONE, vector_path);
    }
    let mut parts = algorithm.parts.clone();
    digest = parts.iter().fold(digest, |digest, (name, &hash)| digest.text(name).number(hash));
    // The probes are no part, since any change of a setting shows in them too.
    let name = if algorithm.is_hashed { "its code" } else { "its version" };
    parts.entry(name.into()).or_insert(with_versions(Digest::new()).finish());
    Fingerprint { hash: digest.finish(), parts }
}

/// Adds the short, fixed runs on instances with these `features` to `digest`.
pub(crate) fn probes(
    digest: Digest,
    algorithm: &Algorithm,
    features: Features,
    vector_path: VectorPath,
) -> Digest {
    let share = |value| Share::new(value).expect("the probes are valid");
    PROBES.into_iter().fold(digest, |digest, (jobs, rdd, tf, families)| {
        let plain = Recipe::new(jobs, share(rdd), share(tf)).expect("the probes are valid");
        let instance = with_features(plain, features, families).generate(0);
        with_probe(digest, algorithm, &instance, vector_path)
    })
}

fn with_probe(
    digest: Digest,
    algorithm: &Algorithm,
    instance: &Instance,
    vector_path: VectorPath,
) -> Digest {
    let jobs = instance.job_count();
    let default = algorithm.solver.default_budget(jobs);
    let digest =
        digest.number(default.evaluations.unwrap_or(0)).number(default.rounds.unwrap_or(0));

    let mut options = RunOptions::seeded(jobs as u64);
    options.vector_path = vector_path;
    options.budget.rounds = algorithm.solver.rounds_name().map(|_| 8);
    options.budget.evaluations =
        Some(if options.budget.rounds.is_some() { 200_000 } else { 3_000 });
    match algorithm.run(instance, &options, Default::default()) {
        Ok(solution) => {
            let outcome = [solution.path_digest, solution.evaluations, solution.cost as u64];
            outcome
                .into_iter()
                .chain(solution.sequence.into_iter().map(u64::from))
                .fold(digest, Digest::number)
        }
        Err(_) => digest.text("failed"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Registry;

    #[test]
    fn a_declared_part_counts_and_is_named() {
        let fingerprint = |hash| {
            let registry = Registry::default().solver("mine", "", move |parameters| {
                parameters.depends_on("the file weights.bin", hash);
                smtwt_exact::Exact::default()
            });
            let mut algorithm = registry.algorithm("mine", &Settings::new()).unwrap();
            // The probes would take long, and tell nothing here.
            algorithm.is_hashed = true;
            of_solver(&algorithm, RunOptions::seeded(0).vector_path)
        };
        assert_eq!(fingerprint(1).hash, fingerprint(1).hash);
        assert_ne!(fingerprint(1).hash, fingerprint(2).hash);
        assert_eq!(fingerprint(2).parts["the file weights.bin"], 2);
    }
}
