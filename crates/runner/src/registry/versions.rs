//! The version of each built-in algorithm and operator. Raise one whenever its results move: that
//! keeps stored runs from being reused where the probe runs see no change.

/// Each kind of entry, then its names and their versions.
const VERSIONS: [(&str, &[(&str, u32)]); 7] = [
    (
        "algorithm",
        &[
            ("edd", 1),
            ("wspt", 1),
            ("spt", 1),
            ("bwf", 1),
            ("au", 1),
            ("des", 1),
            ("deso", 1),
            ("ga", 1),
            ("atc", 1),
            ("descent", 1),
            ("dynasearch", 1),
            ("exact", 1),
            ("wmdd", 1),
            ("covert", 1),
            ("sa", 1),
            ("tabu", 1),
            ("ils", 1),
            ("aco", 1),
            ("atcs", 1),
            ("blocks", 1),
        ],
    ),
    ("crossover", &[("position", 1), ("ox", 1), ("obx", 1), ("pmx", 1), ("cycle", 1), ("edge", 1)]),
    ("mutation", &[("swap", 1), ("insertion", 1), ("inversion", 1), ("scramble", 1)]),
    ("selection", &[("uniform", 1), ("rank", 1), ("tournament", 1), ("roulette", 1)]),
    ("local_search", &[("des", 1), ("descent", 1), ("dynasearch", 1), ("blocks", 1)]),
    ("initialisation", &[("random", 1)]),
    ("replacement", &[("elitist", 1), ("generational", 1), ("crowding", 1)]),
];

/// `None` for a user's own entry.
pub(super) fn built_in(kind: &str, name: &str) -> Option<u32> {
    let entries = VERSIONS.iter().find(|versions| versions.0 == kind)?.1;
    entries.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}
