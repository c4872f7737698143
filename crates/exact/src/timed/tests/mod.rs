//! Holds each rule, and the whole proof, against reference implementations.
//!
//! The heuristic finds the optimum of almost every small instance, which would hide a rule that
//! deletes it. So most tests run without it, from an upper bound just above the optimum.

mod harness;
mod instances;
mod reference;
mod rules;
mod runs;

/// `usual` seeds, or `SMTWT_MORE_CASES` times as many.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    let factor = std::env::var("SMTWT_MORE_CASES").map_or(1, |text| text.parse().unwrap());
    0..usual * factor
}
