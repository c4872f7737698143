//! Telling whether an algorithm is still the one that made a stored result.

use smtwt_core::{Digest, RunOptions, VectorPath};
use smtwt_generator::{Recipe, Share};

use crate::registry::{Algorithm, Parts, Settings};

/// Jobs, RDD and TF: odd and even sizes, and loose and tight due dates.
const PROBES: [(usize, f64, f64); 4] =
    [(9, 0.4, 0.6), (20, 0.2, 0.2), (33, 0.6, 0.4), (70, 0.8, 0.8)];

#[derive(Clone)]
pub(crate) struct Fingerprint {
    /// Of all that decides an algorithm's results. Stored runs are found by it.
    pub(crate) hash: u64,
    /// What `hash` covers besides the name and the settings, to tell the user what has changed.
    pub(crate) parts: Parts,
}

pub(super) fn of_settings(name: &str, settings: &Settings) -> Digest {
    settings.iter().fold(Digest::new().text(name), |digest, (key, value)| {
        digest.text(key).text(&value.to_string())
    })
}

/// Covers the name, the settings, the declared versions and parts, and the cost of every sequence
/// that a few short, fixed runs price. An edit that those runs do not exercise goes unseen.
pub(super) fn of_solver(algorithm: &Algorithm, vector_path: VectorPath) -> Fingerprint {
    let mut settings = algorithm.settings.clone();
    settings.retain(|key, _| !algorithm.unhashed.contains(key));
    let with_versions = |digest: Digest| {
        algorithm.versions.iter().fold(digest, |digest, &version| digest.number(version.into()))
    };
    let mut digest = with_versions(of_settings(&algorithm.name, &settings));
    if !algorithm.is_hashed {
        digest = PROBES
            .into_iter()
            .fold(digest, |digest, probe| with_probe(digest, algorithm, probe, vector_path));
    }
    let mut parts = algorithm.parts.clone();
    digest = parts.iter().fold(digest, |digest, (name, &hash)| digest.text(name).number(hash));
    // The probes are no part, since any change of a setting shows in them too.
    let name = if algorithm.is_hashed { "its code" } else { "its version" };
    parts.entry(name.into()).or_insert(with_versions(Digest::new()).finish());
    Fingerprint { hash: digest.finish(), parts }
}

fn with_probe(
    digest: Digest,
    algorithm: &Algorithm,
    (jobs, rdd, tf): (usize, f64, f64),
    vector_path: VectorPath,
) -> Digest {
    let share = |value| Share::new(value).expect("the probes are valid");
    let instance =
        Recipe::new(jobs, share(rdd), share(tf)).expect("the probes are valid").generate(0);
    let default = algorithm.solver.default_budget(jobs);
    let digest =
        digest.number(default.evaluations.unwrap_or(0)).number(default.rounds.unwrap_or(0));

    let mut options = RunOptions::seeded(jobs as u64);
    options.vector_path = vector_path;
    options.budget.rounds = algorithm.solver.rounds_name().map(|_| 8);
    options.budget.evaluations =
        Some(if options.budget.rounds.is_some() { 200_000 } else { 3_000 });
    match algorithm.run(&instance, &options, Default::default()) {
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
