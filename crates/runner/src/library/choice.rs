//! Which algorithm solves an instance when the user names none.

use std::collections::BTreeMap;

use smtwt_core::Instance;
use smtwt_exact::Exact;

use super::Setting;

/// The settings that take the place of an algorithm's default budget.
const LIMITS: [&str; 3] = ["evaluations", "seconds", "seconds_per_job"];
/// For instances whose evaluations are slow. Others end sooner, and so repeat exactly.
const MOST_SECONDS: f64 = 8.0;

/// The name of the algorithm that suits `instance`, and the user's `settings` with what it needs
/// besides, for [`Registry::configure`](crate::Registry::configure).
///
/// That is `dynasearch` on a plain instance. On any other it is `exact`, which also gives a bound,
/// and which is kept to a few seconds unless `settings` hold a limit.
pub fn default_algorithm(
    instance: &Instance,
    settings: &BTreeMap<String, Setting>,
) -> (&'static str, BTreeMap<String, Setting>) {
    let mut settings = settings.clone();
    if instance.is_plain() {
        return ("dynasearch", settings);
    }
    if !LIMITS.iter().any(|&key| settings.contains_key(key)) {
        let evaluations = Exact::quick_evaluations(instance.job_count());
        settings.insert("evaluations".into(), Setting::Integer(evaluations as i64));
        settings.insert("seconds".into(), Setting::Number(MOST_SECONDS));
    }
    ("exact", settings)
}

#[test]
fn a_proof_is_limited_unless_the_user_has_limited_it() {
    let plain = Instance::new(vec![smtwt_core::Job::new(4, 2, 9)]).unwrap();
    let released = plain.clone().with_release_dates(vec![7]).unwrap();
    let none = BTreeMap::new();
    assert_eq!(default_algorithm(&plain, &none), ("dynasearch", none.clone()));

    let (name, settings) = default_algorithm(&released, &none);
    assert_eq!(name, "exact");
    assert_eq!(settings["evaluations"].count(), Some(Exact::quick_evaluations(1)));

    let timed = BTreeMap::from([("seconds".into(), Setting::Number(60.0))]);
    assert_eq!(default_algorithm(&released, &timed), ("exact", timed));
}
